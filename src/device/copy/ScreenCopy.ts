// A screen as it was when a copy was asked for, and the SNA character string that prints it (DFT §9.1).

import { ByteWriter } from '../../bytes/bytes.ts';
import { PrinterFeature } from '../../coax/copy.ts';
import { halfword } from '../../coax/tca.ts';
import { Look, visibleLooks, visibleText } from '../../datastream/picture.ts';
import { APL } from '../../ebcdic/apl.ts';
import type { CodePage } from '../../ebcdic/CodePage.ts';
import { Scs, ScsAttribute, ScsValue, sequence, SequenceClass, SET_CODE_PAGE } from '../../scs/codes.ts';
import type { Display } from '../Display.ts';

/** What a printer prints for a character that it lacks. */
const STAND_IN = '-';
const LONGEST_LINE = 255;

export class ScreenCopy {
  readonly columns: number;
  readonly #text: string;
  readonly #looks: Uint16Array;
  readonly #codePage: CodePage;

  /** It keeps only what an operator sees, so non-display fields are blank. */
  constructor({ screen, settings: { codePage } }: Display) {
    this.columns = screen.columns;
    this.#text = visibleText(screen, codePage);
    this.#looks = visibleLooks(screen);
    this.#codePage = codePage;
  }

  /** Rows that are longer than the printer's line run on to the next. */
  toScs(features: number, lineLength: number): Uint8Array {
    const { characterSet, number } = this.#codePage.info;
    const output = new ByteWriter()
      .bytes(sequence(SequenceClass.Characters, SET_CODE_PAGE, ...halfword(characterSet), ...halfword(number)))
      .bytes(sequence(SequenceClass.HorizontalFormat, Math.min(this.columns, lineLength, LONGEST_LINE)));
    for (let start = 0; start < this.#text.length; start += this.columns) this.#row(output, start, features);
    return output.byte(Scs.FormFeed).take();
  }

  #row(output: ByteWriter, start: number, features: number): void {
    const underlinedAt = (at: number): boolean =>
      (features & PrinterFeature.Underline) !== 0 && (this.#looks[at] & Look.Underscore) !== 0;
    let end = start + this.columns;
    while (end > start && this.#text[end - 1] === ' ' && !underlinedAt(end - 1)) end--;
    let underlined = false;
    for (let at = start; at <= end; at++) {
      if (underlined !== (at < end && underlinedAt(at))) {
        underlined = !underlined;
        output.bytes([Scs.SetAttribute, ScsAttribute.Highlight, underlined ? ScsValue.Underscore : ScsValue.Default]);
      }
      output.bytes(at < end ? this.#encode(this.#text[at], features) : [Scs.NewLine]);
    }
  }

  #encode(character: string, features: number): ArrayLike<number> {
    const own = this.#codePage.byte(character);
    if (own !== undefined) return [own];
    const apl = features & PrinterFeature.Apl ? APL.byte(character) : undefined;
    return apl === undefined ? this.#codePage.encode(STAND_IN) : [Scs.GraphicEscape, apl];
  }
}
