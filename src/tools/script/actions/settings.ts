// Actions that read and change settings.

import { inCaretNotation } from '../../../device/nvt/sequences.ts';
import { findCodePage } from '../../../protocol/ebcdic/lookup.ts';
import { withoutPassword } from '../../../server/hosts/proxy.ts';
import type { Caller } from '../Caller.ts';
import { ActionError, VerbatimError } from '../parse.ts';
import { rpqTerms } from '../rpq.ts';
import { isConnected, isLive, type Action, type ActionDefinition, type Script } from '../Script.ts';
import { checkOversize, DEFAULT_SETTINGS, FIXED_SETTINGS, isSetting, parseSetting, settingNamed } from '../settings.ts';
import type { Settings } from '../settings.ts';
import { currentCodePage, currentModel, modelName } from '../status.ts';
import { blankFiller } from './typing.ts';

type Changes = Partial<Settings>;

/** These settings are read once, when the script starts. */
// prettier-ignore
const AT_START = [
  'callback', 'cookieFile', 'hostname', 'httpd', 'macros', 'minVersion', 'printTextCommand', 'scriptedAlways',
  'scriptPort', 'scriptPortOnce', 'socket', 'suppressActions', 'utf8',
];

/** These settings are read by Connect(). */
// prettier-ignore
const AT_CONNECT = [
  'acceptHostname', 'caDir', 'caFile', 'certFile', 'certFileType', 'chainFile', 'keyFile', 'keyFileType', 'keyPasswd',
  'startTls', 'termName', 'verifyHostCert', 'tlsCiphers', 'tlsLegacyRenegotiation', 'tlsMaxProtocol',
  'tlsMinProtocol', 'tlsSecurityLevel', 'model', 'oversize', 'extendedDataStream', 'wrongTerminalName',
  'noTelnetInputMode',
];

/** These settings make this program write a file, or say which. */
const FOR_FILES = ['trace', 'traceDir', 'traceFile', 'screenTrace', 'screenTraceFile', 'ftLocalFile'];

/** Throws RangeError or ActionError. */
function check(script: Script, changes: Changes, caller: Caller): void {
  const { terminal } = script;
  const names = Object.keys(changes);
  const early = names.find((name) => AT_START.includes(name));
  const fixed = names.find((name) => AT_CONNECT.includes(name));
  if (early) throw new ActionError(`${early} can be given only at the start`);
  if (Object.entries(changes).some(([name, value]) => value && FOR_FILES.includes(name))) caller.checkMayWriteFiles();
  checkOversize({ ...script.settings, model: modelName(script), ...changes });
  if (!isLive(terminal)) return;
  if ('model' in changes || 'oversize' in changes)
    throw new VerbatimError('Cannot change model or oversize while connected');
  if (fixed) throw new VerbatimError(`${fixed} cannot change while connected`);
  if (changes.codePage === undefined) return;
  if (!changes.codePage || terminal.display.screen.dbcs || findCodePage(changes.codePage).dbcs)
    throw new ActionError('While connected, codePage can change only from one single-byte code page to another');
}

/** Starts and stops traces. Throws RangeError. */
async function applyTraces(script: Script, changes: Changes): Promise<void> {
  const { trace, traceFile, traceDir, screenTraceFile, screenTraceType } = { ...script.settings, ...changes };
  if ('trace' in changes && trace) script.tracer.start(traceFile, traceDir);
  if (changes.trace === false) script.tracer.stop();
  if (changes.screenTrace === false) script.screenTrace?.stop();
  if (!changes.screenTrace || script.screenTrace) return;
  (await import('../print/screenTrace.ts')).startScreenTrace(script, screenTraceFile, screenTraceType);
}

function apply(script: Script, changes: Changes): void {
  const { terminal, settings } = script;
  const { display, keyboard, port } = terminal;
  Object.assign(settings, changes);
  port.device.preferences = {
    ...port.device.preferences,
    blankFill: settings.blankFill,
    underscoreFill: settings.underscoreBlankFill,
    keepInsert: settings.alwaysInsert,
    deletesInFieldsOnly: true,
  };
  display.queryOptions = { ...display.queryOptions, bufferSize: settings.ftBufferSize };
  keyboard.insert = changes.insertMode ?? changes.alwaysInsert ?? keyboard.insert;
  if ('model' in changes || 'oversize' in changes) {
    display.configure({ ...display.settings, model: currentModel(script) });
  }
  if (!isConnected(terminal)) return;
  if (changes.codePage) display.settings = { ...display.settings, codePage: findCodePage(changes.codePage) };
  if (changes.numericLock !== undefined) display.settings = { ...display.settings, numericLock: changes.numericLock };
  if (changes.nopSeconds !== undefined) script.link?.keepAlive(changes.nopSeconds * 1000);
}

/** Makes the terminal follow the settings that the script has started with. Throws RangeError. */
export async function applyFirstSettings(script: Script): Promise<void> {
  const { trace, screenTrace, insertMode, alwaysInsert } = script.settings;
  script.terminal.keyboard.observer = blankFiller(script);
  script.terminal.display.queryOptions = { rpqTerms: rpqTerms(script) };
  await applyTraces(script, { trace, screenTrace });
  apply(script, { insertMode: insertMode || alwaysInsert });
}

export function applyDeferred(script: Script): void {
  const changes = script.deferred;
  script.deferred = {};
  apply(script, changes);
}

function nameOf(given: string): string {
  const name = /^lineMode$/i.test(given) ? 'lineMode' : settingNamed(given);
  if (name === undefined) throw new ActionError(`Unknown toggle name '${given}'`);
  return name;
}

function valueOf(script: Script, name: string): string {
  const { terminal, settings } = script;
  if (name === 'insertMode') return String(terminal.keyboard.insert);
  if (name === 'lineMode') return String(terminal.display.mode !== 'character');
  if (name === 'screenTrace') return String(script.screenTrace !== undefined);
  if (name === 'model') return modelName(script);
  if (name === 'codePage') return currentCodePage(script);
  if (name === 'keyPasswd') return settings.keyPasswd.replace(/^string:.*/is, 'string:[not shown]');
  if (name === 'proxy') return withoutPassword(settings.proxy);
  return inCaretNotation(String(isSetting(name) ? settings[name] : FIXED_SETTINGS[name]));
}

const list = (script: Script, names: readonly string[]): string[] =>
  names.toSorted().map((name) => `${name}: ${valueOf(script, name)}`.trimEnd());

/** Takes NAME,VALUE and NAME=VALUE in any mixture. */
function parseChanges(args: readonly string[]): Changes {
  const changes: Changes = {};
  for (const rest = [...args]; rest.length > 0;) {
    const [name, value = rest.shift()] = String(rest.shift()).split(/=(.*)/s);
    if (value === undefined) throw new ActionError(`'${name}' requires a value`);
    if (/^lineMode$/i.test(name)) throw new ActionError('lineMode follows the host, and cannot be set');
    Object.assign(changes, parseSetting(name, value));
  }
  return changes;
}

/** If it throws a RangeError or an ActionError, it has changed nothing. */
async function change(script: Script, changes: Changes, caller: Caller): Promise<void> {
  check(script, changes, caller);
  await applyTraces(script, changes);
  if ('loginMacro' in changes) script.loginTrust = caller.trust;
  apply(script, changes);
}

const isRead = (args: readonly string[]): boolean => args.length === 1 && !args[0].includes('=');

/** Set(-defer,...), which keeps what cannot change now for the end of the connection. */
const setDeferred: Action = async (script, args, caller) => {
  const { deferred } = script;
  const later = { ...script, settings: { ...script.settings, ...deferred } };
  if (args.length === 0) return list(later, Object.keys(deferred));
  if (isRead(args)) return nameOf(args[0]) in deferred ? [valueOf(later, nameOf(args[0]))] : [];
  const changes = Object.entries(parseChanges(args));
  const waits = ([name]: [string, unknown]): boolean => isLive(script.terminal) && AT_CONNECT.includes(name);
  const waiting = { ...deferred, ...Object.fromEntries(changes.filter(waits)) };
  checkOversize({ ...script.settings, model: modelName(script), ...waiting });
  await change(script, Object.fromEntries(changes.filter((one) => !waits(one))), caller);
  script.deferred = waiting;
  return [];
};

const set: Action = (script, args, caller) => {
  if (args.length === 0) return list(script, [...Object.keys({ ...DEFAULT_SETTINGS, ...FIXED_SETTINGS }), 'lineMode']);
  if (args[0].toLowerCase() === '-defer') return setDeferred(script, args.slice(1), caller);
  return isRead(args) ? [valueOf(script, nameOf(args[0]))] : change(script, parseChanges(args), caller);
};

const toggle: Action = (script, args, caller) => {
  if (!isRead(args)) return set(script, args, caller);
  const value = valueOf(script, nameOf(args[0]));
  return change(
    script,
    parseChanges(/^(?:true|false)$/.test(value) ? [args[0], String(value === 'false')] : args),
    caller,
  );
};

/** Takes no argument, Off, or On with an optional file. */
const trace: Action = (script, [onOrOff, file], caller) => {
  const { path } = script.tracer;
  if (onOrOff === undefined) return [path === undefined ? 'Tracing is disabled.' : `Trace file is ${path}.`];
  if (!/^(?:on|off)$/i.test(onOrOff)) throw new ActionError('Parameter must be on or off');
  if (file !== undefined && path !== undefined) throw new ActionError('A file can be named only when tracing is off');
  return change(script, parseChanges(['trace', onOrOff, ...(file === undefined ? [] : ['traceFile', file])]), caller);
};

export const SETTINGS: ActionDefinition[] = [
  { name: 'Set', run: set },
  { name: 'Toggle', run: toggle },
  { name: 'MonoCase', run: (script, _, caller) => toggle(script, ['monoCase'], caller), argumentCounts: [0] },
  { name: 'Trace', run: trace, argumentCounts: [0, 1, 2] },
];
