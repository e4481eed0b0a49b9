import { expect, onTestFinished } from 'vitest';
import { scriptWith } from '../../src/tools/script/script.testkit.ts';
import { PLAIN_GREETING, RawHost } from '../support/RawHost.ts';

/** By default the screen has an input field of nine positions, with the cursor in it. */
export async function hostShowing(screen = 'f5c3 1d40 13 11000a 1d60', greeting = PLAIN_GREETING) {
  const host = await RawHost.start();
  onTestFinished(() => host.close());
  host.send(greeting);
  host.sendRecord(screen);
  return host;
}

/** Returns a script in this process that does not wait after a key, and the host that it is connected to. */
export async function connected(args = [], screen = undefined, greeting = undefined) {
  const host = await hostShowing(screen, greeting);
  const run = await scriptWith(['-clear', 'aidWait', ...args]);
  expect(await run(`Connect(${host.address})`)).toEqual(['ok']);
  return [run, host];
}
