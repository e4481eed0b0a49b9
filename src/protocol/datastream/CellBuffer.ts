// A buffer of cells, each of which holds a character or a field attribute.

import { ByteReader, ByteWriter, NO_BYTES } from '../../base/bytes.ts';
import { Ebcdic } from '../ebcdic/codes.ts';
import type { ScreenSize } from '../sna/bind.ts';
import { AttributeType, CharacterSet, DEFAULT_VALUE, FieldBit, FieldDisplay } from './codes.ts';

/** The bits of a field attribute that mean something, and the mark that keeps a stored attribute from being 0. */
const ATTRIBUTE_BITS = FieldBit.Protected | FieldBit.Numeric | FieldBit.Display | FieldBit.Modified;
const ATTRIBUTE_MARK = 0xc0;

/** The field attribute's reserved bit, in which the buffer stores the field's Input Control attribute. */
const SHIFTS_BIT = 0x02;

/** In `characterSet`, marks a character that came with Graphic Escape. No attribute reports this value to the host. */
export const GRAPHIC_ESCAPE_SET = 0x01;

/** Below this length a loop is faster than five fills. */
const SHORT_TEXT = 24;

/** What `fieldAt` returns on a screen without fields. */
export const NO_FIELD = -1;

/** The extended attributes of a field or a character. */
export interface Style {
  foreground: number;
  background: number;
  highlight: number;
  characterSet: number;
}

export const defaultStyle = (): Style => ({
  foreground: DEFAULT_VALUE,
  background: DEFAULT_VALUE,
  highlight: DEFAULT_VALUE,
  characterSet: DEFAULT_VALUE,
});

/** Each extended attribute's type in the data stream, in the order that replies list them. */
export const STYLE_TYPES: ReadonlyMap<number, keyof Style> = new Map([
  [AttributeType.Foreground, 'foreground'],
  [AttributeType.Background, 'background'],
  [AttributeType.Highlight, 'highlight'],
  [AttributeType.CharacterSet, 'characterSet'],
]);

export const isProtected = (attribute: number): boolean => (attribute & FieldBit.Protected) !== 0;
export const isNumeric = (attribute: number): boolean => (attribute & FieldBit.Numeric) !== 0;
export const isModified = (attribute: number): boolean => (attribute & FieldBit.Modified) !== 0;
export const isHidden = (attribute: number): boolean => (attribute & FieldBit.Display) === FieldDisplay.Hidden;
export const isIntensified = (attribute: number): boolean =>
  (attribute & FieldBit.Display) === FieldDisplay.Intensified;

/** The attributes that only a field has, besides its field attribute. */
export interface FieldExtras {
  /** Whether the operator may begin a run of double-byte characters. */
  allowsShifts?: boolean;
  validation?: number;
  outlining?: number;
}

const PLANES = 7;

// A position is one index into seven parallel arrays, row after row. It holds a character or starts a field:
//   character    attributes = 0        codes = EBCDIC   the next four are its own, 0 to inherit the field's
//   field start  attributes = C0|bits  codes = 0        the next four are the field's
// The last array counts only where a field starts: | validation (4) | outlining (4) |
export class CellBuffer {
  rows: number;
  columns: number;
  /** Rows times columns. */
  positions: number;

  readonly attributes: Uint8Array;
  readonly codes: Uint8Array;
  readonly foreground: Uint8Array;
  readonly background: Uint8Array;
  readonly highlight: Uint8Array;
  readonly characterSet: Uint8Array;
  protected readonly cells: Uint8Array;
  readonly #extras: Uint8Array;
  readonly #planes: readonly Uint8Array[];

  /** The buffer can later take any smaller size. */
  constructor({ rows, columns }: ScreenSize) {
    const size = rows * columns;
    this.rows = rows;
    this.columns = columns;
    this.positions = size;
    this.cells = new Uint8Array(PLANES * size);
    this.#planes = Array.from({ length: PLANES }, (_, plane) => this.cells.subarray(plane * size, (plane + 1) * size));
    [this.attributes, this.codes, this.foreground, this.background, this.highlight, this.characterSet, this.#extras] =
      this.#planes;
  }

  /** Removes all fields and characters. */
  erase({ rows, columns }: ScreenSize = this): void {
    this.cells.fill(0);
    this.rows = rows;
    this.columns = columns;
    this.positions = rows * columns;
  }

  /** Serializes each array as a flag byte and, if that is set, the array. Characters at `without` become nulls. */
  pack(without: readonly number[]): Uint8Array {
    const packed = new ByteWriter();
    for (const whole of this.#planes) {
      const hides = without.length > 0 && (whole === this.codes || whole === this.characterSet);
      const plane = hides ? whole.slice(0, this.positions) : whole.subarray(0, this.positions);
      if (hides) for (const address of without) if (!this.startsField(address)) plane[address] = 0;
      let used = 0;
      for (let at = 0; at < plane.length && used === 0; at++) used = plane[at];
      if (used !== 0 || whole !== this.#extras) packed.byte(used).bytes(used === 0 ? NO_BYTES : plane);
    }
    return packed.take();
  }

  /** Takes what `pack` has made of a buffer of this size. The last array may be left out. */
  unpack(packed: Uint8Array): void {
    const input = new ByteReader(packed, () => new RangeError('A packed screen is cut short'));
    for (const plane of this.#planes) {
      if (plane === this.#extras && input.remaining === 0) return;
      if (input.byte() !== 0) plane.set(input.bytes(this.positions));
    }
  }

  /** Returns the address `distance` positions on, or back if that is negative. The screen wraps. */
  step(address: number, distance = 1): number {
    return (address + distance + this.positions) % this.positions;
  }

  /** How many positions `to` lies after `from`. */
  distance(from: number, to: number): number {
    return this.step(to, -from);
  }

  /** Row and column count from 0, and are clamped to the screen. */
  addressOf(row: number, column: number): number {
    const clamp = (value: number, limit: number): number => Math.min(Math.max(Math.trunc(value) || 0, 0), limit - 1);
    return clamp(row, this.rows) * this.columns + clamp(column, this.columns);
  }

  startsField(address: number): boolean {
    return this.attributes[address] !== 0;
  }

  /** Returns the address of the field attribute that governs a position, or NO_FIELD. */
  fieldAt(address: number): number {
    for (let at = address; at >= 0; at--) if (this.attributes[at] !== 0) return at;
    for (let at = this.positions - 1; at > address; at--) if (this.attributes[at] !== 0) return at;
    return NO_FIELD;
  }

  /** Returns the field attribute that governs a position. On an unformatted screen it is 0: unprotected and visible. */
  attributeAt(address: number): number {
    return this.attributes[this.fieldAt(address)] ?? 0;
  }

  /** Returns the addresses of all field attributes, from the top. */
  fields(): number[] {
    const found: number[] = [];
    const { attributes, positions } = this;
    for (let at = 0; at < positions; at++) if (attributes[at] !== 0) found.push(at);
    return found;
  }

  /** Counts the characters from `address` to the next field attribute, or to the end of an unformatted screen. */
  lengthFrom(address: number): number {
    const { attributes, positions } = this;
    for (let at = address; at < positions; at++) if (attributes[at] !== 0) return at - address;
    for (let at = 0; at < address; at++) if (attributes[at] !== 0) return positions - address + at;
    return positions - address;
  }

  /** Like `lengthFrom`, but without trailing blanks and nulls. */
  trimmedLengthFrom(address: number): number {
    let used = this.lengthFrom(address);
    while (used > 0 && this.isBlank(this.step(address, used - 1))) used--;
    return used;
  }

  isBlank(address: number): boolean {
    return this.codes[address] === Ebcdic.Null || this.codes[address] === Ebcdic.Space;
  }

  acceptsInput(address: number): boolean {
    return !this.startsField(address) && !isProtected(this.attributeAt(address));
  }

  /** Whether this is the first character of an unprotected field. */
  beginsInput(address: number): boolean {
    const before = this.attributes[this.step(address, -1)];
    return before !== 0 && !isProtected(before) && !this.startsField(address);
  }

  /** Returns the nearest start of an unprotected field after `address`, or before it; 0 if there is none. */
  nextInput(address: number, direction: 1 | -1 = 1): number {
    for (let distance = 1; distance <= this.positions; distance++) {
      const at = this.step(address, distance * direction);
      if (this.beginsInput(at)) return at;
    }
    return 0;
  }

  /** Whether a position of the field at `field` shows an APL character. */
  isApl(address: number, field: number): boolean {
    const set = this.characterSet[address] || this.characterSet[field];
    return set === GRAPHIC_ESCAPE_SET || set === CharacterSet.Apl;
  }

  /** Returns a field's attribute as it is sent to the host, without the Input Control bit. */
  hostAttributeOf(field: number): number {
    return this.attributes[field] & ~SHIFTS_BIT;
  }

  /** Whether the operator may begin a run of double-byte characters in a field. */
  allowsShifts(field: number): boolean {
    return (this.attributes[field] & SHIFTS_BIT) !== 0;
  }

  validationOf(field: number): number {
    return this.#extras[field] >> 4;
  }

  outliningOf(field: number): number {
    return (this.#extras[field] ?? 0) % 16;
  }

  extrasOf(field: number): FieldExtras {
    return {
      allowsShifts: this.allowsShifts(field),
      validation: this.validationOf(field),
      outlining: this.outliningOf(field),
    };
  }

  styleAt(address: number): Style {
    return {
      foreground: this.foreground[address],
      background: this.background[address],
      highlight: this.highlight[address],
      characterSet: this.characterSet[address] === GRAPHIC_ESCAPE_SET ? DEFAULT_VALUE : this.characterSet[address],
    };
  }

  putCharacter(address: number, code: number, style: Style): void {
    this.attributes[address] = 0;
    this.codes[address] = code;
    this.foreground[address] = style.foreground;
    this.background[address] = style.background;
    this.highlight[address] = style.highlight;
    this.characterSet[address] = style.characterSet;
  }

  /** The text must not run past the last position. */
  putText(address: number, text: Uint8Array, style: Style): void {
    const { attributes, codes, foreground, background, highlight, characterSet } = this;
    const end = address + text.length;
    codes.set(text, address);
    if (text.length < SHORT_TEXT) {
      for (let at = address; at < end; at++) this.putCharacter(at, codes[at], style);
      return;
    }
    attributes.fill(0, address, end);
    foreground.fill(style.foreground, address, end);
    background.fill(style.background, address, end);
    highlight.fill(style.highlight, address, end);
    characterSet.fill(style.characterSet, address, end);
  }

  putField(
    address: number,
    attribute: number,
    style: Style,
    { allowsShifts, validation = 0, outlining = 0 }: FieldExtras = {},
  ): void {
    this.putCharacter(address, 0, style);
    this.attributes[address] = ATTRIBUTE_MARK | (attribute & ATTRIBUTE_BITS) | (allowsShifts ? SHIFTS_BIT : 0);
    this.#extras[address] = (validation << 4) | outlining;
  }

  /** Makes a character null. Its colours and highlighting stay, as they do in x3270. */
  blank(address: number): void {
    this.codes[address] = 0;
    this.characterSet[address] = DEFAULT_VALUE;
  }

  /** Makes the characters from `address` to the end of its field null. */
  blankFrom(address: number): void {
    for (let left = this.lengthFrom(address); left > 0; left--) this.blank(this.step(address, left - 1));
  }

  move(from: number, to: number): void {
    for (const plane of this.#planes) plane[to] = plane[from];
  }

  setModified(field: number, modified: boolean): void {
    if (field === NO_FIELD) return;
    const others = this.attributes[field] & ~FieldBit.Modified;
    this.attributes[field] = modified ? others | FieldBit.Modified : others;
  }
}
