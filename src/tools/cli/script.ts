// `dft3270 script`. It is built apart from the other subcommands, and startScript.ts runs it.

import { runScript, type ScriptFlags } from '../script/run.ts';

/** `onWarm` is as in ScriptFlags. */
export async function main(onWarm: () => void): Promise<void> {
  const [command, ...words] = process.argv.slice(2);
  const run = async (args: readonly string[], flags: ScriptFlags): Promise<void> => {
    process.stdout.on('error', () => process.exit(1)); // the program that reads our output has exited
    await runScript(args, { ...flags, onWarm }, { input: process.stdin, output: process.stdout });
  };
  // Commander would pass s3270's options on as they are, so it is not loaded for those alone. That saves 4 ms.
  if (command === 'script' && !words.some((word) => word.startsWith('--') || word === '-h')) return run(words, {});
  const { addScriptCommand, createProgram } = await import('./program.ts');
  const program = createProgram();
  addScriptCommand(program).action(run);
  await program.parseAsync();
}
