// Applies the orders and characters that follow a write command's WCC to the screen.

import { ByteReader, hex } from '../../base/bytes.ts';
import { Ebcdic } from '../ebcdic/codes.ts';
import { isGraphicPair } from '../ebcdic/DbcsSet.ts';
import { decodeAddressIn } from './addresses.ts';
import {
  AttributeType,
  CharacterSet,
  ALLOWS_SHIFTS,
  DEFAULT_VALUE,
  Highlight,
  Order,
  Outlining,
  STORED_CONTROLS,
  Validation,
} from './codes.ts';
import { DataStreamError } from './DataStreamError.ts';
import { isShift } from './dbcs.ts';
import {
  defaultStyle,
  GRAPHIC_ESCAPE_SET,
  isProtected,
  STYLE_TYPES,
  type FieldExtras,
  type Style,
} from './CellBuffer.ts';
import type { Screen } from './Screen.ts';
import { dbcsError, ShiftState } from './ShiftState.ts';
import { isLoadableSet } from './SymbolSets.ts';

const HIGHLIGHTS: readonly number[] = [DEFAULT_VALUE, ...Object.values(Highlight)];
const CLASSIC_HIGHLIGHTS = Highlight.Blink | Highlight.Reverse | Highlight.Underscore;

/** What may follow a null to make a double-byte control. */
// prettier-ignore
const PAIRED_CONTROLS: readonly number[] = [
  Ebcdic.Null, Ebcdic.NewLine, Ebcdic.EndOfMessage, Ebcdic.FormFeed, Ebcdic.CarriageReturn, Ebcdic.Duplicate,
  Ebcdic.FieldMark,
];

type FieldSettings = [attribute: number, style: Style, extras: FieldExtras];

/** Tolerates types and values that no query reply offered, since hosts send them and other emulators accept them. */
function setStyle(style: Style, type: number, value: number, { dbcs, symbols }: Screen): void {
  const name = STYLE_TYPES.get(type);
  if (name === 'characterSet') {
    const isLoadable = symbols !== undefined && isLoadableSet(value);
    if (isLoadable && !symbols.has(value))
      throw new DataStreamError('symbolSet', `No symbols are loaded as set ${hex(value)}`);
    const offered = isLoadable || value === CharacterSet.Apl || (dbcs && value === CharacterSet.DoubleByte);
    style[name] = offered ? value : DEFAULT_VALUE;
  } else if (name === 'highlight' && !HIGHLIGHTS.includes(value)) {
    style[name] = Highlight.None | (value & CLASSIC_HIGHLIGHTS);
  } else if (name) style[name] = value;
}

/** Returns an attribute's value. Throws DataStreamError if it has a bit that is not among `known`. */
function bitsOf(known: Readonly<Record<string, number>>, value: number): number {
  if (value <= Object.values(known).reduce((all, bit) => all | bit)) return value;
  throw new DataStreamError('reservedValue', `A field's validation or outlining cannot be ${hex(value)}`);
}

class OrderInterpreter {
  readonly #screen: Screen;
  readonly #input: ByteReader;
  /** Undefined on a single-byte screen. */
  readonly #shifts: ShiftState | undefined;
  #address: number;
  /** What Set Attribute has chosen for the characters to come. */
  #style = defaultStyle();
  /** Whether Program Tab erases the rest of the field, as it does after a character. */
  #tabErases = false;

  constructor(screen: Screen, orders: Uint8Array) {
    this.#screen = screen;
    this.#input = new ByteReader(
      orders,
      () => new DataStreamError('incomplete', 'The record ends in the middle of an order'),
    );
    this.#shifts = screen.dbcs ? new ShiftState(screen) : undefined;
    this.#address = screen.cursor;
  }

  run(): void {
    while (this.#input.remaining > 0) {
      const text = this.#input.bytesWhileAtLeast(Ebcdic.Space);
      if (text.length > 0 && this.#expectsPairs()) this.#dbcsText(text);
      else this.#text(text);
      if (this.#input.remaining === 0) return;
      const code = this.#input.byte();
      if (STORED_CONTROLS.has(code)) this.#control(code);
      else if (code === Order.GraphicEscape) this.#character(this.#input.byte(), this.#escaped());
      else if (code === Order.ProgramTab) this.#programTab();
      else {
        this.#tabErases = false;
        this.#order(code);
      }
      if (!STORED_CONTROLS.has(code) && code !== Order.SetAttribute) this.#shifts?.invalidate();
    }
  }

  /** Ignores a code that is not an order. */
  #order(code: number): void {
    switch (code) {
      case Order.StartField:
        return this.#startField(this.#input.byte(), defaultStyle(), {});
      case Order.StartFieldExtended:
        return this.#startField(...this.#readAttributePairs(0, defaultStyle(), {}));
      case Order.ModifyField:
        return this.#modifyField();
      case Order.SetAttribute:
        return this.#setAttribute(this.#input.byte(), this.#input.byte());
      case Order.SetBufferAddress:
        this.#address = this.#readAddress();
        return;
      case Order.InsertCursor:
        this.#screen.cursor = this.#address;
        return;
      case Order.RepeatToAddress:
        return this.#repeatTo(this.#readAddress());
      case Order.EraseUnprotectedToAddress:
        return this.#eraseUnprotectedTo(this.#readAddress());
    }
  }

  #escaped(): Style {
    return { ...this.#style, characterSet: GRAPHIC_ESCAPE_SET };
  }

  #advance(): void {
    if (++this.#address === this.#screen.positions) this.#address = 0;
  }

  /** Stores a run of graphic characters. It is the fast path, since most of a record is plain text. */
  #text(codes: Uint8Array): void {
    const screen = this.#screen;
    if (codes.length === 0) return;
    for (let done = 0; done < codes.length;) {
      const count = Math.min(codes.length - done, screen.positions - this.#address);
      screen.putText(this.#address, count === codes.length ? codes : codes.subarray(done, done + count), this.#style);
      this.#address = (this.#address + count) % screen.positions;
      done += count;
    }
    this.#tabErases = codes[codes.length - 1] !== Ebcdic.EightOnes;
  }

  #expectsPairs(): boolean {
    return this.#shifts?.expectsPairs(this.#address, this.#style) === true;
  }

  #dbcsText(codes: Uint8Array): void {
    let whole = 0;
    while (isGraphicPair(codes[whole], codes[whole + 1])) whole += 2;
    this.#text(codes.subarray(0, whole));
    if (whole < codes.length) throw dbcsError('A double-byte character is incomplete or out of range');
  }

  #control(code: number): void {
    if (isShift(code)) this.#shifts?.shift(this.#address, code);
    else if (this.#expectsPairs()) {
      const next = this.#input.peek();
      // A null alone may fill the odd position at the end of a field.
      const pads = code === Ebcdic.Null && (next === Order.StartField || next === Order.StartFieldExtended);
      if (!pads) {
        const second = this.#secondOfPair(code);
        this.#character(code, this.#style);
        code = second;
      }
    }
    this.#character(code, this.#style);
  }

  #secondOfPair(first: number): number {
    const second = this.#input.byte();
    if (isGraphicPair(first, second) || (first === Ebcdic.Null && PAIRED_CONTROLS.includes(second))) return second;
    throw dbcsError('A single-byte control is among double-byte characters');
  }

  #character(code: number, style: Style): void {
    this.#screen.putCharacter(this.#address, code, style);
    this.#advance();
    // DUP, FM, NL and their like are format control orders, though they are stored as characters are.
    this.#tabErases =
      code === Ebcdic.Null || (code >= Ebcdic.Space && code !== Ebcdic.EightOnes) || style !== this.#style;
  }

  #startField(attribute: number, style: Style, extras: FieldExtras): void {
    this.#screen.putField(this.#address, attribute, style, extras);
    this.#advance();
  }

  #modifyField(): void {
    const screen = this.#screen;
    const at = this.#address;
    const changed = this.#readAttributePairs(screen.attributes[at], screen.styleAt(at), screen.extrasOf(at));
    if (screen.startsField(at)) this.#startField(...changed);
  }

  #setAttribute(type: number, value: number): void {
    if (type === AttributeType.All) this.#style = defaultStyle();
    else setStyle(this.#style, type, value, this.#screen);
  }

  #repeatTo(end: number): void {
    const code = this.#input.byte();
    if (this.#expectsPairs()) return this.#repeatPairTo(end, code, this.#secondOfPair(code));
    const isEscape = code === Order.GraphicEscape;
    const repeated = isEscape ? this.#input.byte() : code;
    const style = isEscape ? this.#escaped() : this.#style;
    do {
      this.#screen.putCharacter(this.#address, repeated, style);
      this.#advance();
    } while (this.#address !== end);
  }

  #repeatPairTo(end: number, first: number, second: number): void {
    const length = this.#screen.distance(this.#address, end) || this.#screen.positions;
    if (length % 2 !== 0) throw dbcsError('Repeat to Address ends in the middle of a double-byte character');
    for (let done = 0; done < length; done++) {
      this.#screen.putCharacter(this.#address, done % 2 === 0 ? first : second, this.#style);
      this.#advance();
    }
  }

  #eraseUnprotectedTo(end: number): void {
    const screen = this.#screen;
    let attribute = screen.attributeAt(this.#address);
    do {
      if (screen.startsField(this.#address)) attribute = screen.attributes[this.#address];
      else if (!isProtected(attribute)) screen.blank(this.#address);
      this.#advance();
    } while (this.#address !== end);
  }

  /** The search stops at the end of the screen. If this tab was erasing there, the next one continues (PTS §5.2.4). */
  #programTab(): void {
    const screen = this.#screen;
    if (screen.startsField(this.#address) && !isProtected(screen.attributes[this.#address])) {
      this.#tabErases = false;
      return this.#advance();
    }
    const next = screen.nextInput(this.#address);
    const target = next < this.#address ? 0 : next;
    const nothing = defaultStyle();
    while (this.#tabErases && this.#address !== target && !screen.startsField(this.#address)) {
      screen.putCharacter(this.#address, Ebcdic.Null, nothing);
      this.#advance();
    }
    this.#tabErases &&= target === 0;
    this.#address = target;
  }

  #readAddress(): number {
    const address = decodeAddressIn(this.#screen, this.#input.byte(), this.#input.byte());
    const { positions, rows, columns } = this.#screen;
    if (address >= positions) {
      throw new DataStreamError('address', `Address ${address} is outside the ${rows}x${columns} screen`);
    }
    return address;
  }

  /** Reads the attribute pairs of SFE or MF, and applies them over the given settings. */
  #readAttributePairs(attribute: number, style: Style, extras: FieldExtras): FieldSettings {
    const { dbcs, features } = this.#screen;
    for (let pairs = this.#input.byte(); pairs > 0; pairs--) {
      const type = this.#input.byte();
      const value = this.#input.byte();
      if (type === AttributeType.Field) attribute = value;
      else if (type === AttributeType.InputControl) extras.allowsShifts = dbcs && value === ALLOWS_SHIFTS;
      else if (type === AttributeType.Validation && features.includes('validation'))
        extras.validation = bitsOf(Validation, value);
      else if (type === AttributeType.Outlining && features.includes('outlining'))
        extras.outlining = bitsOf(Outlining, value);
      else setStyle(style, type, value, this.#screen);
    }
    return [attribute, style, extras];
  }
}

/** Throws DataStreamError at the first bad order; what came before it stays on the screen. */
export function applyOrders(screen: Screen, orders: Uint8Array): void {
  new OrderInterpreter(screen, orders).run();
}
