// Runs `dft3270 script`: parses its options, opens a terminal, and answers actions until the input ends.

import { version } from '../../../package.json';
import { DevicePort } from '../../client/port/DevicePort.ts';
import { inCaretNotation } from '../../device/nvt/sequences.ts';
import { formatAddress, type Address } from '../../server/hosts/address.ts';
import type { HostTarget } from '../../server/hosts/telnet/TelnetLink.ts';
import { watchConnection } from './actions/connection.ts';
import { performAll } from './actions/index.ts';
import { applyFirstSettings } from './actions/settings.ts';
import { BusyPoll } from './BusyPoll.ts';
import { Caller } from './Caller.ts';
import { hasNoLogin, parseHostName } from './hosts.ts';
import { observeLink, scriptLink } from './link.ts';
import { parseOptions } from './options.ts';
import { ActionError } from './parse.ts';
import type { Script } from './Script.ts';
import type { Listener } from './serve/sockets.ts';
import { answerAll, type ScriptStreams } from './serve/stream.ts';
import { S3270_VERSION, scriptAddress, type Settings } from './settings.ts';
import { Tracer } from './trace.ts';

/** How long the last input has to be delivered. */
const DELIVERY_TIMEOUT_MS = 30_000;
/** How long an interrupted link to the gateway is waited for, once no more actions can come. */
const LAST_OUTAGE_MS = 5000;
/** After this long, V8 has compiled what the first actions need, and has not yet discarded what the start needed. */
const WARM_MS = 2000;

export interface ScriptFlags {
  readonly gateway?: string;
  readonly attachment?: string;
  /** The file to trace to. */
  readonly trace?: string;
  /** Called when the code that a script usually needs has run: now and then, once a host has written. */
  onWarm?(): void;
}

/** Throws RangeError. */
export async function openScript(settings: Settings, { gateway, attachment }: ScriptFlags): Promise<Script> {
  const link = await scriptLink(gateway, () => script.lastConnect?.target as HostTarget);
  const poll = new BusyPoll();
  const port = new DevicePort(
    observeLink(link, () => poll.noteInput()),
    { attachment },
  );
  const script: Script = {
    terminal: port.terminals[0],
    settings,
    deferred: {},
    loginTrust: 'full',
    throughGateway: gateway !== undefined,
    tracer: new Tracer(port),
    callers: new Set(),
    children: new Set(),
    run(calls, caller) {
      poll.noteInput();
      return performAll(script, calls, caller);
    },
  };
  watchConnection(script);
  return script;
}

export function closeScript(script: Script): void {
  script.quit = true;
  script.connecting?.abort();
  for (const end of script.children) end();
  script.download?.remove();
  script.screenTrace?.stop();
  script.tracer.stop();
  script.terminal.port.close();
}

/** From now on, a link that stays interrupted is given up. The gateway may be gone, and so may whoever started us. */
function limitOutages({ terminal: { port } }: Script): void {
  let timer: NodeJS.Timeout | undefined;
  const watch = (): void => {
    if (port.interruptedUntil !== undefined) timer ??= setTimeout(() => port.close(), LAST_OUTAGE_MS);
    else timer = void clearTimeout(timer);
  };
  port.subscribe(watch);
  watch();
}

/** Starts the listeners that the settings ask for, and adds them to `listeners`. Throws RangeError. */
async function listen(script: Script, listeners: Listener[], ready: Promise<void>): Promise<void> {
  const { hostname, httpd, scriptPort, scriptPortOnce, socket } = script.settings;
  if (!httpd && !scriptPort && !socket) return;
  const sockets = await import('./serve/sockets.ts');
  const add = async (what: string, given: string, start: (address: Address) => Promise<Listener>): Promise<void> => {
    const address = scriptAddress(given);
    const listener = await start(address);
    listeners.push(listener);
    if (address.port === 0)
      console.error(`dft3270: Taking ${what} on ${formatAddress({ ...address, port: listener.port ?? 0 })}`);
  };
  const onFirstLeft = scriptPortOnce ? script.onQuit : undefined;
  if (scriptPort)
    await add('scripts', scriptPort, (at) => sockets.listenForScripts(script, at, { ready, onFirstLeft }));
  // A client of the REST interface may watch a connection being made, unless that does not wait for the host.
  const readyForHttp = hostname && hasNoLogin(parseHostName(hostname)) ? ready : undefined;
  if (httpd)
    await add('HTTP', httpd, async (at) => (await import('./serve/httpd.ts')).listenForHttp(script, at, readyForHttp));
  if (socket) listeners.push(await sockets.listenOnUnixSocket(script, { ready }));
}

/** Resolves when a client quits, or when the stream that drives the script ends. */
async function serve(script: Script, streams: ScriptStreams, listeners: Listener[]): Promise<void> {
  const { hostname, callback, cookieFile, scriptedAlways } = script.settings;
  const quit = new Promise<void>((resolve) => (script.onQuit = resolve));
  if (cookieFile) script.cookie = (await import('./serve/cookie.ts')).loadCookie(cookieFile);
  const connect = { name: 'Connect', args: [hostname] };
  const connected = script.run(hostname ? [connect] : [], new Caller('command-line', 'full'));
  await listen(
    script,
    listeners,
    connected.catch(() => undefined),
  );
  const drive = async (): Promise<void> => {
    await connected.catch((error: unknown) => {
      if (!(error instanceof ActionError) || !script.connecting?.signal.aborted) throw error;
    });
    if (callback) return (await import('./serve/sockets.ts')).callBack(script, scriptAddress(callback), listeners);
    if (listeners.length > 0 && !scriptedAlways) return quit;
    streams.input.once('end', () => limitOutages(script));
    await answerAll(script, new Caller('stdin', 'full'), streams);
  };
  await Promise.race([quit, drive()]);
}

/** Runs until Quit or the end of the input. Throws RangeError for a bad option. */
export async function runScript(args: readonly string[], flags: ScriptFlags, streams: ScriptStreams): Promise<void> {
  if (args.includes('-v') || args.includes('--version'))
    return void streams.output.write(`dft3270 v${version}, in place of s3270 v${S3270_VERSION}\n`);
  const settings = parseOptions(args, (warning) => console.error(`dft3270: ${warning}`));
  if (flags.trace !== undefined) Object.assign(settings, { trace: true, traceFile: flags.trace });
  const script = await openScript(settings, flags);
  const { port, display } = script.terminal;
  const tellIfWarm = (): void => void (display.writes > 0 && flags.onWarm?.());
  const warmTimer = setInterval(tellIfWarm, WARM_MS).unref();
  const listeners: Listener[] = [];
  const close = (): void => {
    for (const listener of listeners) listener.close();
    closeScript(script);
    clearInterval(warmTimer);
    tellIfWarm();
  };
  // If the process simply ended, a gateway would treat that as an interrupted link and keep holding the LU.
  const closeOnSignal = (signal: NodeJS.Signals): void => {
    close();
    setImmediate(() => process.kill(process.pid, signal));
  };
  process.once('SIGINT', closeOnSignal).once('SIGTERM', closeOnSignal);
  try {
    await applyFirstSettings(script);
    await serve(script, streams, listeners);
    limitOutages(script);
    await port.finish(DELIVERY_TIMEOUT_MS);
  } catch (error) {
    if (!(error instanceof ActionError)) throw error;
    console.error(error.message.split('\n').map(inCaretNotation).join('\n'));
    process.exitCode = 1;
  } finally {
    close();
    streams.input.destroy();
  }
}
