// Query(), which reports on the terminal and its connection.

import { version } from '../../../../package.json';
import type { Connection } from '../../../client/port/Terminal.ts';
import type { Inhibit } from '../../../device/inhibit.ts';
import { inCaretNotation } from '../../../device/nvt/sequences.ts';
import { AttributeType, ReplyMode } from '../../../protocol/datastream/codes.ts';
import { NO_FIELD } from '../../../protocol/datastream/CellBuffer.ts';
import type { Screen } from '../../../protocol/datastream/Screen.ts';
import { CODE_PAGES } from '../../../protocol/ebcdic/catalog.ts';
import { findCodePage } from '../../../protocol/ebcdic/lookup.ts';
import type { ScreenSize } from '../../../protocol/sna/bind.ts';
import { isTextProxy, PROXY_PORTS, type ProxySettings } from '../../../server/hosts/proxy.ts';
import { isMonochrome, PREFIXES, terminalName } from '../hosts.ts';
import { VerbatimError } from '../parse.ts';
import { isConnected, matchNames, type Script } from '../Script.ts';
import { BRACKET, codePageName, S3270_VERSION } from '../settings.ts';
import { currentCodePage, currentModel, modelName } from '../status.ts';
import { LINK_QUERIES } from './linkQueries.ts';

/** Returns one line, or several. */
type Query = (script: Script) => string | string[];

/** Makes a query whose answer is empty while there is no connection. */
const ofConnection =
  (describe: (connection: Extract<Connection, { state: 'connected' }>, script: Script) => string): Query =>
  (script) =>
    script.terminal.connection.state === 'connected' ? describe(script.terminal.connection, script) : '';

const ofScreen =
  (describe: (screen: Screen) => string): Query =>
  ({ terminal }) =>
    describe(terminal.display.wholeScreen);

function describeCodePage(script: Script): string {
  const name = currentCodePage(script);
  const { info, sbcsNumber, dbcs } = findCodePage(name);
  const dbcsPart = dbcs ? ` dbcs gcsgid ${dbcs.info.characterSet} cpgid ${dbcs.info.number}` : '';
  return `${name} sbcs gcsgid ${info.characterSet} cpgid ${sbcsNumber}${dbcsPart}`;
}

const OWNERS = { none: 'unbound', unowned: 'unbound', sscp: 'sscp', application: 'tn3270e', line: 'e-nvt' } as const;
const SECURITY = {
  none: 'not secure',
  verified: 'secure host-verified',
  unverified: 'secure host-unverified',
} as const;

const connectionState = ofConnection(({ protocol }, { terminal: { display, logical } }) => {
  if (protocol === 'Telnet') return display.mode === 'character' ? 'connected-nvt-charmode' : 'connected-nvt';
  return `connected-${protocol === 'TN3270' || protocol === 'BSC' ? '3270' : OWNERS[logical.attachment.owner]}`;
});

function duration(milliseconds: number): string {
  const days = Math.trunc(milliseconds / 86_400_000);
  const time = new Date(milliseconds).toISOString().slice(11, 19);
  return days > 0 ? `${days}d${time}` : time;
}

const labeledSize = ({ rows, columns }: ScreenSize): string => `rows ${rows} columns ${columns}`;
const bareSize = ({ rows, columns }: ScreenSize): string => `${rows} ${columns}`;

const describeProxy = (proxy: ProxySettings | undefined): string =>
  proxy ? `${proxy.type} ${proxy.host} ${proxy.port} ${proxy.credentials?.user ?? ''}`.trimEnd() : '';

/** s3270's words for why the keyboard is locked. */
const LOCKS: Readonly<Partial<Record<Inhibit, string>>> = {
  'no-session': 'awaiting-first',
  transfer: 'file-transfer',
  system: 'oia-locked',
  protected: 'oerr-protected',
  numeric: 'oerr-numeric',
  overflow: 'oerr-overflow',
  'double-byte-only': 'oerr-dbcs',
  'single-byte-only': 'oerr-dbcs',
  unavailable: 'oia-minus',
};

function describeLock({ terminal }: Script): string {
  const { inhibit } = terminal.keyboard;
  if (!isConnected(terminal)) return 'not-connected';
  if (inhibit === 'waiting') return terminal.display.lock === 'restore' ? 'oia-twait oia-locked' : 'enter-inhibit';
  return inhibit ? (LOCKS[inhibit] ?? inhibit) : '';
}

const REPLY_TYPES: ReadonlyMap<number, string> = new Map([
  [AttributeType.Highlight, 'highlighting'],
  [AttributeType.Foreground, 'foreground'],
  [AttributeType.CharacterSet, 'charset'],
  [AttributeType.Background, 'background'],
]);

function describeReplyMode({ replyMode, replyTypes }: Screen): string {
  if (replyMode !== ReplyMode.Character) return replyMode === ReplyMode.Field ? 'field' : 'extended-field';
  return ['character', ...replyTypes.map((type) => REPLY_TYPES.get(type) ?? `0x${type.toString(16)}`)].join(' +');
}

const describeTasks: Query = ({ callers }) =>
  [...callers].map(({ name, running }) => {
    const state = running === 'Query' || running === 'Show' || running === 'Wait' ? 'RUNNING' : 'KBWAIT';
    return `CB(${name}) ${running === 'Connect' || running === 'Open' ? 'CONNECT_WAIT' : state} => ${running}()`;
  });

const VERSION = `dft3270 v${version}`;

/** Query() without an argument shows "..." for these, which have several lines. */
const LONG: Readonly<Record<string, Query>> = {
  About: () => [VERSION, `It stands in for s3270 v${S3270_VERSION}.`],
  CodePages: () => [
    ...CODE_PAGES.map(({ number }) => `${codePageName(number)} ${findCodePage(String(number)).dbcs ? 'dbcs' : 'sbcs'}`),
    `${BRACKET} sbcs`,
  ],
  Copyright: () => ["dft3270's copyright and licence are in the file LICENSE of its package."],
  Proxies: () =>
    Object.entries(PROXY_PORTS).map(([type, port]) =>
      `${type} ${isTextProxy(type) ? 'no-' : ''}username ${port ?? ''}`.trim(),
    ),
  Tasks: describeTasks,
};

const LISTED: Readonly<Record<string, Query>> = {
  ...LINK_QUERIES,
  ...LONG,
  BuildOptions: () => `via Node.js ${process.versions.node} ${process.arch}`,
  Color: ({ settings }) => `display color emulation ${isMonochrome(settings) ? 'monochrome' : 'color'}`,
  // An argument may be a password or a login macro, and any client of a port may ask.
  CommandLine: () => ['dft3270 script', ...process.argv.filter((word) => /^--?[\w-]+$/.test(word))].join(' '),
  KeyboardLock: (script) => String(describeLock(script) !== ''),
  KeyboardLockDetail: describeLock,
  ReplyMode: ({ terminal }) => describeReplyMode(terminal.display.screen),
  ScreenTraceFile: ({ screenTrace }) => screenTrace?.path ?? '',
  SpecialCharacters: () => String.raw`intr ^C quit ^\ erase ^H kill ^U eof ^D werase ^W rprnt ^R lnext ^V`,
  TlsProvider: () => `OpenSSL ${process.versions.openssl}`,
  CodePage: describeCodePage,
  ConnectTime: ofConnection((_, { lastConnect }) => duration(Math.max(Date.now() - (lastConnect?.time ?? 0), 0))),
  ConnectionState: (script) =>
    connectionState(script) || (script.terminal.connection.state === 'connecting' ? 'telnet-pending' : 'not-connected'),
  Cursor1: ofScreen(
    ({ cursor, columns }) =>
      `row ${Math.trunc(cursor / columns) + 1} column ${(cursor % columns) + 1} offset ${cursor}`,
  ),
  Formatted: ({ terminal }) => (terminal.display.screen.fieldAt(0) === NO_FIELD ? 'unformatted' : 'formatted'),
  Host: ofConnection(({ host }, { lastConnect }) => `host ${host} ${lastConnect?.target?.port ?? 0}`),
  LocalEncoding: () => 'UTF-8',
  LuName: ofConnection(({ luName }) => luName ?? ''),
  Prefixes: () => PREFIXES,
  Proxy: ofConnection((_, { lastConnect }) => describeProxy(lastConnect?.target?.proxy)),
  ScreenSizeCurrent: ofScreen(labeledSize),
  ScreenSizeMax: (script) => labeledSize(currentModel(script).size),
  TerminalName: (script) =>
    (isConnected(script.terminal) && script.lastConnect?.target?.terminalType) ||
    terminalName(script.settings, '', currentModel(script).name),
  Tls: ofConnection(({ tls }) => SECURITY[tls]),
  TraceFile: ({ tracer }) => tracer.path ?? '',
  Version: () => VERSION,
};

const NO_PIXELS: Query = () => 'height 0 width 0';

/** There is no window, so only Query(-all) lists these. */
const OF_WINDOW: Readonly<Record<string, Query>> = {
  CharacterPixels: NO_PIXELS,
  DisplayPixels: NO_PIXELS,
  WindowLocation: () => 'x 0 y 0',
  WindowPixels: NO_PIXELS,
  WindowState: () => 'none',
};

/** Older forms, which are never listed. */
const UNLISTED: Readonly<Record<string, Query>> = {
  Cursor: ofScreen(({ cursor, columns }) => `${Math.trunc(cursor / columns)} ${cursor % columns}`),
  Model: (script) => `IBM-${modelName(script)}`,
  ScreenCurSize: ofScreen(bareSize),
  ScreenMaxSize: (script) => bareSize(currentModel(script).size),
  Ssl: LISTED.Tls,
};

/** Query(Actions) lists `actionNames`. Importing their table would make a circle. */
export function query(script: Script, [given]: readonly string[], actionNames: readonly string[]): string[] {
  const listed = {
    ...LISTED,
    Actions: () =>
      actionNames
        .map((name) => `${name}()`)
        .sort()
        .join(' '),
  };
  const all: Readonly<Record<string, Query>> = { ...listed, ...OF_WINDOW, ...UNLISTED };
  const linesOf = (name: string): string[] => [all[name](script)].flat().map(inCaretNotation);
  const list = (table: object, valuesOf: (name: string) => string[]): string[] =>
    Object.keys(table)
      .sort()
      .flatMap((name) => valuesOf(name).map((value) => `${name}: ${value}`.trimEnd()));
  const isLong = (name: string): boolean => name === 'Actions' || name in LONG || linesOf(name).length > 1;
  if (given === undefined) return list(listed, (name) => (isLong(name) ? ['...'] : linesOf(name)));
  if (given.toLowerCase() === '-all') return list({ ...listed, ...OF_WINDOW }, linesOf);
  const names = matchNames(given, Object.keys(all)).sort();
  if (names.length === 0) throw new VerbatimError(`Query(): Unknown parameter '${given}'`);
  if (names.length > 1) throw new VerbatimError(`Query(): Ambiguous parameter '${given}': ${names.join(', ')}`);
  if (script.throughGateway && names[0] in LINK_QUERIES)
    throw new VerbatimError(`Query(): ${names[0]} is known only to the gateway`);
  return linesOf(names[0]);
}
