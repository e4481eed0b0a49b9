import type { Readable } from 'node:stream';
import { decoderFor } from '../../../base/text.ts';

/** Reading stops while this many lines wait. */
const MAX_WAITING = 10_000;

/** Reads lines from a UTF-8 or UTF-16 stream, with any line ends. A long line is truncated just past `maxLength`. */
export class LineReader {
  readonly #input: Readable;
  #lines: string[] = [];
  #next = 0;
  #ended = false;
  #wake: (() => void) | undefined;

  constructor(input: Readable, maxLength: number) {
    let decoder: TextDecoder | undefined = undefined;
    let rest: string = '';
    let afterReturn: boolean = false;
    this.#input = input;
    let heldByte: Buffer | undefined;
    input.on('data', (received: Buffer) => {
      const chunk = heldByte ? Buffer.concat([heldByte, received]) : received;
      // It takes two bytes to detect the encoding, but a lone line end must not wait for a second byte.
      heldByte = !decoder && chunk.length < 2 && !/[\r\n]/.test(String(chunk)) ? chunk : undefined;
      if (heldByte) return;
      decoder ??= decoderFor(chunk);
      const text = decoder.decode(chunk, { stream: true });
      const lines = (afterReturn && text.startsWith('\n') ? text.slice(1) : text).split(/\r\n?|\n/);
      if (text !== '') afterReturn = text.endsWith('\r');
      lines[0] = rest + lines[0];
      rest = lines.pop()?.slice(0, maxLength + 1) ?? '';
      this.#add(lines);
    });
    const end = (): void => {
      if (this.#ended) return;
      this.#ended = true;
      rest += heldByte ?? '';
      this.#add(rest === '' ? [] : [rest]);
    };
    input.on('end', end).on('error', end).on('close', end);
  }

  /** Returns the next line if it has already arrived. */
  take(): string | undefined {
    return this.#next < this.#lines.length ? this.#lines[this.#next++] : undefined;
  }

  /** Waits for the next line. Returns undefined at the end of the stream. */
  async next(): Promise<string | undefined> {
    while (this.#next === this.#lines.length && !this.#ended) {
      this.#input.resume();
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
    return this.take();
  }

  #add(lines: string[]): void {
    this.#lines = this.#next === this.#lines.length ? lines : this.#lines.slice(this.#next).concat(lines);
    this.#next = 0;
    if (this.#lines.length >= MAX_WAITING) this.#input.pause();
    this.#wake?.();
  }
}
