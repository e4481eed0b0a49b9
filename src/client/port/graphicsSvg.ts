// Draws a snapshot's programmed symbols, outlines and scroll marks as SVG paths, which are sharp at any size.

import { backgroundOf, CellAttributes, foregroundOf } from '../../protocol/datastream/cellAttributes.ts';
import { Color } from '../../protocol/datastream/codes.ts';
import { Line, OUTLINE_COLUMN } from '../../protocol/datastream/graphics.ts';
import { Plane, SYMBOL_HEIGHT as HEIGHT, SYMBOL_WIDTH as WIDTH } from '../../protocol/datastream/SymbolSets.ts';
import type { ScreenSnapshot } from './snapshot.ts';

export const OUTLINE_COLOR = Color.Green - Color.NeutralBlack;
const SCROLL_MARK = { color: Color.Grey - Color.NeutralBlack, width: 3 } as const;

/** Where each part of an outline begins in its cell, in dots, and the path from there. */
const LINES = [
  [Line.OverLeft, 0, 0, `h${OUTLINE_COLUMN}`],
  [Line.OverRight, OUTLINE_COLUMN, 0, `h${WIDTH - OUTLINE_COLUMN}`],
  [Line.UnderLeft, 0, HEIGHT, `h${OUTLINE_COLUMN}`],
  [Line.UnderRight, OUTLINE_COLUMN, HEIGHT, `h${WIDTH - OUTLINE_COLUMN}`],
  [Line.Vertical, OUTLINE_COLUMN, 0, `v${HEIGHT}`],
] as const;

/** Returns the data of a path to stroke. A dot may be thinner than a pixel, so the stroke must not scale. */
export function outlinePath({ rows, columns, graphics }: ScreenSnapshot): string {
  const partsAt = ([address, bits]: [number, number]): string[] =>
    LINES.filter(([bit]) => bits & bit).map(([, x, y, path]) => {
      const top = Math.min(Math.max(Math.trunc(address / columns) * HEIGHT + y, 1), rows * HEIGHT - 1);
      return `M${(address % columns) * WIDTH + x} ${top}${path}`;
    });
  return [...(graphics?.lines ?? [])].flatMap(partsAt).join('');
}

export const viewBoxOf = ({ rows, columns }: ScreenSnapshot): string => `0 0 ${columns * WIDTH} ${rows * HEIGHT}`;

/** Returns the data of a path to fill for each colour, by its number from neutral black. */
export function graphicsPaths({
  columns,
  cellAttributes,
  graphics,
  partitions = [],
}: ScreenSnapshot): Map<number, string> {
  const paths = new Map<number, string>();
  const add = (color: number, address: number, x: number, y: number, width: number, height: number): void => {
    const left = (address % columns) * WIDTH + x;
    const top = Math.trunc(address / columns) * HEIGHT + y;
    paths.set(color, `${paths.get(color) ?? ''}M${left} ${top}h${width}v${height}h${-width}z`);
  };
  for (const [address, dots] of graphics?.symbols ?? []) {
    const attributes = cellAttributes[address];
    const ink = attributes & CellAttributes.Reverse ? backgroundOf(attributes) : foregroundOf(attributes);
    for (let from = 0, to = 1; from < dots.length; from = to++) {
      while (to % WIDTH !== 0 && dots[to] === dots[from]) to++;
      // In neutral white, a symbol has the colours of its own planes.
      if (dots[from])
        add(ink === Plane.All ? dots[from] : ink, address, from % WIDTH, Math.trunc(from / WIDTH), to - from, 1);
    }
  }
  for (const { row, column, rows: shown, columns: wide, windowRow, spaceRows } of partitions) {
    const scale = (shown * HEIGHT) / spaceRows;
    const { color, width } = SCROLL_MARK;
    if (spaceRows > shown)
      add(
        color,
        row * columns + column + wide - 1,
        WIDTH - width,
        windowRow * scale,
        width,
        Math.max(shown * scale, width),
      );
  }
  return paths;
}
