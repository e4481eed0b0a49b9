// `dft3270 script`: the s3270 scripting protocol on two streams.

import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import { Port } from '../../session/Port.ts';
import { perform } from './actions/index.ts';
import { Lines } from './Lines.ts';
import { linkTo } from './link.ts';
import { DEFAULT_MODEL, type ScriptOptions } from './options.ts';
import { ActionError, parseLine } from './parse.ts';
import type { Script } from './Script.ts';
import { statusLine } from './status.ts';
import { openTrace, startTrace } from './trace.ts';

const MAX_LINE_LENGTH = 1024 * 1024;
const MAX_UNWRITTEN = 64 * 1024;

/** How long what was typed last may take to reach the gateway when the script ends. */
const FAREWELL_MS = 2000;

async function answer(script: Script, line: string): Promise<string> {
  const start = performance.now();
  const data: string[] = [];
  let result = 'ok';
  try {
    if (line.length > MAX_LINE_LENGTH) throw new ActionError(`The line is longer than ${MAX_LINE_LENGTH} characters`);
    for (const { name, args } of parseLine(line)) data.push(...(await perform(script, name, args)));
  } catch (error) {
    if (!(error instanceof ActionError)) throw error;
    data.push(...error.message.split('\n').map((text) => text.replace(/\p{Cc}/gu, ' ')));
    result = 'error';
  }
  const lines = data.length > 0 ? `data: ${data.join('\ndata: ')}\n` : '';
  return `${lines}${statusLine(script, (performance.now() - start) / 1000)}\n${result}\n`;
}

export interface ScriptFlags {
  readonly gateway?: string;
  /** The file to trace to. */
  readonly trace?: string;
}

export interface ScriptStreams {
  readonly input: Readable;
  readonly output: Writable;
}

/** Answers are written together when the script next waits, for a line or for its host. */
async function answerAll(script: Script, { input, output }: ScriptStreams): Promise<void> {
  const lines = new Lines(input, MAX_LINE_LENGTH);
  let [unwritten, scheduled] = ['', false];
  const flush = (): void => {
    if (unwritten !== '') output.write(unwritten);
    [unwritten, scheduled] = ['', false];
  };
  for (let line = await lines.next(); line !== undefined;) {
    const text = await answer(script, line);
    unwritten += text;
    line = script.quit ? undefined : lines.take();
    if (line === undefined || unwritten.length > MAX_UNWRITTEN) flush();
    else if (!scheduled) scheduled = Boolean(setImmediate(flush));
    if (output.writableNeedDrain) await once(output, 'drain');
    if (!script.quit) line ??= await lines.next();
  }
}

/** Runs until Quit or the end of the input. Throws RangeError for a bad URL, ActionError if the first host fails. */
export async function runScript(
  given: ScriptOptions,
  { gateway, trace }: ScriptFlags,
  streams: ScriptStreams,
): Promise<void> {
  const file = trace === undefined ? undefined : openTrace(trace);
  const port = new Port(await linkTo(gateway));
  const stopTrace = file === undefined ? undefined : startTrace(port, file);
  const options = { ...given, model: given.model ?? (gateway === undefined ? DEFAULT_MODEL : undefined) };
  const script: Script = { terminal: port.terminals[0], options, writesSeen: undefined, quit: false };
  // A gateway would take the end of the process for a cut, and hold its LU.
  const leave = (signal: NodeJS.Signals): void => {
    port.close();
    setImmediate(() => process.kill(process.pid, signal));
  };
  process.once('SIGINT', leave).once('SIGTERM', leave);
  try {
    if (options.host !== undefined) await perform(script, 'Connect', [options.host]);
    await answerAll(script, streams);
    await script.terminal.until(() => script.terminal.logical.unit.inbound.isEmpty, FAREWELL_MS);
    await script.terminal.until(() => port.interruptedUntil === undefined);
  } finally {
    stopTrace?.();
    port.close();
    streams.input.destroy();
  }
}
