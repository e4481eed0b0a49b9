// Actions that move the cursor to a position or by words. Unlike the page, s3270 finds no word in an empty field.

import { isProtected, NO_FIELD } from '../../../protocol/datastream/CellBuffer.ts';
import { toDisplay } from '../../../protocol/datastream/compose.ts';
import type { Screen } from '../../../protocol/datastream/Screen.ts';
import { ActionError } from '../parse.ts';
import {
  isAwaitingHost,
  parseCoordinate,
  parseInteger,
  type Action,
  type ActionDefinition,
  type Script,
} from '../Script.ts';
import { pressKey, refuseInNvtMode } from './keys.ts';

function moveTo(script: Script, address: number): Promise<void> | undefined {
  const { columns } = script.terminal.display.wholeScreen;
  return pressKey(script, { kind: 'move', row: Math.trunc(address / columns), column: address % columns });
}

/** Takes an offset, or a row and a column. Returns the address. Throws ActionError if it is not on the screen. */
export function parsePosition({ rows, columns, positions }: Screen, args: readonly string[], origin: number): number {
  const within = (what: string, value: number, count: number): number => {
    if (value < 0 || value >= count) throw new ActionError(`Invalid ${what}`);
    return value;
  };
  if (args.length === 1) return within('offset', parseInteger(args[0]), positions);
  // As in s3270, 0 is the first row or column also where they count from 1.
  const [row, column] = args.map((text, at) => (text === '0' ? 0 : parseCoordinate(text, origin, at ? columns : rows)));
  return within('row', row, rows) * columns + within('column', column, columns);
}

const moveCursor =
  (origin: number): Action =>
  (script, args) => {
    refuseInNvtMode(script, origin === 0 ? 'MoveCursor' : 'MoveCursor1');
    return moveTo(script, parsePosition(script.terminal.display.wholeScreen, args, origin));
  };

/** Returns where the words of the input fields begin, in order after `address`. `address` itself comes last. */
function wordsAfter(screen: Screen, address: number): number[] {
  const starts: number[] = [];
  let attribute = screen.attributeAt(address);
  for (let distance = 1; distance <= screen.positions; distance++) {
    const at = screen.step(address, distance);
    attribute = screen.attributes[at] || attribute;
    if (!isProtected(attribute) && !screen.isBlank(at) && screen.isBlank(screen.step(at, -1))) starts.push(at);
  }
  return starts;
}

const isInWord = (screen: Screen): boolean => screen.acceptsInput(screen.cursor) && !screen.isBlank(screen.cursor);

/** From the last word of a field, the next stop is the position after it. */
function nextWord(screen: Screen): number {
  const { cursor } = screen;
  const [next = cursor] = wordsAfter(screen, cursor);
  const used = screen.trimmedLengthFrom(cursor);
  const length = screen.lengthFrom(cursor);
  const isLast = isInWord(screen) && (next === cursor || screen.distance(cursor, next) >= length);
  return isLast && used < length ? screen.step(cursor, used) : next;
}

const previousWord = (screen: Screen): number =>
  wordsAfter(screen, screen.cursor).at(isInWord(screen) ? -2 : -1) ?? screen.cursor;

/** The words are those of the screen that the key is meant for, so it waits for that. */
const byWord =
  (find: (screen: Screen) => number): Action =>
  async (script) => {
    const { terminal } = script;
    await terminal.until(() => !isAwaitingHost(terminal));
    const { area, screen, wholeScreen } = terminal.display;
    const address = screen.fieldAt(0) === NO_FIELD ? screen.cursor : find(screen);
    await moveTo(script, toDisplay(area, screen, address) ?? wholeScreen.cursor);
  };

export const CURSOR: ActionDefinition[] = [
  { name: 'MoveCursor', run: moveCursor(0), argumentCounts: [1, 2] },
  { name: 'MoveCursor1', run: moveCursor(1), argumentCounts: [1, 2] },
  { name: 'NextWord', run: byWord(nextWord), argumentCounts: [0] },
  { name: 'PreviousWord', run: byWord(previousWord), argumentCounts: [0] },
];
