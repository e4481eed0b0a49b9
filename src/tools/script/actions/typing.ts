// Actions that enter text.

import { NO_FIELD } from '../../../protocol/datastream/CellBuffer.ts';
import type { Screen } from '../../../protocol/datastream/Screen.ts';
import type { Keyboard } from '../../../device/Keyboard.ts';
import { keystrokesFor, type Keystroke } from '../../../device/keys.ts';
import { Ebcdic } from '../../../protocol/ebcdic/codes.ts';
import { KEYSYMS } from '../keysyms.ts';
import { ActionError, parseString, keystrokeForCode, VerbatimError } from '../parse.ts';
import { isAwaitingHost, type ActionDefinition, type Script } from '../Script.ts';
import { pressKey, pressLeniently } from './keys.ts';

/** Implements blankFill: the nulls before a character in its field become blanks, back to a row of only nulls. */
function fillBefore(screen: Screen, address: number): void {
  const field = screen.fieldAt(address);
  if (field === NO_FIELD) return;
  const { codes, columns } = screen;
  for (
    let at = screen.step(address, -1), left = screen.distance(field, at);
    left > 0;
    at = screen.step(at, -1), left--
  ) {
    const endsRow = at % columns === columns - 1;
    if (endsRow && !codes.subarray(at + 1 - Math.min(left, columns), at + 1).some(Boolean)) return;
    codes[at] ||= Ebcdic.Space;
  }
}

/** Returns a keyboard observer that does so for each character, also for one that was typed ahead. */
export function blankFiller({ terminal: { display }, settings }: Script): Keyboard['observer'] {
  /** Where the last character left the cursor, and in which screen. That position needs no filling. */
  const last = { address: -1, revision: -1 };
  return (stroke) => {
    const entersData =
      stroke.kind === 'key' ? stroke.key === 'Dup' || stroke.key === 'FieldMark' : stroke.kind === 'character';
    if (!entersData || !settings.blankFill) return undefined;
    const { screen } = display;
    const { cursor } = screen;
    const adjoins = cursor === last.address && display.revision === last.revision;
    return () => {
      if (!adjoins) fillBefore(screen, cursor);
      last.address = (cursor + 1) % screen.columns > 0 ? cursor + 1 : -1;
      last.revision = display.revision;
    };
  };
}

const enter = (script: Script, stroke: Keystroke): Promise<void> | undefined =>
  pressLeniently(script, stroke, 'apl-only');

/** Unlike a single key, text is never queued. It waits for the keyboard, so that a refusal can be reported. */
async function type(script: Script, strokes: readonly Keystroke[]): Promise<void> {
  const { terminal } = script;
  for (const stroke of strokes) {
    if (isAwaitingHost(terminal)) await terminal.until(() => !isAwaitingHost(terminal));
    const unlocked = enter(script, stroke);
    if (unlocked) await unlocked;
  }
}

function pressKeys(script: Script, strokes: readonly Keystroke[]): void {
  for (const stroke of strokes) void enter(script, stroke);
}

/** Takes a character, its code such as U+00E9, or its X11 name. */
function keyNamed(name: string): Keystroke {
  const code = /^(?:U\+|0x)([\da-f]{1,5})$/i.exec(name)?.[1];
  const character = code ? String.fromCodePoint(parseInt(code, 16)) : (KEYSYMS.get(name) ?? name);
  if ([...character].length !== 1) throw new ActionError(`Nonexistent or invalid name: ${name}`);
  return { kind: 'character', character };
}

function bytesOf(args: readonly string[]): Buffer {
  const digits = args.map((text) => text.replace(/^0x/i, '')).join('');
  if (/[^\da-f]/i.test(digits)) throw new ActionError('Invalid hex character');
  if (digits.length % 2 > 0) throw new ActionError('Odd number of nybbles');
  return Buffer.from(digits, 'hex');
}

function textOf(args: readonly string[]): string {
  const bytes = bytesOf(args);
  if (!Buffer.from(bytes.toString()).equals(bytes)) throw new ActionError('The bytes are not UTF-8');
  return bytes.toString();
}

/** Takes EBCDIC in hex, or UTF-8 in hex after -Ascii. */
function typeHex(script: Script, args: readonly string[]): Promise<void> {
  if (args[0]?.toLowerCase() === '-ascii') return type(script, keystrokesFor(textOf(args.slice(1))));
  const { codePage } = script.terminal.display.settings;
  const strokes = Array.from(bytesOf(args), (code) => keystrokeForCode(code, codePage));
  return type(script, strokes);
}

/** Takes UTF-8 in hex, and pastes it as the page does. After -nomargin it is typed, and each line feed is a New Line. */
async function paste(script: Script, args: readonly string[]): Promise<void> {
  const { terminal } = script;
  const hasNoMargin = args[0].toLowerCase() === '-nomargin';
  const text = textOf(args.slice(Number(hasNoMargin)));
  if (hasNoMargin && !terminal.display.nvt)
    return type(
      script,
      parseString(text.replace(/\\/g, '\\\\').replace(/\r?\n/g, '\\r'), terminal.display.settings.codePage),
    );
  await terminal.until(() => !isAwaitingHost(terminal));
  try {
    await pressKey(script, { kind: 'paste', text });
  } catch (error) {
    const report = error instanceof VerbatimError ? terminal.keyboard.pasteReport : undefined;
    throw report === undefined ? error : new ActionError(report);
  }
}

function typeStrings(script: Script, args: readonly string[]): Promise<void> {
  const { codePage } = script.terminal.display.settings;
  const strokes = args.flatMap((text) => parseString(text, codePage));
  return type(script, strokes);
}

export const TYPING: ActionDefinition[] = [
  { name: 'String', run: typeStrings },
  { name: 'Key', run: (script, names) => pressKeys(script, names.map(keyNamed)) },
  { name: 'CircumNot', run: (script) => pressKeys(script, keystrokesFor('¬')), argumentCounts: [0] },
  { name: 'Dup', run: (script) => pressKeys(script, [{ kind: 'key', key: 'Dup' }]), argumentCounts: [0] },
  { name: 'FieldMark', run: (script) => pressKeys(script, [{ kind: 'key', key: 'FieldMark' }]), argumentCounts: [0] },
  { name: 'HexString', run: typeHex },
  { name: 'PasteString', run: paste, argumentCounts: [1, 2] },
];
