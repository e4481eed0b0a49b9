// The Operator Information Area as a line of text, in s3270's layout.

import type { Inhibit } from '../../../device/inhibit.ts';
import { isConnected, type Script } from '../Script.ts';

const Column = { Message: 7, FromRightToModes: 28, FromRightToCursor: 8 } as const;

const OWNERS = { none: '?', unowned: '?', sscp: 'S', application: ' ', line: 'N' } as const;

const MESSAGES: Readonly<Partial<Record<Inhibit, string>>> = {
  'no-session': 'X Wait',
  waiting: 'X Wait',
  transfer: 'X File Transfer',
  system: 'X SYSTEM',
  protected: 'X Protected',
  numeric: 'X Numeric',
  overflow: 'X Overflow',
  'double-byte-only': 'X DBCS',
  'single-byte-only': 'X DBCS',
};

export function oiaLine({ terminal }: Script): string {
  const { connection, keyboard, display, logical } = terminal;
  const { cursor, columns } = display.wholeScreen;
  const isSna = connection.state === 'connected' && ['TN3270E', 'SDLC'].includes(connection.protocol);
  const state = `4${isSna ? 'B' : 'A'}${OWNERS[logical.attachment.owner]}`;
  const lock = keyboard.inhibit ? (MESSAGES[keyboard.inhibit] ?? 'X -f') : '';
  const message = isConnected(terminal) ? lock : 'X Not Connected';
  const modes = `${keyboard.insert ? 'I' : ' '} ${(connection.state === 'connected' && connection.luName) || ''}`;
  const position = [Math.trunc(cursor / columns), cursor % columns].map((at) => String(at + 1).padStart(3, '0'));
  const left = (state.padEnd(Column.Message) + message).padEnd(columns - Column.FromRightToModes) + modes;
  return `${left.padEnd(columns - Column.FromRightToCursor)}${position.join('/')} `;
}
