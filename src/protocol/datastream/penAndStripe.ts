// What the selector pen and the magnetic stripe reader do to the screen (PTS §3.2.12, §3.4).

import { Ebcdic } from '../ebcdic/codes.ts';
import type { CodePage } from '../ebcdic/CodePage.ts';
import { Aid, FieldBit, FieldDisplay } from './codes.ts';
import { DbcsHalf, dbcsHalves, isShifted } from './dbcs.ts';
import type { EditError } from './editing.ts';
import { defaultStyle, NO_FIELD } from './CellBuffer.ts';
import type { Screen } from './Screen.ts';

/** The first byte of the double-byte forms of the single-byte characters. */
const LATIN_WARD = 0x42;

/** Performs Cursor Select. Returns the AID to send, if the field's designator character calls for one. */
export function selectField(screen: Screen): number | 'toggled' | 'not-selectable' {
  const field = screen.fieldAt(screen.cursor);
  const display = field === NO_FIELD ? FieldDisplay.Normal : screen.attributes[field] & FieldBit.Display;
  const first = screen.step(field);
  const isPair = dbcsHalves(screen)[first] === DbcsHalf.Left;
  if (isPair && screen.codes[first] !== LATIN_WARD && !screen.isBlank(first)) return 'not-selectable';
  const designator = isPair ? screen.step(first) : first;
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

/** Unlike Cursor Select, a light pen detects a field only on its designator's row, and only if it shows some text. */
export function penDetects(screen: Screen, address: number): boolean {
  const designator = screen.step(screen.fieldAt(address));
  const rowOf = (at: number): number => Math.trunc(at / screen.columns);
  return rowOf(designator) === rowOf(address) && screen.trimmedLengthFrom(designator) > 0;
}

const STRIPE_ATTRIBUTE = FieldBit.Protected | FieldDisplay.Hidden | FieldBit.Modified;

/** The rest of the cursor's field becomes a protected non-display field that holds the card's data. */
export function enterMagneticStripe(screen: Screen, data: string, codePage: CodePage): EditError | undefined {
  const { cursor } = screen;
  if (!screen.acceptsInput(cursor)) return 'protected';
  if (screen.dbcs && (dbcsHalves(screen)[cursor] || isShifted(screen, cursor))) return 'double-byte-only';
  if (Array.from(data).some((character) => codePage.byte(character) === undefined)) return 'not-in-code-page';
  if (data.length >= screen.lengthFrom(cursor)) return 'overflow';
  screen.setModified(screen.fieldAt(cursor), true);
  screen.blankFrom(cursor);
  screen.putField(cursor, STRIPE_ATTRIBUTE, defaultStyle());
  codePage.encode(data).forEach((code, at) => screen.putCharacter(screen.step(cursor, 1 + at), code, defaultStyle()));
  screen.cursor = screen.step(cursor, 1 + data.length);
  return undefined;
}
