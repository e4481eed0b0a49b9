// The page's handle on a worker. Calls are carried out in the order that they were made.

import { proxy, wrap, type Remote } from 'comlink';
import { loadTable, setTableSource, type DoubleByteTable } from '../ebcdic/DoubleByteSet.ts';
import type { Session } from '../session/Session.ts';
import type { Checkpoint } from './checkpoint.ts';
import { CheckpointStore } from './CheckpointStore.ts';
import type { Target } from './Slot.ts';
import { applyUpdate, type Update, type View } from './view.ts';
import type { WorkerApi } from './worker.ts';
// Inline, because a browser does not start a worker from another origin, and the widget often comes from one.
import InlineWorker from './worker.ts?worker&inline';

/** How long a worker has to tell the gateway that it is ending. */
const FAREWELL_MS = 1000;

const TABLE_URLS = import.meta.glob<string>('../ebcdic/double/*.js', { query: '?url', import: 'default', eager: true });
let failedLoads = 0;

/** As a script, which any page that runs the widget may load. A browser never tries a failed script's URL again. */
async function fetchTable(table: number): Promise<DoubleByteTable> {
  const url = TABLE_URLS[`../ebcdic/double/${table}.js`] + (failedLoads > 0 ? `?try=${failedLoads}` : '');
  try {
    return (await import(/* @vite-ignore */ url)).default;
  } catch (cause) {
    failedLoads++;
    throw new Error('The gateway did not give their file', { cause });
  }
}

export type RemoteService = Remote<WorkerApi>['service'];

export interface DeviceListener {
  show(view: View, onlyPictures: boolean): void;
  /** The worker could not start, or has crashed. */
  failed(reason: string): void;
}

export class DeviceWorker {
  readonly service: RemoteService;
  readonly #worker = new InlineWorker({ name: 'dft3270' });
  readonly #api = wrap<WorkerApi>(this.#worker);
  readonly #listeners = new AbortController();
  /** How to reject each session call that has not been answered. */
  readonly #pending = new Set<(error: Error) => void>();

  /** `name` is the same at each load of the page, and no other element has it. */
  constructor(url: string, name: string, target: Target, listener: DeviceListener) {
    const [api, { signal }] = [this.#api, this.#listeners];
    const store = new CheckpointStore(`${url} ${name}`, signal);
    this.service = api.service;
    this.#worker.addEventListener('error', ({ message }) => listener.failed(message || 'The worker could not start'));
    let view: View | undefined;
    const show = proxy(async (update: Update) => {
      if (!signal.aborted) listener.show((view = applyUpdate(view, update)), update.onlyPictures);
    });
    const keep = proxy(async (checkpoint: Checkpoint | undefined) => store.update(checkpoint));
    for (const type of ['online', 'offline', 'focus', 'pageshow'])
      window.addEventListener(type, () => void api.nudge(), { signal });
    setTableSource(fetchTable);
    void api.loadTablesWith(proxy(loadTable));
    api.open(url, show, keep, target, store.checkpoint).catch((error: Error) => listener.failed(error.message));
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

  /** Ends the worker, its port and its host connections. */
  close(): void {
    const terminate = (): void => this.#worker.terminate();
    this.#listeners.abort();
    this.#api.close().then(terminate, terminate);
    setTimeout(terminate, FAREWELL_MS);
    for (const reject of this.#pending) reject(new Error('The terminal was removed from the page'));
  }
}
