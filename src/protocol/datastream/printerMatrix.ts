// Reads a printer authorization matrix from the screen that a host has written it on (PTS §4.3).
//
//   rows 1 and 2   anything
//   row 3          four field attributes that mark the start
//   a row each     | protected attribute | printer (2) | mode | classes 70 to 85 (16) | source devices 0 to 31 (32) |
//   the next row   four field attributes that mark the end

import type { MatrixLoad, PrinterDescriptor } from '../tunnel/control.ts';
import { asGraphic } from './addresses.ts';
import { isProtected } from './CellBuffer.ts';
import type { Screen } from './Screen.ts';

const START_MARK = [0x60, 0xc1, 0xd4, 0x60];
const END_MARK = [0x60, 0xc5, 0xd5, 0xc4];
const START_ROW = 2;
const MAX_PRINTERS = 32;
const Column = { Printer: 1, Mode: 3, Classes: 4, Sources: 20, End: 52 } as const;

/** L for local and J for shared. The manual prints C3 beside its L, so that is taken too. Any other means system. */
const COPY_MODES = [0xd3, 0xc3, 0xd1];
const ZERO = 0xf0;

/** Returns undefined if the screen holds no matrix. */
export function readPrinterMatrix(screen: Screen): Pick<MatrixLoad, 'rows' | 'isWhole'> | undefined {
  const { codes, columns } = screen;
  const hasMark = (start: number, mark: readonly number[]): boolean =>
    mark.every((code, at) => screen.startsField(start + at) && asGraphic(screen.hostAttributeOf(start + at)) === code);
  const ones = (from: number, to: number): string =>
    Array.from(codes.subarray(from, to), (code) => Number(code === ZERO + 1)).join('');
  if (!hasMark(START_ROW * columns, START_MARK)) return undefined;
  const rows: PrinterDescriptor[] = [];
  for (let start = (START_ROW + 1) * columns; !hasMark(start, END_MARK); start += columns) {
    const digits = Array.from(codes.subarray(start + Column.Printer, start + Column.Mode), (code) => code - ZERO);
    const isRow = start < screen.positions && isProtected(screen.attributes[start]) && rows.length < MAX_PRINTERS;
    if (!isRow || digits.some((digit) => digit < 0 || digit > 9)) return { rows, isWhole: false };
    rows.push({
      printer: digits[0] * 10 + digits[1],
      takesCopies: COPY_MODES.includes(codes[start + Column.Mode]),
      classes: ones(start + Column.Classes, start + Column.Sources),
      sources: ones(start + Column.Sources, start + Column.End),
    });
  }
  return { rows, isWhole: true };
}
