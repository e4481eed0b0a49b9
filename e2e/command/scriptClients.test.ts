// The ways in which actions reach `dft3270 script`: JSON, the REST interface, sockets, and the cookie that guards them.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Script } from '../support/Script.ts';
import { Server } from '../support/Server.ts';
import { CLI, ebcdic, removeFolder, scratchFolder } from '../support/tools.ts';
import { hostShowing } from './script.testkit.ts';

const folder = scratchFolder();
afterAll(() => removeFolder(folder));

const toEnd = (args, input = '') => spawnSync(process.execPath, [CLI, 'script', ...args], { input, encoding: 'utf8' });
const withoutStatus = (output) => output.replace(/^[LU] [FU] .*\n/gm, '');

function start(...args) {
  const child = spawn(process.execPath, [CLI, 'script', ...args]);
  onTestFinished(() => void child.kill());
  return Object.assign(child, { exited: once(child, 'exit').then(([code]) => code) });
}

/** Starts a script with this option on a free port. */
async function listening(option, ...args) {
  const child = start(option, '0', ...args);
  const [line] = await once(createInterface({ input: child.stderr }), 'line');
  return { port: Number(/\d+$/.exec(line)), exited: child.exited };
}

async function http(port, path, { body, ...options } = {}) {
  const [response] = await once(request({ host: '127.0.0.1', port, path, ...options }).end(body), 'response');
  return { status: response.statusCode, body: await text(response) };
}

describe('on stdin', () => {
  test('a request in JSON is answered in JSON, and may span lines', () => {
    const requests = [
      '{"action": "Echo",\n "args": ["]\\"", 1]}',
      '[{"action":"Bell"},{"action":"Fail"}]',
      '"Echo(a)"',
      '{"args":[]}',
    ];
    const answers = toEnd([], `${requests.join('\n')}\n`)
      .stdout.trim()
      .split('\n')
      .map(JSON.parse);
    expect(answers).toMatchObject([
      { result: [']" 1'], success: true, status: expect.stringMatching(/^L U U N N 4 24 80 /) },
      { result: ['(ding)', 'Failed'], 'result-err': [false, true], success: false },
      { result: ['a'], success: true },
      { result: ["Missing object member 'action'"], success: false },
    ]);
  });

  test('broken JSON is answered in text, without a word of it', () => {
    expect(withoutStatus(toEnd([], '{secret}\nEcho(a)\n').stdout)).toMatch(
      /^data: JSON parse error(?!.*secret).*\nerror\ndata: a\nok\n$/,
    );
  });

  test('after Capabilities(errd) an error has its own prefix', () => {
    const { stdout, stderr } = toEnd([], 'Capabilities(errd) Echo(a) Fail(b)\nCapabilities() Fail(-async,c)\n');
    expect(withoutStatus(stdout)).toBe('data: a\nerrd: b\nerror\ndata: errd\nok\n');
    expect(stderr).toBe('c\n');
  });

  test('-v prints the version', () => {
    expect(toEnd(['-v'])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^dft3270 v\d.* s3270 v4\.6\n$/) });
  });

  test('the script ends when its input has ended and its gateway is gone', async () => {
    const gateway = await Server.gateway();
    const script = Script.ours('--gateway', gateway.coax, '-clear', 'aidWait', 'demo');
    onTestFinished(() => script.close());
    await script.run('Wait(InputField)');
    process.kill(gateway.pid, 'SIGKILL');
    await script.run('Enter()');
    script.endInput('Wait(Unlock)');
    expect(await script.exited, 'the status says that Enter was lost').toBe(1);
  });
});

describe('the REST interface', () => {
  test('answers in each form, shows the screen, and ends at Quit', async () => {
    const host = await hostShowing(`f5c3 1d40 13 ${ebcdic('<a>')}`);
    const { port, exited } = await listening('-httpd', host.address);
    const get = (path) => http(port, `/3270/rest/${path}`);
    expect(await get('text/Wait(InputField)%20Ascii(3)')).toEqual({ status: 200, body: '<a>\n' });
    expect(await get('stext/Nonsense')).toEqual({
      status: 400,
      body: expect.stringMatching(/^U F U .*\nUnknown action: Nonsense\n$/),
    });
    expect((await get('html/Ascii(3)')).body).toContain('<pre>&lt;a&gt;\n</pre>');
    expect(JSON.parse((await get('json/')).body).result).toEqual(['Missing 3270 action.']);
    expect((await http(port, '/3270/screen.html')).body).toContain('&lt;a&gt;');
    const post = (type, body) =>
      http(port, '/3270/rest/post', { method: 'POST', headers: { 'content-type': type }, body });
    expect(JSON.parse((await post('application/json', '{"action":"Ascii","args":[3]}')).body).result).toEqual(['<a>']);
    expect((await post('text/plain', 'Echo(é)')).body).toMatch(/\né\n$/);
    expect((await post('application/x-www-form-urlencoded', 'Quit')).status).toBe(415);
    expect((await get('text/Execute(true)')).body).toContain('may not start a program');
    const waiting = get('text/Wait(1000,seconds)').catch(() => undefined);
    expect((await get('text/Quit')).status).toBe(200);
    expect(await exited).toBe(0);
    await waiting;
  });

  test('is closed to web pages', async () => {
    const { port } = await listening('-httpd');
    for (const headers of [
      { origin: 'https://a.test' },
      { origin: 'null' },
      { referer: 'https://a.test/' },
      { host: `rebound.test:${port}` },
      { host: `0.0.0.0:${port}` },
      { 'sec-fetch-site': 'cross-site' },
      { 'sec-fetch-site': 'none' },
      { 'user-agent': 'Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0' },
    ])
      expect(
        (await http(port, '/3270/rest/text/Set(monoCase,true)', { headers })).status,
        JSON.stringify(headers),
      ).toBe(403);
    expect((await http(port, '/3270/rest/text/Set(monoCase)')).body).toBe('false\n');
    expect((await http(port, '/3270/screen.html', { headers: { 'sec-fetch-site': 'none' } })).status).toBe(200);
  });
});

describe('a cookie file', () => {
  test('is made for its owner alone, and guards the script port', async () => {
    const file = join(folder, 'made');
    const { port } = await listening('-scriptport', '-cookiefile', file);
    const send = async (lines) => withoutStatus(await text(connect(port, '127.0.0.1').end(lines)));
    expect(statSync(file).mode & 0o777).toBe(0o400);
    expect(await send('Echo(a)\nEcho(b)\n')).toBe('data: Security cookie not supplied\nerror\n');
    expect(await send('Cookie(wrong)\nEcho(b)\n')).toBe('data: Cookie(): Incorrect cookie\nerror\n');
    expect(await send(`Cookie(${readFileSync(file)}) Execute("echo a")\n`)).toBe('data: a\nok\n');
  });

  test('as saved on Windows guards the REST interface', async () => {
    const file = join(folder, 'saved');
    writeFileSync(file, '\ufeffsesame\r\n', 'utf16le');
    const { port } = await listening('-httpd', '-cookiefile', file);
    const get = (cookie) => http(port, '/3270/rest/text/Script(echo,a)', { headers: { cookie } });
    expect((await get('other=sesame')).status).toBe(403);
    expect((await get('x3270-security=wrong')).status).toBe(403);
    expect(await get('x3270-security=sesame')).toEqual({ status: 200, body: 'a\n' });
  });

  test('with a character that cannot be sent is refused', () => {
    const file = join(folder, 'bad');
    writeFileSync(file, 'a,b');
    expect(toEnd(['-cookiefile', file])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('invalid characters'),
    });
  });
});

test('-callback connects to a program that listens, and ends with it', async () => {
  const server = createServer({ allowHalfOpen: true });
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { exited } = start('-callback', String(server.address().port));
  const [socket] = await once(server, 'connection');
  expect(withoutStatus(await text(socket.end('Echo(a)\n')))).toBe('data: a\nok\n');
  expect(await exited).toBe(0);
});

test('-socket listens on a Unix socket of its owner, and removes it', async () => {
  const { pid, exited } = start('-socket');
  const path = `/tmp/x3sck.${pid}`;
  await vi.waitFor(() => text(connect(path).end()), { timeout: 20_000 });
  expect(statSync(path).mode & 0o077).toBe(0);
  expect(withoutStatus(await text(connect(path).end('Echo(a) Quit\n')))).toBe('data: a\nok\n');
  await exited;
  expect(existsSync(path)).toBe(false);
});
