// The control unit as the sender (CDC §9.2). It sends messages a block at a time, and waits for each block's
// acknowledgement.

import { RECEIVE_TIMEOUT_MS, type Received } from '../../protocol/bsc/BscReader.ts';
import { statusBlock, textBlocks } from '../../protocol/bsc/messages.ts';
import { ackFor, type Block, type Transmission } from '../../protocol/bsc/transmissions.ts';
import type { BscDevice, Message } from './BscDevice.ts';
import type { Transfer, TransferContext } from './Transfer.ts';

/** How often the station asks with ENQ before it gives up. NAKs are the host's to count. */
const MAX_ENQUIRIES = 7;

export class InboundTransfer implements Transfer {
  readonly #context: TransferContext;
  #rest: Iterator<Message> | undefined;
  #message: Message;
  /** The message's blocks that have not been acknowledged. */
  #blocks: Block[];
  /** How many blocks of this transfer have been sent. */
  #count = 1;
  #enquiries = 0;
  #cancelTimer: (() => void) | undefined;

  constructor(context: TransferContext, first: Message, rest?: Iterator<Message>) {
    this.#context = context;
    this.#rest = rest;
    this.#message = first;
    this.#blocks = this.#blocksOf(first);
  }

  get device(): BscDevice {
    return this.#message.device;
  }

  sendBlock(): void {
    this.#enquiries = 0;
    this.#sendAndWait(this.#blocks[0]);
  }

  receive(received: Received): void {
    const { kind } = received;
    if (kind === ackFor(this.#count)) return this.#advance();
    if (kind === 'RVI') {
      this.#rest = undefined; // the host wants the line, and gets it at the end of this message
      return this.#advance();
    }
    if (kind === 'WACK') return this.#sendAndWait({ kind: 'ENQ' });
    if ((kind === 'block' || kind === 'bad-block') && this.#blocks.length === 1) return this.#converse(received);
    this.#context.countError();
    // The last block's acknowledgement again, in answer to ENQ, means that this block never arrived.
    const wasMissed = kind === ackFor(this.#count + 1) && this.#enquiries > 0;
    if (kind !== 'NAK' && kind !== 'ENQ' && !wasMissed) return this.#enquire();
    this.sendBlock();
  }

  end(): void {
    this.#cancelTimer?.();
    const message = this.#message;
    if (this.#blocks.length === 1 && 'record' in message && message.acknowledged)
      this.device.reportDoubt(message.record);
  }

  #blocksOf(message: Message): Block[] {
    const { unit, framing } = this.#context;
    const address = { unit, device: message.device.number };
    return 'status' in message ? [statusBlock(address, message.status)] : textBlocks(address, message.record, framing);
  }

  #advance(): void {
    this.#cancelTimer?.();
    this.#count++;
    this.#blocks.shift();
    if (this.#blocks.length > 0) return this.sendBlock();
    this.#message.acknowledged?.();
    const next = this.#rest?.next();
    if (!next || next.done) return this.#context.send({ kind: 'EOT' });
    this.#message = next.value;
    this.#blocks = this.#blocksOf(next.value);
    this.sendBlock();
  }

  #converse(received: Received): void {
    this.#cancelTimer?.();
    this.#message.acknowledged?.();
    this.#context.converse(this.device, received);
  }

  #enquire(): void {
    if (this.#enquiries++ < MAX_ENQUIRIES) return this.#sendAndWait({ kind: 'ENQ' });
    this.end();
    this.#context.send({ kind: 'EOT' });
  }

  #sendAndWait(transmission: Transmission): void {
    this.#cancelTimer?.();
    this.#cancelTimer = this.#context.clock.after(RECEIVE_TIMEOUT_MS, () => {
      this.#context.countError();
      this.#enquire();
    });
    this.#context.send(transmission);
  }
}
