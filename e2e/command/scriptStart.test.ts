// What `dft3270 script` loads when it starts, and its code cache. A cache that a process could not use is written anew.

import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { Server } from '../support/Server.ts';
import { CLI, removeFolder, scratchFolder } from '../support/tools.ts';

let demo, home, folder;

beforeAll(async () => {
  demo = await Server.demoHost();
});
afterAll(() => demo.close());
beforeEach(() => {
  home = scratchFolder();
  folder = join(home, '.cache', 'dft3270');
});
afterEach(() => removeFolder(home));

function runScript({ env = {}, node = [CLI] } = {}) {
  const result = spawnSync(process.execPath, [...node, 'script', demo.address], {
    input: 'Wait(InputField)\nAscii()\nQuery(Version)\n',
    encoding: 'utf8',
    env: { HOME: home, ...env },
  });
  expect(result.status).toBe(0);
  expect(result.stdout).toContain('Password');
  return result;
}

const cacheFiles = () => readdirSync(folder).map((name) => join(folder, name));
const mainCache = () => cacheFiles().find((path) => path.includes('main.js'));

test('the first script writes a cache that only its user can read, and the next one uses it', () => {
  runScript();
  const written = statSync(mainCache());
  expect(written.mode & 0o077).toBe(0);
  expect(runScript().stderr).toBe('');
  expect(statSync(mainCache()).ino).toBe(written.ino);
});

test.for([
  ['has a changed byte', (bytes) => bytes.map((byte, at) => (at === bytes.length >> 1 ? byte ^ 0xff : byte))],
  ['is cut short', (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ['is empty', () => ''],
])('a cache that %s is replaced', ([, damage]) => {
  runScript();
  writeFileSync(mainCache(), damage(readFileSync(mainCache())));
  const damaged = statSync(mainCache());
  expect(runScript().stderr).toBe('');
  expect(statSync(mainCache()).ino).not.toBe(damaged.ino);
});

test('a program that was changed without changing its length does not run the old code', () => {
  const installed = join(home, 'node');
  const bundle = join(installed, 'script', 'main.js');
  cpSync(dirname(CLI), installed, { recursive: true });
  const node = [join(installed, 'cli.js')];
  expect(runScript({ node }).stdout).toContain('data: ');
  writeFileSync(bundle, readFileSync(bundle, 'latin1').replaceAll('data: ', 'DATA: '), 'latin1');
  expect(runScript({ node }).stdout).toContain('DATA: ');
});

test('a folder that other users may write to is not used', () => {
  mkdirSync(folder, { recursive: true });
  chmodSync(folder, 0o777);
  runScript();
  expect(cacheFiles()).toEqual([]);
});

test('a folder that cannot be made is no error', () => {
  writeFileSync(join(home, '.cache'), '');
  expect(runScript().stderr).toBe('');
});

test("Node.js's variables move the cache, or turn it off", () => {
  runScript({ env: { NODE_DISABLE_COMPILE_CACHE: '1' } });
  expect(readdirSync(home)).toEqual([]);
  runScript({ env: { NODE_COMPILE_CACHE: home } });
  expect(readdirSync(home)).toContain('dft3270');
});

test('the oldest caches are removed', () => {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (let count = 0; count < 100; count++) writeFileSync(join(folder, `old-${count}`), '');
  runScript();
  expect(cacheFiles()).toHaveLength(40);
  expect(mainCache()).toBeDefined();
});

test('a script without TLS loads neither TLS nor HTTP', () => {
  const report = join(home, 'report.cjs');
  writeFileSync(report, "process.on('exit', () => console.error(process.moduleLoadList.join('\\n')))");
  const loaded = runScript({ node: ['--require', report, CLI] }).stderr.split('\n');
  expect(loaded).toContain('NativeModule net');
  expect(loaded.filter((name) => /^NativeModule (tls|crypto|http)$/.test(name))).toEqual([]);
});
