// The families of actions, and performing one by its name.

import { ActionError } from '../parse.ts';
import type { Family, Script } from '../Script.ts';
import { CONNECTION } from './connection.ts';
import { KEYS } from './keys.ts';
import { READING } from './reading.ts';
import { WAITING } from './waiting.ts';

// prettier-ignore
export const ACTIONS: Family = [
  ...CONNECTION,
  ...KEYS,
  ...READING,
  ...WAITING,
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
