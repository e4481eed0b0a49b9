// The table of all actions, and the code that performs them. To add an action, add a row to the table at the end of
// its family's file in this folder, and use the action in e2e/peers/actionScripts.ts, which compares it with s3270's.
// Only an action that s3270 has can be added. DECLINED, below, lists those that are left out.

import type { Caller } from '../Caller.ts';
import { ActionError, VerbatimError, type Call } from '../parse.ts';
import { isLive, listAlternatives, matchNames, type Action, type ActionDefinition, type Script } from '../Script.ts';
import { SettingError } from '../settings.ts';
import { CONNECTION } from './connection.ts';
import { CONTROL } from './control.ts';
import { CURSOR } from './cursor.ts';
import { KEYS } from './keys.ts';
import { NVT } from './nvt.ts';
import { READING } from './reading.ts';
import { SETTINGS } from './settings.ts';
import { TYPING } from './typing.ts';
import { WAITING } from './waiting.ts';

const query: Action = async (script, args) => {
  const names = ACTIONS.map(({ name }) => name);
  return (await import('./queries.ts')).query(script, args, names);
};

export const ACTIONS: ActionDefinition[] = [
  ...CONNECTION,
  ...CONTROL,
  ...CURSOR,
  ...KEYS,
  ...NVT,
  ...READING,
  ...SETTINGS,
  ...TYPING,
  ...WAITING,
  // The code of these is loaded only when a script uses them.
  { name: 'Query', run: query, argumentCounts: [0, 1] },
  { name: 'Show', run: query, argumentCounts: [0, 1] },
  { name: 'PrintText', run: async (...call) => (await import('./printing.ts')).printText(...call) },
  { name: 'ScreenTrace', run: async (...call) => (await import('./printing.ts')).screenTrace(...call) },
  { name: 'Script', run: async (...call) => (await import('./programs.ts')).runChildScript(...call) },
  { name: 'Execute', run: async (...call) => (await import('./programs.ts')).execute(...call), argumentCounts: [1] },
  { name: 'Transfer', run: async (...call) => (await import('../transfer/perform.ts')).performTransfer(...call) },
];

const BY_NAME = new Map(ACTIONS.map((action) => [action.name.toLowerCase(), action]));

/** The actions of s3270 that are answered with "not supported". The page on scripting says why. */
// prettier-ignore
export const DECLINED = [
  'Flip', 'Prompt', 'RequestInput', 'RestoreInput', 'ResumeInput', 'SaveInput', 'TemporaryComposeMap', 'ToggleReverse',
];

/** These may come before the cookie, since x3270if sends its capabilities first. */
const WITHOUT_COOKIE = ['Cookie', 'Capabilities'];

/** A script may shorten an action's name, as long as only one name begins that way. */
function findByPrefix(given: string): ActionDefinition {
  const names = matchNames(given, [...ACTIONS.map((action) => action.name), ...DECLINED]).sort();
  if (names.length === 0) throw new ActionError(`Unknown action: ${given}`);
  if (names.length > 1) throw new ActionError(`Ambiguous action name '${given}': ${names.join('(), ')}()`);
  const entry = BY_NAME.get(names[0].toLowerCase());
  if (!entry) throw new ActionError(`${names[0]}() is not supported`);
  return entry;
}

const isSuppressed = ({ settings: { suppressActions } }: Script, name: string): boolean =>
  suppressActions !== '' &&
  suppressActions
    .toLowerCase()
    .split(/[\s,()]+/)
    .includes(name.toLowerCase());

/** The host's text is not on the screen until line mode's code has been loaded. */
const isLoadingNvt = ({ terminal: { display } }: Script): boolean =>
  display.nvt !== undefined && !display.nvt.terminal && !display.check;

/** Returns what to run. Throws ActionError. */
function findAction({ name: given, args }: Call, caller: Caller): ActionDefinition {
  const action = BY_NAME.get(given.toLowerCase()) ?? findByPrefix(given);
  const { name, argumentCounts: counts } = action;
  if (caller.needsCookie && !WITHOUT_COOKIE.includes(name)) {
    caller.stop = 'stream';
    throw new ActionError('Security cookie not supplied');
  }
  if (!counts || counts.includes(args.length)) return action;
  throw new ActionError(`${name}() requires ${listAlternatives(counts)} argument${String(counts) === '1' ? '' : 's'}`);
}

/** Throws ActionError. */
export async function performAll(script: Script, calls: Iterable<Call>, caller: Caller): Promise<void> {
  for (const call of calls) {
    const { name, run } = findAction(call, caller);
    if (isSuppressed(script, name)) continue;
    caller.running = name;
    if (isLoadingNvt(script)) await script.terminal.until(() => !isLoadingNvt(script) || !isLive(script.terminal));
    try {
      const result = run(script, call.args, caller);
      const output = result instanceof Promise ? await result : result;
      for (const text of output ?? []) caller.output.push(text);
    } catch (error) {
      if (!(error instanceof ActionError || error instanceof RangeError)) throw error;
      const named = error instanceof VerbatimError || error instanceof SettingError || /^\w+\(\)/.test(error.message);
      throw new ActionError(named ? error.message : `${name}(): ${error.message}`);
    } finally {
      // Another caller may be waiting for what this one has typed.
      if (script.callers.size > 1 || script.screenTrace) script.terminal.port.notify();
    }
    if (caller.stop || script.quit) return;
  }
}
