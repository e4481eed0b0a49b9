// Pastes text into the input fields. Pasting only moves down the screen, so it cannot overwrite its own text.

import { Ebcdic } from '../ebcdic/codes.ts';
import { canEnter, enterCharacter, isSingleByte, skipAttributes, type EditError, type EditModes } from './editing.ts';
import {
  cellsOf,
  EAST_ASIAN,
  expandTabs,
  fullWidth,
  isIndented,
  normalizedText,
  plainSpelling,
  tableText,
  wrapLine,
} from './pasteText.ts';
import { eraseRectangle } from './deletion.ts';
import { isHidden, isProtected, NO_FIELD } from './CellBuffer.ts';
import type { Screen } from './Screen.ts';

/** How many characters were left out, for each reason. */
export interface PasteResult {
  /** There was no room for them. */
  unfitted: number;
  /** The code page lacks them. */
  foreign: number;
  /** Numeric lock refused them, or the field does not take their size (single-byte or double-byte). */
  disallowed: number;
  /** The characters that the code page lacks. It is empty if any of the text went into a non-display field. */
  readonly examples: Set<string>;
  /** The addresses of the non-display fields that text went into. */
  readonly hiddenFields: Set<number>;
  /** The end of the text, if the screen ended before it. It is not kept if any text went into a non-display field. */
  rest?: string;
}

/** Rows and columns count from 0, and the edges are included. */
export interface Rectangle {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

/** How far text may run: to the end of its field, through the fields of its row, or on down the screen. */
type Extent = 'field' | 'row' | 'screen';

/** A field of this length, with none after it in its row, is a line of an editor. */
const EDITOR_LINE = 60;

/** The most positions that one character takes: a double-byte character between two shifts. */
const LONGEST_ENTRY = 4;

const countNonBlank = (characters: readonly string[]): number => characters.filter((one) => /\S/.test(one)).length;

class Paster {
  readonly result: PasteResult = {
    unfitted: 0,
    foreign: 0,
    disallowed: 0,
    examples: new Set(),
    hiddenFields: new Set(),
  };
  readonly #screen: Screen;
  readonly #modes: EditModes;
  /** 1 for each position that takes input. */
  readonly #isInput: Uint8Array;
  readonly #margin: number;
  /** Where the next character goes. Past the last position there is no more room: it never wraps. */
  #at: number;
  /** The row that was last written in, or moved to. */
  #row: number;

  constructor(screen: Screen, modes: EditModes, area: Rectangle | undefined) {
    this.#screen = screen;
    this.#modes = modes;
    let attribute = screen.attributeAt(0);
    this.#isInput = screen.attributes.subarray(0, screen.positions).map((own, at) => {
      attribute = own || attribute;
      return own === 0 && !isProtected(attribute) && (!area || this.#isIn(area, at)) ? 1 : 0;
    });
    this.#at = this.#nextInput(area ? 0 : screen.cursor, 0);
    this.#margin = this.#at % screen.columns;
    this.#row = this.#rowOf(this.#at);
  }

  run(text: string): void {
    if (this.#isTable(text)) this.#table(cellsOf(text));
    else this.#lines(text.split('\n'));
    if (this.result.hiddenFields.size === 0) return;
    this.result.examples.clear();
    delete this.result.rest;
  }

  #isTable(text: string): boolean {
    const screen = this.#screen;
    if (!text.includes('\t') || screen.fieldAt(0) === NO_FIELD || isIndented(text)) return false;
    const end = this.#fieldEnd();
    const length = end - this.#isInput.lastIndexOf(0, this.#at) - 1;
    return length < EDITOR_LINE || this.#rowOf(this.#nextInput(end, 0)) === this.#row;
  }

  #table(rows: readonly (readonly string[])[]): void {
    for (const [index, cells] of rows.entries()) {
      if (index > 0) this.#moveTo(this.#nextRow);
      if (this.#isFull) return this.#leave(tableText(rows.slice(index)), rows.slice(index).flat().join(''));
      this.#cells(cells, rows.length > 1 ? 'row' : 'screen');
    }
  }

  #lines(lines: readonly string[]): void {
    const extent = lines.length > 1 || this.#modes.pasteWrap ? 'row' : 'screen';
    const left = lines.toReversed();
    for (let isFirst = true; left.length > 0; isFirst = false) {
      if (!isFirst) this.#moveTo(this.#nextRow);
      if (this.#isFull) return this.#leave(left.toReversed().join('\n'));
      const [first, rest] = this.#wrap(expandTabs(left.pop() as string));
      if (rest) left.push(rest);
      this.#text(first, extent);
    }
  }

  /** A line is never wrapped into a non-display field, or out of one. */
  #wrap(line: string): [first: string, rest: string] {
    const screen = this.#screen;
    const isSecret = [this.#at, this.#nextRow].some((at) => at < screen.positions && isHidden(screen.attributeAt(at)));
    if (!this.#modes.pasteWrap || isSecret) return [line, ''];
    return wrapLine(line, Math.min(this.#fieldEnd(), (this.#row + 1) * screen.columns) - this.#at);
  }

  #leave(rest: string, characters = rest): void {
    this.result.unfitted += countNonBlank([...characters]);
    if (rest.trim() !== '') this.result.rest = rest;
  }

  get #nextRow(): number {
    return this.#nextInput((this.#row + 1) * this.#screen.columns, this.#margin);
  }

  get #isFull(): boolean {
    return this.#at >= this.#screen.positions;
  }

  #isIn({ top, left, bottom, right }: Rectangle, address: number): boolean {
    const row = this.#rowOf(address);
    const column = address % this.#screen.columns;
    return row >= top && row <= bottom && column >= left && column <= right;
  }

  /** Pastes a table's row, one cell to a field. A lone row fills any form; of several, each keeps to its screen row. */
  #cells(cells: readonly string[], extent: Extent): void {
    let lost = false;
    cells.forEach((cell, index) => {
      if (index > 0 && !lost) {
        // After a cell that filled its field, `#at` is on the next attribute, so no field is skipped.
        const next = this.#nextInput(this.#fieldEnd(), 0);
        lost = extent === 'row' && this.#rowOf(next) !== this.#row;
        if (!lost) this.#moveTo(next);
      }
      if (lost) this.result.unfitted += countNonBlank([...cell]);
      else if (cell !== '') this.#cell(cell);
    });
  }

  /** Pastes a table's cell, which replaces what its field held. */
  #cell(text: string): void {
    const screen = this.#screen;
    if (this.#isInput[this.#at] && !this.#modes.insert) {
      const length = Math.min(this.#fieldEnd() - this.#at, screen.columns - (this.#at % screen.columns));
      eraseRectangle(screen, this.#at, this.#at + length - 1);
    }
    this.#text(text, 'field');
  }

  #text(text: string, extent: Extent): void {
    const { codePage } = this.#modes;
    // Double-byte quotes and dashes belong in East Asian text, and only there.
    const keeps = EAST_ASIAN.test(text) ? canEnter : isSingleByte;
    const characters = [...text].flatMap((character) => {
      if (keeps(codePage, character)) return [character];
      const plain = [...plainSpelling(character)];
      return plain.every((one) => canEnter(codePage, one)) ? plain : [character];
    });
    for (let done = 0; done < characters.length; done++) {
      if (!this.#place(characters[done], extent)) {
        if (extent === 'screen') this.#leave(characters.slice(done).join(''));
        else this.result.unfitted += countNonBlank(characters.slice(done));
        return;
      }
    }
  }

  /** What is left of a field may be too little for a double-byte character, which then goes in the next. */
  #place(character: string, extent: Extent): boolean {
    while (this.#findRoom(extent)) {
      if (this.#put(character)) return true;
      if (this.#modes.insert) break;
      this.#at = this.#fieldEnd();
    }
    return false;
  }

  #findRoom(extent: Extent): boolean {
    if (this.#isInput[this.#at]) return true;
    const screen = this.#screen;
    if (extent === 'field' || this.#at >= screen.positions) return false;
    const next = this.#nextInput(this.#at, this.#margin);
    if (next === screen.positions || (extent === 'row' && this.#rowOf(next) !== this.#row)) return false;
    // Never cross between a visible and a non-display field: the end of a password must not show, nor a name's hide.
    if (isHidden(screen.attributeAt(this.#at - 1)) !== isHidden(screen.attributeAt(next))) return false;
    this.#at = next;
    return true;
  }

  /** A character that cannot be entered leaves a blank, so that the others keep their columns. */
  #put(character: string): boolean {
    const { result } = this;
    let error = this.#enter(character);
    if (error === 'double-byte-only' || error === 'single-byte-only') {
      const other = error === 'double-byte-only' ? fullWidth(character) : plainSpelling(character);
      if (canEnter(this.#modes.codePage, other)) error = this.#enter(other);
    }
    if (error === undefined || error === 'overflow' || error === 'protected') return error === undefined;
    if (!/[\p{M} ]/u.test(character) && !this.#put(' ')) return false;
    if (error !== 'not-in-code-page') result.disallowed++;
    else {
      result.foreign++;
      result.examples.add(character);
    }
    return true;
  }

  #enter(character: string): EditError | undefined {
    const screen = this.#screen;
    const at = this.#at;
    if (screen.dbcs && this.#isInput[0] && at + LONGEST_ENTRY > screen.positions) return 'overflow';
    const modes = /^\s$/.test(character) ? { ...this.#modes, numericLock: false } : this.#modes;
    const field = screen.fieldAt(at);
    const cursor = screen.cursor;
    if (isHidden(screen.attributes[field] ?? 0)) this.result.hiddenFields.add(field);
    screen.cursor = at;
    const error = enterCharacter(screen, character, modes);
    if (error) {
      screen.cursor = cursor;
      return error;
    }
    const wrapped = screen.cursor < at - LONGEST_ENTRY;
    this.#at = wrapped ? screen.positions : screen.cursor;
    this.#row = this.#rowOf(screen.codes[this.#at] === Ebcdic.ShiftIn ? this.#at : this.#at - 1);
    skipAttributes(screen);
    return undefined;
  }

  #moveTo(address: number): void {
    this.#at = address;
    this.#row = this.#rowOf(address);
    if (this.#isInput[address]) this.#screen.cursor = address;
  }

  #fieldEnd(): number {
    const end = this.#isInput.indexOf(0, this.#at);
    return end < 0 ? this.#isInput.length : end;
  }

  #nextInput(from: number, margin: number): number {
    const { positions, columns } = this.#screen;
    for (let at = from; at < positions; at++) if (this.#isInput[at] && at % columns >= margin) return at;
    return positions;
  }

  #rowOf(address: number): number {
    return Math.trunc(address / this.#screen.columns);
  }
}

/** With `area`, the text replaces the input in that rectangle and stays inside it. */
export function paste(screen: Screen, text: string, modes: EditModes, area?: Rectangle): PasteResult {
  if (area) eraseRectangle(screen, screen.addressOf(area.top, area.left), screen.addressOf(area.bottom, area.right));
  const paster = new Paster(screen, area ? { ...modes, insert: false } : modes, area);
  paster.run(normalizedText(text));
  return paster.result;
}
