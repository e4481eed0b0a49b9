// One logical terminal and the state of its host connection. The API, the workspace and scripts all drive this.

import type { Clock } from '../../base/clock.ts';
import { waitUntil, type Condition } from '../../base/waitUntil.ts';
import { CommunicationCheck } from '../../protocol/coax/checks.ts';
import { DEFAULT_MODEL, FEATURES, findModel, isPrinterModel } from '../../protocol/datastream/model.ts';
import { readPrinterMatrix } from '../../protocol/datastream/printerMatrix.ts';
import type { Device } from '../../device/Device.ts';
import type { Display, DisplaySettings } from '../../device/Display.ts';
import type { Keyboard, KeyResult } from '../../device/Keyboard.ts';
import type { Keystroke } from '../../device/keys.ts';
import type { LogicalTerminal, TerminalState } from '../../device/LogicalTerminal.ts';
import type { PrintSink } from '../../device/printer/PrintSink.ts';
import type { CodePage } from '../../protocol/ebcdic/CodePage.ts';
import { DEFAULT_CODE_PAGE, findCodePage } from '../../protocol/ebcdic/lookup.ts';
import { LU_NAME, LU_NAME_RULE } from '../../protocol/tunnel/controlSchemas.ts';
import type {
  Connected,
  DeviceMessage,
  AuditEvent,
  GatewayMessage,
  HostProtocol,
  Welcome,
} from '../../protocol/tunnel/control.ts';

export type LinkState =
  | { readonly name: 'opening' }
  | ({ readonly name: 'open' } & Readonly<Omit<Welcome, 'type' | 'reattached'>>)
  | { readonly name: 'closed'; readonly reason: string };

/** What a terminal, and the code that drives it, may use of the `DevicePort` that owns it. */
export interface TerminalContext {
  readonly device: Device;
  readonly clock: Clock;
  readonly state: LinkState;
  /** While the link is interrupted, the deadline for resuming it, in milliseconds since 1970. */
  readonly interruptedUntil: number | undefined;
  /** By a host's name, the code page to use in place of the one that the gateway suggests. */
  readonly codePages: ReadonlyMap<string, string>;
  readonly loader: { readonly isPending: boolean } | undefined;
  readonly options: { printSinkFor?(terminal: Terminal): PrintSink };
  /** Sends a message to the gateway, or drops it if the link is not open. */
  send(message: DeviceMessage): void;
  audit(event: Omit<AuditEvent, 'type'>): void;
  /** `listener` is called whenever anything may have changed, but never in the middle of a program. */
  subscribe(listener: () => void): () => void;
  /** Calls the subscribers. */
  notify(): void;
  /** Opens the link again if it has closed, and powers the device on again after a machine check. */
  recover(): void;
  finish(timeoutMs: number): Promise<void>;
  close(): void;
}

/** An option that is left out takes the value that the gateway suggests for the host. */
export interface ConnectOptions {
  readonly host: string;
  /** "3287" makes the terminal a printer. */
  readonly model?: string;
  readonly codePage?: string;
  readonly luName?: string;
  /** For a printer, in place of `luName`: the LU of the display to associate the printer with. */
  readonly associate?: string;
  readonly numericLock?: boolean;
  /** Only a host's configuration sets these. One that is not known here is left out. */
  readonly features?: readonly string[];
}

export type Connection =
  | { readonly state: 'idle' }
  | { readonly state: 'connecting'; readonly host: string }
  | ({ readonly state: 'connected'; readonly host: string; readonly protocol: HostProtocol } & Pick<
      Connected,
      'tls' | 'luName'
    >)
  | { readonly state: 'closed'; readonly host: string; readonly check: number; readonly reason: string };

/** A terminal as plain data for the reload checkpoint. The screen's contents are saved separately. */
export interface SavedTerminal {
  readonly connection: Connection;
  /** The options it last went online with, or, if `attempt` is undefined, the options it was waiting to use. */
  readonly options: ConnectOptions | undefined;
  readonly attempt: number | undefined;
  readonly state: TerminalState;
  /** The position of the security key, which a reload must not change. */
  readonly locked: boolean;
}

const MACHINE_CHECK_REASON = 'The terminal and the gateway fell out of step';
const MAX_HOST_NAME_LENGTH = 300;

const isPrinter = ({ model = DEFAULT_MODEL }: ConnectOptions): boolean => isPrinterModel(model);

/** Throws RangeError. */
function settingsFor(options: ConnectOptions, port: TerminalContext): DisplaySettings {
  const { host, luName, associate, model = DEFAULT_MODEL } = options;
  if (host.length > MAX_HOST_NAME_LENGTH) throw new RangeError('The name of the host is too long');
  if ([luName, associate].some((name) => name !== undefined && !LU_NAME.test(name))) throw new RangeError(LU_NAME_RULE);
  if (isPrinter(options) && !port.options.printSinkFor)
    throw new RangeError('A printer needs somewhere to put its jobs, such as the page');
  if (associate !== undefined && !isPrinter(options)) throw new RangeError('Only a printer can be associated');
  return {
    model: findModel(isPrinter(options) ? DEFAULT_MODEL : model),
    codePage: findCodePage(options.codePage ?? DEFAULT_CODE_PAGE),
    numericLock: options.numericLock ?? false,
    features: FEATURES.filter((feature) => options.features?.includes(feature)),
  };
}

export class Terminal {
  connection: Connection = { state: 'idle' };
  /** Whether it was last connected as a printer. */
  isPrinter = false;
  /** For an associated printer, the LU of its display. */
  associate: string | undefined;
  readonly port: TerminalContext;
  readonly logical: LogicalTerminal;
  /** The connection to make once the link is open. */
  #pendingOptions: ConnectOptions | undefined;
  /** The options that the terminal last went online with. */
  #options: ConnectOptions | undefined;
  /** The terminal has been restored from a checkpoint and has yet to go online again. */
  #restored = false;
  /** The gateway has been told to keep a host connection for it, and may still be waiting for it to come online. */
  #claimed = false;
  /** Numbers the connections, so that the gateway's messages about an earlier one are ignored. */
  #attempt = 0;
  /** The code page whose DBCS table is being loaded. */
  #loadingCodePage: CodePage | undefined;

  /** How many keys were pressed in character mode, where every key goes to the host. */
  #characterModeKeys = 0;

  constructor(port: TerminalContext, logical: LogicalTerminal) {
    this.port = port;
    this.logical = logical;
    logical.keyboard.loadMatrix = () => this.#loadMatrix();
  }

  get display(): Display {
    return this.logical.display;
  }

  get keyboard(): Keyboard {
    return this.logical.keyboard;
  }

  /** Grows whenever the operator sends the host something. */
  get inputCount(): number {
    return this.keyboard.attentions + this.#characterModeKeys;
  }

  /** Ends any existing connection first. Throws RangeError for a bad option, and then changes nothing. */
  connect(options: ConnectOptions): void {
    const settings = settingsFor(options, this.port);
    // What has been typed ahead was for the last host, also if the device never went online to it.
    if (this.logical.desiredState === 'offline' && this.keyboard.typedAhead > 0) this.keyboard.discardInput();
    this.#pendingOptions = options;
    this.#restored = false;
    this.#loadingCodePage = undefined;
    this.associate = options.associate;
    this.isPrinter = isPrinter(options);
    this.connection = { state: 'connecting', host: options.host };
    this.display.configure(settings);
    this.port.recover();
    this.goOnlineIfReady();
    this.port.notify();
  }

  disconnect(): void {
    this.#goOffline({ state: 'idle' });
    this.display.check = undefined;
    this.port.notify();
  }

  /** Disconnects, and leaves nothing of the last screen. */
  disconnectAndClear(): void {
    this.#options = undefined;
    this.isPrinter = false;
    this.associate = undefined;
    this.display.configure(this.display.settings);
    this.disconnect();
  }

  get #isLive(): boolean {
    return this.connection.state === 'connecting' || this.connection.state === 'connected';
  }

  save(): SavedTerminal {
    const connection = this.connection;
    const pending = this.#pendingOptions;
    return {
      connection,
      options: pending ?? this.#options,
      attempt: pending ? undefined : this.#attempt,
      state: this.logical.save(),
      locked: this.display.secured,
    };
  }

  /** Call this only before a new port's link opens. Returns the attempt whose connection it will take over, if any. */
  restore({ connection, options, attempt, state }: SavedTerminal, screen: Uint8Array): number | undefined {
    if (options && attempt === undefined) return void this.connect(options);
    this.connection = connection;
    this.#options = options;
    this.#attempt = attempt ?? 0;
    if (!options) return undefined;
    this.isPrinter = isPrinter(options);
    this.associate = options.associate;
    this.#restored = this.#isLive;
    this.display.configure(settingsFor(options, this.port));
    this.logical.restore(state, screen);
    this.#claimed = this.#restored;
    this.#loadTableIfMissing(this.display.settings.codePage);
    return this.#restored ? attempt : undefined;
  }

  /** If there is no connection to wait for, the key is refused and is not typed ahead. */
  press(stroke: Keystroke): KeyResult {
    if (this.display.mode === 'character') this.#characterModeKeys++;
    return this.connection.state === 'idle' || this.isPrinter ? 'refused' : this.logical.press(stroke);
  }

  /** Returns false at the first refused key. The rest were meant for another place, and count as refused too. */
  pressAll(strokes: readonly Keystroke[]): boolean {
    const refusal = strokes.findIndex((stroke) => this.press(stroke) === 'refused');
    if (refusal >= 0 && !this.isPrinter) this.keyboard.refused += strokes.length - refusal - 1;
    this.port.notify();
    return refusal < 0;
  }

  /** Resolves to true once `condition` holds, or to false after `timeoutMs`. */
  until(condition: Condition, timeoutMs = Infinity): Promise<boolean> {
    return waitUntil(this.port, condition, timeoutMs, this.port.clock);
  }

  /** Goes online if a connection has been requested and the link is open. */
  goOnlineIfReady(): void {
    this.#releaseClaim();
    if (this.port.loader?.isPending) return;
    const pending = this.#pendingOptions;
    const link = this.port.state;
    if (link.name === 'open' && this.#restored && this.#options) {
      if (this.#loadTableIfMissing(this.display.settings.codePage)) return;
      this.#restored = false;
      return this.port.device.goOnlineRestored(this.logical, this.#customize(this.#options));
    }
    if (!pending || link.name !== 'open') return;
    const offer = link.hosts.find(({ name }) => name.toLowerCase() === pending.host.toLowerCase());
    // The LU that is suggested for a host is a display's or a printer's, and no use to the other.
    const sameKind = isPrinterModel(pending.model ?? offer?.model ?? '') === isPrinterModel(offer?.model ?? '');
    const options = {
      associate: pending.associate,
      host: offer?.name ?? pending.host,
      model: pending.model ?? offer?.model,
      codePage: pending.codePage ?? this.port.codePages.get(offer?.name ?? '') ?? offer?.codePage,
      luName: pending.luName ?? (sameKind ? offer?.luName : undefined),
      numericLock: pending.numericLock ?? offer?.numericLock,
      features: pending.features ?? offer?.features,
    };
    try {
      const settings = settingsFor(options, this.port);
      if (!this.#loadTableIfMissing(settings.codePage)) this.#goOnline(options, settings);
      else if (this.logical.desiredState !== 'offline') {
        // What is typed from now on is not for the last host.
        this.#attempt++;
        this.port.device.goOffline(this.logical);
      }
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.loseConnection(
        CommunicationCheck.Gateway,
        `The gateway's settings for the host do not work here. ${error.message}`,
      );
    }
  }

  handleEvent(event: Extract<GatewayMessage, { attempt: number }>): void {
    if (event.attempt !== this.#attempt || this.connection.state === 'idle') return;
    const { host } = this.connection;
    this.connection =
      event.type === 'connected'
        ? { state: 'connected', host, protocol: event.line ?? event.protocol, tls: event.tls, luName: event.luName }
        : { state: 'closed', host, check: event.check, reason: event.reason };
  }

  /** Records that the connection is gone when there is no controller to notify the device. */
  loseConnection(check: number, reason: string): void {
    if (this.connection.state === 'idle' || this.connection.state === 'closed') return this.#goOffline();
    this.#goOffline({ state: 'closed', host: this.connection.host, check, reason });
    this.display.check ??= { kind: 'communication', code: check };
  }

  handleMachineCheck(): void {
    const check = this.port.device.machineCheck;
    if (check !== undefined && this.#isLive) this.loseConnection(check, MACHINE_CHECK_REASON);
  }

  /**
   * Returns true if the code page's DBCS table is missing. It is then loaded, and the terminal goes online after that.
   */
  #loadTableIfMissing(codePage: CodePage): boolean {
    const table = codePage.dbcs?.isLoaded === false ? codePage.dbcs : undefined;
    const isLoading = this.#loadingCodePage === codePage;
    this.#loadingCodePage = table && codePage;
    if (!table || isLoading) return table !== undefined;
    const onLoadEnd = (failure?: string): void => {
      if (this.#loadingCodePage !== codePage) return;
      this.#loadingCodePage = undefined;
      this.display.revision++;
      if (failure === undefined) this.goOnlineIfReady();
      else this.loseConnection(CommunicationCheck.Gateway, failure);
      this.port.notify();
    };
    table.load().then(
      () => onLoadEnd(),
      (error: Error) =>
        onLoadEnd(`The characters of code page ${codePage.info.number} could not be loaded. ${error.message}`),
    );
    return true;
  }

  #loadMatrix(): boolean {
    const matrix = readPrinterMatrix(this.display.screen);
    if (matrix) this.port.send({ type: 'matrix', terminal: this.logical.index, ...matrix });
    return matrix !== undefined;
  }

  #goOnline(options: ConnectOptions, settings: DisplaySettings): void {
    this.#pendingOptions = undefined;
    this.#options = options;
    this.isPrinter = isPrinter(options);
    this.#attempt++;
    this.connection = { state: 'connecting', host: options.host };
    this.port.device.goOnline(this.logical, settings, this.#customize(options));
  }

  /** Tells the gateway which host and LU the terminal wants. Returns the print sink if the terminal is a printer. */
  #customize(options: ConnectOptions): PrintSink | undefined {
    const { port } = this;
    const { host, luName, associate } = options;
    const names = { terminal: this.logical.index, attempt: this.#attempt };
    const { name, number, size } = settingsFor(options, port).model;
    // A gateway needs only the size of a 3290, and the first release does not know that name.
    const model = number ? name : `${size.rows}x${size.columns}`;
    port.send({ type: 'customize', ...names, host, model, luName, associate });
    return this.isPrinter ? port.options.printSinkFor?.(this) : undefined;
  }

  #goOffline(connection = this.connection): void {
    this.#pendingOptions = undefined;
    this.#restored = false;
    this.#attempt++;
    this.connection = connection;
    this.port.device.goOffline(this.logical);
    this.#releaseClaim();
  }

  #releaseClaim(): void {
    if (!this.#claimed || this.#isLive || this.port.state.name !== 'open') return;
    this.#claimed = false;
    this.port.send({ type: 'release', terminal: this.logical.index });
  }
}
