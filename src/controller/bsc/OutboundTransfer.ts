// The control unit as the receiver, once the host has selected a device (CDC §9.1, DFT §12.2.8). Each command is
// answered when the terminal has carried it out: with the next ACK, or with EOT if it failed. A terminal that takes too
// long is answered for with WACK, and reports Device End later.

import { ByteWriter, sameBytes } from '../../base/bytes.ts';
import { MAX_BLOCK_BYTES, type Received } from '../../protocol/bsc/BscReader.ts';
import { Bsc, COPY_COMMAND, DeviceStatus } from '../../protocol/bsc/codes.ts';
import { ackFor, type Block, type Control } from '../../protocol/bsc/transmissions.ts';
import { COMMANDS, READ_COMMANDS } from '../../protocol/datastream/codes.ts';
import { splitStructuredFields } from '../../protocol/datastream/structuredFields.ts';
import { PROMPT_MS, type BscDevice } from './BscDevice.ts';
import { copyBetween } from './copyBetween.ts';
import type { Transfer, TransferContext } from './Transfer.ts';

/** A host expects a read's answer in place of an acknowledgement, so that is waited for longer. Hercules allows 3 s. */
const READ_MS = 2000;

/** Commands in blocks that end with ETB are not waited for, so their number needs a limit. */
const MAX_OPERATIONS = 8;

const isCommand = (code: number): boolean => code === COPY_COMMAND || COMMANDS.has(code);

const endsInsideField = (record: Uint8Array): boolean =>
  COMMANDS.get(record[0]) === 'WriteStructuredField' &&
  [...splitStructuredFields(record.subarray(1))].includes(undefined);

export class OutboundTransfer implements Transfer {
  readonly device: BscDevice;
  readonly #context: TransferContext;
  /** How many blocks have been taken. */
  #count = 0;
  #lastReply: Control = 'ACK0';
  /** A command whose last block ended with ETB, so that the next block may go on with it. */
  #begun: Uint8Array | undefined;
  /** The write that the last block ended. */
  #lastWrite: Uint8Array | undefined;
  /** Set while the terminal is being waited for. */
  #cancelWait: (() => void) | undefined;

  constructor(context: TransferContext, device: BscDevice) {
    this.#context = context;
    this.device = device;
  }

  receive(received: Received): void {
    if (received.kind === 'ENQ') return this.#repeatReply();
    if (this.#cancelWait) return; // it is not the host's turn
    if (received.kind === 'block') return this.#take(received);
    if (received.kind === 'TTD') return this.#reply('NAK');
    if (received.kind !== 'bad-block') return;
    this.#context.countError();
    if (received.cause === 'too long') this.#fail(DeviceStatus.OperationCheck);
    else this.#reply('NAK');
  }

  /** A block that ends with ETB is a whole command if nothing follows it (DFT §12.2.8). */
  end(cause: 'host' | 'line'): void {
    if (cause === 'line' || this.#cancelWait) this.device.unconfirmedWrite = this.#lastWrite;
    this.#stopWaiting();
    if (cause === 'host') this.#executeBegun();
  }

  /** The host has missed the reply, or has had WACK and asks whether the device is still busy. */
  #repeatReply(): void {
    if (this.#cancelWait) this.#replyBusy();
    else if (this.#lastReply !== 'WACK' || this.device.operations > 0) this.#reply(this.#lastReply);
    else this.#reply(this.device.hasError ? 'EOT' : ackFor(this.#count));
  }

  #take({ heading, text, isLast }: Block): void {
    const { device } = this;
    const begun = this.#begun;
    this.#lastWrite = undefined;
    if (device.operations >= (this.#lastReply === 'WACK' ? 1 : MAX_OPERATIONS)) {
      device.owesDeviceEnd = true;
      return this.#fail(DeviceStatus.Busy | DeviceStatus.UnitSpecify);
    }
    this.#count++;
    const continues = begun && (text[0] !== Bsc.ESC || !isCommand(text[1]) || endsInsideField(begun));
    if (!continues) this.#executeBegun();
    if (!continues && text.length === 0) return this.#reply(ackFor(this.#count));
    if (heading || (!continues && text[0] !== Bsc.ESC)) return this.#fail(DeviceStatus.OperationCheck);
    const record = continues ? new ByteWriter().bytes(begun).bytes(text).take() : text.subarray(1);
    this.#begun = undefined;
    if (record.length > MAX_BLOCK_BYTES) return this.#fail(DeviceStatus.OperationCheck);
    if (!isCommand(record[0])) return this.#fail(DeviceStatus.CommandReject);
    if (!device.terminal) return this.#fail(DeviceStatus.InterventionRequired);
    if (READ_COMMANDS.some((name) => name === COMMANDS.get(record[0]))) return this.#read(record);
    if (isLast || record[0] === COPY_COMMAND) return this.#write(record);
    this.#begun = record;
    this.#reply(ackFor(this.#count));
  }

  #executeBegun(): void {
    const { device } = this;
    if (this.#begun && device.terminal) device.write(this.#begun, (status) => (device.status |= status));
    this.#begun = undefined;
  }

  #write(record: Uint8Array): void {
    const { device } = this;
    const isCopy = record[0] === COPY_COMMAND;
    const isRetry = device.unconfirmedWrite && sameBytes(device.unconfirmedWrite, record);
    device.unconfirmedWrite = undefined;
    this.#lastWrite = record;
    if (isRetry) return this.#reply(ackFor(this.#count));
    const isAwaited = this.#wait(isCopy ? READ_MS : PROMPT_MS);
    const done = (status: number): void => {
      device.status |= status;
      if (isAwaited()) this.#reply(status === 0 ? ackFor(this.#count) : 'EOT');
    };
    if (isCopy) copyBetween(this.#context.devices, device, record, done);
    else device.write(record, done);
    if (device.isSlow && isAwaited()) this.#replyBusy();
  }

  #read(command: Uint8Array): void {
    const { device } = this;
    const isAwaited = this.#wait(READ_MS);
    const failed = (status: number): void => {
      device.status |= status;
      if (isAwaited()) this.#reply('EOT');
    };
    const onReply = (record: Uint8Array | undefined): boolean => {
      if (!record) failed(DeviceStatus.InterventionRequired);
      else if (!isAwaited()) device.keepReply(record.slice());
      else {
        this.#stopWaiting();
        this.#context.reply(device.replyMessage(record.slice()));
      }
      return true;
    };
    device.read(command, onReply, failed);
  }

  /** Returns a function that tells whether the host is still waiting for this command's reply. */
  #wait(limitMs: number): () => boolean {
    const cancel = this.#context.clock.after(limitMs, () => this.#replyBusy());
    this.#cancelWait = cancel;
    return () => this.#cancelWait === cancel;
  }

  #stopWaiting(): void {
    this.#cancelWait?.();
    this.#cancelWait = undefined;
  }

  #replyBusy(): void {
    this.device.owesDeviceEnd = true;
    this.#reply('WACK');
  }

  #fail(status: number): void {
    this.device.status |= status;
    this.#reply('EOT');
  }

  #reply(kind: Control): void {
    this.#stopWaiting();
    this.#lastReply = kind;
    this.#context.send({ kind });
  }
}
