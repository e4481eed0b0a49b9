// The terminal's side of Telnet's options, up to TN3270E (RFC 2355) or plain TN3270 (RFC 1576).

import { halfword } from '../../../protocol/coax/tca.ts';
import type { HostLinkRequest, HostLinkInfo } from '../../../controller/host/HostLink.ts';
import {
  Tn3270eFunction,
  Option,
  PRINTER_TYPE,
  RejectReason,
  REJECT_REASONS,
  Telnet,
  TerminalType,
  Tn3270eCode,
} from './codes.ts';
import { frameCommand, frameSubnegotiation, printable } from './framing.ts';
import { NewEnviron, type Environment } from './NewEnviron.ts';

const MUTUAL: readonly number[] = [Option.Binary, Option.EndOfRecord, Option.SuppressGoAhead];
const OFFERED: readonly number[] = [...MUTUAL, Option.TerminalType, Option.Tn3270e];
const DISPLAY_FEATURES = [
  Tn3270eFunction.BindImage,
  Tn3270eFunction.Responses,
  Tn3270eFunction.SystemRequest,
  Tn3270eFunction.ContentionResolution,
];
const PRINTER_FEATURES = [
  Tn3270eFunction.BindImage,
  Tn3270eFunction.DataStreamControl,
  Tn3270eFunction.Responses,
  Tn3270eFunction.ScsControl,
];
const SNA_FEATURES: readonly number[] = [
  Tn3270eFunction.BindImage,
  Tn3270eFunction.SystemRequest,
  Tn3270eFunction.ContentionResolution,
];
const LONGEST_NAME = 32;

export interface NegotiationSettings {
  /** False to decline TN3270E. */
  readonly tn3270e?: boolean;
  /** False not to ask for TN3270E's contention resolution. */
  readonly contentionResolution?: boolean;
  /** The terminal type to give in place of the model's. */
  readonly terminalType?: string;
  /** The device type to ask a TN3270E host for, if that is not to follow from `terminalType`. */
  readonly deviceType?: string;
  /** True for line mode also if the host says nothing, and false for never. Left out, it begins with the host's text. */
  readonly lineMode?: boolean;
  /** What to tell a host that asks by NEW-ENVIRON. Left out, that option is declined. */
  readonly environment?: Environment;
}

/** Throws RangeError. */
export function parseTerminalType(name: string): string {
  if (/^[!-~]{1,40}$/.test(name)) return name;
  throw new RangeError('A terminal type has 1 to 40 ASCII characters and no blank, such as xterm');
}

/**
 * TN3270E knows only 3278s, in upper case (RFC 2355 §7.1). Plain hosts take 3279 to mean colour, but no 3279 was larger
 * than model 3.
 */
export function terminalType(
  { model: { number }, printer }: Pick<HostLinkRequest, 'model' | 'printer'>,
  extended: boolean,
  given?: string,
): string {
  if (printer) return PRINTER_TYPE;
  if (given) return extended ? given.toUpperCase().replace(/^IBM-3279/, 'IBM-3278') : given;
  if (number === undefined) return 'IBM-DYNAMIC';
  return `IBM-${extended || number > 3 ? 3278 : 3279}-${number}-E`;
}

export class Negotiation {
  /** Why the host will not take this terminal. */
  refusal: string | undefined;
  readonly environ: NewEnviron | undefined;
  readonly #request: HostLinkRequest;
  readonly #write: (bytes: Uint8Array) => void;
  readonly #settings: NegotiationSettings;
  readonly #localOptions = new Set<number>();
  readonly #remoteOptions = new Set<number>();
  #luName: string | undefined;
  #features: readonly number[] | undefined;

  constructor(request: HostLinkRequest, write: (bytes: Uint8Array) => void, settings: NegotiationSettings = {}) {
    this.#settings = settings;
    this.#request = request;
    this.#write = write;
    this.environ = settings.environment && new NewEnviron(settings.environment, request.luName);
  }

  /** Undefined while the connection is not in 3270 mode. */
  get protocol(): HostLinkInfo['protocol'] | undefined {
    if (this.#localOptions.has(Option.Tn3270e)) return this.#features && 'TN3270E';
    const both = (option: number): boolean => this.#localOptions.has(option) && this.#remoteOptions.has(option);
    return both(Option.Binary) && both(Option.EndOfRecord) ? 'TN3270' : undefined;
  }

  get allowsNvt(): boolean {
    return this.#settings.lineMode !== false && !this.#request.printer;
  }

  /** Whether the host echoes what is typed (RFC 857). */
  get hostEchoes(): boolean {
    return this.#remoteOptions.has(Option.Echo);
  }

  /** Whether the terminal has agreed to this option. */
  isEnabled(option: number): boolean {
    return this.#localOptions.has(option);
  }

  /** The Telnet options that each end uses, and the functions of TN3270E that they have agreed on. */
  get agreed(): { local: number[]; remote: number[]; functions: readonly number[] } {
    return { local: [...this.#localOptions], remote: [...this.#remoteOptions], functions: this.#features ?? [] };
  }

  get terms(): Omit<HostLinkInfo, 'tls' | 'protocol'> {
    const isExtended = this.protocol === 'TN3270E';
    const extendedSystemRequest = this.has(Tn3270eFunction.SystemRequest) ? 'switch-owner' : 'unavailable';
    return {
      luName: isExtended ? this.#luName : this.#request.luName,
      // A plain TN3270 host never says which LU it has assigned, and may have ignored the name.
      isLuConfirmed: isExtended,
      binds: this.has(Tn3270eFunction.BindImage),
      systemRequest: isExtended ? extendedSystemRequest : 'test-request',
      resolvesContention: this.has(Tn3270eFunction.ContentionResolution),
    };
  }

  get #wanted(): readonly number[] {
    const { printer, nonSna } = this.#request;
    const declined = this.#settings.contentionResolution === false ? [Tn3270eFunction.ContentionResolution] : [];
    const unwanted: readonly number[] = nonSna ? SNA_FEATURES : declined;
    return (printer ? PRINTER_FEATURES : DISPLAY_FEATURES).filter((one) => !unwanted.includes(one));
  }

  has(feature: number): boolean {
    return this.#features?.includes(feature) === true;
  }

  /** Only a change of state is answered, so that the two ends cannot loop (RFC 854). */
  option(verb: number, option: number): void {
    if (verb === Telnet.Do) return this.#offer(option);
    if (verb === Telnet.Dont) return this.#withdraw(option);
    // Either end may leave TN3270E with WONT (RFC 2355 §7.1.5).
    if (verb === Telnet.Wont && option === Option.Tn3270e) this.#withdraw(option);
    if (verb === Telnet.Wont ? !this.#remoteOptions.delete(option) : this.#remoteOptions.has(option)) return;
    const accepted = verb === Telnet.Will && this.#accepts(option);
    if (accepted) this.#remoteOptions.add(option);
    this.#write(frameCommand(accepted ? Telnet.Do : Telnet.Dont, option));
    // Some hosts offer records and then wait for the terminal to do the same.
    if (accepted && option === Option.EndOfRecord) this.#offer(option);
  }

  subnegotiation(bytes: Uint8Array): void {
    const [option, first, second] = bytes;
    const { luName, printer } = this.#request;
    if (!this.#localOptions.has(option)) return;
    if (option === Option.TerminalType && first === TerminalType.Send) {
      if (printer?.associate) return void (this.refusal = 'The host has no TN3270E, which an associated printer needs');
      const name = terminalType(this.#request, false, this.#settings.terminalType) + (luName ? `@${luName}` : '');
      this.#write(frameSubnegotiation(option, TerminalType.Is, name));
    }
    if (option === Option.NewEnviron) return this.#sendEnvironment(bytes.subarray(1));
    if (option !== Option.Tn3270e) return;
    if (first === Tn3270eCode.Send && second === Tn3270eCode.DeviceType) {
      const resource = printer?.associate
        ? [Tn3270eCode.Associate, printer.associate]
        : luName
          ? [Tn3270eCode.Connect, luName]
          : [];
      this.#sendTn3270e(
        Tn3270eCode.DeviceType,
        Tn3270eCode.Request,
        terminalType(this.#request, true, this.#settings.deviceType ?? this.#settings.terminalType),
        ...resource,
      );
    } else if (first === Tn3270eCode.DeviceType && second === Tn3270eCode.Is) this.#deviceAccepted(bytes.subarray(3));
    else if (first === Tn3270eCode.DeviceType && second === Tn3270eCode.Reject)
      this.#deviceRejected(bytes[4] ?? RejectReason.Unknown);
    else if (first === Tn3270eCode.Functions) this.#functions(second, [...bytes.subarray(3)]);
  }

  /** Whether the host may use an option. Either end may propose TN3270E (RFC 2355 §13.2). */
  #accepts(option: number): boolean {
    if (option === Option.Tn3270e) return this.#settings.tn3270e !== false;
    return MUTUAL.includes(option) || (option === Option.Echo && this.allowsNvt);
  }

  #offer(option: number): void {
    if (this.#localOptions.has(option)) return;
    if (option === Option.WindowSize && this.allowsNvt) return this.#sendWindowSize();
    const offered = this.#offers(option);
    if (offered) this.#localOptions.add(option);
    this.#write(frameCommand(offered ? Telnet.Will : Telnet.Wont, option));
  }

  #offers(option: number): boolean {
    if (option === Option.NewEnviron) return this.environ !== undefined;
    return OFFERED.includes(option) && (option !== Option.Tn3270e || this.#settings.tn3270e !== false);
  }

  #sendEnvironment(request: Uint8Array): void {
    const answer = this.environ?.answer(request);
    if (answer) this.#write(frameSubnegotiation(Option.NewEnviron, ...answer));
  }

  /** Agrees to NAWS, and sends the screen's size (RFC 1073). */
  #sendWindowSize(): void {
    const { rows, columns } = this.#request.model.size;
    this.#localOptions.add(Option.WindowSize);
    this.#write(frameCommand(Telnet.Will, Option.WindowSize));
    this.#write(frameSubnegotiation(Option.WindowSize, ...halfword(columns), ...halfword(rows)));
  }

  #withdraw(option: number): void {
    if (this.#localOptions.delete(option)) this.#write(frameCommand(Telnet.Wont, option));
    if (option === Option.Tn3270e) this.#features = undefined;
  }

  #sendTn3270e(...parts: (number | string)[]): void {
    this.#write(frameSubnegotiation(Option.Tn3270e, ...parts));
  }

  #deviceAccepted(typeAndName: Uint8Array): void {
    const connect = typeAndName.indexOf(Tn3270eCode.Connect);
    this.#luName = connect < 0 ? undefined : printable(typeAndName.subarray(connect + 1)).slice(0, LONGEST_NAME);
    this.#sendTn3270e(Tn3270eCode.Functions, Tn3270eCode.Request, ...this.#wanted);
  }

  /**
   * A refused LU name ends the connection. A fallback to plain TN3270 could silently put the operator on another LU.
   */
  #deviceRejected(reason: number): void {
    const { luName, printer } = this.#request;
    const associate = printer?.associate;
    if (!associate && (!luName || reason === RejectReason.InvalidDeviceType)) return this.#withdraw(Option.Tn3270e);
    const what = associate ? `a printer for ${associate}` : `the LU ${luName}`;
    const hasNoPrinters = associate && reason === RejectReason.UnsupportedRequest;
    const why = hasNoPrinters ? 'the host has no associated printers' : REJECT_REASONS[reason];
    this.refusal = `The host refused ${what}: ${why ?? `reason ${reason}`}`;
  }

  #functions(verb: number, features: number[]): void {
    const known = features.filter((feature) => this.#wanted.includes(feature));
    if (verb !== Tn3270eCode.Is && verb !== Tn3270eCode.Request) return;
    if (known.length < features.length) {
      return verb === Tn3270eCode.Is
        ? this.#withdraw(Option.Tn3270e)
        : this.#sendTn3270e(Tn3270eCode.Functions, Tn3270eCode.Request, ...known);
    }
    if (verb === Tn3270eCode.Request) this.#sendTn3270e(Tn3270eCode.Functions, Tn3270eCode.Is, ...known);
    this.#features = known;
  }
}
