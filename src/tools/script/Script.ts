// The state of a running script, the shape of an action, and the helpers that actions share.

import { statusOf } from '../../client/port/snapshot.ts';
import type { Terminal } from '../../client/port/Terminal.ts';
import { describeInhibit, isWaitingForHost } from '../../client/port/statusMessages.ts';
import type { HostTarget, TelnetLink } from '../../server/hosts/telnet/TelnetLink.ts';
import type { Caller, Trust } from './Caller.ts';
import type { ScreenView } from './dump.ts';
import { ActionError, type Call } from './parse.ts';
import type { Settings } from './settings.ts';
import type { Tracer } from './trace.ts';

export interface Script {
  readonly terminal: Terminal;
  readonly settings: Settings;
  /** What Set(-defer) will change when the connection ends. */
  deferred: Partial<Settings>;
  /** The rights of whoever set the login macro. It runs with those, whoever connects. */
  loginTrust: Trust;
  readonly throughGateway: boolean;
  readonly tracer: Tracer;
  screenTrace?: { readonly path: string; stop(): void };
  /** What the clients of a port must give first, if there is a cookie file. */
  cookie?: string;
  /** The callers that have a request under way. */
  readonly callers: Set<Caller>;
  /** Ends each child program that is still running. */
  readonly children: Set<() => void>;
  /** Performs actions, and adds their output to the caller's. Throws ActionError. */
  run(calls: Iterable<Call>, caller: Caller): Promise<void>;
  /** The last Connect(): its argument, the host that it named (unless through a gateway), and when it began. */
  lastConnect?: { readonly name: string; readonly target: HostTarget | undefined; readonly time: number };
  /** The last link that was opened to a Telnet host, unless through a gateway. */
  link?: TelnetLink;
  /** Aborted by Disconnect(), which also ends any further attempts to connect. */
  connecting?: AbortController;
  /** The file of the last download, which must be removed if the script ends before it is complete. */
  download?: { remove(): void };
  /** What Snap() has saved. */
  snapshot?: ScreenView & { readonly status: string };
  /** The count of the host's writes when the script last read the screen. */
  writesSeen?: number;
  quit?: boolean;
  /** Called once a request that held Quit() has been answered. */
  onQuit?(): void;
}

type Output = string[] | void;

/** Returns the `data:` lines of the answer, if any. To answer `error`, it throws an ActionError or a RangeError. */
export type Action = (script: Script, args: readonly string[], caller: Caller) => Output | Promise<Output>;

export interface ActionDefinition {
  /** The name as s3270 spells it. A script may write it in any letter case, or shorten it. */
  readonly name: string;
  readonly run: Action;
  /** The numbers of arguments that the action accepts. Without this list it accepts any number. */
  readonly argumentCounts?: readonly number[];
}

export const isConnected = ({ connection }: Terminal): boolean => connection.state === 'connected';
export const isLive = (terminal: Terminal): boolean =>
  isConnected(terminal) || terminal.connection.state === 'connecting';
export const lockReason = (terminal: Terminal): string => describeInhibit(statusOf(terminal)) ?? 'Ready';
export const isAwaitingHost = (terminal: Terminal): boolean =>
  isLive(terminal) && isWaitingForHost(terminal.keyboard.inhibit);

export function parseInteger(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new ActionError(`Invalid argument '${text}'`);
  return Number(text);
}

/** Reads a row or a column that counts from `origin`, or back from the end if it is negative. Returns it from 0. */
export function parseCoordinate(text: string, origin: number, count: number): number {
  return /^-0*[1-9]/.test(text) ? count - parseInteger(text.slice(1)) : parseInteger(text) - origin;
}

/** Returns the name that equals `given` in any letter case, or else all the names that begin with it. */
export function matchNames<Name extends string>(given: string, names: readonly Name[]): Name[] {
  const begun = names.filter((name) => given !== '' && name.toLowerCase().startsWith(given.toLowerCase()));
  const whole = begun.filter(({ length }) => length === given.length);
  return whole.length > 0 ? whole : begun;
}

/** Returns a list such as "a, b or c". */
export const listAlternatives = (words: readonly (string | number)[]): string =>
  words.join(', ').replace(/, ([^,]*)$/, ' or $1');
