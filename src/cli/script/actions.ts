// What each action of a script does.

import { setTimeout as sleep } from 'node:timers/promises';
import { AID_KEYS } from '../../datastream/codes.ts';
import { isIn, type KeyName, type Keystroke } from '../../device/keys.ts';
import { statusOf } from '../../session/snapshot.ts';
import type { Terminal } from '../../session/Terminal.ts';
import { describeInhibit, hostWillEnd } from '../../session/words.ts';
import { bufferLines, screenReader } from './dump.ts';
import type { ScriptOptions } from './options.ts';
import { ActionError, parseString } from './parse.ts';

export interface Script {
  readonly terminal: Terminal;
  readonly options: ScriptOptions;
  /** The count of the host's writes when the script last read the screen. */
  writesSeen: number | undefined;
  quit: boolean;
}

type Output = string[] | void;
type Action = (script: Script, args: readonly string[]) => Output | Promise<Output>;

const isConnected = ({ connection }: Terminal): boolean => connection.state === 'connected';
const cause = (terminal: Terminal): string => describeInhibit(statusOf(terminal)) ?? 'Ready';
const isHostsTurn = (terminal: Terminal): boolean => isConnected(terminal) && hostWillEnd(terminal.keyboard.inhibit);

function integer(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new ActionError(`Invalid argument '${text}'`);
  return Number(text);
}

/** A key that hands the turn to the host is over when the host hands it back. Any other is over at once. */
function strike({ terminal }: Script, stroke: Keystroke): Promise<void> | undefined {
  const key = stroke.kind === 'key' ? stroke.key : '';
  if (!isConnected(terminal)) throw new ActionError('Not connected');
  const result = terminal.press(stroke);
  if (result === 'refused') throw new ActionError(`Keyboard locked\n${cause(terminal)}`);
  const waits = result === 'queued' || isIn(AID_KEYS, key) || key === 'CursorSelect';
  return waits ? terminal.until(() => !isHostsTurn(terminal)).then(() => undefined) : undefined;
}

const key =
  (name: KeyName): Action =>
  (script) =>
    strike(script, { kind: 'key', key: name });

const numbered =
  (prefix: 'PF' | 'PA'): Action =>
  (script, [number]) => {
    const name = `${prefix}${integer(number)}`;
    if (!isIn(AID_KEYS, name)) throw new ActionError(`Invalid argument '${number}'`);
    return strike(script, { kind: 'key', key: name });
  };

async function typeStrings(script: Script, args: readonly string[]): Promise<void> {
  for (const stroke of args.flatMap(parseString)) {
    const hostsTurn = strike(script, stroke);
    if (hostsTurn) await hostsTurn;
  }
}

/** Takes a character, or its code as U+00E9. */
function typeKey(script: Script, [name]: readonly string[]): Promise<void> | undefined {
  const character = name.replace(/^(?:U\+|0x)([\da-f]{1,5})$/i, (_, code: string) =>
    String.fromCodePoint(parseInt(code, 16)),
  );
  if ([...character].length !== 1) throw new ActionError(`Invalid argument '${name}'`);
  return strike(script, { kind: 'character', character });
}

/** Takes [LU@]HOST. It is over when the host has written, whether or not that frees the keyboard. */
async function connect({ terminal, options }: Script, [target]: readonly string[]): Promise<void> {
  if (isConnected(terminal)) throw new ActionError('Already connected');
  const at = target.lastIndexOf('@');
  const { display } = terminal;
  const { model, codePage } = options;
  terminal.connect({ host: target.slice(at + 1), luName: at < 0 ? undefined : target.slice(0, at), model, codePage });
  const writes = display.writes;
  const answered = (): boolean => display.writes > writes || display.check?.kind === 'program';
  await terminal.until(() => terminal.connection.state === 'closed' || (isConnected(terminal) && answered()));
  if (!answered()) throw new ActionError(`Connection failed:\n${cause(terminal)}`);
}

/** Takes nothing, a length from the cursor, a position and a length, or a position and a rectangle. */
function ascii(script: Script, args: readonly string[]): string[] {
  const { display } = script.terminal;
  const { rows, columns, cursor, positions } = display.screen;
  const read = screenReader(display);
  const [row, column, height, width] = args.length === 0 ? [0, 0, rows, columns] : args.map(integer);
  const [start, length] = args.length === 1 ? [cursor, row] : [row * columns + column, height];
  script.writesSeen = display.writes;
  if (width !== undefined) {
    if (row + height > rows || column + width > columns) throw new ActionError('Invalid argument');
    return Array.from({ length: height }, (_, line) => read(start + line * columns, start + line * columns + width));
  }
  if (column >= columns || start + length > positions) throw new ActionError('Invalid argument');
  const lines: string[] = [];
  for (let at = start; at < start + length; at += columns - (at % columns)) {
    lines.push(read(at, Math.min(start + length, at + columns - (at % columns))));
  }
  return lines;
}

function readBuffer(script: Script, [form]: readonly string[]): string[] {
  if (form?.toLowerCase() !== 'ebcdic') throw new ActionError('Only ReadBuffer(Ebcdic) is supported');
  script.writesSeen = script.terminal.display.writes;
  return bufferLines(script.terminal.display.shown);
}

const CONDITIONS: Readonly<Record<string, (script: Script) => boolean>> = {
  '3270': ({ terminal }) => isConnected(terminal),
  '3270mode': ({ terminal }) => isConnected(terminal),
  disconnect: ({ terminal }) => !isConnected(terminal),
  unlock: ({ terminal }) => !isHostsTurn(terminal),
  output: ({ terminal, writesSeen }) => terminal.display.writes !== writesSeen,
  inputfield: ({ terminal: { keyboard, display, logical } }) =>
    !keyboard.inhibit &&
    (logical.unit.owner === 'sscp' ||
      (display.screen.fields().length > 0 && display.screen.acceptsInput(display.screen.cursor))),
};

async function wait(script: Script, args: readonly string[]): Promise<void> {
  const { terminal } = script;
  const timed = /^\d*\.?\d+$/.test(args[0] ?? '') && args[0] !== '3270';
  const timeoutMs = timed ? Number(args[0]) * 1000 : Infinity;
  const [given = 'InputField', ...extra] = args.slice(timed ? 1 : 0);
  const name = given.toLowerCase();
  if (name === 'seconds' && timed) return sleep(Math.min(timeoutMs, 2 ** 31 - 1));
  if (!Object.hasOwn(CONDITIONS, name) || extra.length > 0) throw new ActionError(`Invalid argument '${given}'`);
  const holds = (): boolean => CONDITIONS[name](script) && (name === 'disconnect' || isConnected(terminal));
  if (!(await terminal.until(() => holds() || !isConnected(terminal), timeoutMs))) throw new ActionError('Timed out');
  if (!holds()) throw new ActionError('Not connected');
}

// prettier-ignore
const PLAIN_KEYS: readonly KeyName[] = [
  'Enter', 'Clear', 'Attn', 'SysReq', 'CursorSelect',
  'Tab', 'BackTab', 'Home', 'FieldEnd', 'NewLine', 'Left', 'Right', 'Left2', 'Right2', 'Up', 'Down',
  'Delete', 'DeleteField', 'EraseEOF', 'EraseInput', 'Dup', 'FieldMark',
];

/** Each action, with the numbers of arguments that it takes; any number if that is left out. */
const ACTIONS: readonly (readonly [name: string, action: Action, counts?: readonly number[]])[] = [
  ...PLAIN_KEYS.map((name) => [name, key(name), [0]] as const),
  ['Erase', key('Backspace'), [0]],
  ['Insert', (script) => (script.terminal.keyboard.insert ? undefined : key('Insert')(script, [])), [0]],
  ['Reset', ({ terminal }) => void terminal.press({ kind: 'key', key: 'Reset' }), [0]],
  ['PF', numbered('PF'), [1]],
  ['PA', numbered('PA'), [1]],
  ['String', typeStrings],
  ['Key', typeKey, [1]],
  [
    'MoveCursor',
    (script, [row, column]) => strike(script, { kind: 'move', row: integer(row), column: integer(column) }),
    [2],
  ],
  ['Ascii', ascii, [0, 1, 3, 4]],
  ['ReadBuffer', readBuffer, [0, 1]],
  ['Wait', wait, [0, 1, 2]],
  ['Connect', connect, [1]],
  ['Disconnect', ({ terminal }) => terminal.disconnect(), [0]],
  ['Quit', (script) => void (script.quit = true), [0]],
];

const BY_NAME = new Map(ACTIONS.map((entry) => [entry[0].toLowerCase(), entry]));

/** Throws ActionError. */
export async function perform(script: Script, name: string, args: readonly string[]): Promise<string[]> {
  const entry = BY_NAME.get(name.toLowerCase());
  if (!entry) throw new ActionError(`Unknown action: ${name}`);
  const [properName, action, counts] = entry;
  try {
    if (counts && !counts.includes(args.length)) throw new ActionError(`Takes ${counts.join(' or ')} arguments`);
    return (await action(script, args)) ?? [];
  } catch (error) {
    if (!(error instanceof ActionError || error instanceof RangeError)) throw error;
    const named = /^(?:Keyboard locked|Connection failed|\w+\(\):)/.test(error.message);
    throw new ActionError(named ? error.message : `${properName}(): ${error.message}`);
  }
}
