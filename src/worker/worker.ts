// The Web Worker that is the device.

import { expose, type ProxyMarked } from 'comlink';
import { webSocketLink } from '../session/webSocketLink.ts';
import { TerminalService, type Target, type View } from './TerminalService.ts';

const api = {
  /** Set by `open`, which is always the first call. */
  service: undefined as TerminalService | undefined,

  open(url: string, show: (view: View) => Promise<void>, target: Target): void {
    const link = webSocketLink((protocol) => new WebSocket(url, protocol));
    api.service = new TerminalService(link, show);
    api.service.connect(target);
  },
};

export type WorkerApi = Omit<typeof api, 'service'> & { service: TerminalService & ProxyMarked };

expose(api);
