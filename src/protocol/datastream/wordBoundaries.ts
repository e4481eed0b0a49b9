// Finds where the words in input fields begin and end. A non-display field is one word, whatever it holds.

import { offsetInField } from './deletion.ts';
import { isHidden, isProtected, NO_FIELD } from './CellBuffer.ts';
import type { Screen } from './Screen.ts';

/** Returns, in order, the start of each input field, of each word in it, and the position after its last word. */
function wordStops(screen: Screen): number[] {
  const fields = screen.fields();
  const stops: number[] = [];
  for (const field of fields.length > 0 ? fields : [NO_FIELD]) {
    const attribute = screen.attributes[field] ?? 0;
    const start = screen.step(field);
    const length = screen.lengthFrom(start);
    if (isProtected(attribute) || length === 0) continue;
    stops.push(start);
    const used = isHidden(attribute) ? 0 : screen.trimmedLengthFrom(start);
    for (let offset = 1; offset < used; offset++) {
      const at = screen.step(start, offset);
      if (screen.isBlank(screen.step(at, -1)) && !screen.isBlank(at)) stops.push(at);
    }
    if (used > 0 && used < length) stops.push(screen.step(start, used));
  }
  return stops.sort((a, b) => a - b);
}

export function wordRight(screen: Screen): number {
  const stops = wordStops(screen);
  return stops.find((stop) => stop > screen.cursor) ?? stops[0] ?? screen.cursor;
}

export function wordLeft(screen: Screen): number {
  const stops = wordStops(screen);
  return stops.findLast((stop) => stop < screen.cursor) ?? stops.at(-1) ?? screen.cursor;
}

/** Counts the positions from the cursor to the next word of its field, or to the field's end. */
export function distanceToNextWord(screen: Screen): number {
  const { cursor } = screen;
  const length = screen.lengthFrom(cursor);
  const used = screen.trimmedLengthFrom(cursor);
  if (isHidden(screen.attributeAt(cursor))) return length;
  let count = 0;
  while (count < used && !screen.isBlank(screen.step(cursor, count))) count++;
  while (count < used && screen.isBlank(screen.step(cursor, count))) count++;
  return count === used ? length : count;
}

/** Counts the positions back from the cursor to the start of the word before it, within its field. */
export function distanceToWordStart(screen: Screen): number {
  const { cursor } = screen;
  const length = offsetInField(screen);
  if (isHidden(screen.attributeAt(cursor))) return length;
  let count = 0;
  while (count < length && screen.isBlank(screen.step(cursor, -count - 1))) count++;
  while (count < length && !screen.isBlank(screen.step(cursor, -count - 1))) count++;
  return count;
}
