// The text and cell attributes that an operator sees. The contents of a non-display field never leave this file.

import { APL, isUnderlinedCapital } from '../ebcdic/apl.ts';
import { Ebcdic } from '../ebcdic/codes.ts';
import type { CodePage } from '../ebcdic/CodePage.ts';
import { asTwoUnits, UNASSIGNED } from '../ebcdic/DbcsSet.ts';
import { MAX_PARTITION_POSITIONS } from './addresses.ts';
import { CharacterSet, Color, Highlight } from './codes.ts';
import { DbcsHalf, dbcsHalves } from './dbcs.ts';
import { forEachSymbol, SYMBOL_PLACEHOLDER } from './graphics.ts';
import { CellAttributes } from './cellAttributes.ts';
import { isHidden, isIntensified, isProtected } from './CellBuffer.ts';
import type { Screen } from './Screen.ts';

export const CONTROL_GLYPHS: ReadonlyMap<number, string> = new Map([
  [Ebcdic.Duplicate, '*'],
  [Ebcdic.FieldMark, ';'],
  [Ebcdic.Substitute, '■'],
  [Ebcdic.EightOnes, '●'],
]);

const glyphTables = new WeakMap<CodePage, Uint16Array>();

function glyphsOf(codePage: CodePage): Uint16Array {
  const glyph = (code: number): string =>
    codePage.character(code) ?? (codePage === APL ? undefined : CONTROL_GLYPHS.get(code)) ?? ' ';
  const table = glyphTables.get(codePage) ?? Uint16Array.from({ length: 256 }, (_, code) => glyph(code).charCodeAt(0));
  glyphTables.set(codePage, table);
  return table;
}

const SPACE = ' '.charCodeAt(0);
const UNITS = new Uint16Array(MAX_PARTITION_POSITIONS);
const UTF_16 = new TextDecoder('utf-16le');

/** Returns the first positions of the visible double-byte characters. A pair that holds a null does not count. */
function visiblePairs(screen: Screen): number[] {
  const found: number[] = [];
  let hidden = isHidden(screen.attributeAt(0));
  dbcsHalves(screen).forEach((half, at) => {
    if (screen.startsField(at)) hidden = isHidden(screen.attributes[at]);
    else if (half === DbcsHalf.Left && !hidden && screen.codes[at] !== Ebcdic.Null) found.push(at);
  });
  return found;
}

function withPairs(text: string, screen: Screen, { dbcs }: CodePage): string {
  const units = text.split('');
  for (const at of visiblePairs(screen)) {
    const next = screen.step(at);
    const character = dbcs?.character(screen.codes[at], screen.codes[next]) ?? UNASSIGNED;
    [units[at], units[next]] = asTwoUnits(dbcs?.isLoaded ? character : ' ').split('');
  }
  return units.join('');
}

/** Returns one UTF-16 unit for each position, row after row. A double-byte character has two: see `asTwoUnits`. */
export function visibleText(screen: Screen, codePage: CodePage): string {
  const view = screen.nvt ?? screen.composed;
  if (view) return view.text;
  const own = glyphsOf(codePage);
  const apl = glyphsOf(APL);
  const { attributes, codes, characterSet, positions } = screen;
  const field = screen.fieldAt(0);
  const units = UNITS;
  const firstGraphic = Ebcdic.Space;
  let hidden = isHidden(attributes[field] ?? 0);
  let aplField = characterSet[field] === CharacterSet.Apl;
  for (let at = 0; at < positions; at++) {
    const code = codes[at];
    if (attributes[at] !== 0) {
      hidden = isHidden(attributes[at]);
      aplField = characterSet[at] === CharacterSet.Apl;
      units[at] = SPACE;
    } else if (hidden) units[at] = SPACE;
    else units[at] = (aplField || characterSet[at]) && code >= firstGraphic ? apl[code] : own[code];
  }
  forEachSymbol(screen, (at, dots) => (units[at] = dots ? SYMBOL_PLACEHOLDER.charCodeAt(0) : SPACE));
  const text = UTF_16.decode(UNITS.subarray(0, positions));
  return screen.dbcs ? withPairs(text, screen, codePage) : text;
}

/** Returns the base colour, one of the 3279's four, of a field that has no colour attribute. */
function baseColor(attribute: number): number {
  if (isProtected(attribute)) return isIntensified(attribute) ? Color.NeutralWhite : Color.Blue;
  return isIntensified(attribute) ? Color.Red : Color.Green;
}

/** Returns the first of these values that is a colour, counted from neutral black. */
function colorIndex(own: number, fields: number, fallback: number): number {
  return (own >= Color.NeutralBlack ? own : fields >= Color.NeutralBlack ? fields : fallback) - Color.NeutralBlack;
}

function cellAttributesAt(screen: Screen, address: number, field: number): number {
  const attribute = screen.attributes[field] ?? 0;
  const highlight = screen.highlight[address] || screen.highlight[field] || Highlight.None;
  const underlined = screen.isApl(address, field) && isUnderlinedCapital(screen.codes[address]);
  return (
    colorIndex(screen.foreground[address], screen.foreground[field], baseColor(attribute)) |
    (colorIndex(screen.background[address], screen.background[field], Color.NeutralBlack) << 4) |
    ((highlight - Highlight.None) << 8) |
    (isIntensified(attribute) ? CellAttributes.Intensified : 0) |
    (underlined ? CellAttributes.Underscore : 0)
  );
}

/** Returns the `CellAttributes` of each position. Field attributes and non-display fields are plain green. */
export function visibleCellAttributes(screen: Screen): Uint16Array {
  const view = screen.nvt ?? screen.composed;
  if (view) return view.cellAttributes;
  const { attributes, foreground, background, highlight, characterSet, positions } = screen;
  const cells = new Uint16Array(positions).fill(Color.Green - Color.NeutralBlack);
  let field = screen.fieldAt(0);
  let hidden = isHidden(attributes[field] ?? 0);
  /** A cache of the cell attributes of the field's characters that have no character attributes, or -1. */
  let inherited = -1;
  for (let at = 0; at < positions; at++) {
    if (attributes[at] !== 0) {
      field = at;
      hidden = isHidden(attributes[at]);
      inherited = -1;
    } else if (hidden) continue;
    else if (foreground[at] | background[at] | highlight[at] | characterSet[at] | (field < 0 ? 0 : characterSet[field]))
      cells[at] = cellAttributesAt(screen, at, field);
    else {
      if (inherited < 0) inherited = cellAttributesAt(screen, at, field);
      cells[at] = inherited;
    }
  }
  for (const at of visiblePairs(screen)) {
    cells[screen.step(at)] = cells[at] | CellAttributes.RightHalf;
    cells[at] |= CellAttributes.LeftHalf;
  }
  return cells;
}
