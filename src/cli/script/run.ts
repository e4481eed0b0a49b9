// `dft3270 script`: the s3270 scripting protocol on two streams.

import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { Controller } from '../../controller/Controller.ts';
import type { ConnectHost } from '../../controller/Host.ts';
import { isProtected } from '../../datastream/Screen.ts';
import { Port } from '../../session/Port.ts';
import { webSocketWire } from '../../session/webSocketWire.ts';
import { parseHostAddress } from '../../telnet/address.ts';
import { connectByName } from '../../telnet/connectByName.ts';
import { MAX_MESSAGE_BYTES, memoryLink, type OpenLink } from '../../tunnel/link.ts';
import { ResumingLink } from '../../tunnel/ResumingLink.ts';
import { decoded } from '../decoded.ts';
import { perform, type Script } from './actions.ts';
import type { ScriptOptions } from './options.ts';
import { ActionError, parseLine } from './parse.ts';
import { openTrace, startTrace } from './trace.ts';

/** s3270's default. */
const DEFAULT_MODEL = '4';
const MAX_LINE_LENGTH = 1024 * 1024;

/** How long what was typed last may take to reach the gateway when the script ends. */
const FAREWELL_MS = 2000;

/** Without a gateway, a host's name is its address, and s3270's L: prefix asks for TLS. */
const connectDirectly: ConnectHost = connectByName((name) => parseHostAddress(name.replace(/^L:/i, 'tls://')));

async function linkTo(gateway: string | undefined): Promise<OpenLink> {
  if (gateway === undefined) return memoryLink((link) => new Controller(link, { hosts: [], connect: connectDirectly }));
  if (!/^wss?:\/\//i.test(gateway) || !URL.canParse(gateway)) {
    throw new RangeError(`--gateway takes a URL such as ws://127.0.0.1:8327/coax, and not "${gateway}"`);
  }
  const { WebSocket } = await import('ws');
  const openWire = webSocketWire(
    (protocols) => new WebSocket(gateway, protocols, { maxPayload: MAX_MESSAGE_BYTES, perMessageDeflate: false }),
  );
  return (listener) => new ResumingLink(openWire, listener);
}

function statusLine({ terminal, options }: Script, seconds: number): string {
  const { connection, keyboard, display } = terminal;
  const { screen } = display;
  const connected = connection.state === 'connected';
  const host = connected ? connection.host.replace(/^(?:L:|tls:\/\/)|:\d+$/gi, '').replace(/\s/g, '_') : undefined;
  const formatted = screen.fields().length > 0;
  return [
    keyboard.inhibit || !connected ? 'L' : 'U',
    formatted ? 'F' : 'U',
    formatted && isProtected(screen.attributeAt(screen.cursor)) ? 'P' : 'U',
    connected ? `C(${host}) I` : 'N N',
    options.modelNumber ?? display.settings.model.number ?? DEFAULT_MODEL,
    screen.rows,
    screen.columns,
    Math.trunc(screen.cursor / screen.columns),
    screen.cursor % screen.columns,
    '0x0',
    seconds.toFixed(3),
  ].join(' ');
}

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
  const lines = data.map((text) => `data: ${text}\n`).join('');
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
    for await (const line of createInterface({ input: decoded(streams.input), crlfDelay: Infinity })) {
      if (!streams.output.write(await answer(script, line))) await once(streams.output, 'drain');
      if (script.quit) break;
    }
    await script.terminal.until(() => script.terminal.logical.unit.inbound.isEmpty, FAREWELL_MS);
    await script.terminal.until(() => port.interruptedUntil === undefined);
  } finally {
    stopTrace?.();
    port.close();
    streams.input.destroy();
  }
}
