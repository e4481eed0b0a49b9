// The messages of the status line, which IBM calls the operator information area (OIA). Both views use them.

import type { ScreenOwner } from '../../device/Attachment.ts';
import type { TerminalStatus } from '../port/snapshot.ts';
import {
  describeCheck,
  describeInhibit,
  describeTicks,
  isLineDown,
  isWaitingForHost,
  NO_RESPONSE_TIMES_MESSAGES,
} from '../port/statusMessages.ts';
import type { MacroStatus } from './macros/MacroPlayer.ts';
import { activeTerminalOf, type WorkspaceView } from './view.ts';

export const OWNER_LABELS: Readonly<Record<ScreenOwner, string>> = {
  none: 'No session',
  unowned: 'No application',
  sscp: 'System (SSCP)',
  application: 'Application',
  line: 'Line mode',
};

export const TLS_LABELS = { none: 'No TLS', verified: 'TLS', unverified: 'TLS, not verified' } as const;

export const describeKeyCount = (count: number): string => (count === 1 ? '1 key' : `${count} keys`);

export type Tone = 'quiet' | 'busy' | 'warning' | 'error';

export function describePrinter({ printer, connection }: TerminalStatus): string {
  if (printer?.error) return `Intervention required: ${printer.error}`;
  if (connection.state !== 'connected') return 'Not connected';
  return printer?.printing ? 'Printing' : 'Ready to print';
}

/** `reset` is the chord of the Reset key. */
function messageOf(status: TerminalStatus, reset: string): [tone: Tone, text: string] {
  const { connection, inhibit, check, printer } = status;
  if (check && isLineDown(status)) return ['error', describeCheck(check)];
  if (printer && connection.state === 'connected') return [printer.error ? 'error' : 'quiet', describePrinter(status)];
  const cause = describeInhibit(status);
  if (cause === undefined && status.pasteReport) return ['error', status.pasteReport];
  if (cause === undefined) return check ? ['warning', describeCheck(check)] : ['quiet', 'Ready'];
  if (connection.state === 'idle') return ['quiet', cause];
  if (connection.state === 'closed') return ['error', cause];
  if (connection.state === 'connecting' || isWaitingForHost(inhibit)) return ['busy', cause];
  return ['error', `${cause}. Press ${reset}`];
}

function macroMessage({ name, state, text, answer }: MacroStatus, reset: string): [tone: Tone, text: string] {
  if (state === 'stopped') return ['error', `${name} stopped. ${text}`];
  if (state === 'asking') return ['warning', `${name} asks: ${text} ${answer}_`];
  if (state === 'password') return ['warning', `${name} needs the password. Type it and press Enter`];
  return ['busy', `${name} is ${text ? `waiting for "${text}"` : 'playing'}. ${reset} stops it`];
}

const RESTORING: Readonly<Record<NonNullable<WorkspaceView['restoring']>, [Tone, string]>> = {
  'under-way': ['busy', 'Restoring the terminals'],
  failed: ['warning', 'The gateway no longer had the last terminals, so this is a new connection'],
};

export const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium' });

/** Returns the status line's main message. An error takes precedence, since the operator has to correct it. */
export function statusMessage(view: WorkspaceView, reset: string): [tone: Tone, text: string] {
  const { restoring } = view;
  const { status, macro } = activeTerminalOf(view);
  const message = macro ? macroMessage(macro, reset) : messageOf(status, reset);
  const until = status.interruptedUntil;
  if (message[0] === 'error') return message;
  if (until !== undefined)
    return ['warning', `Link lost. Reconnecting; your work is held until ${CLOCK.format(until)}`];
  return restoring ? RESTORING[restoring] : message;
}

export function describeLastResponseTime({ responseTimes: times }: TerminalStatus): string {
  if (typeof times === 'string') return NO_RESPONSE_TIMES_MESSAGES[times];
  return times.length === 0 ? 'No response yet' : `Response ${describeTicks(times[times.length - 1])}`;
}

/** Names the colour and highlighting that the operator has selected, such as "Red, Blink". It is empty for none. */
export const describeSelection = ({ attributeKeys }: TerminalStatus): string =>
  attributeKeys.map((key) => key.replace(/^(?:Color|Highlight)/, '')).join(', ');
