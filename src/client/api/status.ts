// A terminal's state in the session API's terms.

import { statusOf } from '../port/snapshot.ts';
import { describeInhibit, isWaitingForHost } from '../port/statusMessages.ts';
import type { Terminal } from '../port/Terminal.ts';
import type { Status } from './types.ts';

export function publicStatus(terminal: Terminal): Status {
  const status = statusOf(terminal);
  const { connection, inhibit, insert, codePage } = status;
  const cause = describeInhibit(status);
  const connected = connection.state === 'connected' ? connection : undefined;
  const waits = connection.state === 'connecting' || (connected && !terminal.isPrinter && isWaitingForHost(inhibit));
  return {
    connection: connection.state,
    keyboard: cause === undefined ? 'ready' : waits ? 'waiting' : 'inhibited',
    message: cause ?? 'Ready',
    host: connection.state === 'idle' ? undefined : connection.host,
    luName: connected?.luName,
    tls: connected !== undefined && connected.tls !== 'none',
    mode: terminal.display.mode,
    insert,
    rows: terminal.display.wholeScreen.rows,
    columns: terminal.display.wholeScreen.columns,
    codePage,
  };
}
