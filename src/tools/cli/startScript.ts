import { join } from 'node:path';
import { requireCached, saveCodeCaches } from './codeCache.ts';
import { exitWithError } from './exitWithError.ts';
import type * as ScriptCommand from './script.ts';

/** Where the build puts script.ts, seen from the built command. */
const BUNDLE = 'script/main.js';

export function startScript(): void {
  const { main } = requireCached(join(import.meta.dirname, BUNDLE)) as typeof ScriptCommand;
  main(saveCodeCaches).catch(exitWithError);
}
