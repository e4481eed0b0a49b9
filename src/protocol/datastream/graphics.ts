// What a screen shows besides text: programmed symbols and the outlines of fields.

import { isHidden } from './CellBuffer.ts';
import { Outlining } from './codes.ts';
import type { Graphics, Screen } from './Screen.ts';
import { isLoadableSet } from './SymbolSets.ts';

/** What a programmed symbol is as text. A symbol without dots is a blank. */
export const SYMBOL_PLACEHOLDER = '▒';

/** The dot of a field attribute's cell that a vertical line goes through. */
export const OUTLINE_COLUMN = 4;

/** The parts of an outline that a cell can have. Each horizontal line has a half on either side of the vertical one. */
export const Line = { UnderLeft: 0x01, OverLeft: 0x04, UnderRight: 0x02, OverRight: 0x08, Vertical: 0x10 } as const;

/** Calls `visit` for each position of a field that is displayed, if its character set is a loadable one. */
export function forEachSymbol(screen: Screen, visit: (address: number, dots: Uint8Array | undefined) => void): void {
  const { symbols, attributes, characterSet, codes, positions } = screen;
  if (!symbols) return;
  for (let at = 0, field = screen.fieldAt(0); at < positions; at++) {
    const set = characterSet[at] || characterSet[field];
    if (attributes[at] !== 0) field = at;
    else if (isLoadableSet(set) && !isHidden(attributes[field] ?? 0)) visit(at, symbols.symbol(set, codes[at]));
  }
}

const leftHalves = (outlining: number): number =>
  (outlining & Outlining.Under ? Line.UnderLeft : 0) | (outlining & Outlining.Over ? Line.OverLeft : 0);
const rightHalves = (outlining: number): number => leftHalves(outlining) << 1;

function linesOf(screen: Screen): Map<number, number> {
  const lines = new Map<number, number>();
  if (!screen.features.includes('outlining')) return lines;
  for (let at = 0, before = screen.outliningOf(screen.fieldAt(screen.positions - 1)); at < screen.positions; at++) {
    const starts = screen.startsField(at);
    const own = starts ? screen.outliningOf(at) : before;
    const isVertical = starts && (own & Outlining.Left || before & Outlining.Right);
    const bits = leftHalves(before) | rightHalves(own) | (isVertical ? Line.Vertical : 0);
    if (bits !== 0) lines.set(at, bits);
    before = own;
  }
  return lines;
}

/** Returns undefined if the screen has only text. */
export function visibleGraphics(screen: Screen): Graphics | undefined {
  if (screen.composed) return screen.composed.graphics;
  if (screen.features.length === 0) return undefined;
  const graphics = { symbols: new Map<number, Uint8Array>(), lines: linesOf(screen) };
  forEachSymbol(screen, (at, dots) => dots && graphics.symbols.set(at, dots));
  return graphics.symbols.size + graphics.lines.size > 0 ? graphics : undefined;
}
