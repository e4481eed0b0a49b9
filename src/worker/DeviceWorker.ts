// The page's handle on a worker. Calls are carried out in the order that they were made.

import { proxy, wrap, type Remote } from 'comlink';
import type { Session } from '../session/Session.ts';
import type { Target } from './Slot.ts';
import { applyUpdate, type Update, type View } from './view.ts';
import type { WorkerApi } from './worker.ts';
// Inline, because a browser does not start a worker from another origin, and the widget often comes from one.
import InlineWorker from './worker.ts?worker&inline';

export type RemoteService = Remote<WorkerApi>['service'];

export interface DeviceListener {
  show(view: View): void;
  /** The worker could not start, or has crashed. */
  failed(reason: string): void;
}

export class DeviceWorker {
  readonly service: RemoteService;
  readonly #worker = new InlineWorker({ name: 'dft3270' });
  /** How to reject each session call that has not been answered. */
  readonly #pending = new Set<(error: Error) => void>();

  constructor(url: string, target: Target, listener: DeviceListener) {
    const api = wrap<WorkerApi>(this.#worker);
    this.service = api.service;
    this.#worker.addEventListener('error', ({ message }) => listener.failed(message || 'The worker could not start'));
    let view: View | undefined;
    const show = proxy(async (update: Update) => listener.show((view = applyUpdate(view, update))));
    api.open(url, show, target).catch((error: Error) => listener.failed(error.message));
  }

  call<Name extends keyof Session>(name: Name, args: unknown[]): ReturnType<Session[Name]> {
    const session = this.service.session as unknown as Record<Name, (...args: unknown[]) => Promise<unknown>>;
    return new Promise<unknown>((resolve, reject) => {
      this.#pending.add(reject);
      session[name](...args)
        .then(resolve, reject)
        .finally(() => this.#pending.delete(reject));
    }) as ReturnType<Session[Name]>;
  }

  /** Ending the worker closes its WebSocket. */
  close(): void {
    this.#worker.terminate();
    for (const reject of this.#pending) reject(new Error('The terminal was removed from the page'));
  }
}
