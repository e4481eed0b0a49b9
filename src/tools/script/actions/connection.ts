// Actions that connect to a host and disconnect from it.

import { setTimeout as sleep } from 'node:timers/promises';
import { CommunicationCheck } from '../../../protocol/coax/checks.ts';
import { STANDARD_SIZE } from '../../../protocol/sna/bind.ts';
import type { ConnectOptions, Terminal } from '../../../client/port/Terminal.ts';
import type { HostTarget } from '../../../server/hosts/telnet/TelnetLink.ts';
import { Caller } from '../Caller.ts';
import { DEFAULT_MODEL, directTarget, hasNoLogin, modelOf, nameAtGateway, parseHostName, wantsTls } from '../hosts.ts';
import type { HostName } from '../hosts.ts';
import { ActionError, parseLine, VerbatimError } from '../parse.ts';
import { lockReason, isConnected, isLive, type Action, type ActionDefinition, type Script } from '../Script.ts';
import { runNested } from './control.ts';
import { applyDeferred } from './settings.ts';

/** The pause before each further attempt, with `reconnect` or `retry`. */
const RECONNECT_DELAY_MS = 2000;

/** On an SDLC line the SSCP need not say anything before the operator logs on. It is given this long to. */
const SILENT_SSCP_MS = 2000;

/** With C:, a host that has accepted the connection is given this long to say which mode it wants. */
const NEGOTIATION_MS = 500;

/** Returns true once the connection is made, even if the host has said nothing or has ended it again. */
async function connectOnly(script: Script, options: ConnectOptions): Promise<boolean> {
  const { terminal } = script;
  const isOwned = (): boolean => isConnected(terminal) && terminal.logical.attachment.owner !== 'none';
  const isSettled = (): boolean => isOwned() || !isLive(terminal);
  terminal.connect(options);
  while (!(await terminal.until(isSettled, NEGOTIATION_MS))) if (script.link?.hasReachedHost) return true;
  return isOwned() || (script.link?.hasReachedHost === true && !wasRejected(terminal));
}

/** Connects. Returns true once the host has written, whether or not that unlocks the keyboard. */
async function connectAndWait({ terminal }: Script, options: ConnectOptions): Promise<boolean> {
  const { display } = terminal;
  terminal.connect(options);
  const writes = display.writes;
  const answered = (): boolean => display.writes > writes || display.check?.kind === 'program';
  const isOver = (): boolean => terminal.connection.state === 'closed' || terminal.connection.state === 'idle';
  const isSettled = (): boolean => isOver() || (isConnected(terminal) && answered());
  const awaitsLogon = (): boolean =>
    terminal.connection.state === 'connected' && terminal.connection.protocol === 'SDLC' && !terminal.keyboard.inhibit;
  while (!isSettled()) {
    await terminal.until(() => isSettled() || awaitsLogon());
    if (!(await terminal.until(() => isSettled() || !awaitsLogon(), SILENT_SSCP_MS))) return true;
  }
  return answered();
}

const wasRejected = ({ connection }: Terminal): boolean =>
  connection.state === 'closed' && connection.check === CommunicationCheck.Rejected;

const isUnencrypted = ({ connection }: Terminal): boolean =>
  connection.state === 'connected' && connection.tls === 'none';

/** As in s3270, a login macro is run as actions if it looks like them, and is typed as text otherwise. */
async function logIn(script: Script, caller: Caller): Promise<void> {
  const macro = script.settings.loginMacro;
  const actions = /^\s*\w+\s*\(/.test(macro) ? macro : `String("${macro.replaceAll('"', '\\"')}")`;
  const { trust } = caller;
  caller.trust = script.loginTrust;
  await runNested(caller, () => script.run(parseLine(`Wait(InputField) ${actions}`), caller)).finally(() => {
    caller.trust = trust;
  });
}

const failure = (reason: string): VerbatimError => new VerbatimError(`Connection failed:\n${reason}`);

function targetOf(script: Script, name: HostName): HostTarget | undefined {
  if (script.throughGateway) return undefined;
  try {
    return { ...directTarget(name, script.settings), onOpen: (link) => (script.link = link) };
  } catch (error) {
    throw error instanceof RangeError && error.message.startsWith('TLS:') ? failure(error.message) : error;
  }
}

/** Makes one attempt. Returns why it has failed, if it has. */
async function attempt(script: Script, given: string): Promise<string | undefined> {
  const { terminal, settings, throughGateway } = script;
  const name = parseHostName(given);
  const target = targetOf(script, name);
  const options = {
    host: target?.host ?? nameAtGateway(name, settings),
    model: modelOf(settings) ?? (throughGateway ? undefined : DEFAULT_MODEL),
    codePage: settings.codePage || undefined,
    numericLock: settings.numericLock || undefined,
  };
  script.lastConnect = { name: given, target, time: Date.now() };
  script.link = undefined;
  let answered = false;
  for (const luName of name.luNames) {
    answered = await (hasNoLogin(name) ? connectOnly : connectAndWait)(script, { ...options, luName });
    if (answered || !wasRejected(terminal)) break;
  }
  if (!answered && !isLive(terminal)) terminal.display.erase(STANDARD_SIZE);
  if (!answered) return `${target ? `${target.host}, port ${target.port}: ` : ''}${lockReason(terminal)}`;
  terminal.keyboard.insert ||= settings.alwaysInsert;
  if (!wantsTls(name) || !isUnencrypted(terminal)) return undefined;
  terminal.disconnect();
  throw failure('L: asks for TLS, and the gateway reaches this host without it');
}

/** Resolves to false if Disconnect() comes first. */
const pause = ({ signal }: AbortController): Promise<boolean> =>
  sleep(RECONNECT_DELAY_MS, true, { signal }).catch(() => false);

const connect: Action = async (script, [given], caller) => {
  const { terminal, settings } = script;
  if (isLive(terminal)) throw new VerbatimError('Already connected');
  script.connecting?.abort();
  const connecting = new AbortController();
  script.connecting = connecting;
  for (let reason; (reason = await attempt(script, given)) !== undefined;) {
    if (!(settings.retry || settings.reconnect) || !(await pause(connecting))) throw failure(reason);
  }
  if (settings.loginMacro) await logIn(script, caller);
};

const reconnect: Action = (script, _, caller) => {
  if (isConnected(script.terminal)) throw new ActionError('Already connected');
  if (!script.lastConnect) throw new ActionError('No previous host to connect to');
  return connect(script, [script.lastConnect.name], caller);
};

const disconnect: Action = ({ terminal, connecting }) => {
  connecting?.abort();
  terminal.disconnect();
};

async function reconnectLater(script: Script): Promise<void> {
  if (!script.connecting || !(await pause(script.connecting)) || !script.settings.reconnect) return;
  await script.run([{ name: 'Reconnect', args: [] }], new Caller('reconnect', 'none')).catch((error: unknown) => {
    if (!(error instanceof ActionError)) throw error;
    if (!script.connecting?.signal.aborted) console.error(`dft3270: ${error.message}`);
  });
}

/** When a connection ends, applies the deferred settings, and connects again if `reconnect` is set. */
export function watchConnection(script: Script): void {
  const { terminal } = script;
  let wasConnected = false;
  terminal.port.subscribe(() => {
    const hasEnded = wasConnected && !isLive(terminal);
    wasConnected = isConnected(terminal) || (wasConnected && isLive(terminal));
    if (!hasEnded) return;
    applyDeferred(script);
    if (script.settings.reconnect) void reconnectLater(script);
  });
}

export const CONNECTION: ActionDefinition[] = [
  { name: 'Connect', run: connect, argumentCounts: [1] },
  { name: 'Open', run: connect, argumentCounts: [1] },
  { name: 'Reconnect', run: reconnect, argumentCounts: [0] },
  { name: 'Disconnect', run: disconnect, argumentCounts: [0] },
  { name: 'Close', run: disconnect, argumentCounts: [0] },
];
