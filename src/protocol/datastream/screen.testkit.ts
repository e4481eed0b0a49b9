import { findCodePage } from '../ebcdic/lookup.ts';
import { defaultStyle } from './CellBuffer.ts';
import { Screen } from './Screen.ts';

const ATTRIBUTES = { '[': 0x00, '#': 0x10, '{': 0x0c, ']': 0x20 };

/**
 * Builds a screen from text: [ starts an input field, # a numeric one, { a non-display one and ] a protected one, and _
 * is a null. Also returns a function that renders the same rows as text again, non-display fields included.
 */
export function screenFromText(rows, cursor) {
  const screen = new Screen({ rows: 24, columns: 80 });
  const codePage = findCodePage('37');
  rows.forEach((text, row) =>
    [...text].forEach((character, column) => {
      if (character in ATTRIBUTES) screen.putField(row * 80 + column, ATTRIBUTES[character], defaultStyle());
      else if (character !== '_') screen.putCharacter(row * 80 + column, codePage.byte(character), defaultStyle());
    }),
  );
  screen.cursor = cursor;
  const mark = (at) => Object.keys(ATTRIBUTES).find((key) => ATTRIBUTES[key] === (screen.attributes[at] & 0x3c));
  const cell = (at) => (screen.startsField(at) ? mark(at) : (codePage.character(screen.codes[at]) ?? '_'));
  const rowText = (row) => Array.from({ length: 80 }, (_, column) => cell(row * 80 + column)).join('');
  return [screen, () => rows.map((_, row) => rowText(row).replace(/_+$/, ''))];
}
