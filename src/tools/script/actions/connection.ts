// Actions that connect to a host and disconnect from it.

import { CommunicationCheck } from '../../../protocol/coax/checks.ts';
import type { ConnectOptions, Terminal } from '../../../client/port/Terminal.ts';
import { DEFAULT_MODEL, directTarget, modelOf, nameAtGateway, parseHostName, wantsTls } from '../hosts.ts';
import { ActionError, VerbatimError } from '../parse.ts';
import { lockReason, isConnected, type ActionDefinition, type Script } from '../Script.ts';
import { runNested } from './control.ts';

/** On an SDLC line the SSCP need not say anything before the operator logs on. It is given this long to. */
const SILENT_SSCP_MS = 2000;

/** Connects. Returns true once the host has written, whether or not that unlocks the keyboard. */
async function connectAndWait(terminal: Terminal, options: ConnectOptions): Promise<boolean> {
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
async function logIn(script: Script, macro: string): Promise<string[]> {
  const data: string[] = [];
  const actions = /^\s*\w+\s*\(/.test(macro) ? macro : `String("${macro.replaceAll('"', '\\"')}")`;
  await runNested(script, () => script.run(`Wait(InputField) ${actions}`, data));
  return data;
}

async function connect(script: Script, [given]: readonly string[]): Promise<string[]> {
  const { terminal, settings, throughGateway } = script;
  if (isConnected(terminal)) throw new VerbatimError('Already connected');
  const name = parseHostName(given);
  const target = throughGateway ? undefined : directTarget(name, settings);
  const options = {
    host: target?.host ?? nameAtGateway(name, settings),
    model: modelOf(settings) ?? (throughGateway ? undefined : DEFAULT_MODEL),
    codePage: settings.codePage || undefined,
  };
  script.lastConnect = { name: given, target, time: Date.now() };
  let answered = false;
  for (const luName of name.luNames) {
    answered = await connectAndWait(terminal, { ...options, luName });
    if (answered || !wasRejected(terminal)) break;
  }
  if (!answered) throw new VerbatimError(`Connection failed:\n${lockReason(terminal)}`);
  if (wantsTls(name) && isUnencrypted(terminal)) {
    terminal.disconnect();
    throw new VerbatimError('Connection failed:\nL: asks for TLS, and the gateway reaches this host without it');
  }
  return settings.loginMacro ? logIn(script, settings.loginMacro) : [];
}

function reconnect(script: Script): Promise<string[]> {
  if (isConnected(script.terminal)) throw new ActionError('Already connected');
  if (!script.lastConnect) throw new ActionError('No previous host to connect to');
  return connect(script, [script.lastConnect.name]);
}

export const CONNECTION: ActionDefinition[] = [
  { name: 'Connect', run: connect, argumentCounts: [1] },
  { name: 'Open', run: connect, argumentCounts: [1] },
  { name: 'Reconnect', run: reconnect, argumentCounts: [0] },
  { name: 'Disconnect', run: ({ terminal }) => terminal.disconnect(), argumentCounts: [0] },
  { name: 'Close', run: ({ terminal }) => terminal.disconnect(), argumentCounts: [0] },
];
