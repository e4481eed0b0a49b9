// The primary's half of an LU-LU session. A display's session is one long bracket, so only the direction changes hands.

import { ByteWriter, NO_BYTES } from '../../base/bytes.ts';
import { RESTORE_KEYBOARD } from '../../protocol/datastream/codes.ts';
import { asksForReply } from '../../protocol/datastream/structuredFields.ts';
import { BOUND_RU_BYTES } from '../../protocol/sna/bind.ts';
import { COPY_SENSES, LuStatus, Sense, SignalCode, UnbindType } from '../../protocol/sna/codes.ts';
import {
  RuCategory,
  categoryOf,
  commandHeader,
  decodeCode,
  DEFINITE_RESPONSE,
  elementHeader,
  encodeCode,
  EXCEPTION_RESPONSE,
  hasFlag,
  MAX_RECORD_BYTES,
  nextSequence,
  responseTo,
  Rh,
  senseOf,
  SnaCommand,
  wantsDefiniteResponse,
  wantsResponse,
  type Piu,
} from '../../protocol/sna/piu.ts';
import { SegmentError } from '../../protocol/sna/segments.ts';
import type { LuPath } from '../host/HostBridge.ts';
import type { HostLink, HostRecord, RecordResponse } from '../host/HostLink.ts';

/**
 * A negative response may come late if the record asked for a copy. It is still passed on for this many of the latest
 * records.
 */
const LATE_REFUSALS = 8;

const HIGHEST_ADDRESS = 254;
export const nextAddress = (address: number): number => (address % HIGHEST_ADDRESS) + 1;

const DEMAND_DIRECTION = Uint8Array.of(SnaCommand.Signal, ...encodeCode(SignalCode.Attention));

const RESPONSE_FOR_SENSE: ReadonlyMap<number, RecordResponse> = new Map([
  [Sense.FunctionNotSupported, 'command-reject'],
  [Sense.ParameterError, 'operation-check'],
  [Sense.RuLength, 'operation-check'],
  [Sense.InsufficientResource, 'operation-check'],
]);

/** A chain that the device may still answer. */
interface Unanswered {
  readonly sequences: readonly number[];
  readonly givesDirection: boolean;
  /** Which responses the host link wants. */
  readonly response: HostRecord['response'];
  readonly hostSequence: number;
  readonly answered: (() => void) | undefined;
}

export class PrimarySession {
  readonly address: number;
  readonly #path: LuPath;
  readonly #link: HostLink;
  readonly #lastSent = { normal: 0, expedited: 0 };
  readonly #unanswered = new Set<Unanswered>();
  /** The unanswered chains that the device has taken and must still answer. */
  readonly #owed = new Set<Unanswered>();
  /** The latest chains that the device has taken and may still refuse. */
  readonly #late: Unanswered[] = [];
  readonly #inbound = new ByteWriter();
  /**
   * How often the direction has been given to the device and not returned. It exceeds one while PIUs cross in flight.
   */
  #directionsOut = 0;
  /** The latest chain, if the host has given the terminal its turn with it. */
  #turnGiven: Unanswered | undefined;
  #inBracket = false;
  /** The host has been told that intervention is required, and not yet that this is over. */
  #awaitsIntervention = false;

  constructor(address: number, path: LuPath, link: HostLink) {
    this.address = address;
    this.#path = path;
    this.#link = link;
  }

  /** How many responses the device has withheld. */
  get owed(): number {
    return this.#owed.size;
  }

  /** The bracket opens before the keyboard is free, so the host never has to bid against the operator. */
  open(bind: Uint8Array): void {
    this.#sendCommand(RuCategory.SessionControl, bind);
    this.#sendCommand(RuCategory.SessionControl, Uint8Array.of(SnaCommand.StartDataTraffic));
    this.#takeDirection();
  }

  /** Ends the bracket, which to a printer is the end of a job. */
  endBracket(answered: () => void): void {
    this.#takeDirection();
    this.#sendChain(NO_BYTES, DEFINITE_RESPONSE | Rh.EndBracket, undefined, answered);
    this.#inBracket = false;
  }

  unbind(): void {
    this.#turnGiven = undefined;
    this.#sendCommand(RuCategory.SessionControl, Uint8Array.of(SnaCommand.Unbind, UnbindType.Normal));
  }

  /**
   * With `answered`, the device is asked for a response whatever the host wants. The keyboard is restored after the
   * record, so that a read in it still gets the AID of the last key.
   */
  send(record: HostRecord, answered?: () => void): void {
    const { data, keepsTurn, restoresKeyboard } = record;
    const response = record.response === 'always' || answered ? DEFINITE_RESPONSE : EXCEPTION_RESPONSE;
    const withheld = (): number => (!record.isScs && asksForReply(data) ? Rh.ChangeDirection | Rh.ReplyOnly : 0);
    const direction = keepsTurn || restoresKeyboard ? withheld() : Rh.ChangeDirection;
    this.#takeDirection();
    this.#sendChain(data, response | direction, record, answered);
    if (!restoresKeyboard) return;
    if (direction) this.#takeDirection();
    this.#sendChain(RESTORE_KEYBOARD, EXCEPTION_RESPONSE | (keepsTurn ? 0 : Rh.ChangeDirection));
  }

  /** Takes a response from the device. It is passed on to the host even if the session has ended since. */
  response(response: Piu): void {
    const isAnswer = !response.expedited && wantsResponse(response); // and not a pacing response alone
    const chain = isAnswer ? this.#chainOf(response.sequence) : undefined;
    if (!chain) return;
    this.#unanswered.delete(chain);
    this.#owed.delete(chain);
    const sense = senseOf(response);
    if (sense !== undefined && chain.givesDirection && !COPY_SENSES.includes(sense)) this.#refused(chain, sense);
    chain.answered?.();
    if (chain.response === 'never' || (chain.response === 'on-error' && sense === undefined)) return;
    const outcome = sense === undefined ? 'done' : (RESPONSE_FOR_SENSE.get(sense) ?? 'intervention-required');
    this.#awaitsIntervention ||= outcome === 'intervention-required';
    this.#link.send({ kind: 'response', sequence: chain.hostSequence, response: outcome });
  }

  /** Sends the host a negative response for each copy that a lost device had not answered. */
  refuseOwed(): void {
    for (const chain of this.#owed) {
      this.#unanswered.delete(chain);
      this.#link.send({ kind: 'response', sequence: chain.hostSequence, response: 'intervention-required' });
    }
    this.#owed.clear();
  }

  /** Throws SegmentError for a chain without an end. */
  request(request: Piu): void {
    if (hasFlag(request, Rh.ChangeDirection)) this.#directionReturned();
    if (categoryOf(request) === RuCategory.Data) this.#handleElement(request);
    else if (request.ru[0] === SnaCommand.Signal) this.#handleSignal(decodeCode(request.ru, 1));
    else if (request.ru[0] === SnaCommand.LuStatus) this.#handleLuStatus(decodeCode(request.ru, 1));
    if (wantsDefiniteResponse(request)) this.#path.send(responseTo(request));
  }

  /** Opens a bracket, or takes the direction. SIGNAL brings that back at once, so data can follow without waiting. */
  #takeDirection(): void {
    if (!this.#inBracket) this.#sendChain(NO_BYTES, DEFINITE_RESPONSE | Rh.BeginBracket);
    else if (this.#directionsOut > 0) this.#sendCommand(RuCategory.DataFlowControl, DEMAND_DIRECTION);
    this.#inBracket = true;
  }

  /** A refused chain passes no direction. If its data was at fault, the terminal still gets the turn that it was given. */
  #refused(chain: Unanswered, sense: number): void {
    this.#directionReturned();
    const isDisplaysTurn = chain === this.#turnGiven && !chain.answered;
    if (isDisplaysTurn && RESPONSE_FOR_SENSE.has(sense)) this.#giveDirection();
  }

  #giveDirection(): void {
    if (this.#directionsOut === 0) this.#sendChain(NO_BYTES, EXCEPTION_RESPONSE | Rh.ChangeDirection);
    this.#turnGiven = undefined;
  }

  #handleLuStatus(status: number): void {
    if (status !== LuStatus.PrinterAvailable || !this.#awaitsIntervention) return;
    this.#awaitsIntervention = false;
    this.#link.send({ kind: 'condition-cleared' });
  }

  #chainOf(sequence: number): Unanswered | undefined {
    for (const chain of this.#unanswered) if (chain.sequences.includes(sequence)) return chain;
    return undefined;
  }

  #directionReturned(): void {
    this.#directionsOut = Math.max(0, this.#directionsOut - 1);
  }

  #handleElement(element: Piu): void {
    if (hasFlag(element, Rh.BeginChain)) this.#inbound.take();
    if (this.#inbound.length + element.ru.length > MAX_RECORD_BYTES) throw new SegmentError('a chain is too long');
    const isAlone = this.#inbound.length === 0 && hasFlag(element, Rh.EndChain);
    if (!isAlone) this.#inbound.bytes(element.ru);
    if (!hasFlag(element, Rh.EndChain) || (isAlone && element.ru.length === 0)) return;
    this.#link.send({ kind: 'record', data: isAlone ? element.ru : this.#inbound.take() });
  }

  /** The device gets the direction whenever it asks, so Reset frees the keyboard even if the host has kept its turn. */
  #handleSignal(code: number): void {
    if (code === SignalCode.Attention) this.#link.send({ kind: 'attention' });
    if (code === SignalCode.RequestToSend) this.#giveDirection();
  }

  #sendChain(data: Uint8Array, rh: number, record?: HostRecord, answered?: () => void): void {
    const sequences: number[] = [];
    for (let start = 0; start === 0 || start < data.length; start += BOUND_RU_BYTES) {
      const end = start + BOUND_RU_BYTES;
      sequences.push(
        this.#send('normal', elementHeader(rh, start === 0, end >= data.length), data.subarray(start, end)),
      );
    }
    const response = record?.response ?? 'never';
    const hostSequence = record?.sequence ?? 0;
    const chain = { sequences, givesDirection: (rh & Rh.ChangeDirection) !== 0, response, hostSequence, answered };
    if (chain.givesDirection) this.#directionsOut++;
    this.#turnGiven = chain.givesDirection && !hasFlag({ rh }, Rh.ReplyOnly) ? chain : undefined;
    this.#unanswered.add(chain);
    this.#path.afterwards(() => this.#taken(chain));
  }

  #taken(chain: Unanswered): void {
    if (!this.#unanswered.has(chain)) return;
    if (chain.response === 'always' || chain.answered) this.#owed.add(chain);
    else if (this.#late.push(chain) > LATE_REFUSALS) this.#unanswered.delete(this.#late.splice(0, 1)[0]);
  }

  #sendCommand(category: number, ru: Uint8Array): void {
    this.#send('expedited', commandHeader(category), ru);
  }

  #send(flow: 'normal' | 'expedited', rh: number, ru: Uint8Array): number {
    const sequence = nextSequence(this.#lastSent[flow]);
    this.#lastSent[flow] = sequence;
    const destination = this.#path.address;
    const origin = this.address;
    this.#path.send({ expedited: flow === 'expedited', destination, origin, sequence, rh, ru });
    return sequence;
  }
}
