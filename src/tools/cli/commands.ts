// The subcommands of `dft3270`. Each imports its code on demand.

import type { ServeFlags } from '../../server/gateway/config/load.ts';
import { addScriptCommand, ATTACHMENT, createProgram } from './program.ts';
import { exitWithError } from './exitWithError.ts';
import { startScript } from './startScript.ts';

const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const ADDRESS = '[tls://]HOST[:PORT], bsc://HOST:PORT or sdlc://HOST:PORT';

const program = createProgram();

program
  .command('serve')
  .description('run the gateway and serve the page; with no host given, the demo host')
  .option('--listen <ADDR:PORT>', 'where to listen (default: 127.0.0.1:8327)')
  .option('--host <NAME=ADDRESS>', `a host that terminals may reach, at ${ADDRESS}; repeatable`, repeatable)
  .option('--allow-origin <ORIGIN>', 'another origin whose pages may connect; repeatable', repeatable)
  .option('--allow-anonymous', 'let the gateway listen beyond loopback with no sign-in')
  .option('--config <FILE>', 'a JSON configuration file')
  .option('--name <NAME>', 'what a load balancer knows this gateway by')
  .option('--upgrade-on-reload', 'on SIGHUP, also hand over to a release that has been installed since the start')
  .option('--check', 'check the configuration, say who may reach what, and exit')
  .option('--schema', "print the configuration file's JSON Schema, and exit")
  .action(async (flags: ServeFlags & { check?: true; schema?: true }) => {
    if (flags.schema) return (await import('./administer.ts')).printSchema();
    return flags.check
      ? (await import('./administer.ts')).checkConfig(flags)
      : (await import('./serve.ts')).serve(flags);
  });

program
  .command('token')
  .description('print an access token for a widget or a script')
  .argument('<USER>', 'whom the token names')
  .requiredOption('--config <FILE>', "the gateway's configuration file")
  .option('--group <NAME>', "one of the user's groups; repeatable", repeatable)
  .option('--minutes <COUNT>', 'how long it lasts (default: 15, or the most that the gateway allows if that is less)')
  .action(async (user, flags) => (await import('./administer.ts')).printToken(user, flags));

addScriptCommand(program).action(startScript);

program
  .command('attach')
  .description('use a host in this terminal window; Ctrl+] lists the keys and quits')
  .argument('[HOST]', `${ADDRESS}, or with --gateway the name of one of that gateway's hosts`)
  .option('--gateway <URL>', 'go through this gateway, with the token in DFT3270_TOKEN if it asks for one')
  .option(...ATTACHMENT)
  .option('--model <MODEL>', '2 to 5, 3290, or a size such as 62x160 (default: 2, or what the gateway suggests)')
  .option('--code-page <NAME>', "the host's code page, such as 37 or IBM-1141")
  .option('--lu <NAME>', 'the LU to ask the host for')
  .option('--terminal-type <NAME>', "what to tell the host in place of the model's, such as xterm")
  .option('--line-mode', 'begin in line mode also if the host says nothing')
  .option('--settings <FILE>', 'a keymap, macros and preferences, as the page exports them')
  .option('--print-dir <FOLDER>', 'where screen copies are saved', '.')
  .action(async (host, flags) => (await import('../attach/run.ts')).attach(host, flags));

program
  .command('demo-host')
  .description("run the demo host alone, as a TN3270E host or as the host's end of a line")
  .option('--listen <ADDR:PORT>', 'where to listen', '127.0.0.1:3270')
  .option('--line <KIND>', 'bsc or sdlc')
  .option('--framing <KIND>', 'for a BSC line: bare or line (default: bare)')
  .option('--poll <MS>', 'the time between polls on an idle line (default: 1000 for BSC, 25 for SDLC)')
  .action(async (flags) => (await import('./demoHost.ts')).serveDemoHost(flags));

program
  .command('record')
  .description('stand between terminals and a host, and record what they say')
  .argument('<FILE>', 'the recording to write')
  .option('--host <[tls://]HOST:PORT>', 'the host to record (default: the demo host)')
  .option('--test <NAME>', "replace only this test's part of the file")
  .option('--listen <ADDR:PORT>', 'where to listen', '127.0.0.1:3270')
  .action(async (file, flags) => (await import('./recordings.ts')).record(file, flags));

program
  .command('replay')
  .description('play the host of a recording')
  .argument('<FILE>', 'the recording to play')
  .option('--keys-only', 'take any text, if the key is the recorded one')
  .option('--test <NAME>', "play this test's part of the file")
  .option('--listen <ADDR:PORT>', 'where to listen', '127.0.0.1:3270')
  .action(async (file, flags) => (await import('./recordings.ts')).replayRecording(file, flags));

program.parseAsync().catch(exitWithError);
