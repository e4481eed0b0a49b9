// What the keys do to the screen (PTS §3.2). Where that manual and x3270 differ, this follows x3270.

import { APL } from '../ebcdic/apl.ts';
import { Ebcdic, type CodePage } from '../ebcdic/CodePage.ts';
import { Aid, DEFAULT_VALUE, FieldBit, FieldDisplay } from './codes.ts';
import { ESCAPED, isNumeric, isProtected, NO_FIELD, type Screen } from './Screen.ts';

/** Why a key changed nothing. */
export type EditError = 'protected' | 'overflow' | 'numeric' | 'not-in-code-page';

export interface EditModes {
  readonly codePage: CodePage;
  readonly insert: boolean;
  /** Numeric fields take only digits, signs and decimal marks. */
  readonly numericLock: boolean;
}

const NUMERIC_CHARACTERS = '0123456789+-.,';

/** Shifts characters right, up to the field's first null. */
function makeRoom(screen: Screen): boolean {
  const length = screen.lengthFrom(screen.cursor);
  let gap = 0;
  while (gap < length && screen.codes[screen.step(screen.cursor, gap)] !== Ebcdic.Null) gap++;
  if (gap === length) return false;
  for (; gap > 0; gap--) screen.move(screen.step(screen.cursor, gap - 1), screen.step(screen.cursor, gap));
  return true;
}

/** Stores a code at the cursor and moves one position on. */
function enter(screen: Screen, code: number, characterSet: number, insert: boolean): EditError | undefined {
  if (!screen.acceptsInput(screen.cursor)) return 'protected';
  if (insert && !makeRoom(screen)) return 'overflow';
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
function skipAttributes(screen: Screen): void {
  while (screen.startsField(screen.cursor)) {
    const attribute = screen.attributes[screen.cursor];
    const skip = isProtected(attribute) && isNumeric(attribute);
    screen.cursor = skip ? screen.nextInput(screen.cursor) : screen.step(screen.cursor);
  }
}

function breaksNumericLock(screen: Screen, { numericLock }: EditModes): boolean {
  return numericLock && screen.acceptsInput(screen.cursor) && isNumeric(screen.attributeAt(screen.cursor));
}

/** A character that only APL has is entered with Graphic Escape. */
export function typeCharacter(screen: Screen, character: string, modes: EditModes): EditError | undefined {
  const own = modes.codePage.byte(character);
  const code = own ?? APL.byte(character);
  if (code === undefined) return 'not-in-code-page';
  if (!NUMERIC_CHARACTERS.includes(character) && breaksNumericLock(screen, modes)) return 'numeric';
  const error = enter(screen, code, own === undefined ? ESCAPED : DEFAULT_VALUE, modes.insert);
  if (!error) skipAttributes(screen);
  return error;
}

function deleteCharacter(screen: Screen): EditError | undefined {
  const { cursor } = screen;
  if (!screen.acceptsInput(cursor)) return 'protected';
  const last = screen.lengthFrom(cursor) - 1;
  for (let offset = 0; offset < last; offset++)
    screen.move(screen.step(cursor, offset + 1), screen.step(cursor, offset));
  screen.blank(screen.step(cursor, last));
  screen.setModified(screen.fieldAt(cursor), true);
  return undefined;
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
  const isBlank = (code: number): boolean => code === Ebcdic.Null || code === Ebcdic.Space;
  let used = room;
  while (used > 0 && isBlank(screen.codes[screen.step(field, used)])) used--;
  return screen.step(field, Math.min(used + 1, room));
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
} as const satisfies Record<string, (screen: Screen) => number>;

/** The keys that change the screen's contents. */
export const EDIT_KEYS = {
  Delete: deleteCharacter,
  Backspace(screen) {
    if (!screen.acceptsInput(screen.cursor)) return 'protected';
    if (screen.startsField(screen.step(screen.cursor, -1))) return undefined;
    screen.cursor = screen.step(screen.cursor, -1);
    return deleteCharacter(screen);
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
  Dup(screen, { insert }) {
    const error = enter(screen, Ebcdic.Duplicate, DEFAULT_VALUE, insert);
    if (!error) screen.cursor = screen.nextInput(screen.cursor);
    return error;
  },
  FieldMark(screen, modes) {
    if (breaksNumericLock(screen, modes)) return 'numeric';
    const error = enter(screen, Ebcdic.FieldMark, DEFAULT_VALUE, modes.insert);
    if (!error) skipAttributes(screen);
    return error;
  },
} as const satisfies Record<string, (screen: Screen, modes: EditModes) => EditError | undefined>;

/** Cursor Select (PTS §3.2.12). Gives the AID to send, if the field's designator character calls for one. */
export function selectField(screen: Screen): number | 'toggled' | 'not-selectable' {
  const field = screen.fieldAt(screen.cursor);
  const display = field === NO_FIELD ? FieldDisplay.Normal : screen.attributes[field] & FieldBit.Display;
  const designator = screen.step(field);
  const detectable = display === FieldDisplay.Selectable || display === FieldDisplay.Intensified;
  if (!detectable || screen.startsField(designator)) return 'not-selectable';

  const code = screen.codes[designator];
  if (code === Ebcdic.QuestionMark || code === Ebcdic.GreaterThan) {
    screen.codes[designator] = code === Ebcdic.QuestionMark ? Ebcdic.GreaterThan : Ebcdic.QuestionMark;
    screen.setModified(field, code === Ebcdic.QuestionMark);
    return 'toggled';
  }
  if (code !== Ebcdic.Ampersand && code !== Ebcdic.Space && code !== Ebcdic.Null) return 'not-selectable';
  screen.setModified(field, true);
  return code === Ebcdic.Ampersand ? Aid.Enter : Aid.SelectorPen;
}
