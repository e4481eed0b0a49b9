// Lays the windows of explicit partitions out on the display, and converts between its addresses and theirs.

import type { CodePage } from '../ebcdic/CodePage.ts';
import { STANDARD_SIZE, type ScreenSize } from '../sna/bind.ts';
import { CellAttributes } from './cellAttributes.ts';
import { Color } from './codes.ts';
import { visibleGraphics } from './graphics.ts';
import { Screen, type Graphics } from './Screen.ts';
import type { Partition, UsableArea } from './UsableArea.ts';
import { visibleCellAttributes, visibleText } from './visible.ts';

/** A partition, and the corner of the display at which it is shown. */
export interface Placement {
  readonly partition: Partition;
  readonly row: number;
  readonly column: number;
}

/** A zoomed partition is shown alone, on a smaller display, which makes its characters larger. */
export function placementsOf({ explicit, active, isZoomed }: UsableArea): Placement[] {
  if (isZoomed) return explicit.filter((one) => one === active).map((partition) => ({ partition, row: 0, column: 0 }));
  return explicit.map((partition) => ({ partition, row: partition.viewport.row, column: partition.viewport.column }));
}

export function displaySize({ implicit, active: { viewport }, isZoomed }: UsableArea): ScreenSize {
  if (!viewport) return implicit;
  if (!isZoomed) return implicit.largest;
  return {
    rows: Math.max(viewport.rows, STANDARD_SIZE.rows),
    columns: Math.max(viewport.columns, STANDARD_SIZE.columns),
  };
}

/** Returns where an address of a partition is on the display, or undefined if it is not shown. */
export function toDisplay(area: UsableArea, { viewport, columns }: Screen, address: number): number | undefined {
  if (!viewport) return address;
  const row = Math.trunc(address / columns) - viewport.windowRow;
  const column = (address % columns) - viewport.windowColumn;
  if (row < 0 || row >= viewport.rows || column < 0 || column >= viewport.columns) return undefined;
  if (!area.isZoomed) return (viewport.row + row) * area.implicit.largest.columns + viewport.column + column;
  return area.active.viewport === viewport ? row * displaySize(area).columns + column : undefined;
}

/** Returns the partition and its address at a row and column of the display, or undefined between viewports. */
export function fromDisplay(
  area: UsableArea,
  row: number,
  column: number,
): { screen: Screen; address: number } | undefined {
  if (area.explicit.length === 0) return { screen: area.implicit, address: area.implicit.addressOf(row, column) };
  for (const { partition: screen, ...corner } of placementsOf(area)) {
    const { rows, columns, windowRow, windowColumn } = screen.viewport;
    const down = row - corner.row;
    const across = column - corner.column;
    if (down >= 0 && down < rows && across >= 0 && across < columns)
      return { screen, address: screen.addressOf(windowRow + down, windowColumn + across) };
  }
  return undefined;
}

/** Half of a double-byte character at a window's edge is left blank. */
const isCutOff = (attributes: number, column: number, columns: number): boolean =>
  (column === 0 && (attributes & CellAttributes.RightHalf) !== 0) ||
  (column === columns - 1 && (attributes & CellAttributes.LeftHalf) !== 0);

/** Returns a screen without fields that shows all the windows. Its buffer has only the characters that are displayed. */
export function compose(area: UsableArea, codePage: CodePage): Screen {
  const whole = new Screen(displaySize(area));
  const units = Array<string>(whole.positions).fill(' ');
  const cellAttributes = new Uint16Array(whole.positions).fill(Color.Green - Color.NeutralBlack);
  const graphics: Graphics = { symbols: new Map(), lines: new Map() };
  for (const { partition, ...corner } of placementsOf(area)) {
    const { rows, columns, windowRow, windowColumn } = partition.viewport;
    const text = visibleText(partition, codePage);
    const looks = visibleCellAttributes(partition);
    const own = visibleGraphics(partition);
    for (let cell = 0; cell < rows * columns; cell++) {
      const row = Math.trunc(cell / columns);
      const column = cell % columns;
      const from = (windowRow + row) * partition.columns + windowColumn + column;
      const to = (corner.row + row) * whole.columns + corner.column + column;
      const dots = own?.symbols.get(from);
      const lines = own?.lines.get(from);
      if (dots) graphics.symbols.set(to, dots);
      if (lines) graphics.lines.set(to, lines);
      if (isCutOff(looks[from], column, columns)) continue;
      units[to] = text[from];
      cellAttributes[to] = looks[from];
      whole.codes[to] = text[from] === ' ' ? 0 : partition.codes[from];
    }
  }
  const hasGraphics = graphics.symbols.size + graphics.lines.size > 0;
  whole.composed = { text: units.join(''), cellAttributes, graphics: hasGraphics ? graphics : undefined };
  whole.cursor = toDisplay(area, area.active, area.active.cursor) ?? 0;
  return whole;
}
