// Lays out a screen as a host application does, and reads the terminal's reply. Rows and columns count from 1.

import { ByteWriter } from '../../base/bytes.ts';
import { asGraphic, decodeAddress, encodeAddress } from '../../protocol/datastream/addresses.ts';
import {
  AID_KEYS,
  AttributeType,
  Color,
  COMMAND_CODES,
  DEFAULT_VALUE,
  FieldBit,
  FieldDisplay,
  Highlight,
  Order,
  Wcc,
  type AidKey,
  type CommandName,
} from '../../protocol/datastream/codes.ts';
import { APL } from '../../protocol/ebcdic/apl.ts';
import { findCodePage } from '../../protocol/ebcdic/lookup.ts';
import type { ScreenSize } from '../../protocol/sna/bind.ts';

/** The demo's own text keeps to characters that Latin code pages share, and input goes back as it came. */
const CODE_PAGE = findCodePage('37');

export interface TextStyle {
  readonly color?: number;
  readonly background?: number;
  readonly highlight?: number;
  readonly bright?: boolean;
  readonly characterSet?: number;
  readonly outlining?: number;
  readonly validation?: number;
}

export interface InputOptions extends Pick<TextStyle, 'outlining' | 'validation'> {
  readonly length: number;
  readonly value?: string;
  readonly hidden?: boolean;
  readonly numeric?: boolean;
  /** Draws the field in red. */
  readonly invalid?: boolean;
}

export interface Reply {
  readonly key: AidKey | undefined;
  /** The text of each input field, by the field's name, without blanks at either end. */
  readonly values: Readonly<Record<string, string>>;
}

const SKIP = FieldBit.Protected | FieldBit.Numeric;

/** A character that the code page lacks is taken from the APL set. */
function encode(text: string): number[] {
  return [...text].flatMap((character) => CODE_PAGE.byte(character) ?? [Order.GraphicEscape, ...APL.encode(character)]);
}

export class Panel {
  readonly size: ScreenSize;
  alarm = false;
  readonly #orders = new ByteWriter();
  readonly #inputs = new Map<number, string>();
  #cursor: number | undefined;

  constructor(size: ScreenSize) {
    this.size = size;
  }

  /** Adds a protected field, whose attribute takes the position before `column`. */
  text(row: number, column: number, content: string | readonly number[], style: TextStyle = {}): this {
    const bytes = typeof content === 'string' ? encode(content) : content;
    const marked = style.background !== undefined || style.highlight !== undefined || style.outlining !== undefined;
    this.#field(row, column, SKIP | (style.bright ? FieldDisplay.Intensified : 0), style);
    this.#orders.bytes(bytes);
    if (marked) this.#orders.bytes([Order.StartField, asGraphic(SKIP)]);
    return this;
  }

  centered(row: number, text: string, style?: TextStyle): this {
    return this.text(row, Math.trunc((this.size.columns - text.length) / 2) + 1, text, style);
  }

  /** Adds an input field. The cursor starts in the first one, or in the one that is invalid. */
  input(
    name: string,
    row: number,
    column: number,
    { length, value = '', hidden, numeric, invalid, outlining, validation }: InputOptions,
  ): this {
    // A field that is already modified would pass for one with an entry.
    const bits =
      (validation ? 0 : FieldBit.Modified) | (hidden ? FieldDisplay.Hidden : 0) | (numeric ? FieldBit.Numeric : 0);
    const address = this.#address(row, column);
    const highlight = outlining ? undefined : Highlight.Underscore;
    this.#field(row, column, bits, { color: invalid ? Color.Red : Color.Green, highlight, outlining, validation });
    this.#orders.bytes(encode(value.slice(0, length)));
    this.#field(row, column + length + 1, SKIP, {});
    this.#inputs.set(address, name);
    if (invalid || this.#cursor === undefined) this.#cursor = address;
    return this;
  }

  /** The record that replaces the screen with this panel. */
  toRecord(): Uint8Array {
    this.#moveTo(this.#cursor ?? 0);
    this.#orders.byte(Order.InsertCursor);
    return this.#toCommand('EraseWriteAlternate');
  }

  /** The record that writes this panel over the screen, and keeps what has been typed. */
  toUpdate(): Uint8Array {
    return this.#toCommand('Write');
  }

  /** Parses an inbound record. Malformed bytes cause no error. */
  read(record: Uint8Array): Reply {
    const key = (Object.keys(AID_KEYS) as AidKey[]).find((name) => AID_KEYS[name] === record[0]);
    const values = Object.fromEntries([...this.#inputs.values()].map((name) => [name, '']));
    for (let at = record.indexOf(Order.SetBufferAddress, 3); at >= 0;) {
      const next = record.indexOf(Order.SetBufferAddress, at + 3);
      const name = this.#inputs.get(decodeAddress(record[at + 1], record[at + 2]));
      if (name) values[name] = CODE_PAGE.decode(record.subarray(at + 3, next < 0 ? undefined : next)).trim();
      at = next;
    }
    return { key, values };
  }

  #toCommand(command: CommandName): Uint8Array {
    const wcc = asGraphic(Wcc.RestoreKeyboard | (this.alarm ? Wcc.Alarm : 0));
    return new ByteWriter().byte(COMMAND_CODES[command][0]).byte(wcc).bytes(this.#orders.take()).take();
  }

  #address(row: number, column: number): number {
    return (row - 1) * this.size.columns + column - 1;
  }

  #moveTo(address: number): void {
    this.#orders.byte(Order.SetBufferAddress).bytes(encodeAddress(address, this.size.rows * this.size.columns));
  }

  #field(row: number, column: number, bits: number, style: TextStyle): void {
    const { color, highlight, background, characterSet, outlining, validation } = style;
    const pairs = [
      [AttributeType.Field, asGraphic(bits)],
      [AttributeType.Foreground, color ?? Color.Turquoise],
      [AttributeType.Highlight, highlight ?? DEFAULT_VALUE],
      [AttributeType.Background, background ?? DEFAULT_VALUE],
      [AttributeType.CharacterSet, characterSet ?? DEFAULT_VALUE],
      [AttributeType.Validation, validation ?? DEFAULT_VALUE],
      [AttributeType.Outlining, outlining ?? DEFAULT_VALUE],
    ].filter(([, value]) => value !== DEFAULT_VALUE);
    this.#moveTo(this.#address(row, column) - 1);
    this.#orders.bytes([Order.StartFieldExtended, pairs.length, ...pairs.flat()]);
  }
}
