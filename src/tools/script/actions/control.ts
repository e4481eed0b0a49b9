// Actions about the script itself.

import { inCaretNotation } from '../../../device/nvt/sequences.ts';
import type { Caller } from '../Caller.ts';
import { readLines } from '../files.ts';
import { ActionError, parseLine, VerbatimError } from '../parse.ts';
import { listAlternatives, type Action, type ActionDefinition } from '../Script.ts';

const MAX_DEPTH = 16;

/** Limits the depth of an action that performs other actions, since those may call it again. */
export async function runNested(caller: Caller, perform: () => Promise<unknown>): Promise<void> {
  if (caller.depth >= MAX_DEPTH) throw new ActionError(`Actions are nested more than ${MAX_DEPTH} deep`);
  caller.depth++;
  await perform().finally(() => caller.depth--);
}

/** Performs a file's actions, up to the first that fails. */
const source: Action = (script, [path], caller) =>
  runNested(caller, async () => {
    for (const [at, line] of readLines(path).entries()) {
      await script.run(parseLine(line), caller).catch((error: unknown) => {
        throw error instanceof ActionError ? new VerbatimError(`${error.message}\n${path}, line ${at + 1}`) : error;
      });
      if (caller.stop || script.quit) break;
    }
    if (caller.stop === 'stream') caller.stop = undefined;
  });

/** The setting `macros` has a line NAME: ACTIONS for each macro. */
const macro: Action = (script, [given], caller) => {
  const definitions = script.settings.macros.split('\n').map((line) => line.split(/:(.*)/s));
  const actions = definitions.find(([name]) => name.trim() === given)?.[1];
  if (actions === undefined) throw new ActionError(`No such macro: '${given}'`);
  return runNested(caller, () => script.run(parseLine(actions), caller));
};

const CAPABILITIES = ['interactive', 'pwinput', 'errd'];

const capabilities: Action = (_, flags, caller) => {
  const unknown = flags.find((flag) => !CAPABILITIES.includes(flag.toLowerCase()));
  if (unknown !== undefined) throw new ActionError(`Unknown flag '${unknown}'`);
  if (flags.length === 0) return CAPABILITIES.filter((flag) => caller.capabilities.has(flag));
  caller.capabilities.clear();
  for (const flag of flags) caller.capabilities.add(flag.toLowerCase());
  return [];
};

const cookie: Action = async (script, [given], caller) => {
  if (script.cookie === undefined) return;
  const { isRightCookie } = await import('../serve/cookie.ts');
  if (!(await isRightCookie(given, script.cookie))) {
    caller.stop = 'stream';
    throw new ActionError('Incorrect cookie');
  }
  caller.needsCookie = false;
  caller.trust = 'full';
};

const fail: Action = (_, [first, ...rest]) => {
  const isAsync = first?.toLowerCase() === '-async';
  const message = (isAsync ? rest : [first, ...rest]).join(' ') || 'Failed';
  if (!isAsync) throw new VerbatimError(message);
  console.error(inCaretNotation(message));
};

const abort: Action = (script, _, caller) => {
  for (const end of script.children) end();
  caller.stop = 'request';
  return ['Canceled'];
};

/** There is no operator whose keyboard could be disabled. */
const keyboardDisable: Action = (_, [given = 'true']) => {
  const words = ['true', 'false', 'forceenable'];
  if (!words.includes(given.toLowerCase())) throw new ActionError(`Parameter must be ${listAlternatives(words)}`);
};

const quit: Action = (script) => void (script.quit = true);

export const CONTROL: ActionDefinition[] = [
  { name: 'Source', run: source, argumentCounts: [1] },
  { name: 'Macro', run: macro, argumentCounts: [1] },
  { name: 'Capabilities', run: capabilities },
  { name: 'Cookie', run: cookie, argumentCounts: [1] },
  { name: 'CloseScript', run: (_script, _args, caller) => void (caller.stop = 'stream'), argumentCounts: [0, 1] },
  { name: 'Abort', run: abort, argumentCounts: [0] },
  { name: 'Quit', run: quit, argumentCounts: [0, 1] },
  { name: 'Exit', run: quit, argumentCounts: [0, 1] },
  { name: 'Echo', run: (_, words) => (words.join(' ') || ' ').split('\n').map(inCaretNotation) },
  { name: 'Fail', run: fail },
  { name: 'KeyboardDisable', run: keyboardDisable, argumentCounts: [0, 1] },
  { name: 'ignore', run: () => undefined },
  { name: 'Info', run: () => undefined, argumentCounts: [1] },
  { name: 'Bell', run: () => ['(ding)'], argumentCounts: [0] },
];
