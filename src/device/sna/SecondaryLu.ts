// What display LUs and printer LUs share: segments, session control and responses (PTS §7.1, §7.2.1).

import { NO_BYTES } from '../../base/bytes.ts';
import { RasCounter } from '../../protocol/coax/checks.ts';
import { NO_TERMINAL } from '../../protocol/coax/tca.ts';
import { DataStreamError } from '../../protocol/datastream/DataStreamError.ts';
import type { Screen } from '../../protocol/datastream/Screen.ts';
import type { SessionParameters } from '../../protocol/sna/bind.ts';
import { Rejection, Sense } from '../../protocol/sna/codes.ts';
import {
  RuCategory,
  categoryOf,
  hasFlag,
  ONLY_IN_CHAIN,
  responseTo,
  Rh,
  SnaCommand,
  SSCP_ADDRESS,
  wantsDefiniteResponse,
  wantsResponse,
  type Piu,
} from '../../protocol/sna/piu.ts';
import { SegmentAssembler } from '../../protocol/sna/segments.ts';
import { ApplicationSession, type Presentation } from './ApplicationSession.ts';
import { InboundQueue } from './InboundQueue.ts';

/** The program checks for bad SCS, and for a request that breaks SNA's rules rather than a data stream's. */
const ProgramCheck = { Scs: 758, Sna: 790 } as const;

export function programCheckFor(error: Rejection): number {
  const inScs = error.sense === Sense.ParameterError || error.sense === Sense.InsufficientResource;
  return error instanceof DataStreamError ? error.check : inScs ? ProgramCheck.Scs : ProgramCheck.Sna;
}

/** A 3274 sends no longer RU, whatever the BIND allows (PTS §7.1.7.5). */
const LONGEST_LINE_RU = 1024;

/** These refusals arise when the operator and the host act at once, so they cause no program check. */
const CONTENTION_SENSES: readonly number[] = [
  Sense.BracketBidReject,
  Sense.BidRejectedRtrFollows,
  Sense.ReceiverInTransmitMode,
  Sense.Busy,
];

/** A whole record for the trace, just after it was executed or built. */
export type TracedRecord =
  | { readonly kind: 'outbound' | 'inbound'; readonly data: Uint8Array; readonly screen: Screen }
  | { readonly kind: 'scs' | 'from-sscp' | 'to-sscp'; readonly data: Uint8Array }
  | { readonly kind: 'from-line' | 'to-line' | 'secret-to-line'; readonly data: Uint8Array };

/** What an LU needs of its logical terminal. */
export interface LuContext {
  /** Whether the controller has asked for our additions to the manuals. */
  readonly usesAdditions: boolean;
  programCheck(code: number, error: Rejection, counter: number): void;
  /** Called when the LU has something to send that no request or key caused. */
  notifyChange(): void;
  /** Set only while a trace is running. */
  readonly onRecord: ((record: TracedRecord) => void) | undefined;
}

/** Returns the response, if the request wants one. `sense` is set if the request is refused. */
export function responseIfWanted(request: Piu, sense: number | undefined): Piu | undefined {
  const wanted = sense === undefined ? wantsDefiniteResponse(request) : wantsResponse(request);
  return wanted ? responseTo(request, sense) : undefined;
}

/** Adds the pacing response, if the request asks for one. */
export function withPacing(request: Piu, response: Piu | undefined): Piu | undefined {
  if (!hasFlag(request, Rh.Pacing)) return response;
  const carrier = response ?? { ...responseTo(request), rh: Rh.Response | ONLY_IN_CHAIN, ru: NO_BYTES };
  return { ...carrier, rh: carrier.rh | Rh.Pacing };
}

export abstract class SecondaryLu {
  inbound = new InboundQueue();
  /** The response to the last request. FCIR announces it, and it is sent before the queue (DFT §6.3). */
  response: Piu | undefined;
  protected readonly terminal: LuContext;
  /** The address is NO_TERMINAL while the LU is not active. */
  protected address: number = NO_TERMINAL;
  protected session: ApplicationSession | undefined;
  /** The LU's PIUs reach a host that speaks SNA itself. */
  protected passesThrough = false;
  #segments = new SegmentAssembler();

  constructor(terminal: LuContext) {
    this.terminal = terminal;
  }

  get isActive(): boolean {
    return this.address !== NO_TERMINAL;
  }

  /** Whether our additions to the manuals may show in the LU's PIUs. */
  protected get usesAdditions(): boolean {
    return this.terminal.usesAdditions && !this.passesThrough;
  }

  /** Checks the BIND and prepares for a new session. May throw a Rejection. */
  protected abstract bind(ru: Uint8Array): SessionParameters;
  protected abstract presentation(parameters: SessionParameters): Presentation;
  /** Called when the host has cleared or ended the session. */
  protected abstract sessionReset(command: 'clear' | 'unbind'): void;
  protected abstract fromSscp(piu: Piu): void;
  /** Sends the answer to a request, now through `response` or later through `lateResponder`. */
  protected abstract answer(request: Piu, response: Piu | undefined): void;

  /** Handles ACTLU, which also ends any session (PTS §7.2.1.3). */
  activate(address: number, _systemRequestMode: number, passesThrough = false): void {
    this.deactivate();
    this.passesThrough = passesThrough;
    this.address = address;
  }

  /** Handles ACTLU for recovery on an active LU. The SSCP has forgotten what was under way on its own session. */
  restartSscpSession(): void {
    this.inbound.purge(SSCP_ADDRESS, () => false);
  }

  deactivate(): void {
    this.address = NO_TERMINAL;
    this.inbound = new InboundQueue();
    this.#segments = new SegmentAssembler();
    this.session = undefined;
    this.response = undefined;
  }

  /** Handles one outbound segment. May throw SegmentError. */
  receive(segment: Uint8Array): void {
    const piu = this.#segments.add(segment);
    if (!piu) return;
    const isResponse = hasFlag(piu, Rh.Response);
    let response: Piu | undefined;
    try {
      if (isResponse) this.#handleResponse(piu);
      else if (this.#handleRequest(piu)) response = responseIfWanted(piu, undefined);
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      this.#noteRejection(error);
      response = responseIfWanted(piu, error.sense);
    }
    if (!isResponse) this.answer(piu, response);
  }

  /** Returns a function that answers the present request later. It sends nothing once the LU has been deactivated. */
  protected lateResponder(): (response: Piu | undefined) => void {
    const { inbound, session } = this;
    return (response) => {
      if (response && (session === this.session || this.#outlivesSession(response)))
        inbound.add({ ...response, number: () => response.sequence, ruLimit: Infinity });
      this.terminal.notifyChange();
    };
  }

  /** CLEAR and UNBIND end the normal flow (PTS §7.2.1.8). As an addition, a host still gets the responses it is owed. */
  #outlivesSession({ expedited }: Pick<Piu, 'expedited'>): boolean {
    return expedited || this.usesAdditions;
  }

  #handleResponse(response: Piu): void {
    if (response.origin === this.session?.primary) this.session.handleResponse(response);
    if (response.origin === SSCP_ADDRESS) this.fromSscp(response);
  }

  #noteRejection(error: Rejection): void {
    if (CONTENTION_SENSES.includes(error.sense)) return;
    const code = programCheckFor(error);
    this.terminal.programCheck(code, error, code === ProgramCheck.Sna ? RasCounter.Protocol : RasCounter.DataStream);
  }

  /** Returns false if the request is purged without a response. */
  #handleRequest(request: Piu): boolean {
    const { session } = this;
    const category = categoryOf(request);
    if (!this.isActive) throw new Rejection(Sense.LuNotActive, 'A request came before the LU was active');
    if (request.origin === SSCP_ADDRESS) this.fromSscp(request);
    else if (category === RuCategory.SessionControl && request.ru[0] === SnaCommand.Bind) this.#bind(request);
    else if (request.origin !== session?.primary) throw new Rejection(Sense.NoSession, 'A request came without a BIND');
    else if (category === RuCategory.SessionControl) this.#sessionControl(request.ru[0], session);
    else if (category === RuCategory.NetworkControl) throw new Rejection(Sense.FunctionNotSupported, 'Network control');
    else return session.handleRequest(request);
    return true;
  }

  #bind(request: Piu): void {
    if (this.session) {
      const sense = request.origin === this.session.primary ? Sense.FunctionActive : Sense.SessionLimitExceeded;
      throw new Rejection(sense, 'A BIND came during a session');
    }
    const parameters = this.bind(request.ru);
    const inboundRuLimit = Math.min(parameters.inboundRuLimit, this.passesThrough ? LONGEST_LINE_RU : Infinity);
    this.open(request.origin, { ...parameters, inboundRuLimit });
  }

  protected open(primary: number, parameters: SessionParameters): ApplicationSession {
    const presentation = this.presentation(parameters);
    const lu = { address: this.address, inbound: this.inbound, usesAdditions: this.usesAdditions };
    this.session = new ApplicationSession(primary, lu, parameters, presentation);
    return this.session;
  }

  #sessionControl(command: number, session: ApplicationSession): void {
    if (command === SnaCommand.StartDataTraffic) return session.startDataTraffic();
    if (command !== SnaCommand.Clear && command !== SnaCommand.Unbind) {
      throw new Rejection(Sense.FunctionNotSupported, 'The host sent a session command that a terminal does not take');
    }
    this.inbound.purge(session.primary, (response) => this.#outlivesSession(response));
    if (command === SnaCommand.Clear) this.open(session.primary, session.parameters);
    else this.session = undefined;
    this.sessionReset(command === SnaCommand.Clear ? 'clear' : 'unbind');
  }
}
