// Lists a screen's fields, and tells what they accept.

import { fromDisplay, toDisplay } from '../../protocol/datastream/compose.ts';
import { canEnter, EDIT_KEYS, enterCharacter, type EditError } from '../../protocol/datastream/editing.ts';
import { foregroundOf, CellAttributes } from '../../protocol/datastream/cellAttributes.ts';
import { visibleCellAttributes, visibleText } from '../../protocol/datastream/visible.ts';
import { isHidden, isIntensified, isModified, isNumeric, isProtected } from '../../protocol/datastream/CellBuffer.ts';
import { Screen } from '../../protocol/datastream/Screen.ts';
import type { Display } from '../../device/Display.ts';
import type { Field, Partition } from './types.ts';
import { positionAt } from './regions.ts';
import { rowsOf, textOf } from '../port/snapshot.ts';

/** The color names in the order that cell attributes number them, from neutral black. */
// prettier-ignore
const COLORS = [
  'black', 'blue', 'red', 'pink', 'green', 'turquoise', 'yellow', 'white',
  'black', 'deep-blue', 'orange', 'purple', 'pale-green', 'pale-turquoise', 'grey', 'bright-white',
];

const highlightOf = (attributes: number): Field['highlight'] =>
  attributes & CellAttributes.Blink
    ? 'blink'
    : attributes & CellAttributes.Reverse
      ? 'reverse'
      : attributes & CellAttributes.Underscore
        ? 'underscore'
        : 'none';

/** Lists the fields that begin in a partition's window, with their positions on the display. */
function fieldsIn({ area, visibleScreen: whole, settings }: Display, screen: Screen): Field[] {
  const text = visibleText(screen, settings.codePage);
  const cellAttributes = visibleCellAttributes(screen);
  return screen.fields().flatMap((address) => {
    const attribute = screen.attributes[address];
    const start = screen.step(address);
    const length = screen.lengthFrom(start);
    const shownAt = toDisplay(area, screen, start);
    if (shownAt === undefined) return [];
    return {
      ...positionAt(whole, shownAt),
      ...(screen.viewport && { partition: screen.viewport.id }),
      length,
      text: textOf({ text }, start, start + length).trimEnd(),
      protected: isProtected(attribute) || screen.viewport?.isProtected === true,
      hidden: isHidden(attribute),
      numeric: isNumeric(attribute),
      intensified: isIntensified(attribute),
      modified: isModified(attribute),
      color: COLORS[foregroundOf(cellAttributes[start])],
      highlight: highlightOf(cellAttributes[start]),
    };
  });
}

export const fieldsOf = (display: Display): Field[] =>
  display.visiblePartitions
    .flatMap((screen) => fieldsIn(display, screen))
    .sort((one, other) => (one.partition === undefined ? 0 : one.row - other.row || one.column - other.column));

export function partitionsOf({ area, secured, settings }: Display): Partition[] {
  return (secured ? [] : area.explicit).map((screen) => {
    const { id, row, column, rows, columns, windowRow } = screen.viewport;
    const lines = rowsOf({ text: visibleText(screen, settings.codePage), rows: screen.rows, columns: screen.columns });
    const text = lines.map((line) => line.trimEnd()).join('\n');
    return {
      id,
      active: screen === area.active,
      row: row + 1,
      column: column + 1,
      rows,
      columns,
      firstRow: windowRow + 1,
      text,
    };
  });
}

/** Returns the partition at an address of the display, and its own address there. */
export function locate({ area, visibleScreen: whole }: Display, address: number): { screen: Screen; address: number } {
  const found = whole.composed && fromDisplay(area, Math.trunc(address / whole.columns), address % whole.columns);
  return found ?? { screen: whole, address };
}

/** Whether the terminal's code page, or APL, has a character. Line mode has them all. */
export const canType = ({ settings, nvt: line }: Display, character: string): boolean =>
  line !== undefined || canEnter(settings.codePage, character);

/**
 * Returns the error that replacing the input at `address` with `text` would cause. It tries on a copy of the screen.
 */
export function fillError(display: Display, shownAt: number, text: string): EditError | undefined {
  const { settings } = display;
  const { screen, address } = locate(display, shownAt);
  const copy = new Screen(screen.largest, screen.dbcs);
  const modes = { ...settings, insert: false };
  copy.restore(screen.state, screen.pack([]));
  copy.cursor = address;
  EDIT_KEYS.EraseEOF(copy);
  for (const character of text) {
    const error = enterCharacter(copy, character, modes);
    if (error) return error === 'protected' ? 'overflow' : error;
  }
  return !screen.dbcs && text.length > screen.lengthFrom(address) ? 'overflow' : undefined;
}
