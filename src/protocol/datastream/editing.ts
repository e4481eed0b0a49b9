// What the keys do to the screen (PTS §3.2). Where that manual and x3270 differ, this follows x3270.

import { APL } from '../ebcdic/apl.ts';
import { Ebcdic } from '../ebcdic/codes.ts';
import type { CodePage } from '../ebcdic/CodePage.ts';
import { CharacterSet, DEFAULT_VALUE, type CursorKey, type EditKey } from './codes.ts';
import { characterStart, DbcsHalf, dbcsHalves } from './dbcs.ts';
import { enterCode, enterDbcsPair, lineStart, type EntryError } from './entry.ts';
import { characterSpan, eraseRectangle, eraseToEnd, deleteCharacters } from './deletion.ts';
import { GRAPHIC_ESCAPE_SET, isHidden, isNumeric, isProtected, NO_FIELD } from './CellBuffer.ts';
import type { AttributeSelection, Screen } from './Screen.ts';
import { distanceToNextWord, distanceToWordStart, wordLeft, wordRight } from './wordBoundaries.ts';

/** Why a key changed nothing. */
export type EditError = EntryError | 'numeric' | 'not-in-code-page' | 'apl-only';

/** The operator's editing preferences. */
export interface EditPreferences {
  /** Insert mode treats the blanks at the end of a field as room. */
  readonly blankFill: boolean;
  /** With `blankFill`, so are the underscores there, with which many hosts draw an empty field. */
  readonly underscoreFill?: boolean;
  /** Delete Field and Delete Word Left do nothing on a screen without fields. */
  readonly deletesInFieldsOnly?: boolean;
  /** The nulls before a typed character in its field become blanks, so that the host gets it in its column. */
  readonly nullsToBlanks: boolean;
  /** Letters are entered as capitals, except in non-display fields. */
  readonly upperCase: boolean;
  /** A pasted line that is too long for its row goes on in the next, from the start of a word. */
  readonly pasteWrap?: boolean;
  /** Insert mode stays on after an attention key. */
  readonly keepInsert?: boolean;
}

export interface EditModes extends Partial<EditPreferences> {
  readonly codePage: CodePage;
  readonly insert: boolean;
  /** Numeric fields take only digits, signs and decimal marks. */
  readonly numericLock: boolean;
  /** The colour and highlighting that entered characters get. */
  readonly selectedAttributes?: AttributeSelection;
}

const NUMERIC_CHARACTERS = '0123456789+-.,';

/** Moves the cursor past the field attributes that it is on, and over an auto-skip field. */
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

/** There, any other character would be shown as a different one, or not at all. */
const isInAplField = (screen: Screen): boolean =>
  screen.characterSet[screen.fieldAt(screen.cursor)] === CharacterSet.Apl && screen.acceptsInput(screen.cursor);

export const isSingleByte = (codePage: CodePage, character: string): boolean =>
  (codePage.byte(character) ?? APL.byte(character)) !== undefined;

export const canEnter = (codePage: CodePage, character: string): boolean =>
  isSingleByte(codePage, character) || codePage.dbcs?.bytes(character) !== undefined;

function applyUpperCase(screen: Screen, character: string, { upperCase, codePage }: EditModes): string {
  if (!upperCase || isHidden(screen.attributeAt(screen.cursor))) return character;
  const capital = character.toUpperCase();
  return canEnter(codePage, capital) ? capital : character;
}

/** A few DBCS codes are a letter with a combining mark. Returns whether `mark` joined the letter before the cursor. */
function compose(screen: Screen, mark: string, { dbcs }: CodePage): boolean {
  const first = screen.step(screen.cursor, -2);
  const second = screen.step(screen.cursor, -1);
  const letter = dbcs?.character(screen.codes[first], screen.codes[second]);
  const pair = letter && dbcs?.bytes(letter + mark);
  if (!pair || dbcsHalves(screen)[first] !== DbcsHalf.Left || !screen.acceptsInput(first)) return false;
  screen.codes[first] = pair[0];
  screen.codes[second] = pair[1];
  screen.setModified(screen.fieldAt(first), true);
  return true;
}

/**
 * Enters a character and leaves the cursor on the next position. A character that the code page has in both sizes is
 * entered as single-byte where that is allowed, and Graphic Escape is the last resort.
 */
export function enterCharacter(screen: Screen, given: string, modes: EditModes): EditError | undefined {
  const { codePage } = modes;
  const character = applyUpperCase(screen, given, modes);
  if (compose(screen, character, codePage)) return undefined;
  if (!canEnter(codePage, character)) return 'not-in-code-page';
  if (!NUMERIC_CHARACTERS.includes(character) && breaksNumericLock(screen, modes)) return 'numeric';
  const own = codePage.byte(character);
  const pair = codePage.dbcs?.bytes(character);
  const apl = APL.byte(character);
  if (isInAplField(screen)) return apl === undefined ? 'apl-only' : enterCode(screen, apl, GRAPHIC_ESCAPE_SET, modes);
  let error: EditError | undefined = 'double-byte-only';
  if (own !== undefined) error = enterCode(screen, own, DEFAULT_VALUE, modes);
  if (pair && error === 'double-byte-only') error = enterDbcsPair(screen, pair, modes);
  const triesApl = own === undefined && apl !== undefined && (!pair || error === 'single-byte-only');
  return triesApl ? enterCode(screen, apl, GRAPHIC_ESCAPE_SET, modes) : error;
}

export function typeCharacter(screen: Screen, character: string, modes: EditModes): EditError | undefined {
  const error = enterCharacter(screen, character, modes);
  if (!error) skipAttributes(screen);
  return error;
}

/** Deletes `count` positions after the cursor, or before it if that is negative. */
function deleteBy(screen: Screen, count: number): EditError | undefined {
  if (!screen.acceptsInput(screen.cursor)) return 'protected';
  if (count !== 0) deleteCharacters(screen, screen.step(screen.cursor, Math.min(count, 0)), Math.abs(count));
  return undefined;
}

/** Returns the address `steps` characters right of the cursor, or left. A double-byte character is one step. */
function stepCharacters(screen: Screen, steps: number): number {
  const halves = dbcsHalves(screen);
  const direction = Math.sign(steps);
  let at = characterStart(screen, screen.cursor, halves);
  for (let left = Math.abs(steps); left > 0; left--) {
    at = screen.step(at, direction);
    if (halves[at] === DbcsHalf.Right) at = screen.step(at, direction);
  }
  return at;
}

function newLine(screen: Screen): number {
  const start = screen.step(screen.cursor - (screen.cursor % screen.columns), screen.columns);
  return screen.acceptsInput(start) ? start : screen.nextInput(start);
}

/** Returns the address just past the field's last character that is not blank, or of that one if the field is full. */
function fieldEnd(screen: Screen): number {
  const field = screen.fieldAt(screen.cursor);
  if (field === NO_FIELD || !screen.acceptsInput(screen.cursor)) return screen.cursor;
  const room = screen.lengthFrom(screen.step(field));
  return screen.step(field, Math.min(screen.trimmedLengthFrom(screen.step(field)) + 1, room));
}

/** For each cursor key, a function that returns the cursor's new address. */
export const CURSOR_KEYS = {
  Left: (screen) => stepCharacters(screen, -1),
  Right: (screen) => stepCharacters(screen, 1),
  Left2: (screen) => stepCharacters(screen, -2),
  Right2: (screen) => stepCharacters(screen, 2),
  Up: (screen) => screen.step(screen.cursor, -screen.columns),
  Down: (screen) => screen.step(screen.cursor, screen.columns),
  Tab: (screen) => screen.nextInput(screen.cursor),
  BackTab: (screen) => screen.nextInput(screen.cursor, -1),
  Home: (screen) => screen.nextInput(screen.positions - 1),
  NewLine: newLine,
  FieldEnd: fieldEnd,
  WordLeft: wordLeft,
  WordRight: wordRight,
} as const satisfies Record<CursorKey, (screen: Screen) => number>;

/** The keys that change the screen's contents. */
export const EDIT_KEYS = {
  Delete: (screen) => deleteBy(screen, characterSpan(screen, 1)),
  Backspace: (screen) => deleteBy(screen, -characterSpan(screen, -1)),
  DeleteWord: (screen) => deleteBy(screen, distanceToNextWord(screen)),
  DeleteWordLeft: (screen) => deleteBy(screen, -distanceToWordStart(screen)),
  DeleteField(screen) {
    if (!screen.acceptsInput(screen.cursor)) return 'protected';
    screen.cursor = lineStart(screen, screen.cursor);
    if (screen.fieldAt(screen.cursor) !== NO_FIELD) eraseToEnd(screen);
    else eraseRectangle(screen, screen.cursor, screen.cursor + screen.columns - 1);
    return undefined;
  },
  EraseEOF(screen) {
    if (!screen.acceptsInput(screen.cursor)) return 'protected';
    eraseToEnd(screen);
    return undefined;
  },
  EraseInput(screen) {
    screen.eraseUnprotected();
    return undefined;
  },
  Dup(screen, modes) {
    const error = enterCode(screen, Ebcdic.Duplicate, DEFAULT_VALUE, modes);
    if (!error) screen.cursor = screen.nextInput(screen.cursor);
    return error;
  },
  FieldMark(screen, modes) {
    if (breaksNumericLock(screen, modes)) return 'numeric';
    const error = enterCode(screen, Ebcdic.FieldMark, DEFAULT_VALUE, modes);
    if (!error) skipAttributes(screen);
    return error;
  },
} as const satisfies Record<EditKey, (screen: Screen, modes: EditModes) => EditError | undefined>;
