// What a printer has printed, as text: \n ends a line, \f a page, and UNDERLINE follows each underlined character.
// A double-byte character has two UTF-16 units, as it has two columns. Transparent data (transparent.ts) takes no
// column. On a line that has some, the text keeps its order, so \r begins each further pass over that line.

import { DBCS_FILLER } from '../ebcdic/DbcsSet.ts';
import { Rejection, Sense } from '../sna/codes.ts';
import { SYMBOL_DOTS } from './symbols.ts';
import { embedTransparent, hasTransparent, TRANSPARENT_RUN } from './transparent.ts';

/** A private use character. The one user-defined DBCS character with this code is printed as a geta mark (〓). */
export const UNDERLINE = '\ue000';

/** A few bytes of controls can ask for hundreds of lines, so what one record prints has a limit of its own. */
const MAX_RECORD_CHARACTERS = 4_000_000;

/** Returns printed text without underline marks and trailing spaces, so with one UTF-16 unit for each column. */
export const columnText = (printed: string): string =>
  printed
    .replaceAll(UNDERLINE, '')
    .replace(SYMBOL_DOTS, '')
    .replace(/(?<! ) +$/gm, '');

export const plainText = (printed: string): string =>
  columnText(withoutTransparent(printed)).replaceAll(DBCS_FILLER, '');

const isSecondHalf = (cell = ''): boolean => /^[\udc00-\udfff\uffff]/.test(cell);

/** Returns a line with its passes printed over each other. */
function mergePasses(line: string): string {
  const paper = new Paper();
  for (const pass of line.split('\r')) {
    const cells = pass.replace(SYMBOL_DOTS, '').match(/[^\ue000]\ue000?/g) ?? [];
    cells.forEach((cell, at) => {
      const secondHalf = isSecondHalf(cells[at + 1]) ? cells[at + 1] : '';
      if (!isSecondHalf(cell))
        paper.put(at + 1, cell[0] + secondHalf.slice(0, 1), (cell + secondHalf).includes(UNDERLINE));
    });
  }
  return paper.line;
}

/** Returns what the job would have printed if it had no transparent data. */
export function withoutTransparent(printed: string): string {
  if (!hasTransparent(printed) && !printed.includes('\r')) return printed;
  return printed
    .replace(TRANSPARENT_RUN, '')
    .replace(/(?<! ) +\f/g, '\f')
    .replace(/[^\n\f]+/g, (line) => (line.includes('\r') ? mergePasses(line) : line));
}

export class Paper {
  /** A programmed symbol to print in place of the next character. */
  nextSymbol: string | undefined;
  #cells: string[] = [];
  #finished = '';
  #isLineBlank = true;
  /** How many of the cells are in the finished text. It is undefined until the line has transparent data. */
  #finishedCells: number | undefined;

  /** The part of the line under the print head that is not yet finished. */
  get line(): string {
    return Array.from(this.#cells.slice(this.#finishedCells), (cell = ' ') => cell).join('');
  }

  /** Whether the line under the print head has no text. */
  get isLineBlank(): boolean {
    return this.#isLineBlank;
  }

  /** Prints at `column`, from 1. A space erases nothing, and an underscore underlines the character it overprints. */
  put(column: number, character: string, underlined = false): void {
    if (character === '' || (character === ' ' && !underlined)) return;
    if (this.#finishedCells !== undefined) this.#returnIfPast(column);
    this.#isLineBlank = false;
    const cells = this.#cells;
    if (this.nextSymbol) {
      cells[column - 1] = this.nextSymbol;
      this.nextSymbol = undefined;
      return;
    }
    if (character !== '_' && character !== ' ') {
      // Overprinting half of a double-byte character erases the other half.
      if (isSecondHalf(cells[column - 1])) cells[column - 2] = ' ';
      if (isSecondHalf(cells[column - 1 + character.length])) cells[column - 1 + character.length] = ' ';
    }
    for (let at = 0; at < character.length; at++) {
      this.#putCell(column + at, character[at] === UNDERLINE ? '〓' : character[at], underlined);
    }
  }

  #putCell(column: number, character: string, underlined: boolean): void {
    const before = this.#cells[column - 1] ?? ' ';
    const layers = [before[0], character];
    const letter = layers.findLast((one) => one !== ' ' && one !== '_');
    const underscore = layers.includes('_');
    const marked = underlined || before.endsWith(UNDERLINE) || (underscore && letter !== undefined);
    const unit = letter ?? (underscore ? '_' : ' ');
    // Nothing may come between the halves of a surrogate pair.
    this.#cells[column - 1] = unit + (marked && !/[\ud800-\udbff]/.test(unit) ? UNDERLINE : '');
  }

  /** Finishes the text so far, and adds the bytes after it, with the print head at `column`. */
  putTransparent(column: number, bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.#returnIfPast(column);
    this.#cells.length = column - 1;
    this.#finish(this.line + embedTransparent(bytes));
    this.#finishedCells = this.#cells.length;
  }

  /** Begins another pass over the line, if this one has gone past `column`. */
  #returnIfPast(column: number): void {
    if (column > this.#cells.length) return;
    this.#finish(`${this.line}\r`);
    this.#cells = [];
    this.#finishedCells = 0;
  }

  /** Throws a Rejection past MAX_RECORD_CHARACTERS. */
  #finish(text: string): void {
    if (this.#finished.length > MAX_RECORD_CHARACTERS) {
      throw new Rejection(Sense.InsufficientResource, `A record prints more than ${MAX_RECORD_CHARACTERS} characters`);
    }
    this.#finished += text;
  }

  #beginLine(): void {
    this.#cells = [];
    this.#isLineBlank = true;
    this.#finishedCells = undefined;
  }

  lineFeed(): void {
    this.#finish(`${this.line}\n`);
    this.#beginLine();
  }

  /** Feeds a line, unless the current one is blank. So nothing is added to a job of transparent data alone. */
  finishLine(): void {
    if (this.#isLineBlank) this.#beginLine();
    else this.lineFeed();
  }

  formFeed(): void {
    this.finishLine();
    this.#finished += '\f';
  }

  /** Returns what has been finished since the last call. */
  take(): string {
    const finished = this.#finished;
    this.#finished = '';
    return finished;
  }
}
