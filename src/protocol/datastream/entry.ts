// Puts a character into an input field, keeping double-byte characters whole and their shifts paired.

import { Ebcdic } from '../ebcdic/codes.ts';
import { AttributeType, CharacterSet, DEFAULT_VALUE, ReplyMode } from './codes.ts';
import { characterStart, DbcsHalf, dbcsHalves, isDbcsField, isShifted, normalizeDbcs } from './dbcs.ts';
import { NO_FIELD } from './CellBuffer.ts';
import type { AttributeSelection, Screen } from './Screen.ts';

export type EntryError = 'protected' | 'overflow' | 'double-byte-only' | 'single-byte-only';

interface EntryModes {
  readonly insert: boolean;
  readonly blankFill?: boolean;
  readonly underscoreFill?: boolean;
  readonly nullsToBlanks?: boolean;
  readonly selectedAttributes?: AttributeSelection;
}

/** The codes to store at `at`. The cursor advances over the first `advance` of them. */
interface Entry {
  readonly at: number;
  readonly codes: readonly number[];
  readonly advance: number;
  readonly characterSet: number;
}

const { ShiftOut, ShiftIn, Space, Null, Underscore } = Ebcdic;

/** Returns the start of a position's field, or of its row on an unformatted screen. */
export function lineStart(screen: Screen, address: number): number {
  const field = screen.fieldAt(address);
  return field === NO_FIELD ? address - (address % screen.columns) : screen.step(field);
}

/** Shifts characters right, into the field's first nulls. Double-byte blanks at its end stand for nulls. */
function makeRoom(screen: Screen, at: number, count: number, modes: EntryModes, halves: Uint8Array): boolean {
  const length = screen.lengthFrom(at);
  const gaps: number[] = [];
  for (let offset = 0; offset < length && gaps.length < count; offset++) {
    if (screen.codes[screen.step(at, offset)] === Null) gaps.push(offset);
  }
  for (let offset = length - 1; gaps.length < count; offset--) {
    const address = screen.step(at, offset);
    const isFiller = modes.underscoreFill && screen.codes[address] === Underscore && !halves[address];
    if (offset < 0 || !(isFiller || screen.isBlank(address))) return false;
    if (screen.codes[address] === Null) continue;
    if (!modes.blankFill && !halves[address]) return false;
    gaps.push(offset);
  }
  for (let offset = Math.max(...gaps), distance = 0; offset >= 0; offset--) {
    if (gaps.includes(offset)) distance++;
    else screen.move(screen.step(at, offset), screen.step(at, offset + distance));
  }
  return true;
}

function put(
  screen: Screen,
  at: number,
  codes: readonly number[],
  characterSet: number = DEFAULT_VALUE,
  selected?: AttributeSelection,
): void {
  codes.forEach((code, offset) => {
    const address = screen.step(at, offset);
    const background = screen.background[address];
    screen.putCharacter(address, code, {
      foreground: selected?.[AttributeType.Foreground] ?? DEFAULT_VALUE,
      background,
      highlight: selected?.[AttributeType.Highlight] ?? DEFAULT_VALUE,
      characterSet,
    });
  });
}

/** Returns the codes to put at `end` after single-byte text overtypes all before it, so the DBCS after stays valid. */
function repairCodes(screen: Screen, end: number, halves: Uint8Array): readonly number[] {
  if (!isShifted(screen, end)) return halves[end] === DbcsHalf.Right ? [Space] : [];
  if (halves[end] === DbcsHalf.Left) return [Space, ShiftOut];
  return halves[end] === DbcsHalf.Right ? [ShiftOut] : [Space];
}

function apply(screen: Screen, entry: Entry, modes: EntryModes, halves: Uint8Array): EntryError | undefined {
  const { at, codes, advance, characterSet } = entry;
  const field = screen.fieldAt(screen.cursor);
  const room = screen.lengthFrom(at);
  if (modes.insert ? !makeRoom(screen, at, codes.length, modes, halves) : codes.length > room) {
    return 'overflow';
  }
  if (modes.nullsToBlanks) {
    for (let before = lineStart(screen, at); before !== at; before = screen.step(before))
      screen.codes[before] ||= Space;
  }
  put(screen, at, codes, characterSet, modes.selectedAttributes);
  screen.setModified(field, true);
  screen.cursor = screen.step(at, advance);
  normalizeDbcs(screen);
  return undefined;
}

/** Like `apply`, for codes that end in single-byte mode: it also repairs the double-byte text that follows. */
function applyAndRepair(screen: Screen, entry: Entry, modes: EntryModes, halves: Uint8Array): EntryError | undefined {
  const { at, codes } = entry;
  if (modes.insert || codes.length >= screen.lengthFrom(at)) return apply(screen, entry, modes, halves);
  const end = screen.step(at, codes.length);
  put(screen, end, repairCodes(screen, end, halves));
  return apply(screen, entry, modes, halves);
}

/** Otherwise the host would not learn that a position has changed between single-byte and double-byte text. */
const reportsCharacterSets = ({ replyMode, replyTypes }: Screen): boolean =>
  replyMode === ReplyMode.Character && replyTypes.includes(AttributeType.CharacterSet);

/** Stores a single-byte code at the cursor and moves on. */
export function enterCode(
  screen: Screen,
  code: number,
  characterSet: number,
  modes: EntryModes,
): EntryError | undefined {
  const { cursor } = screen;
  const halves = dbcsHalves(screen);
  if (!screen.acceptsInput(cursor)) return 'protected';
  if (!screen.dbcs) return apply(screen, { at: cursor, codes: [code], advance: 1, characterSet }, modes, halves);
  if (isDbcsField(screen, screen.fieldAt(cursor))) return 'double-byte-only';
  if (screen.characterSet[cursor] === CharacterSet.DoubleByte && !reportsCharacterSets(screen))
    return 'double-byte-only';

  let at = characterStart(screen, cursor, halves);
  let codes = [code];
  if (screen.codes[at] === ShiftIn) {
    if (screen.lengthFrom(at) === 1) return 'overflow';
    at = screen.step(at);
  } else if (modes.insert && screen.codes[screen.step(at, -1)] === ShiftOut) at = screen.step(at, -1);
  else if (isShifted(screen, at)) codes = modes.insert ? [ShiftIn, code, ShiftOut] : [ShiftIn, code];
  const advance = codes.indexOf(code) + 1;
  const error = applyAndRepair(screen, { at, codes, advance, characterSet: DEFAULT_VALUE }, modes, halves);
  if (!error) screen.characterSet[screen.step(at, advance - 1)] = characterSet;
  return error;
}

/** Stores a double-byte character at the cursor. After the last of a shifted run, the cursor is on its Shift In. */
export function enterDbcsPair(screen: Screen, pair: readonly number[], modes: EntryModes): EntryError | undefined {
  const { cursor, codes } = screen;
  const halves = dbcsHalves(screen);
  if (!screen.acceptsInput(cursor)) return 'protected';
  const field = screen.fieldAt(cursor);
  const before = screen.step(cursor, -1);
  let at = characterStart(screen, cursor, halves);
  if (codes[before] === ShiftIn && halves[at] === DbcsHalf.None && isShifted(screen, before)) at = before;
  else if (codes[at] === ShiftOut && screen.lengthFrom(at) > 1) at = screen.step(at);

  const shifted = isShifted(screen, at);
  const plain = { at, codes: pair, advance: 2, characterSet: DEFAULT_VALUE };
  if (halves[at] === DbcsHalf.Dead) return 'overflow';
  if (halves[at] === DbcsHalf.Left)
    return apply(screen, { ...plain, characterSet: screen.characterSet[at] }, modes, halves);
  if (shifted && modes.insert) return apply(screen, plain, modes, halves);
  if (shifted || field === NO_FIELD || screen.allowsShifts(field)) {
    const opened = shifted ? pair : [ShiftOut, ...pair];
    const entry = { ...plain, codes: opened, advance: opened.length };
    const end = screen.step(at, opened.length);
    const joinsNextRun = !modes.insert && codes[screen.step(end, -1)] === ShiftOut;
    if (joinsNextRun) return apply(screen, entry, modes, halves);
    return applyAndRepair(screen, { ...entry, codes: [...opened, ShiftIn] }, modes, halves);
  }
  if (!reportsCharacterSets(screen)) return 'single-byte-only';
  return applyAndRepair(screen, { ...plain, characterSet: CharacterSet.DoubleByte }, modes, halves);
}
