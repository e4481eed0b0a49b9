// Turns a session's input into keystrokes. Each function checks all of its input first, so that none is half entered,
// and throws a RangeError that quotes no text, since that may be a password.

import { keystrokesFor, type Keystroke } from '../../device/keys.ts';
import type { Display } from '../../device/Display.ts';
import { INHIBIT_MESSAGES } from '../port/statusMessages.ts';
import { canType, fillError, locate } from './fields.ts';
import { addressAt, positionAt } from './regions.ts';
import type { Position } from './types.ts';

export function requireString(value: unknown): string {
  if (typeof value === 'string') return value;
  throw new RangeError(`The text must be a string, and is ${value === null ? 'null' : typeof value}`);
}

function describeControl(character: string): string | undefined {
  if (character === '\t') return "is a tab, which cannot be typed. Use press('Tab') or paste()";
  if (/[\n\r\u0085\u2028\u2029]/.test(character))
    return "is a line break, which cannot be typed. Use press('Enter'), press('NewLine') or paste()";
  return /\p{Cc}/u.test(character) ? 'is a control character, which cannot be typed. Use press() for a key' : undefined;
}

export function keystrokesToType(display: Display, text: string): Keystroke[] {
  const composed = requireString(text).normalize();
  const characters = [...composed];
  const at = characters.findIndex((character) => !canType(display, character));
  if (at < 0) return keystrokesFor(composed);
  const problem = describeControl(characters[at]) ?? `is not in code page ${display.settings.codePage.info.number}`;
  throw new RangeError(`Character ${at + 1} of the text ${problem}`);
}

export function keystrokeToMove({ wholeScreen: screen }: Display, position: Position): Keystroke {
  addressAt(screen, position);
  return { kind: 'move', row: position.row - 1, column: position.column - 1 };
}

const tooLong = (room: number): RangeError =>
  new RangeError(`The text does not fit the field, which has ${room} positions`);

/** Replaces the input from `address` on. With `room`, it types over at most that many positions and erases nothing. */
export function keystrokesToFill(display: Display, address: number, text: string, room?: number): Keystroke[] {
  const typed = keystrokesToType(display, text);
  const error = fillError(display, address, text.normalize());
  if (room !== undefined && typed.length > room) throw tooLong(room);
  const field = locate(display, address);
  if (error === 'overflow') throw tooLong(field.screen.lengthFrom(field.address));
  if (error) throw new RangeError(`The field does not take the text: ${INHIBIT_MESSAGES[error]}`);
  const move = keystrokeToMove(display, positionAt(display.wholeScreen, address));
  return room === undefined ? [move, { kind: 'key', key: 'EraseEOF' }, ...typed] : [move, ...typed];
}
