// The syntax of s3270's scripts: `Name(argument, "argument")` or `Name argument argument`.

import { characters, type KeyName, type Keystroke } from '../../device/keys.ts';

/** Ends an action with `error`. Its message is the action's output. */
export class ActionError extends Error {}

export interface Call {
  readonly name: string;
  readonly args: readonly string[];
}

const QUOTED = String.raw`"((?:[^"\\]|\\.)*)"`;
const NAME = /\s*([A-Za-z][\w-]*)\s*(\()?\s*/y;
const IN_PARENTHESES = new RegExp(String.raw`(?:${QUOTED}|([^\s,)"][^\s,)]*)?)\s*(,|(?=\))|(?<=\s)(?=\S))\s*`, 'ys');
const BARE = new RegExp(String.raw`(?:${QUOTED}|([^\s,"][^\s,]*))\s*,?\s*`, 'ys');

/** Gives the actions of a line; none for a blank line or a comment. Backslashes stay, but for the one in `\"`. */
export function parseLine(line: string): Call[] {
  const calls: Call[] = [];
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray => {
    pattern.lastIndex = at;
    const match = pattern.exec(line);
    if (!match) throw new ActionError(`Syntax error at column ${at + 1}`);
    at = pattern.lastIndex;
    return match;
  };
  while (!/^\s*(?:[#!]|$)/.test(line.slice(at))) {
    const [, name, parenthesis] = take(NAME);
    const args: string[] = [];
    while (parenthesis ? line[at] !== ')' : at < line.length) {
      const [, quoted, plain] = take(parenthesis ? IN_PARENTHESES : BARE);
      args.push(quoted?.replace(/\\./gs, (pair) => (pair === '\\"' ? '"' : pair)) ?? plain ?? '');
    }
    if (parenthesis) at++;
    calls.push({ name, args });
  }
  return calls;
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

const STRING_PART = /\\pf(2[0-4]|1\d|[1-9](?!\d))|\\pa([1-3])|\\[xu]([\da-fA-F]{1,4})|\\?./gsu;

/** The keystrokes that the argument of String() stands for. */
export function parseString(text: string): Keystroke[] {
  if (!/[\\\t]/.test(text)) return characters(text);
  return Array.from(text.matchAll(STRING_PART), ([part, pf, pa, code]): Keystroke => {
    if (pf ?? pa) return { kind: 'key', key: (pf ? `PF${pf}` : `PA${pa}`) as KeyName };
    if (code) return { kind: 'character', character: String.fromCharCode(parseInt(code, 16)) };
    if (Object.hasOwn(ESCAPED_KEYS, part)) return { kind: 'key', key: ESCAPED_KEYS[part] };
    if (/^\\[a-z]$/i.test(part)) throw new ActionError(`String(): ${part} is incomplete or not supported`);
    return { kind: 'character', character: [...part].at(-1) ?? part };
  });
}
