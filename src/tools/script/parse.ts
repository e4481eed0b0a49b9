// The syntax of s3270's scripts: `Name(argument, "argument")` or `Name argument argument`.

import { hex } from '../../base/bytes.ts';
import { AID_KEYS } from '../../protocol/datastream/codes.ts';
import { keystrokesFor, isKeyOf, type KeyName, type Keystroke } from '../../device/keys.ts';
import { Ebcdic } from '../../protocol/ebcdic/codes.ts';
import type { CodePage } from '../../protocol/ebcdic/CodePage.ts';

export const MAX_LINE_LENGTH = 1024 * 1024;

/** Makes an action answer `error`. The output is the action's name followed by this message. */
export class ActionError extends Error {}

/** An ActionError whose message is printed as it is, without the action's name. */
export class VerbatimError extends ActionError {}

export interface Call {
  readonly name: string;
  readonly args: readonly string[];
}

const QUOTED = String.raw`"((?:[^"\\]|\\.)*)"`;
const NAME = /\s*([A-Za-z][\w-]*)\s*(\()?\s*/y;
const IN_PARENTHESES = new RegExp(String.raw`(?:${QUOTED}|([^\s,)"][^\s,)]*)?)\s*(,|(?=\)))\s*`, 'ys');
const BARE = new RegExp(String.raw`(?:${QUOTED}|([^\s,"][^\s,]*))\s*,?\s*`, 'ys');
const REST_IS_BLANK = /\s*(?:[#!]|$)/y;

/** Yields a line's actions one by one, so that those before a syntax error are performed. Only `\"` is unescaped. */
export function* parseLine(line: string): Generator<Call> {
  if (line.length > MAX_LINE_LENGTH) throw new ActionError(`The line is longer than ${MAX_LINE_LENGTH} characters`);
  let at = 0;
  const match = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    return pattern.exec(line);
  };
  const take = (pattern: RegExp): RegExpExecArray => {
    const found = match(pattern);
    if (!found) throw new ActionError(`Syntax error at column ${at + 1}`);
    at = pattern.lastIndex;
    return found;
  };
  while (!match(REST_IS_BLANK)) {
    const [, name, parenthesis] = take(NAME);
    const args: string[] = [];
    while (parenthesis ? line[at] !== ')' : at < line.length) {
      const [, quoted, plain] = take(parenthesis ? IN_PARENTHESES : BARE);
      args.push(quoted?.replace(/\\./gs, (pair) => (pair === '\\"' ? '"' : pair)) ?? plain ?? '');
    }
    if (parenthesis) at++;
    yield { name, args };
  }
}

const ESCAPED_KEYS: Readonly<Record<string, KeyName>> = {
  '\\b': 'Left',
  '\\f': 'Clear',
  '\\n': 'Enter',
  '\\r': 'NewLine',
  '\\t': 'Tab',
  '\\T': 'BackTab',
  '\t': 'Tab',
};

/** Returns the keystroke that enters an EBCDIC code of one or two bytes. */
export function keystrokeForCode(code: number, codePage: CodePage): Keystroke {
  if (code === Ebcdic.Duplicate) return { kind: 'key', key: 'Dup' };
  if (code === Ebcdic.FieldMark) return { kind: 'key', key: 'FieldMark' };
  const character = code < 256 ? codePage.character(code) : codePage.dbcs?.character(code >> 8, code % 256);
  if (character !== undefined && (code >= 256 || codePage.byte(character) === code))
    return { kind: 'character', character };
  throw new ActionError(`No key enters X'${hex(code)}' in code page ${codePage.info.number}`);
}

const STRING_PART = /\\(p[fa])(\d{1,2})|\\([xue])([\da-fA-F]{1,4})|\\([0-7]{1,3})|\\?./gsu;

/** The keystrokes that the argument of String() stands for. */
export function parseString(text: string, codePage: CodePage): Keystroke[] {
  if (!/[\\\t]/.test(text)) return keystrokesFor(text);
  return Array.from(text.matchAll(STRING_PART), ([part, family, number, kind, digits, octal]): Keystroke => {
    const key = `${family?.toUpperCase()}${Number(number)}`;
    const code = octal ? parseInt(octal, 8) : parseInt(digits, 16);
    if (isKeyOf(AID_KEYS, key)) return { kind: 'key', key };
    if (kind === 'e') return keystrokeForCode(code, codePage);
    if (kind ?? octal) return { kind: 'character', character: String.fromCharCode(code) };
    if (Object.hasOwn(ESCAPED_KEYS, part)) return { kind: 'key', key: ESCAPED_KEYS[part] };
    if (/^\\[a-z]/i.test(part)) throw new ActionError(`String(): ${part} is incomplete or not supported`);
    return { kind: 'character', character: [...part].at(-1) ?? part };
  });
}
