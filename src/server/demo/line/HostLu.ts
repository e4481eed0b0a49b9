// The host's side of one LU on an SDLC line. A display's session is one bracket, and a printer's has one for each job.

import { ByteWriter, NO_BYTES } from '../../../base/bytes.ts';
import { findCodePage } from '../../../protocol/ebcdic/lookup.ts';
import { LuType, makeBind, makePrinterBind } from '../../../protocol/sna/bind.ts';
import { Sense, SignalCode, UnbindType } from '../../../protocol/sna/codes.ts';
import {
  categoryOf,
  commandHeader,
  DEFINITE_RESPONSE,
  elementHeader,
  encodeCode,
  hasFlag,
  MAX_RECORD_BYTES,
  nextSequence,
  Rh,
  RuCategory,
  senseOf,
  SnaCommand,
  SSCP_ADDRESS,
  type Piu,
} from '../../../protocol/sna/piu.ts';
import type { LineApplication } from './lineHost.ts';

const APPLICATION_ADDRESS = 1;
const APPLICATION_NAME = findCodePage('37').encode('SPICE');
const RU_BYTES = 1024;

/** After these refusals the terminal says by itself when it can go on, with RTR or LUSTAT. */
const TRY_LATER: readonly (number | undefined)[] = [Sense.BidRejectedRtrFollows, Sense.Busy];

/** In a printer's queue, the end of a job. */
const END_OF_JOB = NO_BYTES;

type Turn =
  | 'between-brackets'
  | 'ours'
  | 'theirs'
  /** SIGNAL has asked the terminal for the direction. */
  | 'asked'
  | 'deferred';

interface Session {
  turn: Turn;
  sequence: number;
  /** The first record has been sent if `inFlight` is set, which holds the turn to go back to if that is refused. */
  readonly output: Uint8Array[];
  inFlight: Turn | undefined;
  readonly input: ByteWriter;
}

export class HostLu {
  readonly #address: number;
  readonly #isPrinter: boolean;
  readonly #send: (piu: Piu) => void;
  readonly #application: LineApplication;
  #session: Session | 'free' | 'changing' = 'free';
  #commands = 0;

  constructor(address: number, isPrinter: boolean, send: (piu: Piu) => void, application: LineApplication) {
    this.#address = address;
    this.#isPrinter = isPrinter;
    this.#send = send;
    this.#application = application;
  }

  bindIfFree(): void {
    if (this.#session !== 'free') return;
    this.#session = 'changing';
    const bind = this.#isPrinter
      ? makePrinterBind(LuType.ScsPrinter, 0, APPLICATION_NAME)
      : makeBind(undefined, APPLICATION_NAME);
    this.#command(RuCategory.SessionControl, bind);
  }

  reset(next: 'free' | 'changing' = 'free'): void {
    const wasBound = typeof this.#session === 'object';
    this.#session = next;
    if (wasBound) this.#application.lost(this.#address);
  }

  send(record: Uint8Array): void {
    if (typeof this.#session !== 'object') return;
    this.#session.output.push(record);
    this.#sendNext(this.#session);
  }

  endJob(): void {
    this.send(END_OF_JOB);
  }

  receive(piu: Piu): void {
    const session = this.#session;
    const isControl = categoryOf(piu) === RuCategory.SessionControl;
    if (hasFlag(piu, Rh.Response) && isControl) this.#controlAnswered(piu);
    else if (isControl)
      this.reset(); // UNBIND, from a terminal that has been switched off
    else if (typeof session !== 'object') return;
    else if (piu.destination === SSCP_ADDRESS) this.#logOff(piu);
    else if (hasFlag(piu, Rh.Response)) this.#dataAnswered(session, piu);
    else this.#request(session, piu);
  }

  #controlAnswered(response: Piu): void {
    const command = senseOf(response) === undefined ? response.ru[0] : undefined;
    if (command === SnaCommand.Bind)
      this.#command(RuCategory.SessionControl, Uint8Array.of(SnaCommand.StartDataTraffic));
    else if (command !== SnaCommand.StartDataTraffic) this.reset();
    else {
      this.#session = {
        turn: 'between-brackets',
        sequence: 0,
        output: [],
        inFlight: undefined,
        input: new ByteWriter(),
      };
      this.#application.ready(this.#address);
    }
  }

  /** Any message to the SSCP ends the session. */
  #logOff(message: Piu): void {
    if (hasFlag(message, Rh.Response) || hasFlag(message, Rh.Formatted)) return;
    this.reset('changing');
    this.#command(RuCategory.SessionControl, Uint8Array.of(SnaCommand.Unbind, UnbindType.Normal));
  }

  #dataAnswered(session: Session, response: Piu): void {
    const sense = senseOf(response);
    const before = session.inFlight;
    if (response.expedited || before === undefined) return;
    session.inFlight = undefined;
    if (sense !== undefined) session.turn = before;
    if (TRY_LATER.includes(sense)) session.turn = sense === Sense.Busy ? 'asked' : 'deferred';
    else {
      session.output.shift();
      this.#application.answered?.(this.#address, sense === undefined);
    }
    this.#sendNext(session);
  }

  #request(session: Session, request: Piu): void {
    const command = categoryOf(request) === RuCategory.Data ? undefined : request.ru[0];
    if (command === SnaCommand.ReadyToReceive) session.turn = 'between-brackets';
    else if (hasFlag(request, Rh.ChangeDirection) || command === SnaCommand.LuStatus) session.turn = 'ours';
    if (command === undefined && session.input.length < MAX_RECORD_BYTES) session.input.bytes(request.ru);
    const record = command === undefined && hasFlag(request, Rh.EndChain) ? session.input.take() : NO_BYTES;
    if (record.length > 0) this.#application.received(this.#address, record);
    if (command === SnaCommand.LuStatus && session.output.length === 0) this.#application.screenLost?.(this.#address);
    this.#sendNext(session);
  }

  #sendNext(session: Session): void {
    const [record] = session.output;
    const { turn } = session;
    if (!record || session.inFlight || turn === 'asked' || turn === 'deferred') return;
    if (turn === 'theirs') {
      session.turn = 'asked';
      return this.#command(
        RuCategory.DataFlowControl,
        Uint8Array.of(SnaCommand.Signal, ...encodeCode(SignalCode.Attention)),
      );
    }
    const endsJob = record === END_OF_JOB;
    const ending = !this.#isPrinter ? Rh.ChangeDirection : endsJob ? Rh.EndBracket : 0;
    const rh = DEFINITE_RESPONSE | (turn === 'between-brackets' ? Rh.BeginBracket : 0) | ending;
    session.inFlight = turn;
    session.turn = !this.#isPrinter ? 'theirs' : endsJob ? 'between-brackets' : 'ours';
    for (let start = 0; start === 0 || start < record.length; start += RU_BYTES) {
      session.sequence = nextSequence(session.sequence);
      const element = elementHeader(rh, start === 0, start + RU_BYTES >= record.length);
      this.#sendPiu(false, session.sequence, element, record.subarray(start, start + RU_BYTES));
    }
  }

  #command(category: number, ru: Uint8Array): void {
    this.#commands = nextSequence(this.#commands);
    this.#sendPiu(true, this.#commands, commandHeader(category), ru);
  }

  #sendPiu(expedited: boolean, sequence: number, rh: number, ru: Uint8Array): void {
    this.#send({ expedited, destination: this.#address, origin: APPLICATION_ADDRESS, sequence, rh, ru });
  }
}
