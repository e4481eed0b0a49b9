// Moves a partition's window over its presentation space. The cursor is always inside the window.

import type { Screen, Viewport } from './Screen.ts';

const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

export const overlaps = (one: Viewport, other: Viewport): boolean =>
  one.row < other.row + other.rows &&
  other.row < one.row + one.rows &&
  one.column < other.column + other.columns &&
  other.column < one.column + one.columns;

/** Moves the window as far towards this origin as it can go, and drags the cursor along. */
export function moveWindow(screen: Screen, row: number, column: number): void {
  const { viewport, cursor, rows, columns } = screen;
  if (!viewport) return;
  viewport.windowRow = clamp(row, 0, rows - viewport.rows);
  viewport.windowColumn = clamp(column, 0, columns - viewport.columns);
  screen.cursor = screen.addressOf(
    clamp(Math.trunc(cursor / columns), viewport.windowRow, viewport.windowRow + viewport.rows - 1),
    clamp(cursor % columns, viewport.windowColumn, viewport.windowColumn + viewport.columns - 1),
  );
}

/** Moves the window just far enough to show the cursor. */
export function revealCursor({ viewport, cursor, columns }: Screen): void {
  if (!viewport) return;
  const row = Math.trunc(cursor / columns);
  const column = cursor % columns;
  viewport.windowRow = clamp(viewport.windowRow, row - viewport.rows + 1, row);
  viewport.windowColumn = clamp(viewport.windowColumn, column - viewport.columns + 1, column);
}
