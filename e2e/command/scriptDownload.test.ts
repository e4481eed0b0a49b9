// A long binary download is written while it arrives. The file that it replaces must survive whatever happens meanwhile.

import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { Relay } from '../support/Relay.ts';
import { Script } from '../support/Script.ts';
import { Server } from '../support/Server.ts';
import { CLI, removeFolder, scratchFolder } from '../support/tools.ts';

const DATA = randomBytes(20_000_001);
let demo, folder, file;

async function logOn(script, address) {
  onTestFinished(() => script.close());
  await script.screenAfter(`Connect(${address})`, 'Wait(InputField)', 'String("ada\\tx\\n")', 'String("5\\n")');
  return script;
}

const transfer = (script, ...more) =>
  script.run(`Transfer(${[`LocalFile=${file}`, 'HostFile=LONG', 'Mode=binary', 'Exist=replace', ...more]})`);

/** Returns a script whose host has the long file, and the relay between them. */
async function withLongFile(script = Script.ours()) {
  const relay = await Relay.start(demo.address);
  onTestFinished(() => relay.close());
  await logOn(script, relay.address);
  writeFileSync(file, DATA);
  expect(await transfer(script, 'Direction=send')).toMatchObject({ ok: true });
  writeFileSync(file, 'old');
  return { script, relay };
}

function expectOnlyTheOldFile() {
  expect(readdirSync(folder)).toEqual(['file']);
  expect(readFileSync(file, 'latin1')).toBe('old');
}

beforeAll(async () => {
  demo = await Server.demoHost();
});
afterAll(() => demo.close());
beforeEach(() => {
  folder = scratchFolder();
  file = join(folder, 'file');
});
afterEach(() => removeFolder(folder));

test('the whole file arrives, and all of it is counted', async () => {
  const { script } = await withLongFile();
  expect((await transfer(script)).data[0]).toBe(`Transfer complete, ${DATA.length} bytes transferred`);
  expect(readFileSync(file).equals(DATA)).toBe(true);
  expect(readdirSync(folder)).toEqual(['file']);
});

test('the host is lost halfway', async () => {
  const { script, relay } = await withLongFile();
  void relay.cutAfter(DATA.length / 2);
  expect(await transfer(script)).toMatchObject({ ok: false, data: [expect.stringContaining('The host was lost')] });
  expectOnlyTheOldFile();
});

test('the process is stopped halfway', async () => {
  const { script, relay } = await withLongFile();
  relay.stallAfter(DATA.length / 2);
  const ended = expect(transfer(script)).rejects.toThrow('The process ended');
  await expect.poll(() => readdirSync(folder), { timeout: 60_000 }).toHaveLength(2);
  script.close();
  await ended;
  expectOnlyTheOldFile();
});

test('the file cannot grow any further', async () => {
  const limited = new Script('sh', ['-c', 'ulimit -f 5000; exec "$@"', 'sh', process.execPath, CLI, 'script']);
  const { script } = await withLongFile(limited);
  expect(await transfer(script)).toMatchObject({ ok: false, data: [expect.stringContaining('file too large')] });
  expectOnlyTheOldFile();
});
