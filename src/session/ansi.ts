// A picture as the escape sequences of a VT-style terminal.

import { backgroundOf, foregroundOf, Look } from '../datastream/picture.ts';
import type { Picture } from './snapshot.ts';

const CSI = '\x1b[';

/** The ANSI colour for each 3270 colour, from neutral black to white. A theme decides what they look like. */
const ANSI_COLORS = [0, 12, 9, 13, 10, 14, 11, 7, 0, 4, 3, 5, 2, 6, 8, 15];

const RENDITIONS = [
  [Look.Intensified, 1],
  [Look.Underscore, 4],
  [Look.Blink, 5],
  [Look.Blink, 3], // xterm.js has no blinking text, so the page makes its italics blink
  [Look.Reverse, 7],
] as const;

function rendition(look: number): string {
  const flags = RENDITIONS.filter(([bit]) => look & bit).map(([, code]) => `;${code}`);
  const background = backgroundOf(look) === 0 ? '' : `;48;5;${ANSI_COLORS[backgroundOf(look)]}`;
  return `${CSI}0${flags.join('')};38;5;${ANSI_COLORS[foregroundOf(look)]}${background}m`;
}

/** A soft hyphen takes no cell, and few fonts have APL's edge lines. */
const STAND_INS: Readonly<Record<string, string>> = { '\u00ad': '-', '⎸': '▏', '⎹': '▕' };

/** Each position must fill one cell, so a combining mark gets a base. No control character gets out. */
const cells = (text: string): string =>
  text
    .replace(/[^ -~]/g, (character) => STAND_INS[character] ?? character)
    .replace(/[\p{Cc}\p{Cf}]/gu, ' ')
    .replace(/\p{M}/gu, '\u00a0$&');

const moveTo = (address: number, columns: number): string =>
  `${CSI}${Math.trunc(address / columns) + 1};${(address % columns) + 1}H`;

function paintRow({ text, looks, columns }: Picture, start: number): string {
  let output = moveTo(start, columns);
  for (let from = start, to = start + 1; from < start + columns; to++) {
    if (to < start + columns && looks[to] === looks[from]) continue;
    output += rendition(looks[from]) + cells(text.slice(from, to));
    from = to;
  }
  return output;
}

function sameRow(a: Picture, b: Picture, start: number): boolean {
  for (let at = start; at < start + a.columns; at++) {
    if (a.text[at] !== b.text[at] || a.looks[at] !== b.looks[at]) return false;
  }
  return true;
}

/** Paints the rows that differ from `shown`, on a terminal of the picture's size, and places the cursor. */
export function toAnsi(picture: Picture, shown?: Picture): string {
  const { rows, columns, cursor } = picture;
  const comparable = shown?.rows === rows && shown.columns === columns;
  let output = `${CSI}?7l`; // without this, the last position would wrap
  for (let start = 0; start < rows * columns; start += columns) {
    if (!comparable || !sameRow(picture, shown, start)) output += paintRow(picture, start);
  }
  return output + moveTo(cursor, columns);
}
