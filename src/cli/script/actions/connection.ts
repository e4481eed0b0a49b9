// Beginning and ending a connection.

import { ActionError } from '../parse.ts';
import { cause, isConnected, type Family, type Script } from '../Script.ts';

/** Takes [LU@]HOST. It is over when the host has written, whether or not that frees the keyboard. */
async function connect({ terminal, options }: Script, [target]: readonly string[]): Promise<void> {
  if (isConnected(terminal)) throw new ActionError('Already connected');
  const at = target.lastIndexOf('@');
  const { display } = terminal;
  const { model, codePage } = options;
  terminal.connect({ host: target.slice(at + 1), luName: at < 0 ? undefined : target.slice(0, at), model, codePage });
  const writes = display.writes;
  const answered = (): boolean => display.writes > writes || display.check?.kind === 'program';
  await terminal.until(() => terminal.connection.state === 'closed' || (isConnected(terminal) && answered()));
  if (!answered()) throw new ActionError(`Connection failed:\n${cause(terminal)}`);
}

export const CONNECTION: Family = [
  ['Connect', connect, [1]],
  ['Disconnect', ({ terminal }) => terminal.disconnect(), [0]],
  ['Quit', (script) => void (script.quit = true), [0]],
];
