// Query(), which reports on the terminal and its connection.

import { version } from '../../../../package.json';
import { findModel, type Model } from '../../../protocol/datastream/model.ts';
import { NO_FIELD, type Screen } from '../../../protocol/datastream/Screen.ts';
import { DEFAULT_CODE_PAGE, findCodePage } from '../../../protocol/ebcdic/lookup.ts';
import type { Connection } from '../../../client/port/Terminal.ts';
import type { ScreenSize } from '../../../protocol/sna/bind.ts';
import type { ProxySettings } from '../../../server/hosts/proxy.ts';
import { DEFAULT_MODEL, modelOf, PREFIXES, terminalName } from '../hosts.ts';
import { VerbatimError } from '../parse.ts';
import { isConnected, matchNames, type Action, type ActionDefinition, type Script } from '../Script.ts';
import { codePageName } from '../settings.ts';
import { modelName } from '../status.ts';

type Query = (script: Script) => string;

/** Makes a query whose answer is empty while there is no connection. */
const ofConnection =
  (describe: (connection: Extract<Connection, { state: 'connected' }>, script: Script) => string): Query =>
  (script) =>
    script.terminal.connection.state === 'connected' ? describe(script.terminal.connection, script) : '';

const ofScreen =
  (describe: (screen: Screen) => string): Query =>
  ({ terminal }) =>
    describe(terminal.display.screen);

export const currentModel = ({ terminal, settings }: Script): Model =>
  isConnected(terminal) ? terminal.display.settings.model : findModel(modelOf(settings) ?? DEFAULT_MODEL);

export const currentCodePage = ({ terminal, settings }: Script): string =>
  settings.codePage ||
  codePageName(isConnected(terminal) ? terminal.display.settings.codePage.info.number : Number(DEFAULT_CODE_PAGE));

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

const LISTED: Readonly<Record<string, Query>> = {
  CodePage: describeCodePage,
  ConnectTime: ofConnection((_, { lastConnect }) => duration(Math.max(Date.now() - (lastConnect?.time ?? 0), 0))),
  ConnectionState: (script) => connectionState(script) || 'not-connected',
  Cursor1: ofScreen(
    ({ cursor, columns }) =>
      `row ${Math.trunc(cursor / columns) + 1} column ${(cursor % columns) + 1} offset ${cursor}`,
  ),
  Formatted: ofScreen((screen) => (screen.fieldAt(0) === NO_FIELD ? 'unformatted' : 'formatted')),
  Host: ofConnection(({ host }, { lastConnect }) => `host ${host} ${lastConnect?.target?.port ?? 0}`),
  LocalEncoding: () => 'UTF-8',
  LuName: ofConnection(({ luName }) => luName ?? ''),
  Prefixes: () => PREFIXES,
  Proxy: ofConnection((_, { lastConnect }) => describeProxy(lastConnect?.target?.proxy)),
  ScreenSizeCurrent: ofScreen(labeledSize),
  ScreenSizeMax: (script) => labeledSize(currentModel(script).size),
  TerminalName: (script) =>
    script.lastConnect?.target?.terminalType ?? terminalName(script.settings, '', currentModel(script).name),
  Tls: ofConnection(({ tls }) => SECURITY[tls]),
  TraceFile: ({ tracer }) => tracer.path ?? '',
  Version: () => `dft3270 v${version}`,
};

/** Older forms, which Query() without an argument does not list. */
const UNLISTED: Readonly<Record<string, Query>> = {
  Cursor: ofScreen(({ cursor, columns }) => `${Math.trunc(cursor / columns)} ${cursor % columns}`),
  Model: (script) => `IBM-${modelName(script)}`,
  ScreenCurSize: ofScreen(bareSize),
  ScreenMaxSize: (script) => bareSize(currentModel(script).size),
  Ssl: LISTED.Tls,
};

// prettier-ignore
const UNSUPPORTED = [
  'About', 'BindPluName', 'BuildOptions', 'CodePages', 'Copyright', 'Proxies', 'ScreenTraceFile', 'StatsRx',
  'StatsTx', 'Tasks', 'TelnetHostOptions', 'TelnetMyOptions', 'TlsCertInfo', 'TlsProvider', 'TlsSessionInfo',
  'TlsSubjectNames', 'Tn3270eOptions',
];

/** Query(Actions) lists every action, so the whole table is passed in. Importing it would make a circle. */
export function queries(actions: () => ActionDefinition[]): ActionDefinition[] {
  const names = (): string[] => actions().map(({ name }) => `${name}()`);
  const all: Readonly<Record<string, Query>> = { ...LISTED, ...UNLISTED, Actions: () => names().sort().join(' ') };
  const query: Action = (script, [given]) => {
    if (given === undefined)
      return Object.entries(LISTED).map(([name, describe]) => `${name}: ${describe(script)}`.trimEnd());
    const [name, ...others] = matchNames(given, [...Object.keys(all), ...UNSUPPORTED]);
    if (name === undefined || others.length > 0)
      throw new VerbatimError(`Query: ${name ? 'Ambiguous' : 'Unknown'} parameter`);
    if (UNSUPPORTED.includes(name)) throw new VerbatimError(`Query: ${name} is not supported`);
    return [all[name](script)];
  };
  return [
    { name: 'Query', run: query, argumentCounts: [0, 1] },
    { name: 'Show', run: query, argumentCounts: [0, 1] },
  ];
}
