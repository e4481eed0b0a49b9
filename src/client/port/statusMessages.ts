// The messages that stand for the symbols of a 3270's status line, the Operator Information Area (OIA).

import { ControllerProgramCheck, LineCheck } from '../../protocol/coax/checks.ts';
import { ticksToTenths } from '../../protocol/coax/responseTime.ts';
import type { Check } from '../../device/Display.ts';
import type { Inhibit } from '../../device/Keyboard.ts';
import type { TerminalStatus } from './snapshot.ts';
import type { Connection } from './Terminal.ts';

export const INHIBIT_MESSAGES: Readonly<Record<Exclude<Inhibit, 'check'>, string>> = {
  locked: 'Locked with the security key',
  'no-session': 'Waiting for a session',
  transfer: 'Transferring a file',
  waiting: 'Waiting for the host',
  system: 'Locked by the host',
  protected: 'You cannot type here',
  overflow: 'No room to insert',
  'double-byte-only': 'Double-byte characters only',
  'single-byte-only': 'Single-byte characters only',
  numeric: 'Numbers only',
  'not-in-code-page': 'That character is not in the code page',
  'apl-only': 'APL characters only',
  'mandatory-fill': 'Fill this field completely',
  'mandatory-entry': 'This field needs an entry',
  unavailable: 'That key is not available now',
  'not-selectable': 'The host does not let you choose that colour or highlighting',
  'type-ahead-full': 'Too many keys typed ahead',
};

const CHECKS: Readonly<Record<Check['kind'], string>> = {
  machine: 'Machine check',
  communication: 'Communication check',
  program: 'Program check',
};

/** The checks that come without a reason, and whose code says it all. */
const REASONS: Readonly<Partial<Record<number, string>>> = {
  [ControllerProgramCheck.PrinterMatrix]: 'The printer matrix is not valid, or this terminal may not load it',
  [LineCheck.Down]: 'The line to the host is down',
  [LineCheck.NotPolled]: 'The host is not polling the line',
  [LineCheck.Inactive]: 'The host has not activated the control unit',
  [LineCheck.InputInDoubt]: 'The line failed while your input was on it. Check that the host took it once',
  [LineCheck.SessionLost]: 'The line was reset, which ended your session',
};

export const describeCheck = ({ kind, code, reason = REASONS[code] }: Check): string =>
  `${CHECKS[kind]} ${code}${reason ? `: ${reason}` : ''}`;

/** Whether the terminal is waiting for its BSC or SDLC line, which Reset does not change. */
export const isLineDown = ({ connection, inhibit, check }: TerminalStatus): boolean =>
  connection.state !== 'closed' &&
  inhibit === 'check' &&
  check?.kind === 'communication' &&
  !check.isEvent &&
  !check.reason;

/** Why input is inhibited, or undefined if it is not. */
export function describeInhibit(status: TerminalStatus): string | undefined {
  const { connection, inhibit, check, printer, interruptedUntil } = status;
  if (inhibit === 'locked') return INHIBIT_MESSAGES.locked;
  if (connection.state === 'idle') return 'Not connected';
  if (check && isLineDown(status)) return describeCheck(check);
  if (connection.state === 'connecting') return `Connecting to ${connection.host}`;
  if (connection.state === 'closed') {
    const kind = check?.kind === 'machine' ? 'machine' : 'communication';
    return describeCheck({ kind, code: connection.check, reason: connection.reason });
  }
  if (interruptedUntil !== undefined && isWaitingForHost(inhibit)) return 'Waiting for the link to the gateway';
  if (printer) return 'A printer has no keyboard';
  return inhibit === 'check' ? check && describeCheck(check) : inhibit && INHIBIT_MESSAGES[inhibit];
}

/** Whether the host will clear this condition, so that it makes sense to wait. */
export const isWaitingForHost = (inhibit: Inhibit | undefined): boolean =>
  inhibit === 'no-session' || inhibit === 'waiting' || inhibit === 'system' || inhibit === 'transfer';

export const describeTicks = (ticks: number): string => `${(ticksToTenths(ticks) / 10).toFixed(1)} s`;

export const NO_RESPONSE_TIMES_MESSAGES = {
  off: 'Response times are not measured here',
  'not-authorised': 'You may not see response times',
} as const;

export const COPY_TITLE = 'Screen copy';

/** Returns the title for a host's print job on this connection. */
export const jobTitleOf = (connection: Connection): string =>
  connection.state === 'connected' ? [connection.host, connection.luName].filter(Boolean).join(' ') : 'Host job';
