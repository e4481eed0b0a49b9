import { bytes } from '../../base/base.testkit.ts';
import { findCodePage } from '../ebcdic/lookup.ts';
import { executeRecord } from './commands.ts';
import { compose } from './compose.ts';
import { findModel } from './model.ts';
import { Screen } from './Screen.ts';
import { UsableArea } from './UsableArea.ts';
import { visibleText } from './visible.ts';

export const CODE_PAGE = findCodePage('37');
export const word = (...values) => values.map((value) => value.toString(16).padStart(4, '0')).join('');
export const hexOf = (record) => Buffer.from(record).toString('hex');

/** Returns a Write Structured Field in hex. Each field is given in hex from its ID on. */
export const wsf = (...fields) => `f3${fields.map((field) => word(2 + bytes(field).length) + field).join('')}`;

/** Create Partition, with as many of its halfwords as are given: H, W, RV, CV, HV, WV, RW, CW and RS. */
export const create = (id, numbers, modeAndFlags = '0000') =>
  `0c${word(id).slice(2)}${modeAndFlags}${word(...numbers)}`;

export function displayOf(name = '3290') {
  const { size, features } = findModel(name);
  const area = new UsableArea(new Screen(size), features);
  const run = (record) => executeRecord(area, CODE_PAGE, bytes(record));
  const whole = () => (area.explicit.length > 0 ? compose(area, CODE_PAGE) : area.implicit);
  return {
    area,
    run,
    send: (...fields) => run(wsf(...fields)),
    /** The first four hex digits of the sense data, or undefined if the fields are accepted. */
    senseOf: (...fields) =>
      run(wsf(...fields))
        .error?.sense.toString(16)
        .padStart(8, '0')
        .slice(0, 4),
    whole,
    textAt: (row, column, length) => visibleText(whole(), CODE_PAGE).substr(row * whole().columns + column, length),
  };
}
