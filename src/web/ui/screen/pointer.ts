// The mouse, a pen or a finger on a screen.

import type { Keystroke } from '../../../device/keys.ts';
import type { ScreenSnapshot } from '../../../client/port/snapshot.ts';
import type { Preferences } from '../../../client/settings/preferences.ts';
import { clampToScreen, wordAt, type Area, type Cell } from './area.ts';
import { hotspotAt, type Hotspot } from './hotspots.ts';
import type { Selection } from './Selection.ts';

export interface PointerListener {
  snapshot(): ScreenSnapshot | undefined;
  preferences(): Preferences;
  strokes(strokes: readonly Keystroke[]): void;
  hover(area: Area | undefined): void;
  isReady(): boolean;
  menu(x: number, y: number): void;
}

/** A pointer that moves no farther than this has clicked, not dragged. */
const DRAG_THRESHOLD_PIXELS = 4;

/** A touchpad sends many events for one stroke, and goes on after the finger has left it. */
const WHEEL_PAUSE_MS = 150;
const WHEEL_REPEAT_MS = 400;

/** `element` covers the text exactly. */
export function listenToPointer(element: HTMLElement, selection: Selection, listener: PointerListener): void {
  let press: { readonly event: PointerEvent; dragged: boolean } | undefined;

  const cellOf = ({ clientX, clientY }: MouseEvent, snapshot: ScreenSnapshot): Cell => {
    const { top, left, width, height } = element.getBoundingClientRect();
    const down = (clientY - top) / height;
    const across = (clientX - left) / width;
    return clampToScreen(snapshot, {
      row: Math.floor(down * snapshot.rows),
      column: Math.floor(across * snapshot.columns),
    });
  };
  const spotAt = (cell: Cell, snapshot: ScreenSnapshot): Hotspot | undefined =>
    listener.preferences().hotspots ? hotspotAt(snapshot, cell) : undefined;

  element.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    press = { event, dragged: false };
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener('pointermove', (event) => {
    const snapshot = listener.snapshot();
    if (!snapshot) return;
    const cell = cellOf(event, snapshot);
    if (!press || event.buttons !== 1) return listener.hover(spotAt(cell, snapshot)?.area);
    press.dragged ||= Math.hypot(event.x - press.event.x, event.y - press.event.y) > DRAG_THRESHOLD_PIXELS;
    if (press.dragged) selection.set([cellOf(press.event, snapshot), cell]);
  });
  element.addEventListener('pointerleave', () => listener.hover(undefined));
  element.addEventListener('contextmenu', (event) => {
    event.preventDefault();
    listener.menu(event.clientX, event.clientY);
  });

  /** Returns false if the pointer is not over a partition that scrolls. */
  const scrollPartition = (event: WheelEvent): boolean => {
    const snapshot = listener.snapshot();
    if (!snapshot?.partitions) return false;
    const cell = cellOf(event, snapshot);
    const partition = snapshot.partitions.find(
      ({ row, column, rows, columns }) =>
        cell.row >= row && cell.row < row + rows && cell.column >= column && cell.column < column + columns,
    );
    if (!partition || partition.spaceRows === partition.rows) return false;
    event.preventDefault();
    const scroll = { kind: 'key', key: event.deltaY > 0 ? 'ScrollDown' : 'ScrollUp' } as const;
    if (listener.isReady()) listener.strokes(partition.isActive ? [scroll] : [{ kind: 'move', ...cell }, scroll]);
    return true;
  };

  const wheel = { movedAt: -Infinity, pagedAt: -Infinity };
  const page = (event: WheelEvent): void => {
    const { deltaY, deltaX, ctrlKey, timeStamp } = event;
    if (ctrlKey || Math.abs(deltaY) <= Math.abs(deltaX)) return;
    if (scrollPartition(event) || !listener.preferences().wheelPages) return;
    event.preventDefault();
    const isDue = timeStamp - wheel.movedAt > WHEEL_PAUSE_MS || timeStamp - wheel.pagedAt > WHEEL_REPEAT_MS;
    wheel.movedAt = timeStamp;
    // Turns of the wheel are never typed ahead, so the host does not go on paging after the hand has stopped.
    if (!isDue || !listener.isReady()) return;
    wheel.pagedAt = timeStamp;
    listener.strokes([{ kind: 'key', key: deltaY > 0 ? 'PF8' : 'PF7' }]);
  };
  element.addEventListener('wheel', page, { passive: false });

  element.addEventListener('click', (event) => {
    const snapshot = listener.snapshot();
    const dragged = press?.dragged;
    press = undefined;
    if (!snapshot || dragged) return;
    const cell = cellOf(event, snapshot);
    const spot = spotAt(cell, snapshot);
    const pen = event.altKey || listener.preferences().lightPen;
    if (event.shiftKey) selection.extendTo(snapshot, cell);
    // The second click of a double click would land on the host's next screen.
    else if (event.detail > 1) selection.set(spot || pen ? undefined : wordAt(snapshot, cell));
    else if (!spot || event.altKey) listener.strokes([{ kind: pen ? 'pen' : 'move', ...cell }]);
    else if ('key' in spot) listener.strokes([{ kind: 'key', key: spot.key }]);
    else window.open(spot.url, '_blank', 'noopener,noreferrer');
  });
}
