// Joins a device to a link to the gateway, as a coax cable joins a real one to a port of its controller.

import { findAttachment, type AttachmentName } from '../../protocol/coax/attachments.ts';
import { CommunicationCheck } from '../../protocol/coax/checks.ts';
import { systemClock, type Clock } from '../../base/clock.ts';
import { waitUntil } from '../../base/waitUntil.ts';
import type { Cable } from '../../protocol/coax/words.ts';
import { Device } from '../../device/Device.ts';
import type { PrintSink } from '../../device/printer/PrintSink.ts';
import { parseGatewayMessage } from '../../protocol/tunnel/control.ts';
import { MAX_REPORTED_NAME } from '../../protocol/tunnel/controlSchemas.ts';
import type {
  DeviceMessage,
  GatewayMessage,
  LineTraffic,
  PrinterOffer,
  AuditEvent,
  Statistics,
  TestRequest,
} from '../../protocol/tunnel/control.ts';
import { TunnelError, type Link, type TunnelMessage, type OpenLink } from '../../protocol/tunnel/link.ts';
import { decodePrintout } from '../../protocol/tunnel/printout.ts';
import { decodeProgram } from '../../protocol/tunnel/program.ts';
import { ProgramRunner } from '../../protocol/tunnel/ProgramRunner.ts';
import { FileLoader, type FilesLoadedHandler } from './FileLoader.ts';
import { DeliveryError, InputTracker } from './InputTracker.ts';
import { Terminal, type LinkState, type SavedTerminal, type TerminalContext } from './Terminal.ts';

export interface DevicePortOptions {
  /** "sna", which is the default, "channel" or "bsc". */
  readonly attachment?: string;
  readonly clock?: Clock;
  /** Receives a local copy as an SNA character string. Without this the gateway does not offer its browser printer. */
  printout?(scs: Uint8Array): void;
  /** Returns the destination of a printer terminal's jobs. Without this no terminal can be a printer. */
  printSinkFor?(terminal: Terminal): PrintSink;
  /** Receives the site's and the user's files. Without this the device asks the gateway for no files. */
  readonly takeFiles?: FilesLoadedHandler;
}

/** With no input at stake, how long `finish` waits to send the device's own answers and have the gateway free its LUs. */
const LINGER_MS = 2000;

export class DevicePort implements TerminalContext {
  readonly device: Device;
  readonly terminals: readonly Terminal[];
  readonly loader: FileLoader | undefined;
  state: LinkState = { name: 'opening' };
  codePages: ReadonlyMap<string, string> = new Map();
  /** The printers that copies may go to, and why one last failed. */
  printers: readonly PrinterOffer[] = [];
  printFault: string | undefined;
  /** The controller's counters, from its latest answer to a test request. */
  statistics: Statistics | undefined;
  /** Is called with every transmission on the cable, for tracing. */
  onTransmission: ((frames: Uint16Array, answer: Uint16Array | undefined) => void) | undefined;
  /** While this is set, the gateway describes what passes on the lines of this port's terminals. */
  #onLineTraffic: ((traffic: LineTraffic) => void) | undefined;
  interruptedUntil: number | undefined;
  readonly options: DevicePortOptions;
  readonly clock: Clock;
  readonly #attachment: AttachmentName;
  readonly #openLink: OpenLink;
  readonly #runner: ProgramRunner;
  readonly #input: InputTracker;
  readonly #listeners = new Set<() => void>();
  #link: Link | undefined;
  #isAudited = false;
  /** How many attention keys had been pressed when results were last sent. */
  #attentions = 0;
  /** Until a welcome with this token arrives, the gateway's messages are for the device from before the reload. */
  #awaitedToken: string | undefined;

  /** Throws RangeError for a bad attachment. */
  constructor(openLink: OpenLink, options: DevicePortOptions = {}) {
    this.#attachment = findAttachment(options.attachment);
    this.#openLink = openLink;
    this.options = options;
    this.clock = options.clock ?? systemClock;
    this.device = new Device(this.clock);
    this.terminals = this.device.terminals.map((terminal) => new Terminal(this, terminal));
    this.#input = new InputTracker(this.terminals);
    const { takeFiles } = options;
    this.loader =
      takeFiles &&
      new FileLoader(
        this.device.files,
        (files) => takeFiles(files, this.state.name === 'open' ? this.state.user : undefined),
        () => this.#runner.afterPrograms(() => this.#bringTerminalsOnline()),
      );
    const { cable } = this.device;
    const tracedCable: Cable = {
      onStatus: undefined,
      transmit: (frames) => {
        const answer = cable.transmit(frames);
        this.onTransmission?.(frames, answer);
        return answer;
      },
      readRun: (count) => (this.onTransmission ? undefined : cable.readRun?.(count)),
    };
    const listener = { sendResults: (message: Uint8Array) => this.#sendResults(message), onIdle: () => this.notify() };
    this.#runner = new ProgramRunner(tracedCable, listener, this.clock);
    cable.onStatus = tracedCable.onStatus;
    this.device.onChange = () => queueMicrotask(() => this.#runner.afterPrograms(() => undefined));
    this.#open();
  }

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  notify(): void {
    for (const terminal of this.terminals) terminal.handleMachineCheck();
    for (const listener of this.#listeners) listener();
  }

  send(message: DeviceMessage): void {
    if (this.state.name === 'open') this.#link?.send(JSON.stringify(message));
  }

  traceLines(listener: ((traffic: LineTraffic) => void) | undefined): void {
    this.#onLineTraffic = listener;
    this.send({ type: 'trace', isOn: listener !== undefined });
  }

  /** Tells the gateway of a transfer or a print job, for its audit trail. */
  audit({ name, ...event }: Omit<AuditEvent, 'type'>): void {
    if (this.#isAudited) this.send({ type: 'audit', ...event, name: name.slice(0, MAX_REPORTED_NAME) });
  }

  /** The answer arrives in `statistics`. A dump ends every host connection, and each is then made again. */
  sendTestRequest(request: TestRequest): void {
    this.send({ type: 'test', request });
  }

  /** Whether every message received from the gateway has been carried out. */
  get isIdle(): boolean {
    return this.#runner.isIdle;
  }

  /** Restores saved terminals on a new port. Returns the message that the caller must send to the gateway next. */
  restore(terminals: readonly (readonly [SavedTerminal, Uint8Array])[], token: string): DeviceMessage {
    const connections = terminals.flatMap(([saved, screen], terminal) => {
      const attempt = this.terminals[terminal].restore(saved, screen);
      return attempt === undefined ? [] : [{ terminal, attempt }];
    });
    if (terminals.some(([{ locked }]) => locked)) this.device.setSecurityKey(true);
    this.#awaitedToken = token;
    return { type: 'reattach', token, terminals: connections };
  }

  recover(): void {
    if (this.state.name === 'closed') this.#open();
    else if (this.device.machineCheck !== undefined) this.device.powerOn();
  }

  /** Whether the gateway has all the input that was sent to a host. */
  get isInputDelivered(): boolean {
    return this.#input.isDelivered;
  }

  /**
   * Closes the port once the gateway has acknowledged all input, which may need an interrupted link to be resumed.
   * Closes it and rejects with DeliveryError if the link ends first, or after `timeoutMs`.
   */
  async finish(timeoutMs: number): Promise<void> {
    const input = this.#input;
    const isSettled = (): boolean => {
      if (!input.isDelivered && input.isDeviceEmpty) this.#link?.requestAcknowledgement?.();
      return input.isDelivered || this.state.name === 'closed';
    };
    await waitUntil(this, isSettled, timeoutMs, this.clock);
    const { state } = this;
    const isDelivered = input.isDelivered;
    const isIdle = (): boolean => this.interruptedUntil === undefined && input.isDeviceEmpty;
    if (isDelivered) await waitUntil(this, isIdle, Math.min(timeoutMs, LINGER_MS), this.clock);
    this.close();
    input.reset();
    if (!isDelivered) throw new DeliveryError(state.name === 'closed' ? state.reason : undefined);
  }

  close(): void {
    this.#end('The terminal was closed');
  }

  #open(): void {
    this.state = { name: 'opening' };
    this.#input.reset();
    if (this.loader) this.loader.isPending = true;
    this.device.powerOn();
    if (this.#attachment === 'sna' || this.device.nonSna) this.#connect();
    else this.#loadNonSna();
  }

  /** While the code loads, a dummy link stands in for the real one, so that the port can be closed. */
  #loadNonSna(): void {
    const link = { send() {}, close() {} };
    this.#link = link;
    import('../../device/nonsna/NonSna.ts').then(
      ({ NonSna }) => {
        this.device.nonSna = new NonSna(this.device, this.clock);
        if (this.#link === link) this.#connect();
      },
      () => {
        if (this.#link === link) this.#end(`The code for the ${this.#attachment} attachment could not be loaded`);
      },
    );
  }

  #connect(): void {
    const link: Link = this.#openLink({
      message: (message) => this.#link === link && this.#receive(message),
      closed: (reason) => this.#link === link && this.#end(reason),
      acknowledged: () => this.notify(),
      interrupted: (until) => {
        this.interruptedUntil = until;
        this.notify();
      },
    });
    this.#link = link;
  }

  #sendResults(message: Uint8Array): void {
    this.#link?.send(message);
    if (this.#link) this.#input.handleSent(this.#link, message);
    const attentions = this.device.terminals.reduce((sum, { keyboard }) => sum + keyboard.attentions, 0);
    const transfers = this.device.terminals.some(({ display }) => display.transfer);
    if (attentions !== this.#attentions || transfers) this.#link?.expectAnswer?.();
    this.#attentions = attentions;
  }

  #receive(message: TunnelMessage): void {
    try {
      if (typeof message === 'string') {
        const event = parseGatewayMessage(message, this.#link);
        if (event?.type === 'welcome' && event.reattached === this.#awaitedToken) this.#awaitedToken = undefined;
        if (this.#awaitedToken !== undefined) return;
        // After a machine check a program waits for power-on, and that is when the counters are wanted.
        if (event?.type === 'statistics') this.#handleStatistics(event);
        else if (event) this.#runner.afterPrograms(() => this.#handleEvent(event));
      } else {
        const printout = decodePrintout(message);
        if (printout) this.#runner.afterPrograms(() => this.options.printout?.(printout));
        else if (this.#awaitedToken === undefined) this.#runner.run(decodeProgram(message));
      }
    } catch (error) {
      if (!(error instanceof TunnelError)) throw error;
      this.#end(`The gateway broke the protocol: ${error.message}`);
    }
  }

  #handleStatistics(statistics: Statistics): void {
    this.statistics = statistics;
    this.notify();
  }

  #handleEvent(event: Exclude<GatewayMessage, Statistics>): void {
    if (event.type === 'welcome') this.#isAudited = event.audits === true;
    if (!this.#link) return;
    if (event.type === 'connected' || event.type === 'closed') this.terminals[event.terminal].handleEvent(event);
    else if (event.type === 'line') this.#onLineTraffic?.(event);
    else if (event.type === 'printers') this.printers = event.printers;
    else if (event.type === 'printFault') this.printFault = event.reason;
    else {
      const { hosts, user, account, notice } = event;
      this.state = { name: 'open', hosts, user, account, notice };
      if (this.#attachment !== 'sna') this.send({ type: 'attachment', attachment: this.#attachment });
      if (this.options.printout) this.send({ type: 'printer' });
      if (this.#onLineTraffic) this.send({ type: 'trace', isOn: true });
      this.#bringTerminalsOnline();
    }
  }

  #bringTerminalsOnline(): void {
    for (const terminal of this.terminals) terminal.goOnlineIfReady();
  }

  #end(reason: string): void {
    const link = this.#link;
    if (!link) return;
    this.#link = undefined;
    this.#input.handleLinkEnd();
    link.close(reason);
    this.state = { name: 'closed', reason };
    this.printers = [];
    this.statistics = undefined;
    this.interruptedUntil = undefined;
    this.#awaitedToken = undefined;
    this.#runner.stop();
    for (const terminal of this.terminals) terminal.loseConnection(CommunicationCheck.Gateway, reason);
    this.device.powerOn();
    this.notify();
  }
}
