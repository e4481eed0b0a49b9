// One online terminal's connection to its host, and the window that keeps a fast host from flooding the port.

import { packCheck } from '../coax/checks.ts';
import { SystemRequestMode, UnitStatus } from '../coax/tca.ts';
import type { Piu } from '../sna/piu.ts';
import { SegmentAssembler } from '../sna/segments.ts';
import type { Customization, GatewayMessage } from '../tunnel/control.ts';
import type { CoaxPort } from './CoaxPort.ts';
import { DisplaySide } from './DisplaySide.ts';
import type { ConnectHost, HostConnection, HostEvent, HostRequest, HostSide, HostTerms } from './Host.ts';
import { PrinterSide } from './PrinterSide.ts';
import { TERMINAL_ADDRESSES } from './routines.ts';

/** How much may be on its way to one terminal. Each event and each PIU counts as `ITEM_BYTES` more than its data. */
const WINDOW_BYTES = 32 * 1024;
const ITEM_BYTES = 512;

export interface LineContext {
  readonly port: CoaxPort;
  readonly connect: ConnectHost;
  tell(message: GatewayMessage): void;
  /** Runs work that the host set off, and then sends what came of it. */
  handle(work: () => void): void;
}

function systemRequestMode({ protocol, hasSystemRequest }: HostTerms): number {
  if (protocol === 'TN3270') return SystemRequestMode.TestRequest;
  return hasSystemRequest ? SystemRequestMode.SwitchOwner : SystemRequestMode.Unavailable;
}

export class TerminalLine {
  readonly #context: LineContext;
  readonly #names: Pick<Customization, 'terminal' | 'attempt'>;
  readonly #connection: HostConnection;
  readonly #hostSide: HostSide;
  readonly #segments = new SegmentAssembler();
  /** The host's events that wait for room in the window; those before `#next` have gone. */
  #waiting: readonly HostEvent[] = [];
  #next = 0;
  #inFlight = 0;
  #open = true;

  constructor(context: LineContext, { terminal, attempt }: Customization, request: HostRequest) {
    this.#context = context;
    this.#names = { terminal, attempt };
    this.#connection = context.connect(request, (events) => context.handle(() => this.#arrived(events)));
    const path = {
      address: TERMINAL_ADDRESSES[terminal],
      send: (piu: Piu): void => {
        context.port.send(piu);
        this.#occupy(piu.ru.length);
      },
      afterwards: (task: () => void): void => context.port.programs.afterwards(task),
    };
    this.#hostSide = request.printer
      ? new PrinterSide(path, this.#connection)
      : new DisplaySide(path, this.#connection, request.model.size);
  }

  /** Throws SegmentError. */
  segment(segment: Uint8Array): void {
    const piu = this.#segments.add(segment);
    if (!piu || !this.#open) return;
    const wasBusy = this.#hostSide.isBusy;
    this.#hostSide.fromDevice(piu);
    if (wasBusy) this.#drain();
  }

  close(): void {
    this.#open = false;
    this.#waiting = [];
    this.#connection.close();
  }

  #arrived(events: readonly HostEvent[]): void {
    this.#waiting = [...this.#waiting.slice(this.#next), ...events];
    this.#next = 0;
    this.#drain();
  }

  #drain(): void {
    while (this.#next < this.#waiting.length && this.#inFlight < WINDOW_BYTES && !this.#hostSide.isBusy) {
      const event = this.#waiting[this.#next++];
      if (event.kind === 'ready') this.#ready(event.terms);
      else if (event.kind === 'closed') this.#closed(event.check, event.reason);
      else this.#hostSide.fromHost(event);
      if (event.kind !== 'record') this.#occupy(0);
    }
    if (this.#next >= this.#waiting.length) [this.#waiting, this.#next] = [[], 0];
    if (this.#open) this.#connection.setPaused(this.#waiting.length > 0);
  }

  #occupy(bytes: number): void {
    this.#inFlight += ITEM_BYTES + bytes;
    this.#context.port.programs.afterwards(() => {
      this.#inFlight -= ITEM_BYTES + bytes;
      if (this.#waiting.length > 0 && this.#inFlight <= WINDOW_BYTES / 2) this.#drain();
    });
  }

  #ready(terms: HostTerms): void {
    const { protocol, tls, luName } = terms;
    this.#context.tell({ type: 'connected', ...this.#names, protocol, tls, luName });
    this.#context.port.sendStatus(this.#names.terminal, UnitStatus.LuActive, 0, systemRequestMode(terms));
    this.#hostSide.start(terms);
  }

  #closed(check: number, reason: string): void {
    const { port } = this.#context;
    this.close();
    this.#context.tell({ type: 'closed', ...this.#names, check, reason });
    port.sendStatus(this.#names.terminal, UnitStatus.ReminderOn, ...packCheck(check));
    port.sendStatus(this.#names.terminal, UnitStatus.LuInactive);
  }
}
