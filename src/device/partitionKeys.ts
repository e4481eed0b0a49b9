// The keys that act on partitions, and the strokes that name a place on the display.

import { fromDisplay } from '../protocol/datastream/compose.ts';
import type { Rectangle } from '../protocol/datastream/paste.ts';
import type { UsableArea } from '../protocol/datastream/UsableArea.ts';
import { moveWindow } from '../protocol/datastream/viewport.ts';
import type { Keystroke } from './keys.ts';

function scroll({ active }: UsableArea, direction: 1 | -1): void {
  const { windowRow = 0, windowColumn = 0, scrollRows = 0 } = active.viewport ?? {};
  moveWindow(active, windowRow + direction * scrollRows, windowColumn);
}

/** Without explicit partitions, these do nothing. */
export const PARTITION_KEYS = {
  JumpPartition: (area) => area.jump(),
  ScrollUp: (area) => scroll(area, -1),
  ScrollDown: (area) => scroll(area, 1),
  ZoomPartition: (area) => void (area.isZoomed = !area.isZoomed && area.explicit.length > 0),
} as const satisfies Record<string, (area: UsableArea) => void>;

/** Returns a row and column of the partition at a place of the display, and makes that partition the active one. */
function enterPartition(area: UsableArea, row: number, column: number): { row: number; column: number } | undefined {
  const found = fromDisplay(area, row, column);
  if (!found) return undefined;
  area.active = found.screen;
  return { row: Math.trunc(found.address / found.screen.columns), column: found.address % found.screen.columns };
}

/** A rectangle belongs to the partition at its top left corner, and is cut off at the edges of that one's window. */
function enterRectangle(area: UsableArea, { top, left, bottom, right }: Rectangle): Rectangle | undefined {
  const corner = enterPartition(area, top, left);
  const { viewport } = area.active;
  if (!corner || !viewport) return undefined;
  return {
    top: corner.row,
    left: corner.column,
    bottom: Math.min(corner.row + bottom - top, viewport.windowRow + viewport.rows - 1),
    right: Math.min(corner.column + right - left, viewport.windowColumn + viewport.columns - 1),
  };
}

/** Converts a stroke's place on the display to one in its partition. Returns undefined if no partition is there. */
export function inPartition(area: UsableArea, stroke: Keystroke): Keystroke | undefined {
  if (stroke.kind === 'move' || stroke.kind === 'pen') {
    const place = enterPartition(area, stroke.row, stroke.column);
    return place && { ...stroke, ...place };
  }
  const given = stroke.kind === 'erase' ? stroke : stroke.kind === 'paste' ? stroke.area : undefined;
  if (!given) return stroke;
  const rectangle = enterRectangle(area, given);
  return rectangle && (stroke.kind === 'paste' ? { ...stroke, area: rectangle } : { ...stroke, ...rectangle });
}
