// Every command and flag of the release, and a recording that it made.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createConnection } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { connect } from 'dft3270';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { Server } from '../../support/Server.ts';
import { Tmux } from '../../support/Tmux.ts';
import { configIn, freePort, isPeerMissing, removeFolder, scratchFolder } from '../../support/tools.ts';
import { dft3270 } from '../support/command.ts';
import { openPort } from '../support/openPort.ts';
import { recorded } from './recorded.ts';

const PATIENCE = { timeout: 60_000 };
const FLAGS = {
  serve: '--listen --host --allow-origin --allow-anonymous --config --name --check --schema',
  token: '--config --group --minutes',
  script: '--gateway --attachment --trace',
  attach: '--gateway --attachment --model --code-page --lu --terminal-type --line-mode --settings --print-dir',
  'demo-host': '--listen',
  record: '--host --listen',
  replay: '--keys-only --listen',
};

let folder, demo, gateway;
beforeAll(async () => {
  folder = scratchFolder();
  demo = await Server.demoHost();
  const hosts = `--host one=${demo.address} --host two=tls://${demo.address}`;
  const origins = '--allow-origin https://a.example --allow-origin https://b.example';
  const flags = `${hosts} ${origins} --name first --allow-anonymous`.split(' ');
  gateway = await Server.gateway(...flags, ...configIn(folder, { hold: { seconds: 9 } }));
});
afterAll(async () => {
  await Promise.all([demo.close(), gateway.close()]);
  removeFolder(folder);
});

async function keep(promise) {
  const thing = await promise;
  onTestFinished(() => thing.close());
  return thing;
}

async function logOn(address, user) {
  const session = await keep(connect({ host: address }));
  await session.fill('User ID', user);
  await session.fill('Password', 'another');
  await session.press('Enter');
  return session;
}

const dataOf = (output) => Array.from(output.matchAll(/^data: (.*)/gm), ([, line]) => line);

test.for(Object.entries(FLAGS))('%s has its released flags', async ([command, flags]) => {
  const { stdout } = await dft3270([command, '--help']);
  expect(stdout.match(/(?<=^ +(?:-\w, )?)--[\w-]+/gm)).toEqual(expect.arrayContaining(flags.split(' ')));
});

test('--version gives the version, and a bad flag gives status 1', async () => {
  expect((await dft3270(['--version'])).stdout).toMatch(/^\d+\.\d+\.\d+/);
  expect(await dft3270(['serve', '--no-such-flag'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--no-such-flag'),
  });
});

test('serve does what its flags say', async () => {
  const { link, welcome } = await openPort(gateway.coax, { origin: 'https://a.example' });
  expect(link).toMatchObject({ gateway: 'first', holdSeconds: 9 });
  expect(welcome.hosts).toMatchObject([
    { name: 'one', tls: false },
    { name: 'two', tls: true },
  ]);
});

test('token does what its flags say', async () => {
  const own = scratchFolder();
  onTestFinished(() => removeFolder(own));
  const config = configIn(own, { signIn: { tokens: { secret: { env: 'SECRET' } } } });
  const args = ['token', 'nightly', '--group', 'a', '--group', 'b', '--minutes', '30', ...config];
  const { stdout } = await dft3270(args, { env: { SECRET: 'x'.repeat(32) } });
  const claims = JSON.parse(Buffer.from(stdout.split('.')[1], 'base64url'));
  expect(claims).toMatchObject({ sub: 'nightly', groups: ['a', 'b'], aud: 'dft3270', exp: claims.iat + 30 * 60 });
});

test('script goes through a gateway, on an attachment, with a trace', async () => {
  const trace = join(folder, 'trace.txt');
  const args = ['script', '--gateway', gateway.coax, '--attachment', 'bsc', '--trace', trace, 'one'];
  const { stdout } = await dft3270(args, { input: 'Wait(InputField)\nAscii()\n' });
  expect(stdout).toMatch(/^data: .*Welcome to the demo host[^]*^U F U C\(one\) I \d 24 80 12 43 0x0 \S+\nok$/m);
  expect(readFileSync(trace, 'utf8')).toMatch(/Welcome to the demo host/);
});

test("script takes each of s3270's released options as the setting of the same meaning", async () => {
  for (const name of ['test-only.pem', 'test-only.key'])
    copyFileSync(fileURLToPath(new URL(`configuration/${name}`, import.meta.url)), join(folder, name));
  writeFileSync(join(folder, 'saved.s3270'), 's3270.model: 3279-5-E\n');
  const lines = {
    '-model 3279-3-E -oversize 100x40 -codepage cp273 -tn MY-TYPE -port 2323 -connecttimeout 7 -loginmacro Enter() -utf8 -script':
      'model oversize codePage termName port connectTimeout loginMacro utf8',
    '-charset cp500 -set monoCase -clear blankFill -alias mine -xrm mine.model:3 -trace -tracefile out.trace -noverifycert -verifycert':
      'codePage monoCase blankFill model trace verifyHostCert',
    '-cafile test-only.pem -cadir . -accepthostname a.example -noverifycert -certfile test-only.pem -chainfile test-only.pem -keyfile test-only.key -keypasswd string:x -certfiletype pem -keyfiletype pem':
      'caFile caDir acceptHostname verifyHostCert certFile chainFile keyFile certFileType keyFileType',
    'saved.s3270': 'model',
  };
  const answers = {};
  for (const [line, names] of Object.entries(lines)) {
    const input = names.replace(/(\w+) ?/g, 'Set($1)\n');
    const { status, stdout, stderr } = await dft3270(['script', ...line.split(' ')], { input, cwd: folder });
    expect({ status, stderr }, line).toEqual({ status: 0, stderr: '' });
    expect(stdout, line).not.toMatch(/^error$/m);
    answers[line] = Object.fromEntries(names.split(' ').map((name, at) => [name, dataOf(stdout)[at]]));
  }
  // A model is now reported as s3270 4.6 reports it, without the -E that 4.1 adds.
  const released = JSON.stringify(recorded.counterpart('script-options.json', answers)).replace(/(3279-\d)-E"/g, '$1"');
  expect(answers).toEqual(JSON.parse(released));
});

test('script takes one script on a port', async () => {
  const port = await freePort();
  const ended = dft3270(['script', '-scriptport', `127.0.0.1:${port}`, '-scriptportonce', '-model', '3']);
  const answer = await vi.waitFor(() => text(createConnection(port, '127.0.0.1').end('Set(model)\n')), PATIENCE);
  expect(dataOf(answer)).toEqual([expect.stringMatching(/-3/)]);
  expect((await ended).status).toBe(0);
});

test.skipIf(isPeerMissing('tmux'))('attach does what its flags say, with released settings', async () => {
  const tmux = await keep(new Tmux(100, 45));
  const settings = recorded.path('settings/dft3270-settings.json');
  await tmux.attach(
    `one --gateway ${gateway.url} --attachment channel --model 3 --code-page 1141 --lu MINE --settings "${settings}" --print-dir ${folder}`,
  );
  await tmux.sees(/Welcome to the demo host[^]*LU MINE/);
  tmux.keys('{M-p}');
  await expect.poll(() => readdirSync(folder).filter((name) => /copy/i.test(name)), PATIENCE).toHaveLength(1);
  tmux.keys('{M-9}');
  await tmux.sees(/User ID[ .]+ADA/);

  const direct = await keep(new Tmux());
  await direct.attach(`${demo.address} --terminal-type IBM-3278-2 --line-mode`);
  await direct.sees(/Welcome to the demo host/);
});

test('replay plays both connections of a released recording, and checks the text', async () => {
  const { address } = await keep(Server.start('replay', [recorded.path('logon.jsonl')]));
  await (await logOn(address, 'ada')).waitForText('Hello, ADA.');
  const second = await keep(connect({ host: address }));
  await second.waitForText('Welcome');
  await second.press('PF3');
  await expect.poll(async () => (await second.status()).connection, PATIENCE).toBe('closed');
  const other = await logOn(address, 'bob');
  await expect(other.waitForText('Hello')).rejects.toMatchObject({ code: 'closed' });
});

test('replay --keys-only takes other text, and record --host records it', async () => {
  const replay = await keep(Server.start('replay', [recorded.path('logon.jsonl'), '--keys-only']));
  const file = join(folder, 'again.jsonl');
  const recorder = await keep(Server.start('record', [file, '--host', replay.address]));
  await (await logOn(recorder.address, 'bob')).waitForText('Hello, ADA.');
  await recorder.close();
  expect(readFileSync(file, 'utf8')).toContain('"Enter"');
});
