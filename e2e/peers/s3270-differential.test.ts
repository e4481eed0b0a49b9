// s3270 and `dft3270 script` get the same random records and keys, and must agree after each.

import { expect, onTestFinished, test } from 'vitest';
import { extendedGreeting, RawHost } from '../support/RawHost.ts';
import { Script } from '../support/Script.ts';
import { lacks } from '../support/tools.ts';
import { generateSteps } from './generated.ts';

const SEEDS = Number(process.env.DFT3270_SEEDS ?? 4);
const STEPS = 400;

async function connected(script) {
  const host = await RawHost.start();
  onTestFinished(() => (script.close(), host.close()));
  host.send(extendedGreeting());
  host.sendRecord('0000000000 f5c3 1d40 13');
  await script.screenAfter(`Connect(${host.address})`);
  return { host, script };
}

async function play({ host, script }, { record, reads, keys, aid }) {
  const seen = [];
  if (record) {
    host.sendRecord(`0000020001${record}`);
    seen.push(await host.next());
    if (reads) seen.push(await host.next());
  }
  for (const key of keys ?? []) {
    const { ok } = await script.run(key);
    seen.push(ok);
    if (!ok) break;
  }
  if (aid) {
    const done = script.run(aid);
    seen.push(await host.next());
    host.sendRecord('0000000002f1c2');
    await done;
  }
  const { status, data: buffer } = await script.run('ReadBuffer(Ebcdic)');
  const { data: text } = await script.run('Ascii()');
  await script.run('Reset()');
  // Each terminal numbers its own records.
  const inbound = seen.map((item) => (typeof item === 'string' ? item.replace(/^000000..../, '') : item)).toSorted();
  return { inbound, status: status.join(' '), buffer, text };
}

/** The differences that docs/compatibility.md lists, given the state before the step. */
function differsByDesign({ keys: [key] = [] }, { status, buffer }) {
  const [, formatted, protection, , , , , , row, column] = status.split(' ');
  if (formatted === 'U') return ['Delete()', 'Erase()', 'Insert()'].includes(key);
  const cursor = row * 80 + Number(column);
  const fromCursor = buffer
    .join(' ')
    .replace(/SA\S+ /g, '')
    .split(' ')
    .slice(cursor);
  if (key === 'Insert()') return !fromCursor.some((token) => token.startsWith('SF'));
  return key === 'Erase()' && (protection === 'P' || cursor === 0 || fromCursor[0].startsWith('SF'));
}

test.skipIf(lacks('s3270')).for(Array.from({ length: SEEDS }, (_, seed) => seed))(
  'agrees with s3270, seed %i',
  async (seed) => {
    const [ours, theirs] = await Promise.all(
      [Script.ours, Script.s3270].map((start) => connected(start('-model', '3279-2-E'))),
    );
    let state = await play(theirs, {});
    for (const step of generateSteps(seed, STEPS)) {
      if (differsByDesign(step, state)) continue;
      const [actual, expected] = await Promise.all([play(ours, step), play(theirs, step)]);
      expect(actual, JSON.stringify(step)).toEqual(expected);
      state = expected;
    }
  },
);
