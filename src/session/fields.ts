import { canEnter } from '../datastream/editing.ts';
import { visibleText } from '../datastream/picture.ts';
import { isHidden, isIntensified, isModified, isNumeric, isProtected } from '../datastream/Screen.ts';
import type { Display } from '../device/Display.ts';
import { FILLER } from '../ebcdic/DoubleByteSet.ts';
import { textOf } from './snapshot.ts';

/** A place on the screen. Both count from 1, as the status line does. */
export interface Position {
  readonly row: number;
  readonly column: number;
}

/** A field, at the position of its first character. */
export interface Field extends Position {
  /** How many positions it has, of which a double-byte character takes two. It may run on over several rows. */
  readonly length: number;
  /** What it shows, without trailing blanks. Always empty for a hidden field. */
  readonly text: string;
  readonly protected: boolean;
  readonly hidden: boolean;
  readonly numeric: boolean;
  readonly intensified: boolean;
  /** Whether Enter would send it. */
  readonly modified: boolean;
}

export function fieldsOf({ shown: screen, settings }: Display): Field[] {
  const text = visibleText(screen, settings.codePage);
  return screen.fields().map((address) => {
    const [attribute, start] = [screen.attributes[address], screen.step(address)];
    const length = screen.lengthFrom(start);
    return {
      row: Math.trunc(start / screen.columns) + 1,
      column: (start % screen.columns) + 1,
      length,
      text: textOf({ text }, start, start + length).trimEnd(),
      protected: isProtected(attribute),
      hidden: isHidden(attribute),
      numeric: isNumeric(attribute),
      intensified: isIntensified(attribute),
      modified: isModified(attribute),
    };
  });
}

/** Whether the terminal's code page, or APL, has a character. */
export const canType = ({ settings }: Display, character: string): boolean => canEnter(settings.codePage, character);

/** The last position of a label, or -1. On a double-byte screen blanks do not count, since a shift looks like one. */
function labelEnd(text: string, label: string, doubleByte: boolean): number {
  const counts = (unit: string): boolean => !doubleByte || (unit !== FILLER && /\S/.test(unit));
  const addresses = text.split('').flatMap((unit, at) => (counts(unit) ? at : []));
  const wanted = label.split('').filter(counts).join('');
  const found =
    wanted === ''
      ? -1
      : addresses
          .map((at) => text[at])
          .join('')
          .indexOf(wanted);
  return found < 0 ? -1 : addresses[found + wanted.length - 1];
}

/** The address of the input field that follows a label, or that holds a position. Throws RangeError. */
export function findInput({ shown: screen, settings }: Display, target: string | Position): number {
  if (typeof target === 'string') {
    const label = labelEnd(visibleText(screen, settings.codePage), target, screen.doubleByte);
    const input = label < 0 ? 0 : screen.nextInput(label);
    if (label < 0 || input <= label || !screen.beginsInput(input)) {
      throw new RangeError(`No input field follows the label ${JSON.stringify(target)}`);
    }
    return input;
  }
  const { row, column } = target;
  const within = (value: number, limit: number): boolean => Number.isInteger(value) && value >= 1 && value <= limit;
  const address = (row - 1) * screen.columns + column - 1;
  if (!within(row, screen.rows) || !within(column, screen.columns) || !screen.acceptsInput(address)) {
    throw new RangeError(`There is no input field at row ${row}, column ${column}`);
  }
  return screen.fields().length === 0 ? address : screen.step(screen.fieldAt(address));
}
