// What the keys do to the screen (PTS §3.2). Where that manual and x3270 differ, this follows x3270.

import { APL } from '../ebcdic/apl.ts';
import { Ebcdic, type CodePage } from '../ebcdic/CodePage.ts';
import { DEFAULT_VALUE } from './codes.ts';
import { ESCAPED, isHidden, isNumeric, isProtected, NO_FIELD, type Screen } from './Screen.ts';
import { wordAhead, wordBehind, wordLeft, wordRight } from './words.ts';

/** Why a key changed nothing. */
export type EditError = 'protected' | 'overflow' | 'numeric' | 'not-in-code-page';

/** What an operator may choose. */
export interface EditPreferences {
  /** Insert mode treats the blanks at the end of a field as room. */
  readonly blankFill: boolean;
  /** The nulls before a typed character in its field become blanks, so that the host gets it in its column. */
  readonly nullsToBlanks: boolean;
  /** Letters are entered as capitals, except in non-display fields. */
  readonly upperCase: boolean;
}

export interface EditModes extends Partial<EditPreferences> {
  readonly codePage: CodePage;
  readonly insert: boolean;
  /** Numeric fields take only digits, signs and decimal marks. */
  readonly numericLock: boolean;
}

const NUMERIC_CHARACTERS = '0123456789+-.,';

/** Shifts characters right, up to the field's first null. */
function makeRoom(screen: Screen, { blankFill }: EditModes): boolean {
  const length = screen.lengthFrom(screen.cursor);
  let gap = 0;
  while (gap < length && screen.codes[screen.step(screen.cursor, gap)] !== Ebcdic.Null) gap++;
  if (gap === length && blankFill && screen.isBlank(screen.step(screen.cursor, length - 1))) gap--;
  if (gap === length) return false;
  for (; gap > 0; gap--) screen.move(screen.step(screen.cursor, gap - 1), screen.step(screen.cursor, gap));
  return true;
}

/** The start of a position's field, or of its row on an unformatted screen. */
function lineStart(screen: Screen, address: number): number {
  const field = screen.fieldAt(address);
  return field === NO_FIELD ? address - (address % screen.columns) : screen.step(field);
}

function fillNullsBefore(screen: Screen, address: number): void {
  for (let at = lineStart(screen, address); at !== address; at = screen.step(at)) screen.codes[at] ||= Ebcdic.Space;
}

/** Stores a code at the cursor and moves one position on. */
function enter(screen: Screen, code: number, characterSet: number, modes: EditModes): EditError | undefined {
  if (!screen.acceptsInput(screen.cursor)) return 'protected';
  if (modes.insert && !makeRoom(screen, modes)) return 'overflow';
  if (modes.nullsToBlanks) fillNullsBefore(screen, screen.cursor);
  const background = screen.background[screen.cursor];
  screen.putCharacter(screen.cursor, code, {
    foreground: DEFAULT_VALUE,
    background,
    highlight: DEFAULT_VALUE,
    characterSet,
  });
  screen.setModified(screen.fieldAt(screen.cursor), true);
  screen.cursor = screen.step(screen.cursor);
  return undefined;
}

/** Leaves the attributes at the end of a field, and jumps over an auto-skip field. */
export function skipAttributes(screen: Screen): void {
  while (screen.startsField(screen.cursor)) {
    const attribute = screen.attributes[screen.cursor];
    const skip = isProtected(attribute) && isNumeric(attribute);
    screen.cursor = skip ? screen.nextInput(screen.cursor) : screen.step(screen.cursor);
  }
}

function breaksNumericLock(screen: Screen, { numericLock }: EditModes): boolean {
  return numericLock && screen.acceptsInput(screen.cursor) && isNumeric(screen.attributeAt(screen.cursor));
}

export const canEnter = (codePage: CodePage, character: string): boolean =>
  (codePage.byte(character) ?? APL.byte(character)) !== undefined;

function inCase(screen: Screen, character: string, { upperCase, codePage }: EditModes): string {
  if (!upperCase || isHidden(screen.attributeAt(screen.cursor))) return character;
  const capital = character.toUpperCase();
  return canEnter(codePage, capital) ? capital : character;
}

/** Leaves the cursor on the next position. A character that only APL has is entered with Graphic Escape. */
export function enterCharacter(screen: Screen, given: string, modes: EditModes): EditError | undefined {
  const character = inCase(screen, given, modes);
  const own = modes.codePage.byte(character);
  const code = own ?? APL.byte(character);
  if (code === undefined) return 'not-in-code-page';
  if (!NUMERIC_CHARACTERS.includes(character) && breaksNumericLock(screen, modes)) return 'numeric';
  return enter(screen, code, own === undefined ? ESCAPED : DEFAULT_VALUE, modes);
}

export function typeCharacter(screen: Screen, character: string, modes: EditModes): EditError | undefined {
  const error = enterCharacter(screen, character, modes);
  if (!error) skipAttributes(screen);
  return error;
}

/** Takes out `count` positions at the cursor, and draws up the rest of the field. */
function deleteAhead(screen: Screen, count: number): EditError | undefined {
  const { cursor } = screen;
  if (!screen.acceptsInput(cursor)) return 'protected';
  const kept = screen.lengthFrom(cursor) - count;
  for (let offset = 0; offset < kept; offset++)
    screen.move(screen.step(cursor, offset + count), screen.step(cursor, offset));
  for (let offset = kept; offset < kept + count; offset++) screen.blank(screen.step(cursor, offset));
  screen.setModified(screen.fieldAt(cursor), true);
  return undefined;
}

function deleteBehind(screen: Screen, count: number): EditError | undefined {
  if (!screen.acceptsInput(screen.cursor)) return 'protected';
  if (count === 0) return undefined;
  screen.cursor = screen.step(screen.cursor, -count);
  return deleteAhead(screen, count);
}

function newLine(screen: Screen): number {
  const start = screen.step(screen.cursor - (screen.cursor % screen.columns), screen.columns);
  return screen.acceptsInput(start) ? start : screen.nextInput(start);
}

/** Just past the field's last character that is not blank, or on it if the field is full. */
function fieldEnd(screen: Screen): number {
  const field = screen.fieldAt(screen.cursor);
  if (field === NO_FIELD || !screen.acceptsInput(screen.cursor)) return screen.cursor;
  const room = screen.lengthFrom(screen.step(field));
  return screen.step(field, Math.min(screen.usedFrom(screen.step(field)) + 1, room));
}

/** Where each cursor key goes. */
export const CURSOR_KEYS = {
  Left: (screen) => screen.step(screen.cursor, -1),
  Right: (screen) => screen.step(screen.cursor, 1),
  Left2: (screen) => screen.step(screen.cursor, -2),
  Right2: (screen) => screen.step(screen.cursor, 2),
  Up: (screen) => screen.step(screen.cursor, -screen.columns),
  Down: (screen) => screen.step(screen.cursor, screen.columns),
  Tab: (screen) => screen.nextInput(screen.cursor),
  BackTab: (screen) => screen.nextInput(screen.cursor, -1),
  Home: (screen) => screen.nextInput(screen.positions - 1),
  NewLine: newLine,
  FieldEnd: fieldEnd,
  WordLeft: wordLeft,
  WordRight: wordRight,
} as const satisfies Record<string, (screen: Screen) => number>;

/** The keys that change the screen's contents. */
export const EDIT_KEYS = {
  Delete: (screen) => deleteAhead(screen, 1),
  Backspace: (screen) => deleteBehind(screen, screen.startsField(screen.step(screen.cursor, -1)) ? 0 : 1),
  DeleteWord: (screen) => deleteAhead(screen, wordAhead(screen)),
  DeleteWordLeft: (screen) => deleteBehind(screen, wordBehind(screen)),
  DeleteField(screen) {
    if (!screen.acceptsInput(screen.cursor)) return 'protected';
    const field = screen.fieldAt(screen.cursor);
    screen.cursor = lineStart(screen, screen.cursor);
    const length = field === NO_FIELD ? screen.columns : screen.lengthFrom(screen.cursor);
    for (let offset = 0; offset < length; offset++) screen.blank(screen.step(screen.cursor, offset));
    screen.setModified(field, true);
    return undefined;
  },
  EraseEOF(screen) {
    if (!screen.acceptsInput(screen.cursor)) return 'protected';
    screen.blankFrom(screen.cursor);
    screen.setModified(screen.fieldAt(screen.cursor), true);
    return undefined;
  },
  EraseInput(screen) {
    screen.eraseUnprotected();
    return undefined;
  },
  Dup(screen, modes) {
    const error = enter(screen, Ebcdic.Duplicate, DEFAULT_VALUE, modes);
    if (!error) screen.cursor = screen.nextInput(screen.cursor);
    return error;
  },
  FieldMark(screen, modes) {
    if (breaksNumericLock(screen, modes)) return 'numeric';
    const error = enter(screen, Ebcdic.FieldMark, DEFAULT_VALUE, modes);
    if (!error) skipAttributes(screen);
    return error;
  },
} as const satisfies Record<string, (screen: Screen, modes: EditModes) => EditError | undefined>;

/** For Cut. Text that is left further on in a field keeps its columns, so what is before it becomes blanks. */
export function eraseRectangle(screen: Screen, topLeft: number, bottomRight: number): void {
  const { columns } = screen;
  for (let at = bottomRight; at >= topLeft; at--) {
    const inside = at % columns >= topLeft % columns && at % columns <= bottomRight % columns;
    if (!inside || screen.codes[at] === Ebcdic.Null || !screen.acceptsInput(at)) continue;
    screen.blank(at);
    if (screen.usedFrom(at) > 0) screen.codes[at] = Ebcdic.Space;
    screen.setModified(screen.fieldAt(at), true);
  }
}
