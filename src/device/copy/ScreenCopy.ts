// A screen as it was when a copy was asked for, and the SNA character string that prints it (DFT §9.1).

import { ByteWriter } from '../../base/bytes.ts';
import { PrinterFeature } from '../../protocol/coax/localCopy.ts';
import { halfword } from '../../protocol/coax/tca.ts';
import { CellAttributes } from '../../protocol/datastream/cellAttributes.ts';
import { visibleGraphics } from '../../protocol/datastream/graphics.ts';
import { visibleCellAttributes, visibleText } from '../../protocol/datastream/visible.ts';
import { APL } from '../../protocol/ebcdic/apl.ts';
import type { CodePage } from '../../protocol/ebcdic/CodePage.ts';
import { DBCS_FILLER } from '../../protocol/ebcdic/DbcsSet.ts';
import { Scs, ScsAttribute, ScsValue, encodeSequence, SequenceClass, SET_CODE_PAGE } from '../../protocol/scs/codes.ts';
import { packDots } from '../../protocol/scs/symbols.ts';
import type { Display } from '../Display.ts';

/** What a printer prints for a character that it lacks. */
const SUBSTITUTE = '-';
const MAX_LINE_LENGTH = 255;

export class ScreenCopy {
  readonly columns: number;
  readonly #text: string;
  readonly #attributes: Uint16Array;
  readonly #symbols: ReadonlyMap<number, Uint8Array> | undefined;
  readonly #codePage: CodePage;

  /** The copy keeps only what an operator sees, so non-display fields are blank. */
  constructor({ wholeScreen: screen, settings: { codePage } }: Display) {
    this.#symbols = visibleGraphics(screen)?.symbols;
    this.columns = screen.columns;
    this.#text = visibleText(screen, codePage);
    this.#attributes = visibleCellAttributes(screen);
    this.#codePage = codePage;
  }

  /** Rows that are longer than the printer's line run on to the next. */
  toScs(features: number, lineLength: number): Uint8Array {
    const { characterSet, number } = this.#codePage.info;
    // A double-byte character that begins in the last column is printed whole.
    const overhangs = this.#attributes.some(
      (attributes, at) => attributes & CellAttributes.LeftHalf && (at + 1) % this.columns === 0,
    );
    const width = this.columns + (overhangs ? 1 : 0);
    const output = new ByteWriter()
      .bytes(encodeSequence(SequenceClass.Characters, SET_CODE_PAGE, ...halfword(characterSet), ...halfword(number)))
      .bytes(encodeSequence(SequenceClass.HorizontalFormat, Math.min(width, lineLength, MAX_LINE_LENGTH)));
    for (let start = 0; start < this.#text.length; start += this.columns) this.#row(output, start, features);
    return output.byte(Scs.FormFeed).take();
  }

  #row(output: ByteWriter, start: number, features: number): void {
    const underlinedAt = (at: number): boolean =>
      (features & PrinterFeature.Underline) !== 0 && (this.#attributes[at] & CellAttributes.Underscore) !== 0;
    let end = start + this.columns;
    while (end > start && this.#text[end - 1] === ' ' && !underlinedAt(end - 1)) end--;
    let underlined = false;
    for (let at = start; at <= end; at++) {
      if (underlined !== (at < end && underlinedAt(at))) {
        underlined = !underlined;
        output.bytes([Scs.SetAttribute, ScsAttribute.Highlight, underlined ? ScsValue.Underscore : ScsValue.Default]);
      }
      output.bytes(at < end ? this.#encodeAt(at, features) : [Scs.NewLine]);
    }
  }

  /** Shifts take no position in SCS. */
  #encodeAt(at: number, features: number): ArrayLike<number> {
    const text = this.#text;
    const attributes = this.#attributes[at];
    const dots = features & PrinterFeature.Symbols ? this.#symbols?.get(at) : undefined;
    if (dots) return [...encodeSequence(SequenceClass.Symbol, ...packDots(dots)), ...this.#codePage.encode(SUBSTITUTE)];
    if (attributes & CellAttributes.RightHalf) return at % this.columns === 0 ? this.#encode(' ', features) : [];
    if (!(attributes & CellAttributes.LeftHalf)) return this.#encode(text[at], features);
    const pair = this.#codePage.dbcs?.bytes(text[at] + text[(at + 1) % text.length].replace(DBCS_FILLER, ''));
    return pair ? [Scs.ShiftOut, ...pair, Scs.ShiftIn] : this.#codePage.encode(SUBSTITUTE.repeat(2));
  }

  #encode(character: string, features: number): ArrayLike<number> {
    const own = this.#codePage.byte(character);
    if (own !== undefined) return [own];
    const apl = features & PrinterFeature.Apl ? APL.byte(character) : undefined;
    return apl === undefined ? this.#codePage.encode(SUBSTITUTE) : [Scs.GraphicEscape, apl];
  }
}
