// Keys, and typing.

import { AID_KEYS } from '../../../datastream/codes.ts';
import { isIn, type KeyName, type Keystroke } from '../../../device/keys.ts';
import { ActionError, parseString } from '../parse.ts';
import { cause, integer, isConnected, isHostsTurn, type Action, type Family, type Script } from '../Script.ts';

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

// prettier-ignore
const PLAIN_KEYS: readonly KeyName[] = [
  'Enter', 'Clear', 'Attn', 'SysReq', 'CursorSelect',
  'Tab', 'BackTab', 'Home', 'FieldEnd', 'NewLine', 'Left', 'Right', 'Left2', 'Right2', 'Up', 'Down',
  'Delete', 'DeleteField', 'EraseEOF', 'EraseInput', 'Dup', 'FieldMark',
];

export const KEYS: Family = [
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
];
