// The client's side of TN3270 and TN3270E, as a state machine that takes and writes bytes and has no socket.

import { CommunicationCheck } from '../../../protocol/coax/checks.ts';
import { AID_KEYS } from '../../../protocol/datastream/codes.ts';
import type {
  HostEvent,
  HostInput,
  HostRecord,
  HostLinkRequest,
  HostLinkInfo,
  RecordResponse,
} from '../../../controller/host/HostLink.ts';
import {
  DataType,
  Tn3270eFunction,
  HEADER_LENGTH,
  Option,
  RequestFlag,
  ResponseFlag,
  ResponseKind,
  SEQUENCE_LIMIT,
  Telnet,
} from './codes.ts';
import { decodeHeader, encodeHeader, frameCommand, frameRecord, printable, TelnetReader } from './framing.ts';
import type { Tn3270eHeader, TelnetToken } from './framing.ts';
import { NVT_DELAY_MS, NvtMode, splitNvtInput, withoutPadding, rawInput, type RawInputMode } from './NvtMode.ts';
import { Negotiation, type NegotiationSettings } from './Negotiation.ts';
import { StartTls, type StartTlsPolicy } from './StartTls.ts';
import { TimingMarks } from './TimingMarks.ts';

/** The response flag and the one byte of data for each response. */
const RESPONSES: Readonly<Record<RecordResponse, readonly [kind: number, code: number]>> = {
  done: [ResponseKind.Positive, 0],
  'command-reject': [ResponseKind.Negative, 0],
  'intervention-required': [ResponseKind.Negative, 1],
  'operation-check': [ResponseKind.Negative, 2],
};

const RESPONSE_MODES: ReadonlyMap<number, HostRecord['response']> = new Map([
  [ResponseFlag.OnError, 'on-error'],
  [ResponseFlag.Always, 'always'],
]);

const CONDITION_CLEARED = encodeHeader({
  type: DataType.Request,
  requestFlag: RequestFlag.ConditionCleared,
  responseFlag: 0,
  sequence: 0,
});

const MAX_TEXT_LENGTH = 200;

const ENDS_NVT_MODE: readonly number[] = [DataType.Data3270, DataType.SscpLu, DataType.BindImage];

const FUNCTION_OF_TYPE: ReadonlyMap<number, number> = new Map([
  [DataType.BindImage, Tn3270eFunction.BindImage],
  [DataType.Unbind, Tn3270eFunction.BindImage],
  [DataType.Bid, Tn3270eFunction.ContentionResolution],
]);

export interface TelnetSettings extends NegotiationSettings {
  /** `offered`: take STARTTLS if the host asks. `required`: go no further without it. Left out, it is declined. */
  readonly startTls?: StartTlsPolicy;
  /** Over plain TN3270, the Attn key sends BREAK without a PA1 before it. */
  readonly attnBreakOnly?: boolean;
  /** A longer record ends the connection. The default, 1 MiB, is also the most. */
  readonly maxRecordBytes?: number;
  /**
   * A timing mark is answered only after the responses to the records before it (RFC 860). A gateway cannot afford this:
   * hosts take a late answer for a dead terminal, and its terminal may be away for minutes.
   */
  readonly ordersTimingMarks?: boolean;
  /** For a host that has no Telnet: every byte is text, and this says how input is sent. */
  readonly withoutTelnet?: RawInputMode;
}

export class Tn3270Client {
  /** The last text from the host that no screen shows. It often says why the host will not serve this terminal. */
  text = '';
  /** How many options and subnegotiations the host has sent. */
  negotiations = 0;
  /**
   * Set until 3270 mode or line mode, if the connection may use STARTTLS. Once TLS has begun, a new client must take
   * over.
   */
  startTls: StartTls | undefined;
  readonly records = { received: 0, sent: 0 };
  /** The BIND of the present session. */
  bindImage: Uint8Array | undefined;
  readonly #reader: TelnetReader;
  readonly #negotiation: Negotiation;
  readonly #tls: HostLinkInfo['tls'];
  readonly #write: (bytes: Uint8Array) => void;
  readonly #nvt = new NvtMode();
  /** When line mode begins. It is `refused` on a non-SNA attachment, which cannot carry NVT text. */
  readonly #nvtPolicy: 'never' | 'refused' | 'on-text' | 'always';
  readonly #attnBreakOnly: boolean;
  readonly #withoutTelnet: RawInputMode | undefined;
  readonly #timingMarks: TimingMarks | undefined;
  #hasBeenReady = false;
  #protocol: HostLinkInfo['protocol'] | undefined;
  #sequence = 0;

  constructor(
    request: HostLinkRequest,
    tls: HostLinkInfo['tls'],
    write: (bytes: Uint8Array) => void,
    settings: TelnetSettings = {},
  ) {
    this.#reader = new TelnetReader(settings.maxRecordBytes);
    this.#timingMarks = settings.ordersTimingMarks ? new TimingMarks(write) : undefined;
    this.#withoutTelnet = settings.withoutTelnet;
    if (settings.startTls && tls === 'none' && !settings.withoutTelnet)
      this.startTls = new StartTls(settings.startTls, write);
    this.#negotiation = new Negotiation(request, write, settings);
    this.#tls = tls;
    this.#attnBreakOnly = settings.attnBreakOnly === true;
    this.#write = write;
    const wanted = settings.lineMode ? 'always' : 'on-text';
    this.#nvtPolicy = !this.#negotiation.allowsNvt ? 'never' : request.nonSna ? 'refused' : wanted;
  }

  /** If the host negotiates nothing more for this many milliseconds, the caller must call `beginNvtMode`. */
  get nvtDelayMs(): number | undefined {
    const nvt = this.#nvt;
    const { startTls } = this;
    const negotiation = this.#negotiation;
    const awaitsTls = startTls && (startTls.state !== 'awaited' || startTls.policy === 'required');
    if (this.#nvtPolicy === 'refused') return nvt.hasText && !awaitsTls ? NVT_DELAY_MS.silent : undefined;
    if (this.#nvtPolicy === 'never' || this.#protocol || nvt.isOn || awaitsTls) return undefined;
    if (this.#withoutTelnet) return NVT_DELAY_MS.withoutTelnet;
    const isDue = nvt.hasText || this.#nvtPolicy === 'always';
    if (isDue && !negotiation.isEnabled(Option.Tn3270e)) return NVT_DELAY_MS.text;
    return isDue || this.#hasBeenReady || negotiation.hostEchoes ? NVT_DELAY_MS.silent : undefined;
  }

  get agreed(): Negotiation['agreed'] {
    return this.#negotiation.agreed;
  }

  get #hostEchoes(): boolean {
    return this.#withoutTelnet ? this.#withoutTelnet !== 'line' : this.#negotiation.hostEchoes;
  }

  /** The device name that the host has turned down, if there is no other to give it. */
  get refusedDeviceName(): string | undefined {
    return this.#hasBeenReady ? undefined : this.#negotiation.environ?.refusedName;
  }

  beginNvtMode(): HostEvent[] {
    if (this.#nvtPolicy === 'refused') {
      const reason = `The host talks line mode, which needs the SNA attachment. It said: ${this.text}`;
      return [{ kind: 'closed', check: CommunicationCheck.Protocol, reason }];
    }
    this.startTls = undefined;
    this.text = '';
    this.#hasBeenReady = true;
    const terms = { protocol: 'Telnet', tls: this.#tls, systemRequest: 'unavailable', binds: true } as const;
    return [{ kind: 'ready', terms }, this.#nvt.begin(this.#hostEchoes)];
  }

  /** Stops at a `closed` event. */
  receive(chunk: Uint8Array): HostEvent[] {
    if (this.#withoutTelnet) {
      this.#keepText(chunk);
      return this.#nvtEvents();
    }
    const events: HostEvent[] = [];
    for (const token of this.#reader.read(chunk)) {
      if (!this.#protocol) this.#keepText(token.kind === 'record' ? token.bytes : this.#reader.takeText());
      if (this.startTls?.failure) break;
      if (this.startTls?.takes(token)) continue;
      events.push(...this.#nvtEvents());
      const event = this.#handleToken(token) ?? this.#changeOfMode();
      if (event) events.push(event);
      if (event?.kind === 'closed') return events;
      if (token.kind === 'option') events.push(...this.#nvtEvents());
    }
    if (!this.#protocol) this.#keepText(this.#reader.takeText());
    const failure = this.startTls?.failure;
    return failure ? [{ kind: 'closed', check: failure[0], reason: failure[1] }] : [...events, ...this.#nvtEvents()];
  }

  /** Returns false for NVT text outside line mode. Input that the negotiated protocol has no form for is dropped. */
  send(input: HostInput): boolean {
    const isExtended = this.#protocol === 'TN3270E';
    if (input.kind === 'record') this.#send(DataType.Data3270, input.data);
    else if (input.kind === 'text') return this.#sendText(input.data);
    else if (this.#withoutTelnet) return true;
    else if (input.kind === 'attention') this.#sendAttention();
    else if (input.kind === 'system-request') this.#write(frameCommand(Telnet.AbortOutput));
    else if (input.kind === 'sscp' && isExtended) this.#send(DataType.SscpLu, input.data);
    else if (input.kind === 'response' && isExtended) this.#respond(input.sequence, input.response);
    else if (input.kind === 'condition-cleared' && isExtended) this.#write(frameRecord(CONDITION_CLEARED));
    return true;
  }

  /** A plain host with SNA takes BREAK for Attn, and one without SNA knows only PA1. So both are sent, as x3270 does. */
  #sendAttention(): void {
    if (this.#protocol === 'TN3270' && !this.#attnBreakOnly) this.#send(DataType.Data3270, Uint8Array.of(AID_KEYS.PA1));
    this.#write(frameCommand(this.#protocol === 'TN3270E' ? Telnet.InterruptProcess : Telnet.Break));
  }

  #sendText(data: Uint8Array): boolean {
    for (const part of this.#nvt.isOn ? splitNvtInput(data) : []) {
      if (this.#withoutTelnet) this.#write(rawInput(part, this.#withoutTelnet));
      else if (typeof part === 'number') this.#write(frameCommand(part));
      else if (this.#protocol) this.#send(DataType.Nvt, part);
      else this.#write(this.#negotiation.isEnabled(Option.Binary) ? withoutPadding(part) : part);
    }
    return this.#nvt.isOn;
  }

  #respond(sequence: number, response: RecordResponse): void {
    const [responseFlag, code] = RESPONSES[response];
    this.#write(frameRecord(encodeHeader({ type: DataType.Response, requestFlag: 0, responseFlag, sequence }), [code]));
    this.#timingMarks?.noteResponse(sequence);
  }

  #send(type: number, data: Uint8Array): void {
    this.records.sent++;
    if (this.#protocol === 'TN3270') this.#write(frameRecord(data));
    if (this.#protocol !== 'TN3270E') return;
    // Only 3270 data is counted (RFC 2355 §10.4).
    const isCounted = type === DataType.Data3270 && this.#negotiation.has(Tn3270eFunction.Responses);
    const header = { type, requestFlag: 0, responseFlag: ResponseFlag.Never, sequence: isCounted ? this.#sequence : 0 };
    if (isCounted) this.#sequence = (this.#sequence + 1) % SEQUENCE_LIMIT;
    this.#write(frameRecord(encodeHeader(header), data));
  }

  #keepText(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.startTls?.handleClearData();
    if (this.#nvtPolicy !== 'never') this.#nvt.hold(bytes);
    if (this.#nvt.isOn) return;
    this.text = `${this.text} ${printable(bytes.subarray(-MAX_TEXT_LENGTH))}`.trim().slice(-MAX_TEXT_LENGTH);
  }

  /** Begins line mode at once for text that cannot be a banner, because it follows 3270 mode or is too long. */
  #nvtEvents(): HostEvent[] {
    const nvt = this.#nvt;
    const isSure = nvt.isOverBannerLimit || (nvt.hasText && this.#hasBeenReady);
    if (isSure && this.#nvtPolicy !== 'refused' && this.nvtDelayMs !== undefined) return this.beginNvtMode();
    const event = nvt.takeEvent(this.#hostEchoes);
    return event ? [event] : [];
  }

  /** In TN3270E, the type of each record says what the mode is (RFC 2355). */
  #nvtRecord({ responseFlag, sequence }: Tn3270eHeader, data: Uint8Array): HostEvent | undefined {
    const isRefused = this.#nvtPolicy === 'never' || this.#nvtPolicy === 'refused';
    // As x3270 does, so that a host that asks is not left waiting.
    if (responseFlag === ResponseFlag.Always) this.#respond(sequence, isRefused ? 'command-reject' : 'done');
    if (isRefused) return void this.#keepText(data);
    this.#nvt.hold(data);
    return this.#nvt.begin(this.#hostEchoes);
  }

  #handleToken(token: TelnetToken): HostEvent | undefined {
    if (token.kind === 'overflow') {
      return { kind: 'closed', check: CommunicationCheck.Protocol, reason: `The host sent ${token.reason}` };
    }
    if (token.kind === 'record') return this.#record(token.bytes);
    if (this.#timingMarks?.holds(token)) return undefined;
    if (token.kind !== 'command') this.negotiations++;
    if (token.kind === 'option') this.#negotiation.option(token.verb, token.option);
    if (token.kind === 'subnegotiation') this.#negotiation.subnegotiation(token.bytes);
    const reason = this.#negotiation.refusal;
    return reason === undefined ? undefined : { kind: 'closed', check: CommunicationCheck.Rejected, reason };
  }

  #changeOfMode(): HostEvent | undefined {
    const { protocol } = this.#negotiation;
    if (protocol === this.#protocol) return undefined;
    this.startTls?.handleClearData();
    if (this.startTls?.failure) return undefined;
    this.startTls = undefined;
    this.#protocol = protocol;
    this.#sequence = 0;
    this.text = '';
    this.#hasBeenReady = true;
    this.#nvt.end();
    return protocol && { kind: 'ready', terms: { ...this.#negotiation.terms, protocol, tls: this.#tls } };
  }

  #record(record: Uint8Array): HostEvent | undefined {
    this.records.received++;
    if (this.#protocol === 'TN3270') return { kind: 'record', data: record, sequence: 0, response: 'never' };
    const header = this.#protocol && decodeHeader(record);
    return header && this.#extendedRecord(header, record.subarray(HEADER_LENGTH));
  }

  /** An unknown type is passed over. So is a BIND, UNBIND or BID whose function was not agreed (RFC 2355 §10). */
  #extendedRecord(header: Tn3270eHeader, data: Uint8Array): HostEvent | undefined {
    const { type, requestFlag, responseFlag, sequence } = header;
    const resolvesContention = this.#negotiation.has(Tn3270eFunction.ContentionResolution);
    const needed = FUNCTION_OF_TYPE.get(type);
    if (needed !== undefined && !this.#negotiation.has(needed)) return undefined;
    if (ENDS_NVT_MODE.includes(type)) this.#nvt.end();
    if (type === DataType.Data3270 && responseFlag === ResponseFlag.Always) this.#timingMarks?.noteRequest(sequence);
    switch (type) {
      case DataType.Data3270:
      case DataType.Scs:
        return {
          kind: 'record',
          data,
          isScs: type === DataType.Scs,
          sequence,
          response: RESPONSE_MODES.get(responseFlag) ?? 'never',
          keepsTurn: resolvesContention && (requestFlag & RequestFlag.SendData) === 0,
          restoresKeyboard: (requestFlag & RequestFlag.KeyboardRestore) !== 0,
        };
      case DataType.SscpLu:
        return { kind: 'sscp', data };
      case DataType.BindImage:
        this.bindImage = data.slice();
        return { kind: 'bind', image: data };
      case DataType.Unbind:
        this.bindImage = undefined;
        return { kind: 'unbind' };
      case DataType.PrintEnd:
        return { kind: 'end-of-job' };
      case DataType.Bid:
        return { kind: 'bid', sequence };
      case DataType.Nvt:
        return this.#nvtRecord(header, data);
    }
    return undefined;
  }
}
