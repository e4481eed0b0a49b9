// Actions that press a named key, such as Enter() or PF(3).

import { setTimeout as sleep } from 'node:timers/promises';
import { AID_KEYS } from '../../../protocol/datastream/codes.ts';
import type { Inhibit } from '../../../device/inhibit.ts';
import { isKeyOf, keystrokesFor, type KeyName, type Keystroke } from '../../../device/keys.ts';
import { CSI, sequenceOf } from '../../../device/nvt/sequences.ts';
import { ActionError, VerbatimError } from '../parse.ts';
import { isAwaitingHost, isLive, lockReason, parseInteger } from '../Script.ts';
import type { Action, ActionDefinition, Script } from '../Script.ts';

/** How long an action waits for the controller to give the terminal its turn. */
const TURN_TIMEOUT_MS = 1000;

async function waitForUnlock({ terminal, settings }: Script): Promise<void> {
  await terminal.until(() => !isAwaitingHost(terminal));
  if (settings.unlockDelay) await sleep(settings.unlockDelayMs);
}

/** s3270 never waits for a key that is queued. Here the turn often comes a moment after the screen. */
async function waitIfSentSoon(script: Script): Promise<void> {
  const { terminal } = script;
  if (await terminal.until(() => terminal.keyboard.typedAhead === 0, TURN_TIMEOUT_MS)) await waitForUnlock(script);
}

/** Presses a key, which is queued if the keyboard is waiting. With `aidWait`, one for the host waits for its answer. */
export function pressKey(script: Script, stroke: Keystroke): Promise<void> | undefined {
  const { terminal, settings } = script;
  const key = stroke.kind === 'key' ? stroke.key : '';
  if (!isLive(terminal)) throw new ActionError('Not connected');
  const result = terminal.press(stroke);
  if (result === 'refused') {
    const isOperatorError = terminal.keyboard.inhibit !== undefined && !terminal.display.check;
    throw new VerbatimError(`Keyboard locked\n${isOperatorError ? 'Operator error\n' : ''}${lockReason(terminal)}`);
  }
  const sends = isKeyOf(AID_KEYS, key) || key === 'CursorSelect';
  if (!sends || !settings.aidWait) return undefined;
  return result === 'queued' ? waitIfSentSoon(script) : waitForUnlock(script);
}

/** Presses a key that s3270 passes over where the device would show this error. */
export function pressLeniently(script: Script, stroke: Keystroke, error: Inhibit): Promise<void> | undefined {
  const { keyboard } = script.terminal;
  const before = keyboard.inhibit;
  try {
    return pressKey(script, stroke);
  } catch (refusal) {
    if (keyboard.inhibit !== error || before === error) throw refusal;
    return void keyboard.endError();
  }
}

export function refuseInNvtMode({ terminal }: Script, action: string): void {
  if (terminal.display.nvt) throw new VerbatimError(`${action}() is not valid in NVT mode`);
}

const press = (script: Script, key: KeyName): Promise<void> | undefined => pressKey(script, { kind: 'key', key });
const backSpace: Action = (script) => press(script, script.terminal.display.nvt ? 'Backspace' : 'Left');
const backTab: Action = (script) => (refuseInNvtMode(script, 'BackTab'), press(script, 'BackTab'));
const insert: Action = (script) => (script.terminal.keyboard.insert ? undefined : press(script, 'Insert'));

/** In line mode, types an escape sequence. A script has no use for moving about in a line that it has not yet sent. */
const sequenceKey =
  (sequence: string, key?: KeyName): Action =>
  (script) => {
    const ascii = script.terminal.display.nvt?.terminal;
    if (!ascii) return key && press(script, key);
    for (const stroke of keystrokesFor(ascii.inHostForm(sequence))) void pressKey(script, stroke);
    return undefined;
  };

const reset: Action = async ({ terminal, settings }) => {
  terminal.press({ kind: 'key', key: 'Reset' });
  terminal.keyboard.insert = settings.alwaysInsert;
  await terminal.until(() => terminal.keyboard.inhibit !== 'waiting', TURN_TIMEOUT_MS);
};

/** Sends Telnet's Interrupt Process, which in TN3270E is the Attn key. As in s3270, line mode passes it over. */
const interrupt: Action = (script) => {
  const { connection, display } = script.terminal;
  if (display.nvt) return undefined;
  if (connection.state === 'connected' && connection.protocol !== 'TN3270E')
    throw new ActionError('It needs TN3270E. Use Attn()');
  return press(script, 'Attn');
};

const numberedKey =
  (prefix: 'PF' | 'PA'): Action =>
  (script, [number]) => {
    const name = `${prefix}${parseInteger(number)}`;
    if (!isKeyOf(AID_KEYS, name)) throw new ActionError(`Invalid argument '${number}'`);
    return press(script, name);
  };

// prettier-ignore
const PLAIN_KEYS: readonly KeyName[] = [
  'Enter', 'Clear', 'Attn', 'CursorSelect', 'Tab', 'Left2', 'Right2',
  'Delete', 'DeleteField', 'EraseEOF', 'EraseInput',
];
const MOVING_KEYS: readonly KeyName[] = ['Home', 'FieldEnd', 'Left', 'Right', 'Up', 'Down'];

export const KEYS: ActionDefinition[] = [
  ...PLAIN_KEYS.map((name) => ({ name, run: (script: Script) => press(script, name), argumentCounts: [0] })),
  ...MOVING_KEYS.map((name) => ({ name, run: sequenceKey(sequenceOf(name), name), argumentCounts: [0] })),
  { name: 'End', run: sequenceKey(sequenceOf('FieldEnd'), 'FieldEnd'), argumentCounts: [0] },
  { name: 'PageUp', run: sequenceKey(`${CSI}5~`), argumentCounts: [0] },
  { name: 'PageDown', run: sequenceKey(`${CSI}6~`), argumentCounts: [0] },
  {
    name: 'SysReq',
    run: (script) => pressLeniently(script, { kind: 'key', key: 'SysReq' }, 'unavailable'),
    argumentCounts: [0],
  },
  { name: 'Interrupt', run: interrupt, argumentCounts: [0] },
  { name: 'BackTab', run: backTab, argumentCounts: [0] },
  { name: 'Newline', run: (script) => press(script, 'NewLine'), argumentCounts: [0] },
  { name: 'BackSpace', run: backSpace, argumentCounts: [0] },
  { name: 'Erase', run: (script) => press(script, 'Backspace'), argumentCounts: [0] },
  { name: 'DeleteWord', run: (script) => press(script, 'DeleteWordLeft'), argumentCounts: [0] },
  { name: 'ToggleInsert', run: (script) => press(script, 'Insert'), argumentCounts: [0] },
  { name: 'Insert', run: insert, argumentCounts: [0] },
  { name: 'Reset', run: reset, argumentCounts: [0] },
  { name: 'PF', run: numberedKey('PF'), argumentCounts: [1] },
  { name: 'PA', run: numberedKey('PA'), argumentCounts: [1] },
];
