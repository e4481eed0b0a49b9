// The secondary's half of a bound LU-LU session (PTS §7.1.3, §7.1.7, §7.2.2).

import { NO_BYTES } from '../../base/bytes.ts';
import type { RecordEffects } from '../../protocol/datastream/commands.ts';
import type { SessionParameters } from '../../protocol/sna/bind.ts';
import { LuStatus, Rejection, Sense, SignalCode } from '../../protocol/sna/codes.ts';
import {
  RuCategory,
  categoryOf,
  commandHeader,
  decodeCode,
  DEFINITE_RESPONSE,
  encodeCode,
  EXCEPTION_RESPONSE,
  hasFlag,
  nextSequence,
  ONLY_IN_CHAIN,
  Rh,
  SnaCommand,
  wantsDefiniteResponse,
  wantsResponse,
  type Piu,
} from '../../protocol/sna/piu.ts';
import type { InboundQueue } from './InboundQueue.ts';
import { OutboundChain, type ChainState } from './OutboundChain.ts';

/** The bracket and direction state. The first three values are between brackets, and the rest are within one. */
type Flow =
  | 'contention'
  /** The operator has begun to type, and so has won the next bracket. */
  | 'claimed'
  /** The host's BID has been accepted: PEND.BB. */
  | 'promised'
  | 'send'
  | 'receive'
  /** ERP1: as `receive`, but LUSTAT may be sent. */
  | 'recovery';

/** The refusals that leave the session as it was (PTS §7.1.3.3, §7.1.3.5, §7.1.3.6). */
const CONTENTION_SENSES: readonly number[] = [
  Sense.BracketBidReject,
  Sense.BidRejectedRtrFollows,
  Sense.ReceiverInTransmitMode,
];

const UNSUPPORTED = 'The host sent an SNA command that a terminal does not take';

export type Execution = Partial<Pick<RecordEffects, 'wrote' | 'reply' | 'error'>>;

/** The display or printer that a session's data is for. */
export interface Presentation {
  /** False while the operator is talking to the SSCP. */
  isAvailable(): boolean;
  keyboardIsFree(): boolean;
  /** Returns true if a printer is busy with a local copy, and then calls `whenFree` later (PTS §7.1.6). */
  defersBracket?(whenFree: () => void): boolean;
  /** May throw a Rejection. */
  execute(record: Uint8Array): Execution;
  sent(record: Uint8Array): void;
  bracketEnded(): void;
}

/** What a session needs of its LU. */
interface SessionLu {
  readonly address: number;
  readonly inbound: InboundQueue;
  readonly usesAdditions: boolean;
}

type Traffic = 'reset' | 'active' | 'shutting-down' | 'shut-down';

export interface SessionState {
  readonly primary: number;
  readonly parameters: SessionParameters;
  readonly traffic: Traffic;
  readonly flow: Flow;
  readonly lastReceived: number;
  readonly lastSent: { normal: number; expedited: number };
  readonly signals: number[];
  readonly owedStatus: number | undefined;
  readonly chain: ChainState;
}

/** CLEAR and UNBIND are handled by dropping this object, so it starts in data traffic reset. */
export class ApplicationSession {
  readonly primary: number;
  readonly parameters: SessionParameters;
  readonly #lu: SessionLu;
  readonly #presentation: Presentation;
  readonly #chain = new OutboundChain();
  #traffic: Traffic = 'reset';
  #flow: Flow = 'contention';
  #lastReceived = 0;
  #lastSent = { normal: 0, expedited: 0 };
  /** The code of the SIGNAL that awaits its response, then those to follow it. */
  #signals: number[] = [];
  /** The LUSTAT that waits for its turn. */
  #owedStatus: number | undefined;
  /** A bracket has been refused with the promise of RTR. */
  #owesReadyToReceive = false;

  constructor(primary: number, lu: SessionLu, parameters: SessionParameters, presentation: Presentation) {
    this.primary = primary;
    this.parameters = parameters;
    this.#lu = lu;
    this.#presentation = presentation;
  }

  get maySend(): boolean {
    return this.#isOpen && (this.#flow === 'contention' || this.#flow === 'claimed' || this.#flow === 'send');
  }

  get hasDirection(): boolean {
    return this.#flow === 'send';
  }

  get #isOpen(): boolean {
    return this.#traffic === 'active' || this.#traffic === 'shutting-down';
  }

  get #inBracket(): boolean {
    return this.#flow === 'send' || this.#flow === 'receive' || this.#flow === 'recovery';
  }

  save(): SessionState {
    return {
      primary: this.primary,
      parameters: this.parameters,
      traffic: this.#traffic,
      flow: this.#flow,
      lastReceived: this.#lastReceived,
      lastSent: { ...this.#lastSent },
      signals: [...this.#signals],
      owedStatus: this.#owedStatus,
      chain: this.#chain.save(),
    };
  }

  restore(state: SessionState): void {
    this.#traffic = state.traffic;
    this.#flow = state.flow;
    this.#lastReceived = state.lastReceived;
    this.#lastSent = state.lastSent;
    this.#signals = state.signals;
    this.#owedStatus = state.owedStatus;
    this.#chain.restore(state.chain);
  }

  /** Returns the sequence number for the next RU on a flow. */
  nextNumber(flow: 'normal' | 'expedited'): number {
    this.#lastSent[flow] = nextSequence(this.#lastSent[flow]);
    return this.#lastSent[flow];
  }

  startDataTraffic(): void {
    if (this.#traffic !== 'reset') throw new Rejection(Sense.DataTrafficNotReset, 'Data traffic was started twice');
    this.#traffic = 'active';
  }

  claimInput(): void {
    if (this.#flow === 'contention') this.#flow = 'claimed';
  }

  /** Called when what the operator typed is gone, so that the host may begin a bracket again. */
  releaseInput(): void {
    if (this.#flow === 'claimed') this.#flow = 'contention';
    this.#sendPending();
  }

  /** Sends a record as one chain. Every chain from the device carries Change Direction. */
  send(record: Uint8Array): void {
    const response = this.parameters.secondaryResponses.exception ? EXCEPTION_RESPONSE : DEFINITE_RESPONSE;
    const bracket = this.#inBracket ? 0 : Rh.BeginBracket;
    this.#flow = 'receive';
    this.#presentation.sent(record);
    this.#queue('normal', RuCategory.Data | ONLY_IN_CHAIN | response | bracket | Rh.ChangeDirection, record);
  }

  attention(): boolean {
    if (this.#isOpen) this.#signal(SignalCode.Attention);
    return this.#isOpen;
  }

  /** An addition. By the manual, a device waits until the host gives it the direction (PTS §7.1.3.4). */
  requestTurn(): void {
    const lacksDirection = this.#isOpen && this.#inBracket && !this.hasDirection;
    if (lacksDirection && this.#lu.usesAdditions) this.#signal(SignalCode.RequestToSend);
  }

  /** Sends LUSTAT as soon as the session allows. The loss of the screen outranks any other status (PTS §7.3.2). */
  sendLuStatus(status: number): void {
    if (this.#owedStatus !== LuStatus.PresentationSpaceLost) this.#owedStatus = status;
    this.#sendPending();
  }

  /** Called when a chain that was carried out is refused after all. As an addition, the state then stays as it is. */
  refuseLate(lastElement: Piu): void {
    if (!this.#lu.usesAdditions && lastElement.sequence === this.#lastReceived) this.#recover(this.#chain, lastElement);
  }

  /** Handles a response from the host. Throws a Rejection for a negative one. */
  handleResponse(response: Piu): void {
    if (!response.expedited) {
      // A host that has nothing to send after all refuses RTR.
      if (hasFlag(response, Rh.Exception) && response.ru[4] === SnaCommand.ReadyToReceive) {
        if (this.#flow === 'promised') this.#flow = 'contention';
        return;
      }
      if (hasFlag(response, Rh.Exception))
        throw new Rejection(decodeCode(response.ru, 0), 'The host refused the input');
      return;
    }
    if (response.ru[hasFlag(response, Rh.Exception) ? 4 : 0] !== SnaCommand.Signal) return;
    this.#signals.shift();
    if (this.#signals.length > 0) this.#sendSignal();
  }

  /** Handles a data or data flow control request. Returns false if it is purged unanswered. May throw a Rejection. */
  handleRequest(request: Piu): boolean {
    if (this.#traffic === 'reset') throw new Rejection(Sense.DataTrafficReset, 'Data traffic has not been started');
    if (request.expedited) this.#expeditedCommand(request);
    else if (!this.#normalFlow(request)) return false;
    this.#sendPending();
    return true;
  }

  #expeditedCommand(request: Piu): void {
    const command = categoryOf(request) === RuCategory.DataFlowControl ? request.ru[0] : undefined;
    if (command === SnaCommand.Shutdown) {
      if (this.#traffic === 'active') this.#traffic = 'shutting-down';
    } else if (command === SnaCommand.Signal && decodeCode(request.ru, 1) === SignalCode.Attention) {
      if (this.#flow === 'send') this.send(NO_BYTES);
    } else throw new Rejection(Sense.FunctionNotSupported, UNSUPPORTED);
  }

  #normalFlow(request: Piu): boolean {
    if (request.sequence !== nextSequence(this.#lastReceived)) {
      throw new Rejection(Sense.SequenceNumber, 'A request is out of sequence');
    }
    this.#lastReceived = request.sequence;
    const isData = categoryOf(request) === RuCategory.Data;
    if (isData && this.#chain.purges(request)) return false;
    try {
      if (isData) this.#handleElement(request);
      else this.#normalCommand(request);
      return true;
    } catch (error) {
      if (error instanceof Rejection) this.#refuse(request, error);
      throw error;
    }
  }

  #refuse(request: Piu, { sense }: Rejection): void {
    const chain = hasFlag(request, Rh.BeginChain) ? request : this.#chain;
    this.#chain.discard(!hasFlag(request, Rh.EndChain));
    if (!CONTENTION_SENSES.includes(sense) && this.#flow === 'receive') this.#recover(chain, request);
  }

  /** Termination rule 1: a refused chain begins no bracket, and ends one only if no response was awaited. */
  #recover(chain: Pick<Piu, 'rh'>, request: Piu): void {
    const ended = hasFlag(chain, Rh.EndBracket) && !wantsDefiniteResponse(request);
    this.#flow = hasFlag(chain, Rh.BeginBracket) || ended ? 'contention' : 'recovery';
  }

  #normalCommand(request: Piu): void {
    const command = request.ru[0];
    if (command === SnaCommand.Bid) {
      this.#checkBid();
      this.#flow = 'promised';
    } else if (command === SnaCommand.Cancel || command === SnaCommand.Chase) {
      if (!this.#inBracket && hasFlag(request, Rh.EndBracket)) throw new Rejection(Sense.Bracket, 'No bracket is open');
      const cancelsBracket = this.#chain.state === 'receiving' && hasFlag(this.#chain, Rh.BeginBracket);
      if (command === SnaCommand.Cancel) this.#chain.discard(false);
      if (command === SnaCommand.Cancel && cancelsBracket) this.#flow = 'contention';
      else if (this.#inBracket) this.#endChain(hasFlag(request, Rh.EndBracket), hasFlag(request, Rh.ChangeDirection));
    } else throw new Rejection(Sense.FunctionNotSupported, UNSUPPORTED);
  }

  #checkBid(): void {
    if (this.#inBracket) throw new Rejection(Sense.BracketBidReject, 'A bracket is open already');
    if (this.#flow === 'claimed') throw new Rejection(Sense.ReceiverInTransmitMode, 'The operator is typing');
    if (this.#flow === 'promised') return;
    this.#owesReadyToReceive ||= this.#presentation.defersBracket?.(() => this.#sendReadyToReceive()) === true;
    if (this.#owesReadyToReceive) throw new Rejection(Sense.BidRejectedRtrFollows, 'The printer is printing a copy');
  }

  /** PTS §7.2.2.6. */
  #sendReadyToReceive(): void {
    this.#owesReadyToReceive = false;
    if (!this.#isOpen) return;
    this.#flow = 'promised';
    this.#queue('normal', commandHeader(RuCategory.DataFlowControl), Uint8Array.of(SnaCommand.ReadyToReceive));
  }

  #handleElement(element: Piu): void {
    this.#checkHeader(element);
    this.#chain.checkOrder(element);
    if (hasFlag(element, Rh.BeginChain)) {
      if (hasFlag(element, Rh.BeginBracket)) this.#checkBid();
      else if (!this.#inBracket) throw new Rejection(Sense.Bracket, 'Data came outside a bracket');
      else if (this.#flow === 'send') throw new Rejection(Sense.Direction, 'Data came out of turn');
      this.#flow = 'receive';
    }
    // A chain without data asks nothing of the screen, whoever owns it.
    if (element.ru.length > 0 && !this.#presentation.isAvailable())
      throw new Rejection(Sense.Busy, 'The SSCP has the screen');
    const record = this.#chain.add(element);
    if (record) this.#execute(record, element);
  }

  #checkHeader(element: Piu): void {
    const { definite, exception } = this.parameters.primaryResponses;
    const refuse = (sense: number): Rejection => new Rejection(sense, 'A request header breaks the rules of the BIND');
    if (hasFlag(element, Rh.Formatted)) throw refuse(Sense.FormatIndicatorNotAllowed);
    if (!wantsResponse(element)) throw refuse(Sense.NoResponseNotAllowed);
    const last = hasFlag(element, Rh.EndChain);
    if (wantsDefiniteResponse(element) && !(last && definite)) throw refuse(Sense.DefiniteResponseNotAllowed);
    if (!wantsDefiniteResponse(element) && last && !exception) throw refuse(Sense.ExceptionResponseNotAllowed);
  }

  #execute(record: Uint8Array, lastElement: Piu): void {
    const endsBracket = hasFlag(this.#chain, Rh.EndBracket);
    const givesDirection = hasFlag(lastElement, Rh.ChangeDirection);
    const { wrote, reply, error } = this.#presentation.execute(record);
    if (error) throw error;
    if (reply && (endsBracket || !givesDirection)) {
      throw new Rejection(Sense.ChangeDirectionRequired, 'The host asked for a read and kept the direction');
    }
    if (wrote) this.#owedStatus = undefined;
    this.#endChain(endsBracket, givesDirection);
    if (!reply) return;
    this.send(reply);
    if (this.#presentation.keyboardIsFree() && !hasFlag(lastElement, Rh.ReplyOnly)) this.requestTurn();
  }

  #endChain(endsBracket: boolean, givesDirection: boolean): void {
    if (endsBracket) {
      this.#flow = 'contention';
      this.#presentation.bracketEnded();
    } else if (givesDirection) this.#flow = 'send';
  }

  /** Sends what was waiting for the state that the session is now in. */
  #sendPending(): void {
    if (this.#traffic === 'shutting-down' && this.#flow === 'contention') {
      this.#traffic = 'shut-down';
      this.#queue('expedited', commandHeader(RuCategory.DataFlowControl), Uint8Array.of(SnaCommand.ShutdownComplete));
    }
    if (this.#owedStatus !== undefined && this.#isOpen && this.#flow !== 'receive' && this.#flow !== 'promised') {
      // Status about a display's printer leaves the direction with the display (PTS §7.3.2).
      const keepsDirection = this.#owedStatus === LuStatus.PrinterAvailable && !this.#lu.usesAdditions;
      const direction = this.hasDirection && !keepsDirection ? Rh.ChangeDirection : 0;
      const ru = Uint8Array.of(SnaCommand.LuStatus, ...encodeCode(this.#owedStatus));
      this.#owedStatus = undefined;
      if (direction) this.#flow = 'receive';
      this.#queue('normal', commandHeader(RuCategory.DataFlowControl, EXCEPTION_RESPONSE) | direction, ru);
      this.requestTurn();
    }
  }

  /** One SIGNAL is under way at a time, and a second Attn meanwhile does nothing (PTS §7.2.2.4). */
  #signal(code: number): void {
    if (this.#signals.includes(code, code === SignalCode.Attention ? 0 : 1)) return;
    if (this.#signals.push(code) === 1) this.#sendSignal();
  }

  #sendSignal(): void {
    const ru = Uint8Array.of(SnaCommand.Signal, ...encodeCode(this.#signals[0]));
    this.#queue('expedited', commandHeader(RuCategory.DataFlowControl), ru);
  }

  #queue(flow: 'normal' | 'expedited', rh: number, ru: Uint8Array): void {
    this.#lu.inbound.add({
      expedited: flow === 'expedited',
      destination: this.primary,
      origin: this.#lu.address,
      rh,
      ru,
      number: () => this.nextNumber(flow),
      ruLimit: this.parameters.inboundRuLimit,
    });
  }
}
