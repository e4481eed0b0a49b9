// The Web Worker that is the device.

import { expose, type ProxyMarked } from 'comlink';
import { webSocketLink } from '../session/webSocketLink.ts';
import { browserJobStore } from './JobStore.ts';
import type { PrintJobs } from './PrintJobs.ts';
import type { Target } from './Slot.ts';
import { TerminalService } from './TerminalService.ts';
import type { Update } from './view.ts';

const api = {
  /** Set by `open`, which is always the first call. */
  service: undefined as TerminalService | undefined,

  open(url: string, show: (update: Update) => Promise<void>, target: Target): void {
    const link = webSocketLink((protocol) => new WebSocket(url, protocol));
    api.service = new TerminalService(link, browserJobStore(url), show);
    api.service.connect(0, target);
  },
};

export type WorkerApi = Omit<typeof api, 'service'> & {
  service: TerminalService & ProxyMarked & { jobs: PrintJobs & ProxyMarked };
};

expose(api);
