// One online terminal's session with its host. It joins a host link to the coax port through a bridge, and limits how
// much may be on its way to the device, so that a fast host cannot flood the coax port.

import type { HostSessionStatus } from '../../protocol/admin/state.ts';
import { packCheckCode } from '../../protocol/coax/checks.ts';
import type { Clock } from '../../base/clock.ts';
import { Activation, LuOption, SystemRequestMode, UnitStatus } from '../../protocol/coax/tca.ts';
import { SegmentAssembler } from '../../protocol/sna/segments.ts';
import type { Connected, Customization, GatewayMessage, HostProtocol } from '../../protocol/tunnel/control.ts';
import type { CoaxPort } from '../CoaxPort.ts';
import type { ClusterPlace } from '../copy/LoadedMatrix.ts';
import { PiuBridge } from '../sna/PiuBridge.ts';
import { SnaDisplayBridge } from '../sna/SnaDisplayBridge.ts';
import type { HostBridge, LuPath } from './HostBridge.ts';
import type {
  HostClosed,
  HostEvent,
  HostLink,
  HostLinkInfo,
  HostLinkRequest,
  LineTracer,
  OpenHostLink,
} from './HostLink.ts';
import type { NonSnaEvent } from '../nonsna/NonSnaPort.ts';
import { NonSnaBridge, type SelectionPath } from '../nonsna/NonSnaBridge.ts';
import type { NonSnaAttachment } from '../nonsna/steps.ts';
import { Outbox } from './Outbox.ts';
import { SnaPrinterBridge } from '../sna/SnaPrinterBridge.ts';
import { TERMINAL_ADDRESSES } from '../routines.ts';

/** How much may be on its way to one terminal. */
const WINDOW_BYTES = 32 * 1024;

/** What a waiting event counts for, besides its data. */
const EVENT_BYTES = 200;

export interface HostSessionContext {
  readonly port: CoaxPort;
  readonly connect: OpenHostLink;
  readonly clock: Clock;
  /** Whether the device wants to see the traffic on its terminals' lines. */
  isTracing(): boolean;
  /** A terminal has got its place on a line. */
  joinedLine(): void;
  send(message: GatewayMessage): void;
  /** Runs work that a host event or a timer caused, and then sends the programs that it queued. */
  handle(work: () => void): void;
}

const SYSTEM_REQUEST_MODES: Readonly<Record<HostLinkInfo['systemRequest'], number>> = {
  'switch-owner': SystemRequestMode.SwitchOwner,
  'test-request': SystemRequestMode.TestRequest,
  unavailable: SystemRequestMode.Unavailable,
};

/** The `connected` message's words for a protocol. */
const protocolFields = (protocol: HostProtocol): Pick<Connected, 'protocol' | 'line'> =>
  protocol === 'BSC' || protocol === 'SDLC'
    ? { protocol: protocol === 'BSC' ? 'TN3270' : 'TN3270E', line: protocol }
    : { protocol };

export class HostSession {
  readonly attempt: number;
  readonly #context: HostSessionContext;
  readonly #terminal: number;
  readonly #request: HostLinkRequest;
  readonly #link: HostLink;
  readonly #outbox: Outbox;
  #bridge: HostBridge;
  #segments = new SegmentAssembler(true);
  #terms: HostLinkInfo | undefined;
  /** The host's events that wait for room in the window. Those before `#next` have been sent. */
  #waiting: readonly HostEvent[] = [];
  #next = 0;
  /** The link's last event, once it is on its way to the device. */
  #closedEvent: HostClosed | undefined;
  /** The check that the terminal shows for as long as its line is down. */
  #reminder: number | undefined;
  #isOpen = true;

  constructor(context: HostSessionContext, { terminal, attempt }: Customization, request: HostLinkRequest) {
    this.#context = context;
    this.#terminal = terminal;
    this.attempt = attempt;
    const tracer: LineTracer = {
      get isOn() {
        return context.isTracing();
      },
      add: (inbound, text) => context.send({ type: 'line', terminal, inbound, text }),
    };
    this.#request = { ...request, nonSna: context.port.attachment !== 'sna', tracer };
    this.#outbox = new Outbox(context.port.programs, () => {
      if (this.#waiting.length > 0 && this.#outbox.bytes <= WINDOW_BYTES / 2) this.#drain();
    });
    this.#link = context.connect(this.#request, (events) => context.handle(() => this.#handleHostEvents(events)));
    this.#bridge = this.#createBridge();
  }

  /** Whether the link is open, or the device has yet to receive some of its events. */
  get isInUse(): boolean {
    return this.#isOpen || this.#outbox.bytes > 0 || this.#waiting.length > 0;
  }

  get queuedBytes(): number {
    const sizeOf = (event: HostEvent): number =>
      EVENT_BYTES + ('data' in event ? event.data.length : 'piu' in event ? event.piu.ru.length : 0);
    return this.#waiting.reduce((sum, event) => sum + sizeOf(event), this.#outbox.bytes);
  }

  get host(): string {
    return this.#request.host;
  }

  get cluster(): ClusterPlace | undefined {
    return this.#isOpen ? this.#terms?.cluster : undefined;
  }

  get status(): HostSessionStatus {
    const { protocol, tls, luName } = this.#terms ?? {};
    const state = !this.#isOpen ? 'closed' : this.#terms ? 'connected' : 'connecting';
    const isPrinter = this.#request.printer !== undefined;
    return { terminal: this.#terminal, host: this.host, isPrinter, state, protocol, tls, luName };
  }

  /** Throws SegmentError. */
  handleSegment(segment: Uint8Array): void {
    const piu = this.#segments.add(segment);
    // After a reload, a printer may still be given what a host sent before it closed.
    if (!piu || !(this.#isOpen || this.#request.printer)) return;
    const wasBusy = this.#bridge.isBusy;
    this.#bridge.fromDevice?.(piu);
    if (wasBusy) this.#drain();
  }

  /** Takes an event from a terminal with a channel or BSC attachment. Throws InterfaceViolation. */
  handleNonSnaEvent(event: NonSnaEvent): void {
    if (!this.#isOpen) return;
    this.#bridge.fromNonSnaDevice?.(event);
    if (this.#waiting.length > 0) this.#drain();
  }

  machineCheck(): void {
    if (this.#isOpen) this.#bridge.machineCheck?.();
  }

  close(): void {
    this.#isOpen = false;
    this.#waiting = [];
    this.#link.close();
  }

  /**
   * The device is gone, and another will take its place. A display continues from the last data that it is known to
   * have taken. A printer starts again, with the records that it had not acknowledged.
   */
  detach(): void {
    this.#outbox.detach();
    const unacknowledged = this.#bridge.deviceLost?.() ?? [];
    this.#segments = new SegmentAssembler(true);
    if (!this.#request.printer || !this.#terms) return;
    const ready = { kind: 'ready', terms: this.#terms } as const;
    this.#waiting = [
      ready,
      ...unacknowledged,
      ...(this.#closedEvent ? [this.#closedEvent] : this.#waiting.slice(this.#next)),
    ];
    this.#next = 0;
    this.#terms = undefined;
    this.#closedEvent = undefined;
    this.#outbox.clear();
    this.#bridge = this.#createBridge();
  }

  /** The new device has brought the terminal online. */
  attach(): void {
    if (!this.#request.printer) this.#activate(Activation.Recovery);
    this.#outbox.attach();
    if (this.#isOpen && this.#reminder !== undefined) this.#sendCheck(UnitStatus.ReminderOn, this.#reminder);
    this.#drain();
  }

  /**
   * Without SNA there is no LU to activate. Turning the communication reminder off tells the device that the line is
   * up.
   */
  #activate(activation: number, mode?: number): void {
    const { port } = this.#context;
    if (this.#request.nonSna) port.sendStatus(this.#terminal, UnitStatus.ReminderOff, activation);
    else port.sendStatus(this.#terminal, UnitStatus.LuActive, activation, mode);
  }

  #createNonSnaBridge(attachment: NonSnaAttachment): NonSnaBridge {
    const outbox = this.#outbox;
    const { port, clock, handle } = this.#context;
    const terminal = this.#terminal;
    const path: SelectionPath = {
      attachment,
      isPrinter: this.#request.printer !== undefined,
      select: (record, tag, releases, wanted) =>
        outbox.add(() => wanted() && port.nonSna?.select(terminal, record, tag, releases), record.length),
      endJob: () => outbox.add(() => port.sendStatus(terminal, UnitStatus.EndOfJob)),
      after: (milliseconds, task) => clock.after(milliseconds, () => this.#isOpen && handle(task)),
    };
    return new NonSnaBridge(path, this.#link);
  }

  #createBridge(): HostBridge {
    const outbox = this.#outbox;
    const { port } = this.#context;
    if (port.attachment !== 'sna') return this.#createNonSnaBridge(port.attachment);
    const path: LuPath = {
      address: TERMINAL_ADDRESSES[this.#terminal],
      send: (piu) => outbox.add(() => port.send(piu), piu.ru.length),
      afterwards: (task) => outbox.afterwards(task),
    };
    const { printer, model } = this.#request;
    if (this.#terms?.carriesPius) {
      const setActive = (isActive: boolean): void => this.#setLuActive(isActive);
      return new PiuBridge({ ...path, isPrinter: printer !== undefined, setActive }, this.#link);
    }
    return printer ? new SnaPrinterBridge(path, this.#link) : new SnaDisplayBridge(path, this.#link, model.size);
  }

  #setLuActive(isActive: boolean): void {
    const { port } = this.#context;
    const activation = [Activation.Cold, SystemRequestMode.SwitchOwner, LuOption.PassThrough];
    this.#outbox.add(() => {
      if (isActive) port.sendStatus(this.#terminal, UnitStatus.LuActive, ...activation);
      else port.sendStatus(this.#terminal, UnitStatus.LuInactive);
    });
    port.programs.flush();
  }

  #sendCheck(status: number, check: number): void {
    this.#outbox.add(() => this.#context.port.sendStatus(this.#terminal, status, ...packCheckCode(check)));
  }

  #remind(check: number | undefined): void {
    if (check === this.#reminder) return;
    this.#reminder = check;
    if (check !== undefined) this.#sendCheck(UnitStatus.ReminderOn, check);
    else this.#outbox.add(() => this.#context.port.sendStatus(this.#terminal, UnitStatus.ReminderOff));
  }

  #handleHostEvents(events: readonly HostEvent[]): void {
    this.#waiting = this.#waiting.length === 0 ? events : [...this.#waiting.slice(this.#next), ...events];
    this.#next = 0;
    this.#drain();
  }

  #drain(): void {
    while (this.#next < this.#waiting.length && this.#outbox.bytes < WINDOW_BYTES && !this.#bridge.isBusy) {
      const event = this.#waiting[this.#next];
      if ((event.kind === 'ready' || event.kind === 'closed') && this.#bridge.hasPendingRecords) break;
      this.#next++;
      if (event.kind === 'ready') this.#ready(event.terms);
      else if (event.kind === 'closed') this.#closed(event);
      else if (event.kind === 'reminder') this.#remind(event.check);
      else if (event.kind === 'check') this.#sendCheck(UnitStatus.CommunicationCheck, event.check);
      else this.#bridge.fromHost(event);
    }
    if (this.#next >= this.#waiting.length) {
      this.#waiting = [];
      this.#next = 0;
    }
    if (this.#isOpen) this.#link.setPaused(this.#waiting.length > 0);
  }

  #ready(terms: HostLinkInfo): void {
    const { protocol, tls, luName } = terms;
    const { send } = this.#context;
    const terminal = this.#terminal;
    this.#terms = terms;
    if (terms.carriesPius) this.#bridge = this.#createBridge();
    this.#outbox.add(() => {
      send({ type: 'connected', terminal, attempt: this.attempt, ...protocolFields(protocol), tls, luName });
      if (!terms.carriesPius) this.#activate(Activation.Cold, SYSTEM_REQUEST_MODES[terms.systemRequest]);
    });
    this.#bridge.start?.(terms);
    if (terms.cluster) this.#context.joinedLine();
  }

  #closed(event: HostClosed): void {
    const { check, reason } = event;
    const { port, send } = this.#context;
    const terminal = this.#terminal;
    this.#closedEvent = event;
    this.close();
    this.#outbox.add(() => {
      send({ type: 'closed', terminal, attempt: this.attempt, check, reason });
      port.sendStatus(terminal, UnitStatus.ReminderOn, ...packCheckCode(check));
      if (!this.#request.nonSna) port.sendStatus(terminal, UnitStatus.LuInactive);
    });
  }
}
