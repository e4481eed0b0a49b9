// The controller's end of one tunnel: a coax port, its customization, and a host session for each online terminal.

import { hex } from '../base/bytes.ts';
import { systemClock, type Clock } from '../base/clock.ts';
import type { HostSessionStatus } from '../protocol/admin/state.ts';
import { ControllerProgramCheck, packCheckCode } from '../protocol/coax/checks.ts';
import { UnitStatus } from '../protocol/coax/tca.ts';
import { TICK_MS } from '../protocol/coax/responseTime.ts';
import { DEFAULT_RESPONSE_TIMES, type ResponseTimeSettings } from '../protocol/coax/responseTimeSettings.ts';
import { findModel } from '../protocol/datastream/model.ts';
import { parseDeviceMessage } from '../protocol/tunnel/control.ts';
import type {
  Customization,
  DeviceMessage,
  ErrorLog,
  HostOffer,
  MatrixLoad,
  Reattachment,
  AuditEvent,
  TestRequest,
} from '../protocol/tunnel/control.ts';
import type { LinkHandler } from '../protocol/tunnel/ResumableLink.ts';
import { TunnelError, type Link, type TunnelMessage } from '../protocol/tunnel/link.ts';
import { CoaxPort, type CoaxPortListener } from './CoaxPort.ts';
import { browserPrinter } from './copy/browserPrinter.ts';
import { LocalCopy, type LocalCopyContext } from './copy/LocalCopy.ts';
import { PrinterMatrix, type PrintingOptions } from './copy/PrinterMatrix.ts';
import { PrinterPool } from './copy/PrinterPool.ts';
import { ErrorCounters, type DeviceError } from './ErrorCounters.ts';
import type { Disk, Drive } from './files/Disk.ts';
import type { OpenHostLink, HostLinkRequest } from './host/HostLink.ts';
import { ResponseTimeMonitor } from './ResponseTimeMonitor.ts';
import { HostSession, type HostSessionContext } from './host/HostSession.ts';

export interface ControllerOptions {
  /** `hosts` and `user` are read each time a welcome message is sent. */
  readonly hosts: readonly HostOffer[];
  readonly connect: OpenHostLink;
  readonly user?: string;
  /** The URL of the page on which the user signs out. */
  readonly account?: string;
  /** Without this there is no downstream load. */
  readonly disk?: Disk;
  /** Without this there is no local copy. */
  readonly printing?: PrintingOptions;
  readonly clock?: Clock;
  responseTimesFor?(host: string): ResponseTimeSettings | undefined;
  /** A transaction has ended. The device reports the time, and the controller cannot verify it. */
  onResponseTime?(host: string, milliseconds: number): void;
  /** The port has disconnected its device with this machine check. */
  onMachineCheck?(code: number): void;
  /** A new device has taken the last one's place, and has chosen this token for the port. */
  onReattach?(token: string): void;
  onDeviceError?(error: DeviceError): void;
  /** The device says that it has transferred a file or printed a job. */
  onAudit?(event: AuditEvent): void;
  /** A diagnostic reset has produced this dump, in hexadecimal. */
  onDump?(dump: string): void;
  /** The tunnel is being closed because of this error, which is a TunnelError if the device's end caused it. */
  onFailure?(error: unknown): void;
}

const NO_PRINTING: PrintingOptions = {
  pool: new PrinterPool(),
  allows: () => false,
  allowsBrowser: () => false,
  preferred: () => undefined,
};

function requestFor({ host, model, luName }: Customization): HostLinkRequest {
  try {
    return { host, luName, model: findModel(model) };
  } catch (error) {
    throw error instanceof RangeError ? new TunnelError('A customize message has a bad model') : error;
  }
}

export class Controller implements LinkHandler {
  readonly #link: Link;
  readonly #options: ControllerOptions;
  readonly #context: HostSessionContext & LocalCopyContext;
  readonly #customized = new Map<number, readonly [Customization, HostLinkRequest]>();
  readonly #sessions = new Map<number, HostSession>();
  /** The previous device's sessions that the present device is to take over. */
  readonly #detached = new Map<number, HostSession>();
  readonly #errors = new ErrorCounters();
  readonly #monitor: ResponseTimeMonitor;
  readonly #matrix: PrinterMatrix;
  readonly #copy: LocalCopy;
  readonly #drive: Drive | undefined;
  #dump: string | undefined;
  #notice: string | undefined;
  #isTracing = false;
  #isOpen = true;

  constructor(link: Link, options: ControllerOptions) {
    this.#link = link;
    this.#options = options;
    this.#drive = options.disk?.open(options.user, (work) => this.#handle(work));
    const listener: CoaxPortListener = {
      online: (terminal, printer) => this.#online(terminal, printer),
      offline: (terminal) => this.#offline(terminal),
      segment: (terminal, segment) => this.#sessions.get(terminal)?.handleSegment(segment),
      nonSnaEvent: (terminal, event) => this.#sessions.get(terminal)?.handleNonSnaEvent(event),
      timerStarted: (terminal) => this.#monitor.started(terminal),
      timerStopped: (terminal, ticks) => this.#timerStopped(terminal, ticks),
      asyncEvent: (event, parameter) => this.#copy.handleEvent(event, parameter),
      restarted: () => this.#copy.reset(),
      error: (error) => {
        this.#errors.count(error);
        options.onDeviceError?.(error);
      },
      machineCheck: (code) => {
        this.#errors.machineCheck(code);
        for (const session of this.#sessions.values()) session.machineCheck();
        options.onMachineCheck?.(code);
      },
      dumped: (dump) => {
        this.#dump = Array.from(dump, (byte) => hex(byte)).join('');
        options.onDump?.(this.#dump);
        this.#handleTestRequest('statistics');
      },
    };
    const port = new CoaxPort((program) => link.send(program), listener, this.#drive);
    this.#context = {
      port,
      clock: options.clock ?? systemClock,
      connect: options.connect,
      isTracing: () => this.#isTracing,
      joinedLine: () => this.#followLine(),
      send: (message) => this.#send(JSON.stringify(message)),
      handle: (work) => this.#handle(work),
    };
    this.#monitor = new ResponseTimeMonitor(port);
    this.#matrix = new PrinterMatrix(options.printing ?? NO_PRINTING);
    this.#copy = new LocalCopy(this.#context, this.#matrix);
    this.#welcome();
    port.start();
  }

  get isInUse(): boolean {
    return this.#allSessions.some((session) => session.isInUse);
  }

  get queuedBytes(): number {
    return this.#allSessions.reduce((sum, session) => sum + session.queuedBytes, 0);
  }

  get terminals(): HostSessionStatus[] {
    return this.#allSessions.map((session) => session.status).sort((a, b) => a.terminal - b.terminal);
  }

  get errors(): ErrorLog {
    return this.#errors.log;
  }

  get #allSessions(): HostSession[] {
    return [...this.#sessions.values(), ...this.#detached.values()];
  }

  message(message: TunnelMessage): void {
    this.#handle(() => {
      if (typeof message === 'string') this.#handleControlMessage(parseDeviceMessage(message, this.#link));
      else this.#context.port.receive(message);
    });
  }

  /** Tells the device that the list of hosts has changed. No connection is disturbed. */
  resendWelcome(): void {
    this.#handle(() => this.#welcome());
  }

  /** Shows the operator a text until the next call, also after a reload. */
  notify(text: string | undefined): void {
    if (text === this.#notice) return;
    this.#notice = text;
    this.resendWelcome();
  }

  closed(): void {
    this.#isOpen = false;
    for (const session of this.#allSessions) session.close();
    this.#sessions.clear();
    this.#detached.clear();
    this.#drive?.close();
    this.#copy.reset();
  }

  #welcome(reattached?: string): void {
    const { hosts, user, account, onAudit } = this.#options;
    const audits = onAudit && true;
    this.#context.send({ type: 'welcome', hosts: [...hosts], user, account, notice: this.#notice, reattached, audits });
  }

  #timerStopped(terminal: number, ticks: number | undefined): void {
    this.#monitor.stopped(terminal, ticks);
    const session = this.#sessions.get(terminal);
    if (session && ticks !== undefined) this.#options.onResponseTime?.(session.host, ticks * TICK_MS);
  }

  #handleControlMessage(message: DeviceMessage | undefined): void {
    if (message?.type === 'customize') this.#customized.set(message.terminal, [message, requestFor(message)]);
    if (message?.type === 'attachment') this.#context.port.attachment = message.attachment;
    if (message?.type === 'reattach') this.#reattach(message);
    if (message?.type === 'release') this.#release(message.terminal);
    if (message?.type === 'audit') this.#options.onAudit?.(message);
    if (message?.type === 'test') this.#handleTestRequest(message.request);
    if (message?.type === 'trace') this.#isTracing = message.isOn;
    if (message?.type === 'matrix') this.#loadMatrix(message);
    if (message?.type === 'printer') this.#matrix.browser ??= browserPrinter((printout) => this.#send(printout));
  }

  /** Restarts the coax port for a new device. The sessions that it names stay connected to their hosts. */
  #reattach({ token, terminals }: Reattachment): void {
    for (const [terminal, session] of [...this.#sessions, ...this.#detached]) {
      this.#sessions.delete(terminal);
      this.#detached.delete(terminal);
      if (terminals.some((one) => one.terminal === terminal && one.attempt === session.attempt)) {
        this.#detached.set(terminal, session);
        session.detach();
      } else {
        session.close();
        this.#monitor.drop(terminal);
      }
    }
    this.#isTracing = false;
    this.#options.onReattach?.(token);
    this.#welcome(token);
    this.#context.port.start();
  }

  /** A port has one printer assignment, so it follows the matrix of its first terminal that is on a line. */
  #followLine(): void {
    const inOrder = [...this.#sessions].sort(([one], [other]) => one - other);
    this.#copy.follow(inOrder.find(([, session]) => session.cluster)?.[1].cluster);
  }

  /** Only the display at a line's lowest address may load its matrix. The rows before a bad one take effect (PTS §4.3). */
  #loadMatrix({ terminal, rows, isWhole }: MatrixLoad): void {
    const session = this.#sessions.get(terminal);
    const bad = rows.findIndex(({ printer }) => !this.#matrix.hasPrinter(printer));
    const mayLoad = session?.cluster?.device === 0;
    if (mayLoad) session.cluster?.matrix.load(bad < 0 ? rows : rows.slice(0, bad));
    if (!session || (mayLoad && isWhole && bad < 0)) return;
    const check = packCheckCode(ControllerProgramCheck.PrinterMatrix);
    this.#context.port.sendStatus(terminal, UnitStatus.ProgramCheck, ...check);
  }

  #release(terminal: number): void {
    this.#detached.get(terminal)?.close();
    if (this.#detached.delete(terminal)) this.#monitor.drop(terminal);
  }

  #handleTestRequest(request: TestRequest): void {
    if (request === 'dump') return this.#context.port.dump();
    if (request === 'reset-times') this.#monitor.clear();
    this.#context.send({
      type: 'statistics',
      responseTimes: this.#monitor.shown,
      errors: this.#errors.log,
      dump: this.#dump,
    });
  }

  /** Runs `work` and sends the programs that it queued. An error closes this tunnel and no other. */
  #handle(work: () => void): void {
    if (!this.#isOpen) return;
    try {
      work();
      this.#context.port.programs.flush();
    } catch (error) {
      this.#options.onFailure?.(error);
      this.closed();
      this.#link.close(error instanceof TunnelError ? error.message : 'The gateway had an internal error');
    }
  }

  /** Sends a message after the programs that are already queued. */
  #send(message: TunnelMessage): void {
    if (!this.#isOpen) return;
    this.#context.port.programs.flush();
    this.#link.send(message);
  }

  /** A terminal that was never customized has no host, as on a 3274 port with no line behind it. */
  #online(terminal: number, isPrinter: boolean): void {
    this.#copy.online();
    const [customization, request] = this.#customized.get(terminal) ?? [];
    if (!customization || !request) return;
    const printer = isPrinter ? { associate: customization.associate } : undefined;
    const detached = this.#detached.get(terminal);
    const kept = detached?.attempt === customization.attempt ? detached : undefined;
    const settings = this.#options.responseTimesFor?.(request.host) ?? DEFAULT_RESPONSE_TIMES;
    this.#detached.delete(terminal);
    if (!kept) detached?.close();
    if (!printer) this.#monitor.enable(terminal, settings, kept !== undefined);
    this.#sessions.set(terminal, kept ?? new HostSession(this.#context, customization, { ...request, printer }));
    kept?.attach();
    if (kept) this.#followLine();
  }

  #offline(terminal: number): void {
    if (!this.#detached.has(terminal)) this.#monitor.drop(terminal);
    this.#sessions.get(terminal)?.close();
    this.#sessions.delete(terminal);
    this.#followLine();
  }
}
