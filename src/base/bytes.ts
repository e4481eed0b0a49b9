// Allocating, writing and reading byte arrays. Halfwords are big-endian.

export const NO_BYTES: Uint8Array = new Uint8Array(0);

const SLAB_BYTES = 32 * 1024;
let slab = new ArrayBuffer(0);
let slabUsed = 0;

/**
 * Returns zeroed bytes for a short-lived message. Small arrays share one buffer, because a buffer of its own costs more
 * than all the rest of handling a small message. Copy them before posting them to another thread.
 */
export function allocate(length: number): Uint8Array {
  if (length > SLAB_BYTES / 4) return new Uint8Array(length);
  if (slabUsed + length > slab.byteLength) {
    slab = new ArrayBuffer(SLAB_BYTES);
    slabUsed = 0;
  }
  slabUsed += length;
  return new Uint8Array(slab, slabUsed - length, length);
}

/** A byte array that grows as it is written to. */
export class ByteWriter {
  #buffer = NO_BYTES;
  #length = 0;

  get length(): number {
    return this.#length;
  }

  byte(value: number): this {
    this.reserve(1);
    this.#buffer[this.#length++] = value;
    return this;
  }

  halfword(value: number): this {
    return this.byte(value >> 8).byte(value);
  }

  bytes(values: ArrayLike<number>): this {
    this.reserve(values.length);
    this.#buffer.set(values, this.#length);
    this.#length += values.length;
    return this;
  }

  /** Makes room for `count` more bytes, so that writing them does not reallocate. */
  reserve(count: number): this {
    if (this.#length + count > this.#buffer.length) this.#grow(count);
    return this;
  }

  /** Returns what was written and empties the writer, which then holds no memory. */
  take(): Uint8Array {
    if (this.#length === 0) return NO_BYTES;
    const written = this.#buffer.subarray(0, this.#length);
    this.#buffer = NO_BYTES;
    this.#length = 0;
    return written;
  }

  #grow(count: number): void {
    const larger = allocate(Math.max(this.#length + count + 64, this.#length * 2));
    if (this.#length > 0) larger.set(this.#buffer);
    this.#buffer = larger;
  }
}

/** Reads a byte array from start to end. Reading past the end throws the error that `truncated` returns. */
export class ByteReader {
  readonly #bytes: Uint8Array;
  readonly #truncated: () => Error;
  #at = 0;

  constructor(bytes: Uint8Array, truncated: () => Error) {
    this.#bytes = bytes;
    this.#truncated = truncated;
  }

  get remaining(): number {
    return this.#bytes.length - this.#at;
  }

  /** Returns the next byte without consuming it. */
  peek(): number | undefined {
    return this.#bytes[this.#at];
  }

  byte(): number {
    if (this.#at >= this.#bytes.length) throw this.#truncated();
    return this.#bytes[this.#at++];
  }

  halfword(): number {
    return (this.byte() << 8) | this.byte();
  }

  bytes(count: number): Uint8Array {
    if (count > this.remaining) throw this.#truncated();
    this.#at += count;
    return this.#bytes.subarray(this.#at - count, this.#at);
  }

  /** Reads up to, but not including, the first byte that is below `least`. */
  bytesWhileAtLeast(least: number): Uint8Array {
    const bytes = this.#bytes;
    let end = this.#at;
    while (end < bytes.length && bytes[end] >= least) end++;
    return end === this.#at ? NO_BYTES : this.bytes(end - this.#at);
  }

  rest(): Uint8Array {
    return this.bytes(this.remaining);
  }
}

export const sameBytes = (one: Uint8Array, other: Uint8Array): boolean =>
  one.length === other.length && one.every((byte, at) => byte === other[at]);

/** Formats a number in upper-case hexadecimal, as IBM's manuals print it. */
export const hex = (value: number, digits = 2): string => value.toString(16).toUpperCase().padStart(digits, '0');
