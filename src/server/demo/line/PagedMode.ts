// The TIP's interactive mode, which puts a line-by-line application on a 3270 screen (CDC §13.1).

import { ByteWriter } from '../../../base/bytes.ts';
import { asGraphic, decodeAddress, encodeAddress } from '../../../protocol/datastream/addresses.ts';
import { Aid, COMMAND_CODES, FieldBit, FieldDisplay, Order, Wcc } from '../../../protocol/datastream/codes.ts';
import { findCodePage } from '../../../protocol/ebcdic/lookup.ts';
import { STANDARD_SIZE } from '../../../protocol/sna/bind.ts';
import type { DeskOutput, LineDesk } from '../LineDesk.ts';
import { applyCommand, DEFAULT_PAGE_SETTINGS } from './pageSettings.ts';

const CODE_PAGE = findCodePage('37');
const { rows: ROWS, columns: COLUMNS } = STANDARD_SIZE;
const POSITIONS = ROWS * COLUMNS;

const PAGE_WAIT = 'OVER..';
const HINTS = [
  `At ${PAGE_WAIT}, Enter or Clear goes on. PA1 breaks off the output, and PA2 leaves.`,
  '%PW=40 folds lines, %PL=12 shortens pages, %PG=N ends paging, %CT=! changes the %.',
];

/** The AID, the cursor's address, and the Set Buffer Address order of the one field. */
const INPUT_START = 6;

export class PagedMode {
  readonly #desk: LineDesk;
  #settings = DEFAULT_PAGE_SETTINGS;
  /** The rows on the screen, and those that have yet to be shown. */
  #shown: string[] = [];
  #waiting: string[] = [];
  #prompt = '';
  #isSecret = false;

  constructor(desk: LineDesk) {
    this.#desk = desk;
    this.#add(desk.greet(...HINTS));
  }

  /** Returns the next screen, or undefined when the operator leaves. PA1 and PA2 are the two user breaks. */
  answer(record: Uint8Array): Uint8Array | undefined {
    const [aid] = record;
    if (aid === Aid.PA2) return undefined;
    if (aid === Aid.Clear) this.#shown = [];
    else if (aid === Aid.PA1) {
      this.#waiting = [];
      this.#add(this.#desk.interrupt());
    } else if (!this.#takeLine(record)) return undefined;
    return this.nextPage();
  }

  /** Shows as much as a page holds. Output begins again at the top once it has reached the bottom. */
  nextPage(): Uint8Array {
    const { pageLength, isPaging } = this.#settings;
    const room = Math.min(pageLength, ROWS) - 1;
    const page = this.#waiting.splice(0, isPaging ? room : Infinity);
    this.#shown = (this.#shown.length + page.length < ROWS ? [...this.#shown, ...page] : page).slice(1 - ROWS);
    return this.draw();
  }

  /** All is protected but the field after the prompt, which runs to the end of the screen. */
  draw(): Uint8Array {
    const isWaiting = this.#waiting.length > 0;
    const output = new ByteWriter().byte(COMMAND_CODES.EraseWrite[0]).byte(asGraphic(Wcc.RestoreKeyboard));
    const moveTo = (address: number): ByteWriter =>
      output.byte(Order.SetBufferAddress).bytes(encodeAddress(address, POSITIONS));
    this.#shown.forEach((text, row) => moveTo(row * COLUMNS).bytes(CODE_PAGE.encode(text)));
    moveTo((isWaiting ? ROWS - 1 : this.#shown.length) * COLUMNS);
    output.bytes(CODE_PAGE.encode(isWaiting ? PAGE_WAIT : this.#prompt.trimEnd()));
    output.byte(Order.StartField).byte(asGraphic(this.#isSecret ? FieldDisplay.Hidden : 0));
    output.byte(Order.InsertCursor);
    return moveTo(POSITIONS - 1)
      .byte(Order.StartField)
      .byte(asGraphic(FieldBit.Protected))
      .take();
  }

  /** Returns false if the line ends the desk. At a page wait, an empty line only asks for the next page. */
  #takeLine(record: Uint8Array): boolean {
    const line = CODE_PAGE.decode(record.subarray(INPUT_START)).trim();
    const wasWaiting = this.#waiting.length > 0;
    if (wasWaiting && line === '') return true;
    const echo = this.#prompt + (this.#isSecret ? '' : line);
    if (wasWaiting) this.#waiting.push(...this.#fold(echo));
    else this.#echo(echo, Math.trunc(decodeAddress(record[1], record[2]) / COLUMNS));
    const { controlCharacter } = this.#settings;
    if (line.startsWith(controlCharacter) && !this.#isSecret) {
      const changed = applyCommand(this.#settings, line.slice(1));
      this.#settings = changed ?? this.#settings;
      if (!changed) this.#waiting.push('ERR..');
      return true;
    }
    const output = this.#desk.answer(line);
    if (output) this.#add(output);
    return output !== undefined;
  }

  /** Output goes on below the row where the operator has left the cursor (CDC §13.1.7). */
  #echo(text: string, cursorRow: number): void {
    const rows = [...this.#shown, ...this.#fold(text, COLUMNS)];
    this.#shown = Array.from({ length: cursorRow + 1 }, (_, row) => rows[row] ?? '');
  }

  #add({ lines, prompt, isSecret }: DeskOutput): void {
    this.#waiting.push(...lines.flatMap((line) => this.#fold(line)));
    this.#prompt = prompt;
    this.#isSecret = isSecret;
  }

  #fold(line: string, width = Math.min(this.#settings.pageWidth, COLUMNS)): string[] {
    const count = Math.max(1, Math.ceil(line.length / width));
    return Array.from({ length: count }, (_, at) => line.slice(at * width, (at + 1) * width));
  }
}
