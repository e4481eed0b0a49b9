// Converts the text of uploads and downloads with the terminal's code page.

import { ByteWriter, hex } from '../../base/bytes.ts';
import { timeSlices } from '../../base/timeSlices.ts';
import { Ebcdic } from '../../protocol/ebcdic/codes.ts';
import type { CodePage } from '../../protocol/ebcdic/CodePage.ts';
import { UNASSIGNED } from '../../protocol/ebcdic/DbcsSet.ts';
import type { DownloadOptions, UploadOptions } from './types.ts';
import { ALL_BYTES, Ascii, FROM_HOST, TO_HOST } from '../../protocol/indfile/translateTable.ts';
import { longestLine } from './request.ts';
import { readText } from './readText.ts';

const SLICE = 256 * 1024;
/** After this long, the other terminals get a turn. A turn after every slice would take longer than the slice. */
const TURN_MS = 8;

/** `convert` returns the position where it stopped. */
async function inSlices(length: number, convert: (start: number, end: number) => number): Promise<void> {
  const yieldIfDue = timeSlices(TURN_MS);
  for (let at = 0; at < length;) {
    if (at > 0) await yieldIfDue();
    at = convert(at, Math.min(at + SLICE, length));
  }
}

/** A scratch buffer for a run of characters that need only a table lookup. */
const RUN = new Uint8Array(SLICE);

const UNMAPPED = -1;
/** Leaves enough room for the line ends and accents of most texts. */
const estimateOutputLength = (length: number): number => Math.ceil(length * 1.1);
const UTF_16_UNITS = 65536;

/** A letter and its accents, as macOS writes them. Composing all of a text would also change some ideographs. */
const DECOMPOSED = /[^][\u0300-\u036f\u3099\u309a]+/gu;

/** Returns the character that a transferred byte stands for. Controls stand for themselves. */
function characterOf(byte: number, codePage: CodePage): string | undefined {
  const code = TO_HOST[byte];
  if (code === Ebcdic.EightOnes) return '\x9f';
  return code < Ebcdic.Space ? String.fromCharCode(byte) : codePage.character(code);
}

/** Maps each UTF-16 unit to the byte to send. A null marks a binary file, and other controls would upset the host. */
function encodingTable(codePage: CodePage, remap: boolean): Int16Array {
  const table = new Int16Array(UTF_16_UNITS).fill(UNMAPPED);
  for (const byte of ALL_BYTES) {
    const character = remap ? characterOf(byte, codePage) : String.fromCharCode(byte);
    const code = remap && character ? codePage.byte(character) : undefined;
    if (character) table[character.charCodeAt(0)] = code === undefined ? byte : FROM_HOST[code];
  }
  const shifts = codePage.dbcs ? [Ebcdic.ShiftOut, Ebcdic.ShiftIn] : [];
  for (const unit of remap ? [Ebcdic.Null, Ascii.EndOfFile, ...shifts] : []) table[unit] = UNMAPPED;
  // Line ends must end a run.
  table[Ascii.LineFeed] = UNMAPPED;
  table[Ascii.Return] = UNMAPPED;
  return table;
}

class Encoder {
  readonly output = new ByteWriter();
  readonly #text: string;
  readonly #codePage: CodePage;
  readonly #table: Int16Array;
  readonly #remaps: boolean;
  readonly #hasRecords: boolean;
  readonly #longest: number;
  #line = 1;
  /** Where the line starts in the text, and in the output. */
  #textStart = 0;
  #outputStart = 0;
  #shifted = false;

  constructor(text: string, codePage: CodePage, options: UploadOptions) {
    this.#text = text;
    this.#codePage = codePage;
    this.#remaps = options.remap ?? true;
    this.#hasRecords = options.crlf ?? true;
    this.output.reserve(estimateOutputLength(text.length));
    this.#table = encodingTable(codePage, this.#remaps);
    this.#longest = this.#hasRecords ? longestLine(options) : Infinity;
  }

  /** Returns the position where it stopped, which may be just beyond `end`. */
  encode(start: number, end: number): number {
    const text = this.#text;
    const table = this.#table;
    let at = start;
    while (at < end) {
      const unit = text.charCodeAt(at);
      if (unit === Ascii.LineFeed || unit === Ascii.Return) at = this.#lineEnd(at);
      else if (table[unit] === UNMAPPED) at = this.#doubleByte(at);
      else at = this.#run(at, end);
    }
    return at;
  }

  #run(start: number, end: number): number {
    const text = this.#text;
    const table = this.#table;
    const run = RUN;
    let at = start;
    for (let byte; at < end && (byte = table[text.charCodeAt(at)]) >= 0; at++) run[at - start] = byte;
    this.#shift(false);
    this.output.bytes(run.subarray(0, at - start));
    return at;
  }

  finishLine(): void {
    this.#shift(false);
    const length = this.output.length - this.#outputStart;
    if (length <= this.#longest) return;
    throw new RangeError(`Line ${this.#line} takes ${length} bytes, and a record has room for ${this.#longest}`);
  }

  #lineEnd(at: number): number {
    const given = this.#text.startsWith('\r\n', at) ? '\r\n' : this.#text[at];
    this.finishLine();
    for (const character of this.#hasRecords ? '\r\n' : given) this.output.byte(character.charCodeAt(0));
    this.#line++;
    this.#outputStart = this.output.length;
    this.#textStart = at + given.length;
    return this.#textStart;
  }

  #doubleByte(at: number): number {
    for (const units of this.#remaps ? [2, 1] : []) {
      const pair = this.#codePage.dbcs?.bytes(this.#text.slice(at, at + units));
      if (!pair) continue;
      this.#shift(true);
      this.output.byte(FROM_HOST[pair[0]]).byte(FROM_HOST[pair[1]]);
      return at + units;
    }
    throw this.#unmappedError(at);
  }

  #shift(shifted: boolean): void {
    if (shifted !== this.#shifted) this.output.byte(shifted ? Ebcdic.ShiftOut : Ebcdic.ShiftIn);
    this.#shifted = shifted;
  }

  #unmappedError(at: number): RangeError {
    const point = this.#text.codePointAt(at) ?? 0;
    const place = `Line ${this.#line}, column ${at - this.#textStart + 1}`;
    const name = `U+${hex(point, 4)}`;
    if (point < Ascii.Space)
      return new RangeError(`${place} has the control ${name}. If the file is not text, send it as binary`);
    const character = String.fromCodePoint(point);
    const shown = /[\p{C}\p{Z}]/u.test(character) ? name : `"${character}" (${name})`;
    return new RangeError(`${place} has ${shown}, which code page ${this.#codePage.info.number} lacks`);
  }
}

/** Returns a string with one character for each byte. */
function asUnits(file: Uint8Array): string {
  return new TextDecoder('utf-16le', { ignoreBOM: true }).decode(Uint16Array.from(file));
}

function textIn(file: Uint8Array | string, { remap, encoding }: UploadOptions): string {
  if (remap === false) return asUnits(typeof file === 'string' ? new TextEncoder().encode(file) : file);
  const text = typeof file === 'string' ? file.replace(/^\ufeff/, '') : readText(file, encoding);
  const hasEofMark = text.charCodeAt(text.length - 1) === Ascii.EndOfFile; // as DOS ends a file
  return (hasEofMark ? text.slice(0, -1) : text).replace(DECOMPOSED, (letter) => letter.normalize());
}

/** Resolves to the bytes to send. Rejects with a RangeError that names the first line that cannot be sent. */
export async function encodeText(
  file: Uint8Array | string,
  codePage: CodePage,
  options: UploadOptions,
): Promise<Uint8Array> {
  const text = textIn(file, options);
  const encoder = new Encoder(text, codePage, options);
  await inSlices(text.length, (start, end) => encoder.encode(start, end));
  encoder.finishLine();
  return encoder.output.take();
}

class Decoder {
  readonly output = new ByteWriter();
  /** How many codes have no character, and the line of the first. */
  unknown = 0;
  unknownFrom = 0;
  readonly #data: Uint8Array;
  readonly #codePage: CodePage;
  readonly #table: readonly (Uint8Array | undefined)[];
  /** The part of `#table` whose graphics and line ends take one byte of UTF-8. */
  readonly #plain: Int16Array;
  readonly #hasShifts: boolean;
  readonly #dropsReturns: boolean;
  readonly #utf8 = new TextEncoder();
  #line = 1;
  #shifted = false;

  constructor(data: Uint8Array, codePage: CodePage, { remap = true, crlf = true, lineEnd }: DownloadOptions) {
    this.#data = data;
    this.#codePage = codePage;
    this.#table = ALL_BYTES.map((byte) => (remap ? this.#encoded(characterOf(byte, codePage)) : Uint8Array.of(byte)));
    this.#plain = Int16Array.from(this.#table, (bytes, byte) =>
      (byte >= Ascii.Space || byte === Ascii.LineFeed || byte === Ascii.Return) && bytes?.length === 1
        ? bytes[0]
        : UNMAPPED,
    );
    this.output.reserve(estimateOutputLength(data.length));
    this.#hasShifts = remap && codePage.dbcs !== undefined;
    this.#dropsReturns = crlf && lineEnd !== 'crlf';
  }

  /** Returns the position where it stopped, which may be just beyond `end`. */
  decode(start: number, end: number): number {
    const data = this.#data;
    let at = start;
    while (at < end) {
      if (!this.#shifted) at = this.#run(at, end);
      if (at === end) break;
      const byte = data[at++];
      if (byte === Ascii.LineFeed) {
        this.#line++;
        this.#shifted = false;
      }
      if (this.#isDroppedReturn(at - 1)) continue;
      if (this.#hasShifts && (byte === Ebcdic.ShiftOut || byte === Ebcdic.ShiftIn))
        this.#shifted = byte === Ebcdic.ShiftOut;
      else if (!this.#shifted || byte < Ascii.Space) this.#put(this.#table[byte]);
      else if (!(data[at] >= Ascii.Space)) this.#put(undefined);
      else this.#put(this.#encoded(this.#codePage.dbcs?.character(TO_HOST[byte], TO_HOST[data[at++]])));
    }
    return at;
  }

  /** Line ends do not end a run, which saves a copy for each line. */
  #run(start: number, end: number): number {
    const data = this.#data;
    const plain = this.#plain;
    const run = RUN;
    let at = start;
    let length = 0;
    for (let byte; at < end && (byte = plain[data[at]]) >= 0; at++) {
      if (byte === Ascii.LineFeed) this.#line++;
      if (byte !== Ascii.Return || !this.#isDroppedReturn(at)) run[length++] = byte;
    }
    if (length > 0) this.output.bytes(run.subarray(0, length));
    return at;
  }

  #isDroppedReturn(at: number): boolean {
    return this.#dropsReturns && this.#data[at] === Ascii.Return && this.#data[at + 1] === Ascii.LineFeed;
  }

  #encoded(character: string | undefined): Uint8Array | undefined {
    return character === undefined ? undefined : this.#utf8.encode(character);
  }

  #put(bytes: Uint8Array | undefined): void {
    if (!bytes && this.unknown++ === 0) this.unknownFrom = this.#line;
    if (bytes?.length === 1) this.output.byte(bytes[0]);
    else this.output.bytes(bytes ?? this.#utf8.encode(UNASSIGNED));
  }
}

/** Converts a download to UTF-8. A code that the code page lacks becomes U+FFFD, and causes a warning. */
export async function decodeText(
  received: Uint8Array,
  codePage: CodePage,
  options: DownloadOptions,
): Promise<{ data: Uint8Array; warning: string | undefined }> {
  const hasEofMark = options.crlf !== false && received.at(-1) === Ascii.EndOfFile;
  const data = hasEofMark ? received.subarray(0, -1) : received;
  const decoder = new Decoder(data, codePage, options);
  await inSlices(data.length, (start, end) => decoder.decode(start, end));
  const { output, unknown, unknownFrom } = decoder;
  const warning = `Code page ${codePage.info.number} lacks ${unknown} of the file's codes, the first in line ${unknownFrom}. Each has become U+FFFD`;
  return { data: output.take().slice(), warning: unknown > 0 ? warning : undefined };
}
