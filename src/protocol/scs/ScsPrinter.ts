// Prints an SNA character string (SCS), however it is split into records.

import { ByteWriter, hex, NO_BYTES } from '../../base/bytes.ts';
import { APL } from '../ebcdic/apl.ts';
import { Ebcdic } from '../ebcdic/codes.ts';
import { CODE_PAGES } from '../ebcdic/catalog.ts';
import type { CodePage } from '../ebcdic/CodePage.ts';
import { findCodePage } from '../ebcdic/lookup.ts';
import { asTwoUnits, isGraphicPair, UNASSIGNED } from '../ebcdic/DbcsSet.ts';
import { Rejection, Sense } from '../sna/codes.ts';
import { Carriage } from './Carriage.ts';
import {
  CHANNELS,
  isTransparentControl,
  ScsMove,
  Scs,
  ScsAttribute,
  ScsValue,
  SequenceClass,
  SET_CODE_PAGE,
} from './codes.ts';
import type { Paper } from './Paper.ts';
import { embedSymbol } from './symbols.ts';

/**
 * Returns the length of the character or control at `at`, or NaN if its length byte has not arrived yet.
 * Transparent data is not counted.
 */
function lengthAt(data: Uint8Array, at: number): number {
  switch (data[at]) {
    case Scs.GraphicEscape:
    case Scs.VerticalChannelSelect:
    case Scs.Transparent:
    case Scs.AsciiTransparent:
      return 2;
    case Scs.SetAttribute:
    case Scs.Position:
      return 3;
    case Scs.Sequence:
      return 2 + Math.max(1, data[at + 2]);
    default:
      return 1;
  }
}

/** Returns the code page that the parameters of a Characters sequence select, if it is a known one. */
export function decodeCodePage(parameters: Uint8Array): CodePage | undefined {
  const number = parameters[0] === SET_CODE_PAGE ? parameters[3] * 256 + parameters[4] : NaN;
  return CODE_PAGES.some((page) => page.number === number) ? findCodePage(String(number)) : undefined;
}

export class ScsPrinter {
  readonly #paper: Paper;
  readonly #carriage: Carriage;
  readonly #warn: (warning: string) => void;
  #codePage: CodePage;
  #underlined = false;
  #characterSet: number = ScsValue.Default;
  #shifted = false;
  /** The start of a control whose end is in the next record. */
  #unfinished = NO_BYTES;
  /** How many bytes of transparent data are still to come. */
  #transparentLeft = 0;
  #fault: string | undefined;

  /** `warn` is told what was printed with a substitute, which is not an error. */
  constructor(paper: Paper, codePage: CodePage, warn: (warning: string) => void = () => undefined) {
    this.#warn = warn;
    this.#paper = paper;
    this.#carriage = new Carriage(paper);
    this.#codePage = codePage;
  }

  /** Whether the last record ended within a control or its transparent data. */
  get expectsMore(): boolean {
    return this.#unfinished.length > 0 || this.#transparentLeft > 0;
  }

  /** Throws a Rejection for a bad parameter, but only after printing the whole record with a default in its place. */
  print(record: Uint8Array): void {
    const data = new ByteWriter().bytes(this.#unfinished).bytes(record).take();
    this.#unfinished = NO_BYTES;
    this.#fault = undefined;
    let at = this.#passThrough(data, 0);
    while (at < data.length) {
      let length = this.#startsPair(data[at]) ? 2 : lengthAt(data, at);
      if (Number.isNaN(length) || at + length > data.length) break;
      if (length === 1) this.#single(data[at]);
      else if (data[at] >= Ebcdic.Space) length = this.#pair(data[at], data[at + 1]);
      else this.#withOperands(data[at], data.subarray(at + 1, at + length));
      at = this.#passThrough(data, at + length);
    }
    this.#unfinished = data.slice(at);
    if (this.#fault) throw new Rejection(Sense.ParameterError, this.#fault);
  }

  /** Throws a Rejection if the job ends within a control. */
  endJob(): void {
    const cut = this.expectsMore;
    this.#carriage.endJob();
    this.#transparentLeft = 0;
    this.#unfinished = NO_BYTES;
    this.#shifted = false;
    if (cut) throw new Rejection(Sense.ParameterError, 'The job ends in the middle of a control');
  }

  /** Passes on as much of the awaited transparent data as has come, and returns where it ends. */
  #passThrough(data: Uint8Array, at: number): number {
    if (this.#transparentLeft === 0) return at;
    const bytes = data.subarray(at, at + this.#transparentLeft);
    this.#transparentLeft -= bytes.length;
    this.#carriage.passThrough(bytes);
    return at + bytes.length;
  }

  #startsPair(code: number): boolean {
    const paired = this.#shifted || this.#characterSet === ScsValue.DoubleByte;
    return paired && code >= Ebcdic.Space && this.#codePage.dbcs !== undefined;
  }

  /** Prints a double-byte character. Returns the bytes used: 1 if the second is a control, which is still obeyed. */
  #pair(first: number, second: number): number {
    this.#require(isGraphicPair(first, second), 'A double-byte character is incomplete or out of range');
    const character = this.#codePage.dbcs?.character(first, second) ?? UNASSIGNED;
    this.#carriage.print(asTwoUnits(character), this.#underlined);
    return second < Ebcdic.Space ? 1 : 2;
  }

  #character(code: number, codePage: CodePage): void {
    this.#carriage.print(codePage.character(code) ?? ' ', this.#underlined);
  }

  /** Handles a one-byte character or control. An unknown control prints as a space. */
  #single(code: number): void {
    const carriage = this.#carriage;
    switch (code) {
      case Scs.NewLine:
      case Scs.RequiredNewLine:
      case Scs.RecordSeparator:
        return carriage.newLine();
      case Scs.FormFeed:
      case Scs.RequiredFormFeed:
        return carriage.formFeed();
      case Scs.CarriageReturn:
        return carriage.carriageReturn();
      case Scs.LineFeed:
        return carriage.lineFeed();
      case Scs.Backspace:
        return carriage.backspace();
      case Scs.HorizontalTab:
        return carriage.horizontalTab();
      case Scs.VerticalTab:
        return carriage.verticalTab();
      case Scs.ShiftOut:
      case Scs.ShiftIn:
        this.#shifted = code === Scs.ShiftOut;
        return this.#codePage.dbcs ? undefined : carriage.print(' ', this.#underlined);
      case Scs.Bell:
      case Scs.EnablePresentation:
      case Scs.InhibitPresentation:
        return;
      default:
        if (code !== Scs.Null && code < Ebcdic.Space)
          this.#warn(`The unknown control ${hex(code)} was printed as a space`);
        return this.#character(code, this.#characterSet === ScsValue.Apl ? APL : this.#codePage);
    }
  }

  #withOperands(code: number, operands: Uint8Array): void {
    const [first, second] = operands;
    if (code === Scs.GraphicEscape) this.#character(first, APL);
    else if (isTransparentControl(code)) this.#transparentLeft = first;
    else if (code === Scs.SetAttribute) this.#setAttribute(first, second);
    else if (code === Scs.Position) this.#position(first, second);
    else if (code === Scs.Sequence) {
      this.#require(second > 0, `Control 2B${hex(first)} has a count of zero`);
      this.#sequence(first, operands.subarray(2));
    } else {
      this.#require(CHANNELS.includes(first), `Vertical Channel Select names no channel: ${hex(first)}`);
      this.#carriage.selectChannel(CHANNELS.indexOf(first) + 1);
    }
  }

  #setAttribute(type: number, value: number): void {
    const all = type === ScsAttribute.All;
    if (all || type === ScsAttribute.Highlight) this.#underlined = !all && value === ScsValue.Underscore;
    if (all || type === ScsAttribute.CharacterSet) this.#characterSet = all ? ScsValue.Default : value;
  }

  #position(move: number, amount: number): void {
    const carriage = this.#carriage;
    if (move === ScsMove.ToColumn) carriage.column = Math.max(1, amount);
    else if (move === ScsMove.Right) carriage.column += amount;
    else if (move === ScsMove.ToLine) carriage.toLine(Math.max(1, amount));
    else if (move === ScsMove.Down) carriage.toLine(carriage.line + amount);
    else this.#require(false, `Presentation Position has the unknown function ${hex(move)}`);
  }

  /** Ignores the classes that choose fonts and densities, because type is sized to fit the page. */
  #sequence(kind: number, parameters: Uint8Array): void {
    if (kind === SequenceClass.HorizontalFormat) {
      const valid = this.#carriage.setHorizontalFormat(parameters);
      this.#require(valid, 'Set Horizontal Format has a margin or tab stop outside the line');
    } else if (kind === SequenceClass.VerticalFormat) {
      const valid = this.#carriage.setVerticalFormat(parameters);
      this.#require(valid, 'Set Vertical Format has a margin or tab stop outside the page');
    } else if (kind === SequenceClass.Characters) {
      const chosen = decodeCodePage(parameters);
      if (chosen && chosen.info.number !== this.#codePage.sbcsNumber) this.#codePage = chosen;
    } else if (kind === SequenceClass.Symbol) this.#paper.nextSymbol = embedSymbol(parameters);
  }

  #require(condition: boolean, fault: string): void {
    if (!condition) this.#fault ??= fault;
  }
}
