// Actions that start another program.

import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { Duplex } from 'node:stream';
import { inCaretNotation } from '../../../device/nvt/sequences.ts';
import { Caller } from '../Caller.ts';
import { ActionError, MAX_LINE_LENGTH, VerbatimError } from '../parse.ts';
import type { Action, Script } from '../Script.ts';
import { listenForHttp } from '../serve/httpd.ts';
import { listenForScripts } from '../serve/sockets.ts';
import { answerAll } from '../serve/stream.ts';

const MAX_CHILDREN = 16;
const LOOPBACK = { host: '127.0.0.1', port: 0 };
/** The child's descriptors on which it reads answers and writes actions. */
const Pipe = { Answers: 3, Actions: 4 } as const;

const SCRIPT_OPTIONS = ['-async', '-nolock', '-single', '-nostdoutredirect', '-shareconsole'];

function checkMayStart(script: Script, caller: Caller): void {
  caller.checkMayStartPrograms();
  if (script.children.size >= MAX_CHILDREN) throw new ActionError(`${MAX_CHILDREN} programs are running already`);
}

/** Waits for a child to end, and adds what it has printed to `output`. Throws ActionError if it has failed. */
async function finish(script: Script, child: ChildProcess, output: string[]): Promise<void> {
  const end = (): void => void child.kill();
  let printed = '';
  for (const stream of [child.stdout, child.stderr])
    stream?.setEncoding('utf8').on('data', (text: string) => (printed += printed.length < MAX_LINE_LENGTH ? text : ''));
  script.children.add(end);
  const [status, signal] = await once(child, 'close')
    .catch(({ code }: NodeJS.ErrnoException) => {
      throw new ActionError(`${child.spawnfile} cannot be started (${code})`);
    })
    .finally(() => script.children.delete(end));
  for (const line of printed.replace(/\r?\n$/, '').split(/\r?\n/)) if (printed) output.push(inCaretNotation(line));
  if (status !== 0)
    throw new VerbatimError(signal ? `Script killed by ${signal}` : `Script exited with status ${status}`);
}

/** Gives a shell command this text as its input. */
export function pipeTo(script: Script, caller: Caller, command: string, text: string): Promise<void> {
  checkMayStart(script, caller);
  const child = spawn(command, { shell: true });
  child.stdin.on('error', () => undefined).end(text);
  return finish(script, child, caller.output);
}

/** Runs a program that can send actions on two pipes, on a TCP port or by HTTP. */
async function runChild(script: Script, [program, ...args]: readonly string[], output: string[]): Promise<void> {
  const port = await listenForScripts(script, LOOPBACK);
  const httpd = await listenForHttp(script, LOOPBACK);
  try {
    const env = {
      ...process.env,
      X3270OUTPUT: String(Pipe.Answers),
      X3270INPUT: String(Pipe.Actions),
      X3270PORT: String(port.port),
      X3270URL: `http://${LOOPBACK.host}:${httpd.port}/3270/rest/`,
      X3270COOKIEFILE: script.settings.cookieFile || undefined,
    };
    const child = spawn(program, args, { env, stdio: ['ignore', 'pipe', 'pipe', 'pipe', 'pipe'] });
    const pipe = (descriptor: number): Duplex => (child.stdio[descriptor] as Duplex).on('error', () => undefined);
    const streams = { input: pipe(Pipe.Actions), output: pipe(Pipe.Answers).resume() };
    const served = answerAll(script, new Caller('child', 'full'), streams).then(() => streams.output.end());
    await finish(script, child, output);
    await served;
  } finally {
    port.close();
    httpd.close();
  }
}

export const runChildScript: Action = (script, args, caller) => {
  const start = args.findIndex((word) => !SCRIPT_OPTIONS.includes(word.toLowerCase()));
  if (start < 0) throw new VerbatimError('Script() requires the name of a program');
  checkMayStart(script, caller);
  const isAsync = args.slice(0, start).some((option) => option.toLowerCase() === '-async');
  const running = runChild(script, args.slice(start), isAsync ? [] : caller.output);
  return isAsync ? void running.catch(({ message }: Error) => console.error(`dft3270: ${message}`)) : running;
};

export const execute: Action = (script, [command], caller) => {
  checkMayStart(script, caller);
  return runChild(
    script,
    process.platform === 'win32' ? ['cmd', '/c', command] : ['/bin/sh', '-c', command],
    caller.output,
  );
};
