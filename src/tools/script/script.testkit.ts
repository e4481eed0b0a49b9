import { onTestFinished } from 'vitest';
import { applyFirstSettings } from './actions/settings.ts';
import { Caller } from './Caller.ts';
import { parseOptions } from './options.ts';
import { parseLine } from './parse.ts';
import { closeScript, openScript } from './run.ts';
import { answer } from './serve/answer.ts';

/**
 * Opens a script in this process for one test. Returns a function that runs a line, as a caller of its own, and returns
 * its data and result.
 */
export async function scriptWith(args = [], flags = {}) {
  const script = await openScript(parseOptions(args, console.warn), flags);
  onTestFinished(() => closeScript(script));
  await applyFirstSettings(script);
  return async (line, trust = 'full') => {
    const { data, errors } = await answer(script, new Caller('test', trust), parseLine(line));
    return [...data, ...errors, errors.length === 0 ? 'ok' : 'error'];
  };
}
