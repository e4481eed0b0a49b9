// The host's end of a BSC line with one control unit, after Control Data's 3270 terminal interface program (TIP): its
// polling, its retry limits and its handling of status (CDC §4, §8, §9, §11, §12).

import { ByteWriter } from '../../../base/bytes.ts';
import type { Clock } from '../../../base/clock.ts';
import { BscReader, RECEIVE_TIMEOUT_MS, type Received } from '../../../protocol/bsc/BscReader.ts';
import {
  Bsc,
  BSC_ADDRESSES,
  deviceCode,
  DeviceStatus,
  GENERAL_POLL,
  pollCode,
  selectionCode,
} from '../../../protocol/bsc/codes.ts';
import { joinBlocks } from '../../../protocol/bsc/messages.ts';
import { ackFor, encodeTransmission } from '../../../protocol/bsc/transmissions.ts';
import type { Block, Framing, Transmission } from '../../../protocol/bsc/transmissions.ts';
import { needsTransparency, SCS_HEADER } from '../../../protocol/coax/nonSna.ts';
import type { LineApplication, LineHost, LineHostOptions } from './lineHost.ts';
import { Retries } from './Retries.ts';

export const TIP_POLL_MS = 1000;
const SLOW_POLL_MS = 10_000;
/** How long an answer may take to begin. */
const ANSWER_MS = 1000;
const BLOCKS_PER_SELECTION = 4;

export interface TipOptions extends LineHostOptions {
  readonly unit: number;
  readonly framing: Framing;
  readonly clock: Clock;
}

interface Device {
  readonly number: number;
  state: 'inoperative' | 'ready' | 'busy';
  output: Uint8Array[];
}

/** A sequence on the line. It yields each transmission that needs an answer, and gets undefined after a time-out. */
type Sequence<Result = void> = Generator<Transmission, Result, Received | undefined>;

export class BscTip implements LineHost {
  readonly #options: TipOptions;
  readonly #application: LineApplication;
  readonly #reader: BscReader;
  readonly #devices = Array.from({ length: BSC_ADDRESSES }, (_, number): Device => ({
    number,
    state: 'inoperative',
    output: [],
  }));
  /** The control unit has failed, so it is polled seldom, and only once each time. */
  #isSlowPolling = false;
  /** Something has passed in this round, so the next begins at once. */
  #hadTraffic = false;
  /** Undefined between rounds. */
  #round: Sequence | undefined;
  #cancelTimer: () => void;

  constructor(options: TipOptions, application: LineApplication) {
    this.#options = options;
    this.#application = application;
    this.#reader = new BscReader(options.framing);
    this.#cancelTimer = options.clock.after(0, () => this.#beginRound());
  }

  /** Only the last of several transmissions can be the answer to what was sent last. */
  receive(chunk: Uint8Array): void {
    const answer = this.#reader.read(chunk, this.#options.clock.now()).at(-1);
    if (!this.#round) return;
    if (answer) this.#advance(answer);
    else if (this.#reader.isInBlock) this.#after(RECEIVE_TIMEOUT_MS, () => this.#advance(undefined));
  }

  send(address: number, record: Uint8Array, isScs = false): void {
    const device = this.#devices[address];
    if (device.state === 'inoperative') return;
    device.output.push(isScs ? new ByteWriter().bytes(SCS_HEADER).bytes(record).take() : record);
    this.#hadTraffic = true;
    if (!this.#round) this.#after(0, () => this.#beginRound());
  }

  /** BSC cannot say that a job has ended. The printer ends it when it has been idle for a while. */
  endJob(): void {}

  stop(): void {
    this.#cancelTimer();
    this.#round = undefined;
  }

  #after(milliseconds: number, task: () => void): void {
    this.#cancelTimer();
    this.#cancelTimer = this.#options.clock.after(milliseconds, task);
  }

  #beginRound(): void {
    this.#hadTraffic = false;
    this.#round = this.#serviceLine();
    this.#advance(undefined);
  }

  #advance(answer: Received | undefined): void {
    const step = this.#round?.next(answer);
    if (step && !step.done) {
      this.#after(ANSWER_MS, () => this.#advance(undefined));
      return this.#write(step.value);
    }
    this.#round = undefined;
    const idleMs = this.#isSlowPolling ? SLOW_POLL_MS : this.#hadTraffic ? 0 : this.#options.pollMs;
    this.#after(idleMs, () => this.#beginRound());
  }

  #write(transmission: Transmission): void {
    this.#options.write(encodeTransmission(transmission, this.#options.framing));
  }

  /** Output goes first, so that the poll can fetch what it causes. */
  *#serviceLine(): Sequence {
    for (const device of this.#devices)
      if (device.state === 'ready' && device.output.length > 0) yield* this.#select(device);
    yield* this.#poll(GENERAL_POLL);
  }

  *#poll(device: number): Sequence {
    const poll: Transmission = { kind: 'address', unit: pollCode(this.#options.unit), device };
    const retries = new Retries();
    for (;;) {
      const answer = yield poll;
      if (answer?.kind === 'EOT') return;
      const isText = answer?.kind === 'block' || answer?.kind === 'bad-block';
      if (isText && (yield* this.#takeInput(answer, retries))) return;
      if (this.#isSlowPolling || !retries.allow('timeout')) return this.#unitFailed();
    }
  }

  /** Returns false if the transfer had to be broken off. */
  *#takeInput(first: Received, retries: Retries): Sequence<boolean> {
    let blocks: Block[] = [];
    let count = 0;
    let reply: Transmission = { kind: 'NAK' };
    for (let answer: Received | undefined = first; answer?.kind !== 'EOT'; answer = yield reply) {
      if (answer?.kind === 'block') {
        retries.reset();
        reply = { kind: ackFor(++count) };
        blocks.push(answer);
        if (!answer.isLast) continue;
        this.#handleMessage(blocks);
        blocks = [];
      } else if (answer?.kind === 'bad-block') {
        if (!retries.allow(answer.cause === 'aborted' ? 'sequence' : 'damage')) return false;
        reply = { kind: 'NAK' };
      } else if (answer?.kind !== 'ENQ' || !retries.allow('timeout')) return false;
    }
    return true;
  }

  #handleMessage(blocks: readonly Block[]): void {
    const message = joinBlocks(blocks);
    if (!message) return;
    const device = this.#devices[message.device];
    const status = 'status' in message ? message.status : 0;
    const before = device.state;
    this.#isSlowPolling = false;
    this.#hadTraffic = true;
    if (status & DeviceStatus.InterventionRequired) return this.#deviceFailed(device);
    if (status & DeviceStatus.Busy) device.state = 'busy';
    else if (status & DeviceStatus.DeviceEnd || before === 'inoperative') device.state = 'ready';
    // A Device End that nobody waits for comes from a terminal that has just been switched on.
    const isNew = before === 'inoperative' || (before === 'ready' && status === DeviceStatus.DeviceEnd);
    if (isNew) {
      device.output = [];
      this.#application.ready(device.number);
    }
    if ('record' in message) this.#application.received(device.number, message.record);
  }

  *#select(device: Device): Sequence {
    const code = deviceCode(device.number);
    const retries = new Retries();
    for (;;) {
      const answer = yield { kind: 'address', unit: selectionCode(this.#options.unit), device: code };
      if (answer?.kind === 'ACK0') return yield* this.#deliver(device);
      if (answer?.kind === 'RVI') return yield* this.#poll(code);
      if (answer?.kind === 'WACK') {
        device.state = 'busy';
        return this.#write({ kind: 'EOT' });
      }
      if (!retries.allow('timeout')) return this.#unitFailed();
    }
  }

  /** A record that the device refuses is dropped, and the specific poll fetches the reason. */
  *#deliver(device: Device): Sequence {
    for (let count = 1; count <= BLOCKS_PER_SELECTION && device.output.length > 0; count++) {
      const answer = yield* this.#sendBlock(device.output[0], count);
      if (!answer) {
        this.#deviceFailed(device);
        break;
      }
      device.output.shift();
      this.#application.answered?.(device.number, answer.kind !== 'EOT');
      if (answer.kind === 'EOT') return yield* this.#poll(deviceCode(device.number));
      if (answer.kind === 'block') return void (yield* this.#takeInput(answer, new Retries()));
      if (answer.kind !== 'WACK') continue;
      device.state = 'busy';
      break;
    }
    this.#hadTraffic = true;
    this.#write({ kind: 'EOT' });
  }

  /** Returns the answer that settles the block, or undefined when the retries are used up. */
  *#sendBlock(record: Uint8Array, count: number): Sequence<Received | undefined> {
    const text = new ByteWriter().byte(Bsc.ESC).bytes(record).take();
    const block: Block = { kind: 'block', text, isTransparent: needsTransparency(text), isLast: true };
    const retries = new Retries();
    for (let sent: Transmission = block; ;) {
      const answer: Received | undefined = yield sent;
      const kind: Received['kind'] | undefined = answer?.kind;
      if (kind === ackFor(count) || kind === 'WACK' || kind === 'EOT' || kind === 'block') return answer;
      const isStale: boolean = kind === ackFor(count + 1);
      if (!retries.allow(kind === 'NAK' ? 'damage' : isStale ? 'sequence' : 'timeout')) return undefined;
      sent = kind === 'NAK' || (isStale && sent !== block) ? block : { kind: 'ENQ' };
    }
  }

  #deviceFailed(device: Device): void {
    if (device.state === 'inoperative') return;
    device.state = 'inoperative';
    device.output = [];
    this.#application.lost(device.number);
  }

  #unitFailed(): void {
    this.#isSlowPolling = true;
    this.#write({ kind: 'EOT' });
    for (const device of this.#devices) this.#deviceFailed(device);
  }
}
