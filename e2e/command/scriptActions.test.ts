// Actions that cannot be compared with s3270 4.1, because it lacks them, has a bug in them, or differs by design.

import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocketServer } from 'ws';
import { scriptWith } from '../../src/tools/script/script.testkit.ts';
import { extendedGreeting, RawHost } from '../support/RawHost.ts';
import { Server } from '../support/Server.ts';
import { configIn, ebcdic, removeFolder, scratchFolder } from '../support/tools.ts';
import { connected, hostShowing } from './script.testkit.ts';

const folder = scratchFolder();
afterAll(() => removeFolder(folder));

test('HexString enters EBCDIC, and nothing if a code has no key', async () => {
  const [run, host] = await connected();
  expect(await run('HexString(c105)')).toEqual(["HexString(): No key enters X'05' in code page 37", 'error']);
  await run('HexString(0xC1ba, 1e) HexString(ad) Enter');
  expect(await host.next()).toBe('7d40c5 1140c1 c1ba1ead'.replaceAll(' ', ''));
});

test('without aidWait a key returns at once, and typing waits for the host', async () => {
  const [run, host] = await connected();
  expect(await run('Enter')).toEqual(['ok']);
  const typed = run('String(a) Ascii(0,1,2)');
  await host.next();
  host.sendRecord('f5c3 1d40 13 c1c2');
  expect(await typed).toEqual(['aB', 'ok']);
});

test('an unsupported or impossible action fails with the cause', async () => {
  const [run] = await connected();
  for (const [line, cause] of [
    ['Flip()', 'Flip() is not supported'],
    ['b', "Ambiguous action name 'b': BackSpace(), BackTab(), Bell()"],
    ['Set(a\x01)', "Set(): Unknown toggle name 'a^A'"],
    ['MoveCursor(24,0)', 'MoveCursor(): Invalid row'],
    ['Wait(CursorAt,1,81)', 'Wait(): Invalid column'],
    ['Set(oversize,80x25)', expect.stringContaining('Invalid oversize 80x25')],
    ['Set(lineWrap,true)', 'Set(): lineWrap is not supported'],
    ['Set(scriptPort,1)', 'Set(): scriptPort can be given only at the start'],
    ['PrintText(gdi)', 'PrintText(): gdi is not supported'],
    ['PasteString(ff)', 'PasteString(): The bytes are not UTF-8'],
    [`PasteString(${'41'.repeat(12)})`, expect.stringMatching(/^PasteString\(\): .*3/)],
    ['Disconnect() Connect(Z:a)', 'Connect(): The prefix Z: is not supported'],
  ])
    expect(await run(line)).toEqual([cause, 'error']);
});

test("PrintText's HTML has the colours, keeps text as text, and leaves out what is hidden", async () => {
  const [run] = await connected([], `f5c3 1d60 2842f2 ${ebcdic('<b>')} 1d4c ${ebcdic('secret')} 1d60`);
  await run(`PrintText(html,caption,<i>,file,${join(folder, 'screen.html')})`);
  const page = readFileSync(join(folder, 'screen.html'), 'utf8');
  expect(page).toMatch(/<p>&lt;i&gt;<\/p>[^]*<span style="color:red">&lt;b&gt;<\/span>/);
  expect(page).not.toContain('secret');
});

test('Source runs a file saved on Windows up to its first error, and does not nest for ever', async () => {
  const [run] = await connected();
  const file = join(folder, 'actions');
  writeFileSync(file, '\ufeff# types\r\nString(é)\r\nAscii(0,1,1)\r\n', 'utf16le');
  expect(await run(`Source(${file})`)).toEqual(['é', 'ok']);
  writeFileSync(file, 'Home\nPF(0)\nString(x)');
  expect(await run(`Source(${file})`)).toEqual(["PF(): Invalid argument '0'", `${file}, line 2`, 'error']);
  writeFileSync(file, `Source(${file})`);
  expect((await run(`Source(${file})`))[0]).toBe('Source(): Actions are nested more than 16 deep');
  expect(await run('Ascii(0,1,1)')).toEqual(['é', 'ok']);
});

test.for(['ab\\n', 'String(ab) Enter()'])('the login macro %s follows Connect', async (macro) => {
  const [, host] = await connected(['-loginmacro', macro]);
  expect(await host.next()).toBe('7d40c31140c18182');
});

test('Trace begins and ends a trace, and Set does not show a passphrase', async () => {
  const [run, host] = await connected(['-keypasswd', 'string:sesame']);
  const file = join(folder, 'trace');
  expect(await run(`Trace(on,${file}) String(traced\\n) Trace()`)).toEqual([`Trace file is ${file}.`, 'ok']);
  await host.next();
  expect((await run('Trace(off) Set()')).join()).toContain('keyPasswd: string:[not shown]');
  expect(readFileSync(file, 'utf8')).toContain('"traced"');
});

test('the next LU of a list is tried when the host refuses one', async () => {
  const asked = [];
  const host = await RawHost.start((accept) =>
    createServer((socket) => {
      accept(socket.on('data', (bytes) => asked.push(...(/LU\d/.exec(bytes.toString('latin1')) ?? []))));
      if (asked.length === 0) host.send('fffd28 fffa280802fff0');
      else host.send(`${extendedGreeting()} 0000000000 f5c3 ffef`);
      if (asked.length === 0) socket.once('data', () => host.send('fffa2802060501fff0'));
    }),
  );
  onTestFinished(() => host.close());
  expect(await (await scriptWith())(`Connect("LU1,LU2,LU3@${host.address}")`)).toEqual(['ok']);
  await expect.poll(() => asked).toEqual(['LU1', 'LU2']);
});

test('through a gateway a TCP port is ignored, and settings that belong to the gateway are refused', async () => {
  const gateway = await Server.gateway();
  onTestFinished(() => gateway.close());
  const run = await scriptWith([], { gateway: gateway.coax });
  expect(await run('Connect(demo:23) Query(Host) Disconnect')).toEqual(['host demo 0', 'ok']);
  expect((await run('Connect(L:demo)'))[1]).toBe('L: asks for TLS, and the gateway reaches this host without it');
  expect(await run('Query(ConnectionState)')).toEqual(['not-connected', 'ok']);
  expect((await run('Set(caFile,x) Connect(demo)'))[0]).toMatch(
    /^Connect\(\): caFile does not apply through a gateway/,
  );
});

test("a host's features in the gateway's configuration reach the terminal", async () => {
  const host = await hostShowing('f5c3 2902 c040 c102 13');
  const hosts = [{ name: 'a', address: host.address, features: ['validation'] }];
  const gateway = await Server.gateway(...configIn(folder, { hosts }));
  onTestFinished(() => gateway.close());
  const run = await scriptWith([], { gateway: gateway.coax });
  expect(await run('Connect(a) Enter()')).toContain('This field needs an entry');
});

test('DFT3270_TOKEN goes to the gateway', async () => {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => (vi.unstubAllEnvs(), server.close()));
  await once(server, 'listening');
  vi.stubEnv('DFT3270_TOKEN', 'aaa.bbb.ccc\n');
  await scriptWith([], { gateway: `ws://127.0.0.1:${server.address().port}/coax` });
  const [, request] = await once(server, 'connection');
  expect(request.headers['sec-websocket-protocol']).toMatch(/aaa\.bbb\.ccc$/);
});

test.for(['DeleteField', 'DeleteWord'])('%s changes nothing on a screen without fields', async (action) => {
  const [run] = await connected([], `f5c3 ${ebcdic('CODE:')}`);
  await run('MoveCursor(0,6) String(AB)');
  expect(await run(`${action}() String(C) Ascii(0,0,9)`)).toEqual(['CODE: ABC', 'ok']);
});

test('keys are queued while the host has the turn, and then act on the screen that has come', async () => {
  const [run, host] = await connected([], 'f5c3');
  expect(await run('Enter() DeleteField() MoveCursor(0,3) Key(x) PF(3)')).toEqual(['ok']);
  await host.next();
  host.sendRecord('f5c3 1d40 13 c1c2');
  expect(await host.next(), 'the field is deleted, and blank fill applies').toBe('f340c41140c14040a7');
});
