// Actions that read the screen, or the copy of it that Snap() has saved.

import { NO_FIELD } from '../../../protocol/datastream/CellBuffer.ts';
import { Screen } from '../../../protocol/datastream/Screen.ts';
import { bufferReader, codeReader, FORMS, screenReader, type RangeReader, type ScreenView } from '../dump.ts';
import { ActionError, VerbatimError } from '../parse.ts';
import {
  listAlternatives,
  parseCoordinate,
  parseInteger,
  matchNames,
  type ActionDefinition,
  type Script,
} from '../Script.ts';
import { statusLine } from '../status.ts';
import { wait } from './waiting.ts';

type Reading = (view: ScreenView, args: readonly string[]) => string[];

export const viewOf = ({ terminal: { display }, settings }: Script): ScreenView => ({
  screen: display.visibleScreen,
  codePage: display.settings.codePage,
  monoCase: settings.monoCase,
});

/** Marks the screen as read, so that Wait(Output) waits for the host's next write. */
function readView(script: Script): ScreenView {
  script.writesSeen = script.terminal.display.writes;
  return viewOf(script);
}

/** Returns a line for each row that a range of positions touches. The range may wrap past the last position. */
function linesOf({ columns, positions }: Screen, read: RangeReader, start: number, length: number): string[] {
  const lines: string[] = [];
  for (let at = start % positions, left = length; left > 0;) {
    const count = Math.min(left, columns - (at % columns));
    lines.push(read(at, at + count));
    at = (at + count) % positions;
    left -= count;
  }
  return length > 0 ? lines : [''];
}

export const wholeScreen = (screen: Screen, read: RangeReader): string[] => linesOf(screen, read, 0, screen.positions);

/** Makes an action that takes nothing, a length from the cursor, a position and a length, or a rectangle. */
function regionReading(
  name: string,
  origin: number,
  readerOf: (view: ScreenView) => RangeReader,
): readonly [string, Reading] {
  const reading: Reading = (view, args) => {
    const { screen } = view;
    const read = readerOf(view);
    const { rows, columns, cursor, positions } = screen;
    if (args.length === 0) return wholeScreen(screen, read);
    if (args.length === 2 || args.length > 4) throw new VerbatimError(`${name}() requires 0, 1, 3 or 4 arguments`);
    const fromCursor = args.length === 1;
    const row = fromCursor ? 0 : parseCoordinate(args[0], origin, rows);
    const column = fromCursor ? 0 : parseCoordinate(args[1], origin, columns);
    const start = fromCursor ? cursor : row * columns + column;
    const [length, width] = args.slice(fromCursor ? 0 : 2).map(parseInteger);
    const fits = width === undefined ? start + length <= positions : row + length <= rows && column + width <= columns;
    if (!fromCursor && args[0].startsWith('-') && row < 0) throw new VerbatimError(`${name}(): Invalid row`);
    if (!fits || row < 0 || column < 0 || column > columns) throw new VerbatimError(`${name}(): Invalid argument`);
    if (width === undefined) return linesOf(screen, read, start, length);
    if (length * width === 0) return [''];
    return Array.from({ length }, (_, line) => read(start + line * columns, start + line * columns + width));
  };
  return [name, reading];
}

function fieldAtCursor(screen: Screen): { readonly field: number; readonly length: number } {
  const field = screen.fieldAt(screen.cursor);
  if (field === NO_FIELD) throw new ActionError('Screen is not formatted');
  return { field, length: screen.lengthFrom(screen.step(field)) };
}

function readField(script: Script, readerOf: (view: ScreenView) => RangeReader): string[] {
  const { screen, secured } = script.terminal.display;
  const view = { ...readView(script), ...(!secured && { screen }) };
  const { field, length } = fieldAtCursor(view.screen);
  return linesOf(view.screen, readerOf(view), field + 1, length);
}

function readBuffer(view: ScreenView, args: readonly string[]): string[] {
  const { screen } = view;
  const words = [...FORMS, 'field'] as const;
  const asked = args.map((word) => matchNames(word, words)[0]);
  if (!asked.every(Boolean)) throw new ActionError(`Parameter must be ${listAlternatives(words)}`);
  const read = bufferReader(view, asked.findLast((word) => word !== 'field') ?? 'ascii');
  if (!asked.includes('field')) return wholeScreen(screen, read);
  const { field, length } = fieldAtCursor(screen);
  const place = (name: string, at: number): string[] => [
    `${name}1: ${Math.trunc(at / screen.columns) + 1} ${(at % screen.columns) + 1}`,
    `${name}Offset: ${at}`,
  ];
  const contents = linesOf(screen, read, field, length + 1).join(' ');
  return [...place('Start', field), ...place('Cursor', screen.cursor), `Contents: ${contents}`];
}

const READINGS = new Map<string, Reading>([
  regionReading('Ascii', 0, screenReader),
  regionReading('Ascii1', 1, screenReader),
  regionReading('Ebcdic', 0, codeReader),
  regionReading('Ebcdic1', 1, codeReader),
  ['ReadBuffer', readBuffer],
]);

function save(script: Script): void {
  const { screen, ...rest } = readView(script);
  const copy = new Screen(screen.largest, screen.dbcs);
  copy.restore(screen.state, screen.pack([]));
  copy.nvt = screen.nvt && { text: screen.nvt.text, cellAttributes: screen.nvt.cellAttributes, scrolled: 0 };
  copy.composed = screen.composed;
  copy.symbols = screen.symbols;
  script.snapshot = { ...rest, screen: copy, status: statusLine(script) };
}

const SNAP_WORDS = ['save', 'status', 'rows', 'cols', 'Wait', ...READINGS.keys()];

async function snap(script: Script, [given = 'save', ...args]: readonly string[]): Promise<string[] | void> {
  const word = SNAP_WORDS.find((one) => one.toLowerCase() === given.toLowerCase());
  if (!word) throw new ActionError(`Parameter must be ${listAlternatives(SNAP_WORDS)}`);
  if (word === 'Wait') {
    if (args.at(-1)?.toLowerCase() !== 'output') throw new ActionError('Wait takes Output, after any time-out');
    return wait(script, args).then(() => save(script));
  }
  const reading = READINGS.get(word);
  const { snapshot } = script;
  if (!reading && args.length > 0) throw new ActionError('Extra argument(s)');
  if (word === 'save') return save(script);
  if (!snapshot) throw new ActionError('No saved state');
  if (reading) return reading(snapshot, args);
  return [word === 'status' ? snapshot.status : String(snapshot.screen[word === 'rows' ? 'rows' : 'columns'])];
}

export const READING: ActionDefinition[] = [
  ...[...READINGS].map(([name, reading]): ActionDefinition => ({
    name,
    run: (script, args) => reading(readView(script), args),
  })),
  { name: 'AsciiField', run: (script) => readField(script, screenReader), argumentCounts: [0] },
  { name: 'EbcdicField', run: (script) => readField(script, codeReader), argumentCounts: [0] },
  { name: 'Snap', run: snap },
];
