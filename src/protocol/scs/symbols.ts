// Programmed symbols in printed text. Each is a placeholder, followed by its dots as 36 variation selectors of four
// dots each, row after row. A reader that does not know this shows the placeholder alone.

import { SYMBOL_PLACEHOLDER } from '../datastream/graphics.ts';
import { SYMBOL_HEIGHT, SYMBOL_WIDTH } from '../datastream/SymbolSets.ts';

const FIRST_SELECTOR = 0xfe00;
const DOTS_IN_UNIT = 4;
const UNITS = (SYMBOL_WIDTH * SYMBOL_HEIGHT) / DOTS_IN_UNIT;

export const SYMBOL_DOTS = /\p{Variation_Selector}{36}/gu;

/** Returns the parameters of the SCS sequence for a symbol. A printer has one colour, so the planes are merged. */
export const packDots = (dots: Uint8Array): number[] =>
  Array.from({ length: UNITS }, (_, unit) =>
    dots.subarray(unit * DOTS_IN_UNIT, (unit + 1) * DOTS_IN_UNIT).reduce((bits, dot) => 2 * bits + Number(dot > 0), 0),
  );

/** Takes those parameters. */
export const embedSymbol = (packed: Uint8Array): string =>
  SYMBOL_PLACEHOLDER +
  String.fromCharCode(...Array.from({ length: UNITS }, (_, unit) => FIRST_SELECTOR + ((packed[unit] ?? 0) % 16)));

/** Takes what SYMBOL_DOTS has matched, and yields each run of dots in a row. */
export function* runsOfDots(selectors: string): Generator<{ x: number; y: number; length: number }> {
  const bits = Array.from(selectors, (unit) => (unit.charCodeAt(0) % 16).toString(2).padStart(DOTS_IN_UNIT, '0')).join(
    '',
  );
  for (let y = 0; y < SYMBOL_HEIGHT; y++) {
    for (const { 0: run, index } of bits.slice(y * SYMBOL_WIDTH, (y + 1) * SYMBOL_WIDTH).matchAll(/1+/g))
      yield { x: index, y, length: run.length };
  }
}
