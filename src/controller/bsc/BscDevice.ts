// One device address of a BSC control unit: the terminal that is there, if any, its status, and its text for the host.

import { sameBytes } from '../../base/bytes.ts';
import type { Clock } from '../../base/clock.ts';
import { DeviceStatus } from '../../protocol/bsc/codes.ts';
import { CommunicationCheck, LineCheck } from '../../protocol/coax/checks.ts';
import { SCS_HEADER } from '../../protocol/coax/nonSna.ts';
import { COMMANDS, RESTORE_KEYBOARD, Wcc, WRITES_WITH_WCC } from '../../protocol/datastream/codes.ts';
import type { HostInput, HostRecord, RecordResponse } from '../host/HostLink.ts';
import type { LineTerminal, TerminalHandler } from '../line/LineTerminal.ts';

/** A terminal that takes longer than this over a write is answered for with WACK. A host waits for 1 s (CDC §9.2). */
export const PROMPT_MS = 300;

/** A new display's keyboard waits this long for the host's first screen. Some hosts only ever answer. */
const FIRST_SCREEN_MS = 2000;

/** How long the text of a terminal that has left waits for a poll. A slow poll comes every 10 s. */
export const LINGER_MS = 15_000;

const MAX_UNSENT_BYTES = 2 * 1024 * 1024;
const RECORD_BYTES = 200;

const STATUS_FOR: Readonly<Record<RecordResponse, number>> = {
  done: 0,
  'command-reject': DeviceStatus.CommandReject,
  'intervention-required': DeviceStatus.InterventionRequired,
  'operation-check': DeviceStatus.OperationCheck,
};

/** Something for the host. It is offered again until `acknowledged` is called. */
export type Message = ({ readonly status: number } | { readonly record: Uint8Array }) & {
  readonly device: BscDevice;
  acknowledged?(): void;
};

/** Takes a record that may be the answer to a read, and returns whether it was. Undefined means that none will come. */
type ReplyHandler = (record: Uint8Array | undefined) => boolean;

interface Operation {
  readonly started: number;
  readonly done: (status: number) => void;
}

export class BscDevice {
  readonly number: number;
  terminal: LineTerminal | undefined;
  /** The DeviceStatus bits that wait for a poll. */
  status = 0;
  /** The host has been told that the device is busy. */
  owesDeviceEnd = false;
  /** The terminal took longer than PROMPT_MS over its last operation. */
  isSlow = false;
  /** The last write, if the host cannot have had its acknowledgement. The same write again is then a retry. */
  unconfirmedWrite: Uint8Array | undefined;
  readonly #clock: Clock;
  #unsent: Uint8Array[] = [];
  readonly #operations = new Map<number, Operation>();
  /** The record that the host may have already. */
  #doubtful: Uint8Array | undefined;
  #sequence = 0;
  #onReply: ReplyHandler | undefined;
  #cancelUnlock: (() => void) | undefined;
  #cancelDiscard: (() => void) | undefined;
  #awaitsFirstScreen = false;

  constructor(number: number, clock: Clock) {
    this.number = number;
    this.#clock = clock;
  }

  /** How many records the terminal has not finished with. */
  get operations(): number {
    return this.#operations.size;
  }

  get hasUnsent(): boolean {
    return this.#unsent.length > 0;
  }

  /** Device End alone does not keep a device from being selected (CDC table 1). */
  get hasError(): boolean {
    return (this.status & ~DeviceStatus.DeviceEnd) !== 0;
  }

  /** A device that has been switched on reports Device End. */
  join(terminal: LineTerminal): TerminalHandler {
    this.terminal = terminal;
    this.status = DeviceStatus.DeviceEnd;
    this.#awaitsFirstScreen = !terminal.isPrinter;
    return { input: (input) => this.#input(input), left: () => this.#left() };
  }

  /** Makes the device busy until `finish` is called, or its terminal leaves. `done` gets 0, or the status of a failure. */
  beginOperation(done: (status: number) => void): { isPending(): boolean; finish(status: number): void } {
    const sequence = ++this.#sequence;
    this.#awaitsFirstScreen = false;
    this.#operations.set(sequence, { started: this.#clock.now(), done });
    return { isPending: () => this.#operations.has(sequence), finish: (status) => this.#finish(sequence, status) };
  }

  /** A write is taken for the host's answer to a doubtful record, which is then not sent again (DFT §12.2.7). */
  write(data: Uint8Array, done: (status: number) => void): void {
    if (this.#doubtful) this.#forget(this.#doubtful);
    this.#execute(data, done);
  }

  #execute(data: Uint8Array, done: (status: number) => void): void {
    this.beginOperation(done);
    this.terminal?.emit({ kind: 'record', ...this.#forTerminal(data), sequence: this.#sequence, response: 'always' });
  }

  /** A terminal confirms a read before it answers it, so any record before that is the operator's. */
  read(command: Uint8Array, onReply: ReplyHandler, failed: (status: number) => void): void {
    this.#execute(command, (status) => {
      if (status !== 0) return failed(status);
      this.#onReply?.(undefined);
      this.#onReply = onReply;
    });
  }

  /** Keeps the answer to a read for a poll, unless it only repeats what the operator has just sent. */
  keepReply(record: Uint8Array): void {
    if (!this.#unsent.some((unsent) => sameBytes(unsent, record))) this.#unsent.push(record);
  }

  /** The answer to a read as a message. If it repeats what the operator has just sent, it takes that record's place. */
  replyMessage(record: Uint8Array): Message {
    const same = this.#unsent.find((unsent) => sameBytes(unsent, record));
    return same ? this.#textMessage(same) : { device: this, record };
  }

  /** Only a specific poll learns that a device is busy or absent (CDC §11.1). */
  *messages(isSpecific: boolean): Generator<Message> {
    const { status } = this;
    const texts = this.#unsent.map((record) => this.#textMessage(record));
    if (status !== 0) yield { device: this, status, acknowledged: () => this.#statusTaken(status) };
    yield* texts;
    if (!isSpecific || status !== 0 || texts.length > 0) return;
    this.owesDeviceEnd ||= this.operations > 0;
    if (!this.terminal) yield { device: this, status: DeviceStatus.InterventionRequired };
    else if (this.operations > 0) yield { device: this, status: DeviceStatus.Busy };
  }

  /** The last block of a record has been sent, and the host has not said whether it arrived. */
  reportDoubt(record: Uint8Array): void {
    this.#doubtful = record;
    this.terminal?.emit({ kind: 'check', check: LineCheck.InputInDoubt });
  }

  stop(): void {
    this.#cancelDiscard?.();
  }

  #textMessage(record: Uint8Array): Message {
    return { device: this, record, acknowledged: () => this.#forget(record) };
  }

  #forget(record: Uint8Array): void {
    this.#unsent = this.#unsent.filter((unsent) => unsent !== record);
    this.#doubtful = undefined;
  }

  #statusTaken(status: number): void {
    this.status &= ~status;
    if (!this.#awaitsFirstScreen) return;
    this.#cancelUnlock ??= this.#clock.after(FIRST_SCREEN_MS, () => {
      if (!this.#awaitsFirstScreen) return;
      this.#awaitsFirstScreen = false;
      this.terminal?.emit({ kind: 'record', data: RESTORE_KEYBOARD, sequence: 0, response: 'never' });
    });
  }

  /** Only SNA lets a host ask a display for a copy (DFT §9.0), so the bit that starts a printer is cleared for one. */
  #forTerminal(data: Uint8Array): Pick<HostRecord, 'data' | 'isScs'> {
    if (this.terminal?.isPrinter) {
      const isScs = SCS_HEADER.every((byte, at) => data[at] === byte);
      return isScs ? { data: data.subarray(SCS_HEADER.length), isScs } : { data };
    }
    const asksForCopy = WRITES_WITH_WCC.includes(COMMANDS.get(data[0])) && data[1] & Wcc.StartPrinter;
    return { data: asksForCopy ? data.with(1, data[1] & ~Wcc.StartPrinter) : data };
  }

  #input(input: HostInput): void {
    if (input.kind === 'response') this.#finish(input.sequence, STATUS_FOR[input.response]);
    if (input.kind !== 'record') return;
    if (this.#onReply?.(input.data)) return void (this.#onReply = undefined);
    this.unconfirmedWrite = undefined;
    this.#awaitsFirstScreen = false;
    this.#unsent.push(input.data.slice());
    if (this.#unsent.reduce((sum, { length }) => sum + length + RECORD_BYTES, 0) > MAX_UNSENT_BYTES)
      this.terminal?.end(CommunicationCheck.Protocol, 'The host has stopped reading');
  }

  #finish(sequence: number, status: number): void {
    const operation = this.#operations.get(sequence);
    if (!operation) return;
    this.#operations.delete(sequence);
    this.isSlow = this.#clock.now() - operation.started > PROMPT_MS;
    operation.done(status);
    if (this.owesDeviceEnd && this.operations === 0) {
      this.owesDeviceEnd = false;
      this.status |= DeviceStatus.DeviceEnd;
    }
  }

  #left(): void {
    const leftovers = this.#unsent.slice();
    this.terminal = undefined;
    for (const sequence of this.#operations.keys()) this.#finish(sequence, DeviceStatus.InterventionRequired);
    this.#onReply?.(undefined);
    this.#onReply = undefined;
    this.#awaitsFirstScreen = false;
    this.status = 0;
    this.isSlow = false;
    this.unconfirmedWrite = undefined;
    this.#cancelUnlock?.();
    this.#cancelUnlock = undefined;
    this.#cancelDiscard?.();
    if (leftovers.length === 0) return;
    this.#cancelDiscard = this.#clock.after(LINGER_MS, () => leftovers.forEach((record) => this.#forget(record)));
  }
}
