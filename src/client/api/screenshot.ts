// Draws a snapshot as an SVG picture. A snapshot's non-display fields are already blank.

import { backgroundOf, CellAttributes, foregroundOf } from '../../protocol/datastream/cellAttributes.ts';
import { graphicsPaths, OUTLINE_COLOR, outlinePath, viewBoxOf } from '../port/graphicsSvg.ts';
import { textOf, withoutSymbols, type ScreenSnapshot } from '../port/snapshot.ts';
import { HOST_COLORS, THEMES } from '../settings/theme.ts';

/** In pixels. A monospaced font's characters are about 0.6 of its size wide. */
const Cell = { Width: 9, Height: 18, FontSize: 15, Baseline: 14, Underline: 16, Cursor: 2 } as const;
const MARGIN = 9;
const FONTS = "'DejaVu Sans Mono', Menlo, Consolas, 'Liberation Mono', monospace";
const THEME = THEMES.dark;

const colorOf = (index: number): string => THEME[HOST_COLORS[index][0]];

/** XML has no way to write most control characters, or half of a surrogate pair. */
const escape = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ').replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

function graphicsElements(snapshot: ScreenSnapshot): string[] {
  const paths = Array.from(graphicsPaths(snapshot), ([color, data]) => `<path fill="${colorOf(color)}" d="${data}"/>`);
  const outlines = outlinePath(snapshot);
  if (outlines) paths.push(`<path fill="none" stroke="${colorOf(OUTLINE_COLOR)}" d="${outlines}"/>`);
  const place = `x="${MARGIN}" y="${MARGIN}" width="${snapshot.columns * Cell.Width}" height="${snapshot.rows * Cell.Height}"`;
  const box = `viewBox="${viewBoxOf(snapshot)}" preserveAspectRatio="none" shape-rendering="crispEdges"`;
  return paths.length > 0 ? [`<svg ${place} ${box}>`, ...paths, '</svg>'] : [];
}

export function screenshotOf(whole: ScreenSnapshot): string {
  const snapshot = withoutSymbols(whole);
  const { rows, columns, cellAttributes, cursor } = snapshot;
  const leftOf = (address: number): number => MARGIN + (address % columns) * Cell.Width;
  const topOf = (address: number): number => MARGIN + Math.trunc(address / columns) * Cell.Height;
  const styleAt = (address: number): number =>
    cellAttributes[address] & ~(CellAttributes.LeftHalf | CellAttributes.RightHalf);
  const bar = (from: number, to: number, top: number, height: number, color: string): string =>
    `<rect x="${leftOf(from)}" y="${topOf(from) + top}" width="${(to - from) * Cell.Width}" height="${height}" fill="${color}"/>`;

  /** Each character is put in its own cell, so the columns hold whatever font the viewer has. */
  function textElement(from: number, to: number, color: string, isBold: boolean): string {
    const cells = Array.from({ length: to - from }, (_, at) => from + at).flatMap((address) =>
      Array.from(textOf(snapshot, address, address + 1), (character) => ({ left: leftOf(address), character })),
    );
    const text = escape(cells.map(({ character }) => character).join(''));
    if (text.trim() === '') return '';
    const place = `x="${cells.map(({ left }) => left).join(' ')}" y="${topOf(from) + Cell.Baseline}"`;
    return `<text ${place} fill="${color}"${isBold ? ' font-weight="bold"' : ''} xml:space="preserve">${text}</text>`;
  }

  const backgrounds: string[] = [];
  const texts: string[] = [];
  for (let from = 0, to = 1; from < rows * columns; from = to++) {
    const style = styleAt(from);
    while (to % columns !== 0 && styleAt(to) === style) to++;
    const colors = [foregroundOf(style), backgroundOf(style)].map(colorOf);
    const [ink, paper] = style & CellAttributes.Reverse ? colors.toReversed() : colors;
    if (paper !== THEME.screen) backgrounds.push(bar(from, to, 0, Cell.Height, paper));
    if (style & CellAttributes.Underscore) texts.push(bar(from, to, Cell.Underline, 1, ink));
    texts.push(textElement(from, to, ink, (style & CellAttributes.Intensified) !== 0));
  }
  const width = columns * Cell.Width + 2 * MARGIN;
  const height = rows * Cell.Height + 2 * MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FONTS}" font-size="${Cell.FontSize}">`,
    `<rect width="${width}" height="${height}" fill="${THEME.screen}"/>`,
    ...backgrounds,
    ...texts.filter(Boolean),
    ...graphicsElements(snapshot),
    bar(cursor, cursor + 1, Cell.Height - Cell.Cursor, Cell.Cursor, THEME.cursor),
    '</svg>\n',
  ].join('\n');
}
