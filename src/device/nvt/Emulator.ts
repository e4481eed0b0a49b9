// Headless xterm.js. It interprets a host's text, and its cells are read with a 3270's cell attributes.

import { SerializeAddon } from '@xterm/addon-serialize/lib/addon-serialize.mjs';
import type { IBufferCell, IModes } from '@xterm/headless';
import { Terminal } from '@xterm/headless/lib-headless/xterm-headless.mjs';
import { TextGrid } from '../../protocol/datastream/TextGrid.ts';
import { widthOf } from '../../protocol/ebcdic/width.ts';
import type { ScreenSize } from '../../protocol/sna/bind.ts';
import { attributesOfCell, PLAIN_ATTRIBUTES } from './attributes.ts';
import { keepPrivateModes } from './privateModes.ts';
import { answerWindowReports } from './windowReports.ts';

const SCROLLBACK_LINES = 2000;

/** xterm.js repeats these without limit, which could take minutes: IL, DL, SU and SD; CHT and CBT; and REP. */
const Repeating = { Rows: 'LMST', Columns: 'IZ', Characters: 'b' } as const;
const MAX_REPEATED_CHARACTERS = 999;

/** The parser's public handlers get a copy of the parameters. Those of its core can change them. */
interface Core {
  registerCsiHandler(id: { final: string }, handler: (parameters: { params: Int32Array }) => boolean): unknown;
}

function limitCount(xterm: Terminal, finals: string, max: number): void {
  const core: Core = Reflect.get(xterm, '_core');
  for (const final of finals)
    core.registerCsiHandler({ final }, ({ params }) => {
      params[0] = Math.min(params[0], max);
      return false;
    });
}

/** xterm.js keeps any number of combining marks and hyperlinks. Unicode's stream-safe text has this many marks. */
const MAX_MARKS = 30;
const HYPERLINK = 8;

/** A character's property: a bit that joins it to the last, two for its cell's width, and then the marks in that cell. */
const Property = { Joins: 1, Width: 2, Mark: 8 } as const;

function propertyOf(code: number, before: number): number {
  const width = widthOf(code);
  if (width > 0 || before < Property.Width) return width * Property.Width;
  return before < MAX_MARKS * Property.Mark ? (before + Property.Mark) | Property.Joins : Property.Width;
}

export interface EmulatorListener {
  /** Called when the terminal answers a host's query. */
  reply(text: string): void;
  bell(): void;
  erased(): void;
}

export class Emulator {
  /** How many lines have scrolled off the top. */
  scrolled = 0;
  readonly #size: ScreenSize;
  readonly #xterm: Terminal;
  readonly #serializer = new SerializeAddon();
  readonly #cell: IBufferCell;
  /** The parameters of the scrolling region, which the serializer leaves out. */
  #margins = '';

  constructor({ rows, columns }: ScreenSize, listener: EmulatorListener) {
    const options = { scrollback: SCROLLBACK_LINES, scrollOnEraseInDisplay: true, allowProposedApi: true };
    const xterm = new Terminal({ ...options, rows, cols: columns, logLevel: 'off' });
    const { parser, unicode } = xterm;
    const watch = (final: string, task: (parameters: unknown[]) => unknown): unknown =>
      parser.registerCsiHandler({ final }, (parameters) => {
        task(parameters);
        return false; // xterm.js goes on to its own handler
      });
    this.#xterm = xterm;
    this.#size = { rows, columns };
    this.#cell = xterm.buffer.active.getNullCell();
    xterm.loadAddon(this.#serializer);
    xterm.onData((text) => text && listener.reply(text));
    xterm.onBell(listener.bell);
    xterm.onScroll(() => this.scrolled++);
    watch('J', ([what]) => what === 2 && listener.erased());
    watch('r', (margins) => (this.#margins = margins.join(';')));
    parser.registerEscHandler({ final: 'c' }, () => {
      this.#margins = '';
      return false;
    });
    limitCount(xterm, Repeating.Rows, rows);
    limitCount(xterm, Repeating.Columns, columns);
    limitCount(xterm, Repeating.Characters, MAX_REPEATED_CHARACTERS);
    answerWindowReports(xterm, (text) => listener.reply(text));
    keepPrivateModes(xterm);
    parser.registerOscHandler(HYPERLINK, () => true);
    // The character widths of xterm.js are those of Unicode 6, so they are replaced.
    unicode.register({ version: 'own', wcwidth: widthOf, charProperties: propertyOf });
    unicode.activeVersion = 'own';
  }

  get modes(): IModes {
    return this.#xterm.modes;
  }

  /** The cursor, counted from the top of the screen. After the last column is filled, the column is one past it. */
  get cursor(): { readonly row: number; readonly column: number } {
    const { cursorY: row, cursorX: column } = this.#xterm.buffer.active;
    return { row, column };
  }

  /** With `newLines`, a line feed also returns the carriage. */
  write(text: string, newLines: boolean): void {
    this.#xterm.options.convertEol = newLines;
    this.#xterm.input(''); // after input xterm.js takes in a write at once
    if (text !== '') this.#xterm.write(text);
  }

  /** An escape sequence would cut into one of the host's, and would do nothing under a full-screen program. */
  clearScrollback(): void {
    this.#xterm.options.scrollback = 0;
    this.#xterm.options.scrollback = SCROLLBACK_LINES;
  }

  /** Returns the screen, starting `shift` rows down. */
  screen(shift = 0): TextGrid {
    return this.#grid('active', this.#xterm.buffer.active.baseY + shift);
  }

  /** Returns the scrollback and the screen, cut into pages from the bottom up, oldest first. */
  pages(): TextGrid[] {
    const { length } = this.#xterm.buffer.normal;
    const { rows } = this.#size;
    const count = Math.ceil(length / rows);
    return Array.from({ length: count }, (_, page) => this.#grid('normal', length - (count - page) * rows));
  }

  /** Returns text that brings a new emulator to this one's screen and modes. */
  serialize(): string {
    const { row, column } = this.cursor;
    const margins = this.#margins && `\x1b[${this.#margins}r\x1b[${row + 1};${column + 1}H`;
    return this.#serializer.serialize({ scrollback: 0 }) + margins;
  }

  #grid(buffer: 'active' | 'normal', top: number): TextGrid {
    const grid = new TextGrid(this.#size, PLAIN_ATTRIBUTES);
    const lines = this.#xterm.buffer[buffer];
    for (let row = Math.max(0, -top); row < grid.rows && top + row < lines.length; row++) {
      const line = lines.getLine(top + row);
      for (let column = 0; column < grid.columns; column++) {
        const cell = line?.getCell(column, this.#cell);
        if (!cell || cell.getWidth() === 0) continue;
        const text = cell.isInvisible() ? '' : cell.getChars();
        const width = Math.min(cell.getWidth(), grid.columns - column);
        grid.put(row * grid.columns + column, text || ' ', text ? width : 1, attributesOfCell(cell));
      }
    }
    return grid;
  }
}
