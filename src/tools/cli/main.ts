// The `dft3270` command. A test library starts a script for each test, so that subcommand loads nothing else.

import { startScript } from './startScript.ts';

/** Where the build puts commands.ts, seen from the built command. */
const COMMANDS = './commands.mjs';

if (process.argv[2] === 'script') startScript();
else void import(/* @vite-ignore */ COMMANDS);
