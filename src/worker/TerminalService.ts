// What the worker offers the page: a port, and up to five terminals on it. The worker knows which has the keyboard, so
// a key that follows the jump key reaches the new terminal however far behind the page is.

import { Tca } from '../coax/tca.ts';
import type { Keystroke } from '../device/keys.ts';
import type { Tray } from '../device/printer/Tray.ts';
import { Port } from '../session/Port.ts';
import { createSession, type Session } from '../session/Session.ts';
import { copyStatusOf } from '../session/snapshot.ts';
import type { Terminal } from '../session/Terminal.ts';
import type { TraceEvent } from '../session/trace/events.ts';
import { Recorder } from '../session/trace/Recorder.ts';
import type { TestRequest } from '../tunnel/control.ts';
import type { OpenLink } from '../tunnel/link.ts';
import type { JobStore } from './JobStore.ts';
import { PrintJobs } from './PrintJobs.ts';
import { Slot, type Target } from './Slot.ts';
import type { Update, View } from './view.ts';

export interface Inspection {
  readonly tca: Uint8Array;
  readonly events: readonly TraceEvent[];
}

export class TerminalService {
  /** The first terminal's. */
  readonly session: Session;
  readonly jobs: PrintJobs;
  readonly #port: Port;
  /** By index, with gaps. The first is never closed. */
  readonly #slots: (Slot | undefined)[];
  readonly #show: (update: Update) => Promise<void> | void;
  #active = 0;
  #tiled = false;
  #recorder: Recorder | undefined;
  #painting: 'idle' | 'busy' | 'outdated' = 'idle';
  /** What the page was last sent. */
  #sent: Partial<Pick<View, 'link' | 'jobs'>> & { rest?: string } = {};

  /** `show` is not called again until it has resolved, so a page that is behind gets only the newest view. */
  constructor(openLink: OpenLink, store: JobStore, show: (update: Update) => Promise<void> | void) {
    this.jobs = new PrintJobs(store, () => this.#publish());
    this.#port = new Port(openLink, {
      printout: (scs) => this.jobs.addCopy(scs),
      trayFor: (terminal) => this.#trayFor(terminal),
    });
    this.#slots = [new Slot(this.#port.terminals[0])];
    this.#show = show;
    this.session = createSession(this.#port.terminals[0]);
    this.#port.subscribe(() => {
      this.#slots[0]?.decide();
      this.#publish();
    });
  }

  connect(index: number, target?: Target): void {
    this.#slots[index]?.connect(target);
  }

  disconnect(index: number): void {
    this.#slots[index]?.disconnect();
  }

  press(strokes: readonly Keystroke[]): void {
    this.#slots[this.#active]?.press(strokes);
  }

  /** Opens another terminal, if there is room. One without a host takes the keyboard, so that one can be chosen. */
  open(target: Target): void {
    const terminal = this.#port.terminals.find((_, index) => !this.#slots[index]);
    if (!terminal) return;
    const { index } = terminal.logical;
    (this.#slots[index] = new Slot(terminal)).connect(target);
    if (target.host === undefined) this.select(index);
  }

  close(index = this.#active): void {
    if (index === 0) return;
    if (index === this.#active) this.jump(-1);
    this.disconnect(index);
    this.#slots[index] = undefined;
    this.#publish();
  }

  select(index: number): void {
    if (this.#slots[index]) this.#active = index;
    this.#publish();
  }

  jump(step: 1 | -1): void {
    const open = this.#slots.flatMap((slot, index) => (slot ? [index] : []));
    this.select(open[(open.indexOf(this.#active) + step + open.length) % open.length]);
  }

  toggleTiles(): void {
    this.#tiled = !this.#tiled;
    this.#publish();
  }

  test(request: TestRequest): void {
    this.#port.test(request);
  }

  /** The first call starts the trace. Each gives what has happened since the last. */
  inspect(): Inspection {
    this.#recorder ??= new Recorder(this.#port);
    return { tca: this.#port.device.buffer.slice(0, Tca.DataArea), events: this.#recorder.take() };
  }

  stopInspecting(): void {
    this.#recorder = void this.#recorder?.stop();
  }

  #trayFor(terminal: Terminal): Tray {
    const slot = this.#slots[terminal.logical.index];
    let title = 'Host job';
    return this.jobs.tray(() => {
      const { connection } = terminal;
      if (slot) slot.jobs++;
      if (connection.state === 'connected') title = [connection.host, connection.luName].filter(Boolean).join(' ');
      return title;
    });
  }

  #publish(): void {
    if (this.#painting === 'idle') void this.#paint();
    else this.#painting = 'outdated';
  }

  async #paint(): Promise<void> {
    this.#painting = 'busy';
    await Promise.resolve(); // what else changes in this turn goes into the same view
    do {
      this.#painting = 'busy';
      const update = this.#update();
      if (update) await this.#show(update);
    } while ((this.#painting as string) === 'outdated');
    this.#painting = 'idle';
  }

  /** Undefined if nothing has changed that the page shows, so a busy host behind the tabs costs the page nothing. */
  #update(): Update | undefined {
    const [port, active, tiled, sent] = [this.#port, this.#active, this.#tiled, this.#sent];
    const terminals = this.#slots.flatMap((slot, index) => (slot ? [slot.view(tiled || index === active)] : []));
    const { statistics, state: link } = port;
    const { list: jobs, turnedAway: jobsTurnedAway } = this.jobs;
    const small = { terminals, active, tiled, copy: copyStatusOf(port), jobsTurnedAway, statistics };
    const rest = JSON.stringify(small, (key, value: unknown) => (key === 'picture' ? undefined : value));
    const same = rest === sent.rest && link === sent.link && jobs === sent.jobs;
    this.#sent = { rest, link, jobs };
    if (same && terminals.every(({ picture }) => !picture)) return undefined;
    return { ...small, ...(link !== sent.link && { link }), ...(jobs !== sent.jobs && { jobs }) };
  }
}
