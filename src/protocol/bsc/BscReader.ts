// Finds the transmissions in the bytes of a BSC line, however TCP has cut them up.

import { ByteWriter } from '../../base/bytes.ts';
import { Bsc, DleReply } from './codes.ts';
import { addToCrc, type BadBlock, type Framing, type Transmission } from './transmissions.ts';

export type Received = Transmission | BadBlock;

export const MAX_BLOCK_BYTES = 128 * 1024;

/** A receiver gives a block up after this long without a sign that its sender is still there (CDC §9.2). */
export const RECEIVE_TIMEOUT_MS = 3000;

const ADDRESS_LENGTH = 4;
/** Every address is a graphic character. */
const LOWEST_ADDRESS = 0x40;

type State =
  /** Out of step: waiting for the first SYN, and for the second. */
  | 'hunting'
  | 'one-syn'
  | 'control'
  | 'control-dle'
  | 'heading'
  | 'heading-dle'
  | 'text'
  | 'transparent'
  | 'transparent-dle'
  | 'crc-low'
  | 'crc-high'
  /** An intermediate block has ended. The next may begin with STX, or with DLE STX. */
  | 'after-itb';

const BETWEEN_BLOCKS: readonly State[] = ['hunting', 'one-syn', 'control', 'control-dle'];

interface PartialBlock {
  readonly bytes: ByteWriter;
  heading?: Uint8Array;
  isTransparent: boolean;
  crc: number;
  /** ETX, ETB or ITB. */
  end?: number;
  fault?: BadBlock['cause'];
}

const newBlock = (): PartialBlock => ({ bytes: new ByteWriter(), isTransparent: false, crc: 0 });

export class BscReader {
  readonly #hasSyn: boolean;
  #state: State = 'hunting';
  #address: number[] = [];
  #block = newBlock();
  #found: Received[] = [];
  #previous = 0;
  #now = 0;
  /** When the block began, or last had a SYN. Where there are no SYNs, any byte counts. */
  #lastSign = 0;

  constructor(framing: Framing) {
    this.#hasSyn = framing === 'line';
    this.#endTransmission();
  }

  get isInBlock(): boolean {
    return !BETWEEN_BLOCKS.includes(this.#state);
  }

  /** `now` is in milliseconds. */
  read(chunk: Uint8Array, now: number): Received[] {
    if (this.isInBlock && now - this.#lastSign > RECEIVE_TIMEOUT_MS) this.#endTransmission();
    if (!this.#hasSyn) this.#lastSign = now;
    this.#now = now;
    this.#found = [];
    for (const byte of chunk) {
      this.#read(byte);
      this.#previous = byte;
    }
    return this.#found;
  }

  #read(byte: number): void {
    switch (this.#state) {
      case 'hunting':
      case 'one-syn':
        this.#state = byte !== Bsc.SYN ? 'hunting' : this.#state === 'hunting' ? 'one-syn' : 'control';
        return;
      case 'control':
        return this.#control(byte);
      case 'control-dle':
        return this.#afterControlDle(byte);
      case 'heading':
      case 'heading-dle':
        return this.#heading(byte);
      case 'after-itb':
        return this.#afterItb(byte);
      case 'text':
        return this.#text(byte);
      case 'transparent':
        if (byte === Bsc.DLE) this.#state = 'transparent-dle';
        else this.#add(byte);
        return;
      case 'transparent-dle':
        return this.#afterTransparentDle(byte);
      case 'crc-low':
        this.#state = 'crc-high';
        return this.#count(byte);
      case 'crc-high':
        this.#count(byte); // a CRC over its own two bytes comes to zero
        if (this.#block.crc !== 0) this.#block.fault ??= 'damaged';
        return this.#endBlock();
    }
  }

  #control(byte: number): void {
    if (byte === Bsc.SYN) return;
    if (byte === Bsc.DLE) this.#state = 'control-dle';
    else if (byte === Bsc.STX) this.#beginBlock('text');
    else if (byte === Bsc.SOH) this.#beginBlock('heading');
    else if (byte === Bsc.NAK) this.#endTransmission({ kind: 'NAK' });
    else if (byte === Bsc.ENQ) this.#enquiry();
    else if (byte === Bsc.EOT) this.#endOfTransmission();
    else if (byte < LOWEST_ADDRESS || byte === Bsc.PAD) this.#endTransmission();
    else this.#address = [...this.#address.slice(1 - ADDRESS_LENGTH), byte];
  }

  /** The reader stays in step, since a poll may follow without SYNs of its own. */
  #endOfTransmission(): void {
    this.#endTransmission({ kind: 'EOT' });
    this.#state = 'control';
  }

  /** Each address is sent twice, in place of a CRC. */
  #enquiry(): void {
    const [unit, unitAgain, device, deviceAgain] = this.#address;
    if (this.#address.length === 0) return this.#endTransmission({ kind: 'ENQ' });
    const isWhole = this.#address.length === ADDRESS_LENGTH && unit === unitAgain && device === deviceAgain;
    this.#endTransmission(isWhole ? { kind: 'address', unit, device } : undefined);
  }

  #afterControlDle(byte: number): void {
    if (byte === Bsc.STX) return this.#beginBlock('transparent');
    if (byte === Bsc.EOT) return this.#endOfTransmission();
    const kind = (Object.keys(DleReply) as (keyof typeof DleReply)[]).find((name) => DleReply[name] === byte);
    this.#endTransmission(kind && { kind });
  }

  #beginBlock(state: 'heading' | 'text' | 'transparent'): void {
    this.#state = state;
    this.#block.isTransparent = state === 'transparent';
    this.#lastSign = this.#now;
  }

  #heading(byte: number): void {
    const block = this.#block;
    if (byte !== Bsc.STX && byte !== Bsc.DLE) return this.#text(byte);
    this.#count(byte);
    if (byte === Bsc.STX) {
      block.heading = block.heading ?? block.bytes.take();
      this.#beginBlock(this.#state === 'heading-dle' ? 'transparent' : 'text');
    } else this.#state = 'heading-dle';
  }

  #afterItb(byte: number): void {
    if (byte === Bsc.SYN) return;
    if (byte === Bsc.DLE) this.#block.isTransparent = true;
    if (byte === Bsc.DLE || byte === Bsc.STX) this.#count(byte);
    if (byte === Bsc.DLE) return;
    this.#state = byte === Bsc.STX && this.#block.isTransparent ? 'transparent' : 'text';
    if (byte !== Bsc.STX) this.#text(byte);
  }

  /** Where there are SYNs, an EOT without one before it is damaged text: ESC is one wrong bit away from it. */
  #text(byte: number): void {
    if (byte === Bsc.SYN) this.#lastSign = this.#now;
    else if (byte === Bsc.ENQ) this.#abort();
    else if (byte === Bsc.EOT && (!this.#hasSyn || this.#previous === Bsc.SYN)) this.#endOfTransmission();
    else if (byte === Bsc.ETX || byte === Bsc.ETB || byte === Bsc.ITB) this.#endText(byte);
    else this.#add(byte);
  }

  #afterTransparentDle(byte: number): void {
    this.#state = 'transparent';
    if (byte === Bsc.DLE) this.#add(byte);
    else if (byte === Bsc.SYN || byte === Bsc.ENQ || byte === Bsc.ETX || byte === Bsc.ETB || byte === Bsc.ITB)
      this.#text(byte);
    else this.#block.fault ??= 'damaged';
  }

  /** STX ENQ with no text between is TTD. */
  #abort(): void {
    const isEmpty = this.#block.bytes.length === 0;
    this.#endTransmission(isEmpty ? { kind: 'TTD' } : { kind: 'bad-block', cause: 'aborted' });
  }

  #add(byte: number): void {
    this.#count(byte);
    if (this.#block.bytes.length < MAX_BLOCK_BYTES) this.#block.bytes.byte(byte);
    else this.#block.fault = 'too long';
  }

  #count(byte: number): void {
    this.#block.crc = addToCrc(this.#block.crc, byte);
  }

  #endText(end: number): void {
    this.#count(end);
    this.#block.end = end;
    if (this.#hasSyn) this.#state = 'crc-low';
    else this.#endBlock();
  }

  #endBlock(): void {
    const { bytes, heading, isTransparent, end, fault } = this.#block;
    if (end === Bsc.ITB) {
      this.#block.crc = 0;
      this.#state = 'after-itb';
    } else if (fault) this.#endTransmission({ kind: 'bad-block', cause: fault });
    else this.#endTransmission({ kind: 'block', heading, text: bytes.take(), isTransparent, isLast: end === Bsc.ETX });
  }

  #endTransmission(received?: Received): void {
    if (received) this.#found.push(received);
    this.#state = this.#hasSyn ? 'hunting' : 'control';
    this.#address = [];
    this.#block = newBlock();
  }
}
