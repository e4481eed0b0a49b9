export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** Collects bytes whose number is not known beforehand. */
export class ByteWriter {
  #buffer = NO_BYTES;
  #length = 0;

  get length(): number {
    return this.#length;
  }

  byte(value: number): this {
    this.#reserve(1);
    this.#buffer[this.#length++] = value;
    return this;
  }

  halfword(value: number): this {
    return this.byte(value >> 8).byte(value);
  }

  bytes(values: ArrayLike<number>): this {
    this.#reserve(values.length);
    this.#buffer.set(values, this.#length);
    this.#length += values.length;
    return this;
  }

  /** Hands over what was written and starts again, holding no memory meanwhile. */
  take(): Uint8Array {
    const written = this.#buffer.subarray(0, this.#length);
    this.#buffer = NO_BYTES;
    this.#length = 0;
    return written;
  }

  #reserve(count: number): void {
    if (this.#length + count <= this.#buffer.length) return;
    const larger = new Uint8Array(Math.max(64, this.#length + count, this.#length * 2));
    larger.set(this.#buffer);
    this.#buffer = larger;
  }
}

/** Reads fields in turn, and throws what `truncated` makes rather than run past the end. */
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

  byte(): number {
    if (this.#at >= this.#bytes.length) throw this.#truncated();
    return this.#bytes[this.#at++];
  }

  halfword(): number {
    return (this.byte() << 8) | this.byte();
  }

  bytes(count: number): Uint8Array {
    if (count > this.remaining) throw this.#truncated();
    return this.#bytes.subarray(this.#at, (this.#at += count));
  }

  rest(): Uint8Array {
    return this.bytes(this.remaining);
  }
}

/** Upper-case hexadecimal, as IBM's manuals print it. */
export const hex = (value: number, digits = 2): string => value.toString(16).toUpperCase().padStart(digits, '0');
