// The screen and its buffer as s3270 prints them.

import { AttributeType, ALLOWS_SHIFTS, DEFAULT_VALUE, Highlight } from '../../protocol/datastream/codes.ts';
import { DbcsHalf, dbcsHalves } from '../../protocol/datastream/dbcs.ts';
import { CONTROL_GLYPHS, visibleText } from '../../protocol/datastream/visible.ts';
import { defaultStyle, GRAPHIC_ESCAPE_SET, STYLE_TYPES, type Style } from '../../protocol/datastream/CellBuffer.ts';
import type { Screen } from '../../protocol/datastream/Screen.ts';
import { APL } from '../../protocol/ebcdic/apl.ts';
import { Ebcdic } from '../../protocol/ebcdic/codes.ts';
import type { CodePage } from '../../protocol/ebcdic/CodePage.ts';
import { DBCS_FILLER, UNASSIGNED } from '../../protocol/ebcdic/DbcsSet.ts';
import { textOf } from '../../client/port/snapshot.ts';

/** A screen, with the settings that decide how it is read. */
export interface ScreenView {
  readonly screen: Screen;
  readonly codePage: CodePage;
  /** Whether letters are read in upper case. */
  readonly monoCase: boolean;
}

/** Returns the text for a range of positions within one row. */
export type RangeReader = (from: number, to: number) => string;

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** s3270 prints a blank for a code that has no character. */
const blankUnassigned = (text: string): string => text.replaceAll(UNASSIGNED, ' ');

const toUpperCase = (text: string): string =>
  text.replace(/\p{Ll}/gu, (small) => (small.toUpperCase().length === small.length ? small.toUpperCase() : small));

/** Reads text. The second half of a DBCS character at the start of a row is read as a blank. */
export function screenReader({ screen, codePage, monoCase }: ScreenView): RangeReader {
  const shown = blankUnassigned(visibleText(screen, codePage));
  const text = monoCase ? toUpperCase(shown) : shown;
  if (!screen.dbcs && !screen.nvt) return (from, to) => text.slice(from, to);
  return (from, to) =>
    (from % screen.columns === 0 && text[from] === DBCS_FILLER ? ' ' : '') + textOf({ text }, from, to);
}

export const codeReader =
  ({ screen }: ScreenView): RangeReader =>
  (from, to) =>
    Array.from(screen.codes.subarray(from, to), (code) => HEX[code]).join(' ');

function fieldToken(screen: Screen, address: number): string {
  const style = screen.styleAt(address);
  const pairs = [...STYLE_TYPES].filter(([, name]) => style[name] !== DEFAULT_VALUE);
  const extended = pairs.map(([type, name]) => `,${HEX[type]}=${HEX[style[name]]}`);
  if (screen.allowsShifts(address)) extended.push(`,${HEX[AttributeType.InputControl]}=${HEX[ALLOWS_SHIFTS]}`);
  return `SF(${HEX[AttributeType.Field]}=${HEX[screen.hostAttributeOf(address)]}${extended.join('')})`;
}

/** Returns an SA token for the attributes that differ from those last reported, and updates `reported`. */
function attributeToken(style: Style, reported: Style): string[] {
  const changes: string[] = [];
  for (const [type, name] of STYLE_TYPES) {
    if (style[name] === reported[name]) continue;
    reported[name] = style[name];
    changes.push(`${HEX[type]}=${HEX[name === 'highlight' ? style[name] || Highlight.None : style[name]]}`);
  }
  return changes.length > 0 ? [`SA(${changes.join(',')})`] : [];
}

export const FORMS = ['ascii', 'ebcdic', 'unicode'] as const;
type Form = (typeof FORMS)[number];

/** Reads a position's character as ReadBuffer does, even if it is hidden. A code with no character is a null. */
function characterTokens({ screen, codePage }: ScreenView, form: Form): (address: number) => string {
  const { codes, characterSet } = screen;
  if (form === 'ebcdic')
    return (at) => (characterSet[at] === GRAPHIC_ESCAPE_SET ? `GE(${HEX[codes[at]]})` : HEX[codes[at]]);
  const halves = dbcsHalves(screen);
  const hasAplFields = screen.fields().some((field) => screen.isApl(field, field));
  const characterAt = (at: number): string | undefined => {
    const code = codes[at];
    if (halves[at] === DbcsHalf.Left) return codePage.dbcs?.character(code, codes[screen.step(at)]);
    if (code === Ebcdic.ShiftOut || code === Ebcdic.ShiftIn) return String.fromCharCode(code);
    if (screen.isApl(at, hasAplFields ? screen.fieldAt(at) : at)) return APL.character(code);
    return codePage.character(code) ?? CONTROL_GLYPHS.get(code);
  };
  return (at) => {
    if (halves[at] === DbcsHalf.Right) return '-';
    const character = characterAt(at) ?? '\0';
    if (form === 'ascii') return Buffer.from(character).toString('hex');
    return (character.codePointAt(0) ?? 0).toString(16).padStart(4, '0');
  };
}

/** Reads ReadBuffer's tokens. Attributes are reported only when they change, so ranges must be read in order. */
export function bufferReader(view: ScreenView, form: Form): RangeReader {
  const { screen } = view;
  const reported = defaultStyle();
  const character = characterTokens(view, form);
  const tokensAt = (at: number): string[] =>
    screen.startsField(at)
      ? [fieldToken(screen, at)]
      : [...attributeToken(screen.styleAt(at), reported), character(at)];
  return (from, to) => Array.from({ length: to - from }, (_, offset) => tokensAt(from + offset).join(' ')).join(' ');
}
