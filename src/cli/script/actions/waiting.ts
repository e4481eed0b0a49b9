// Waiting for the host.

import { setTimeout as sleep } from 'node:timers/promises';
import { ActionError } from '../parse.ts';
import { isConnected, isHostsTurn, type Family, type Script } from '../Script.ts';

const CONDITIONS: Readonly<Record<string, (script: Script) => boolean>> = {
  '3270': ({ terminal }) => isConnected(terminal),
  '3270mode': ({ terminal }) => isConnected(terminal),
  disconnect: ({ terminal }) => !isConnected(terminal),
  unlock: ({ terminal }) => !isHostsTurn(terminal),
  output: ({ terminal, writesSeen }) => terminal.display.writes !== writesSeen,
  inputfield: ({ terminal: { keyboard, display, logical } }) =>
    !keyboard.inhibit &&
    (logical.unit.owner === 'sscp' ||
      (display.screen.fields().length > 0 && display.screen.acceptsInput(display.screen.cursor))),
};

async function wait(script: Script, args: readonly string[]): Promise<void> {
  const { terminal } = script;
  const timed = /^\d*\.?\d+$/.test(args[0] ?? '') && args[0] !== '3270';
  const timeoutMs = timed ? Number(args[0]) * 1000 : Infinity;
  const [given = 'InputField', ...extra] = args.slice(timed ? 1 : 0);
  const name = given.toLowerCase();
  if (name === 'seconds' && timed) return sleep(Math.min(timeoutMs, 2 ** 31 - 1));
  if (!Object.hasOwn(CONDITIONS, name) || extra.length > 0) throw new ActionError(`Invalid argument '${given}'`);
  const holds = (): boolean => CONDITIONS[name](script) && (name === 'disconnect' || isConnected(terminal));
  if (!(await terminal.until(() => holds() || !isConnected(terminal), timeoutMs))) throw new ActionError('Timed out');
  if (!holds()) throw new ActionError('Not connected');
}

export const WAITING: Family = [['Wait', wait, [0, 1, 2]]];
