// Reading the screen.

import { bufferLines, screenReader } from '../dump.ts';
import { ActionError } from '../parse.ts';
import { integer, type Family, type Script } from '../Script.ts';

/** Takes nothing, a length from the cursor, a position and a length, or a position and a rectangle. */
function ascii(script: Script, args: readonly string[]): string[] {
  const { display } = script.terminal;
  const { rows, columns, cursor, positions } = display.screen;
  const read = screenReader(display);
  const [row, column, height, width] = args.length === 0 ? [0, 0, rows, columns] : args.map(integer);
  const [start, length] = args.length === 1 ? [cursor, row] : [row * columns + column, height];
  script.writesSeen = display.writes;
  if (width !== undefined) {
    if (row + height > rows || column + width > columns) throw new ActionError('Invalid argument');
    return Array.from({ length: height }, (_, line) => read(start + line * columns, start + line * columns + width));
  }
  if (column >= columns || start + length > positions) throw new ActionError('Invalid argument');
  const lines: string[] = [];
  for (let at = start; at < start + length; at += columns - (at % columns)) {
    lines.push(read(at, Math.min(start + length, at + columns - (at % columns))));
  }
  return lines;
}

function readBuffer(script: Script, [form]: readonly string[]): string[] {
  if (form?.toLowerCase() !== 'ebcdic') throw new ActionError('Only ReadBuffer(Ebcdic) is supported');
  script.writesSeen = script.terminal.display.writes;
  return bufferLines(script.terminal.display.shown);
}

export const READING: Family = [
  ['Ascii', ascii, [0, 1, 3, 4]],
  ['ReadBuffer', readBuffer, [0, 1]],
];
