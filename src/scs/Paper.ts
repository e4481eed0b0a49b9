// What a printer has printed, as text: \n ends a line, \f a page, and UNDERLINE follows each underlined character.

import { Rejection, Sense } from '../sna/codes.ts';

/** Private use, so that it is no character of any code page. */
export const UNDERLINE = '\ue000';

/** A few bytes of controls can ask for hundreds of lines, so what one record prints has a limit of its own. */
export const MAX_RECORD_CHARACTERS = 4_000_000;

export const plainText = (printed: string): string => printed.replaceAll(UNDERLINE, '').replace(/(?<! ) +$/gm, '');

export class Paper {
  #cells: string[] = [];
  #finished = '';

  /** The line under the print head, which may still be struck over. */
  get line(): string {
    return Array.from(this.#cells, (cell = ' ') => cell).join('');
  }

  /** `column` counts from 1. A space erases nothing, and an underscore underlines what it meets. */
  strike(column: number, character: string, underlined = false): void {
    const before = this.#cells[column - 1] ?? ' ';
    if (character === ' ' && !underlined) return;
    const struck = [before[0], character];
    const letter = struck.findLast((one) => one !== ' ' && one !== '_');
    const underscore = struck.includes('_');
    const marked = underlined || before.endsWith(UNDERLINE) || (underscore && letter !== undefined);
    this.#cells[column - 1] = (letter ?? (underscore ? '_' : ' ')) + (marked ? UNDERLINE : '');
  }

  /** Throws a Rejection past MAX_RECORD_CHARACTERS. */
  feed(): void {
    if (this.#finished.length > MAX_RECORD_CHARACTERS) {
      throw new Rejection(Sense.InsufficientResource, `A record prints more than ${MAX_RECORD_CHARACTERS} characters`);
    }
    this.#finished += `${this.line}\n`;
    this.#cells = [];
  }

  /** Feeds unless the line is blank. */
  finishLine(): void {
    if (this.#cells.length > 0) this.feed();
  }

  eject(): void {
    this.finishLine();
    this.#finished += '\f';
  }

  /** The lines that have been finished since the last call. */
  take(): string {
    const finished = this.#finished;
    this.#finished = '';
    return finished;
  }
}
