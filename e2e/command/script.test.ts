import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { extendedGreeting, PLAIN_GREETING, RawHost } from '../support/RawHost.ts';
import { Script } from '../support/Script.ts';
import { Server } from '../support/Server.ts';
import { CLI, CLOSED_ADDRESS, removeFolder, scratchFolder } from '../support/tools.ts';

let demo;

beforeAll(async () => {
  demo = await Server.demoHost();
});
afterAll(() => demo.close());

const runWhole = (args, input) => spawnSync(process.execPath, [CLI, 'script', ...args], { input, encoding: 'utf8' });

describe.for(['directly', 'through a gateway'])('%s', (way) => {
  async function start(address) {
    const gateway = way === 'directly' ? undefined : await Server.gateway('--host', `it=${address}`);
    const script = Script.ours(...(gateway ? ['--gateway', gateway.coax] : []), '-model', '2');
    onTestFinished(() => (script.close(), gateway?.close()));
    return { script, connect: `Connect(${gateway ? 'it' : address})` };
  }

  async function atRawHost(greeting) {
    const host = await RawHost.start();
    onTestFinished(() => host.close());
    host.send(greeting);
    return { host, ...(await start(host.address)) };
  }

  test('a script connects, disconnects, connects again and quits', async () => {
    const { script, connect } = await start(demo.address);
    expect(await script.screenAfter(connect, 'Wait(InputField)', 'String("ada\\tpw\\n")')).toContain('Hello, ADA.');
    expect((await script.run('Disconnect()')).status.slice(3, 5)).toEqual(['N', 'N']);
    expect(await script.run('Enter()')).toMatchObject({ ok: false, data: ['Enter(): Not connected'] });
    expect(await script.screenAfter(connect)).toContain('Welcome');
    expect((await script.run('Quit()')).ok).toBe(true);
    expect(await script.exited).toBe(0);
  });

  test('Wait ends with output, with the connection, or with its time', async () => {
    const { host, script, connect } = await atRawHost(PLAIN_GREETING);
    host.sendRecord('f5c2 c1');
    await script.screenAfter(connect);
    expect(await script.run('Wait(0,Output)')).toMatchObject({ ok: false, data: ['Wait(output): Timed out'] });
    host.sendRecord('f5c2 c2');
    expect((await script.screenAfter('Wait(Output)'))[0]).toBe('B');
    host.hangUp();
    expect((await script.screenAfter('Wait(Disconnect)'))[0]).toBe('B');
  });

  test('a refusal names its cause, and the script goes on', async () => {
    const { script, connect } = await start(CLOSED_ADDRESS);
    expect((await script.run(connect)).data[1]).toMatch(/Communication check 501: The host refused the connection$/);
    expect((await script.run('Nonsense()')).data).toEqual(['Unknown action: Nonsense']);
  });

  test("a line-mode host's last text is quoted, without its control characters", async () => {
    const { host, script, connect } = await atRawHost(Buffer.from('\x1b]0;x\x07No free LU\r\n').toString('hex'));
    const result = script.run(connect);
    await host.connected;
    host.hangUp();
    expect((await result).data[1]).toMatch(/505: The host closed the connection. It said: ]0;x No free LU$/);
  });

  test('a record past the limit ends the connection', async () => {
    const { script, connect } = await atRawHost(extendedGreeting() + '40'.repeat(1024 * 1024 + 1));
    expect((await script.run(connect)).data[1]).toContain('506: The host sent a record of over 1048576 bytes');
  });
});

test.for([
  ['UTF-8 with a byte order mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
])('a script saved as %s, with CRLF and no last line end, runs', ([, encode]) => {
  const { stdout, status } = runWhole([demo.address], encode('string("zoë\\tpw\\n")\r\n# a comment\r\nASCII(3,2,11)'));
  expect(status).toBe(0);
  expect(stdout.match(/^data: .*/gm)).toEqual(['data: Hello, ZOë.']);
});

test.for([
  [['-model', '9'], '9'],
  [['-codepage', 'cp9999'], 'cp9999'],
  [['--trace', '/'], 'The trace cannot be written to / (EISDIR)'],
  [['-nonsense'], 'The option -nonsense is not supported'],
  [['--gateway', 'localhost'], 'A gateway is a URL'],
  [['--gateway', `ws://${CLOSED_ADDRESS}/coax`, 'demo'], 'The gateway cannot be reached'],
])('%j stops the command with the cause', ([args, cause]) => {
  expect(runWhole(args, '')).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
});

test('--trace decodes a logon without its password, in a file for the owner alone or on stderr', () => {
  const folder = scratchFolder();
  onTestFinished(() => removeFolder(folder));
  const file = join(folder, 'trace');
  const actions = 'String("ada\\tsecret\\n")';
  runWhole(['--trace', file, demo.address], actions);
  for (const trace of [readFileSync(file, 'utf8'), runWhole(['--trace', '-', demo.address], actions).stderr]) {
    expect(trace).toMatch(/PowerOnReset[^]*AEDV[^]* Bind [^]*"ada"\n.*\[not shown\][^]*"Hello, ADA/);
    expect(trace).not.toContain('secret');
  }
  expect(statSync(file).mode & 0o077).toBe(0);
});
