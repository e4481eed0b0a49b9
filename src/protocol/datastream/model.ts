// The display models and their screen sizes.

import { STANDARD_SIZE, type ScreenSize } from '../sna/bind.ts';
import { MAX_POSITIONS } from './addresses.ts';

/** What a display may offer beyond a 3279. */
export const FEATURES = ['partitions', 'symbols', 'validation', 'outlining'] as const;
export type Feature = (typeof FEATURES)[number];

/** A display model. Its default size is always 24x80. */
export interface Model {
  /** "2" to "5", "3290", or a custom size such as "62x160". */
  readonly name: string;
  /** Undefined for a 3290 or a custom size. */
  readonly number: number | undefined;
  /** The alternate size. */
  readonly size: ScreenSize;
  readonly features?: readonly Feature[];
}

export const DEFAULT_MODEL = '2';

export const MODELS: readonly Model[] = [
  { name: '2', number: 2, size: STANDARD_SIZE },
  { name: '3', number: 3, size: { rows: 32, columns: 80 } },
  { name: '4', number: 4, size: { rows: 43, columns: 80 } },
  { name: '5', number: 5, size: { rows: 27, columns: 132 } },
  { name: '3290', number: undefined, size: { rows: 62, columns: 160 }, features: FEATURES },
];

/** A 3287 printer is requested by model name as a display is, though it has no screen. */
export const PRINTER_MODEL = '3287';
export const isPrinterModel = (name: string): boolean => /^(?:IBM-)?3287(?:-1)?$/i.test(name.trim());

/** A BIND states each dimension in one byte. */
const LONGEST_SIDE = 255;

/** Accepts "4", "3279-4-E", "IBM-3278-4", "3290" or ROWSxCOLUMNS. Throws RangeError if there is no such model. */
export function findModel(name: string): Model {
  const number =
    /^(?:(?:IBM-)?327[89]-)?(\d)(?:-E)?$/i.exec(name.trim())?.[1] ?? /^(?:IBM-)?(3290)$/i.exec(name.trim())?.[1];
  const standard = MODELS.find((model) => model.name === number);
  if (standard) return standard;

  const custom = /^(\d{1,4})\s*[x×]\s*(\d{1,4})$/i.exec(name.trim());
  if (!custom) throw new RangeError(`Unknown model "${name}". Use 2, 3, 4, 5, 3290 or a size such as 62x160`);
  const rows = Number(custom[1]);
  const columns = Number(custom[2]);
  const tooSmall = rows < STANDARD_SIZE.rows || columns < STANDARD_SIZE.columns;
  if (tooSmall || Math.max(rows, columns) > LONGEST_SIDE || rows * columns > MAX_POSITIONS) {
    throw new RangeError(
      `A screen of ${rows} rows and ${columns} columns is not possible. It needs 24 to ${LONGEST_SIDE} rows, ` +
        `80 to ${LONGEST_SIDE} columns and at most ${MAX_POSITIONS} positions`,
    );
  }
  return { name: `${rows}x${columns}`, number: undefined, size: { rows, columns } };
}
