// `dft3270 demo-host --line`, with scripts, Node.js sessions and gateways as its control unit.

import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { connect as connectTcp, createServer } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connect } from '../../src/tools/node/index.ts';
import { gatewayWith } from '../gateway/kit.ts';
import { Script } from '../support/Script.ts';
import { Server } from '../support/Server.ts';
import { CLI, CLOSED_ADDRESS, freePort } from '../support/tools.ts';

const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 20 });

async function demoLine(scheme, query = '', flags = []) {
  const demo = await Server.start('demo-host', ['--line', scheme, '--poll', '10', ...flags]);
  onTestFinished(() => demo.close());
  return { demo, address: `${scheme}://${demo.address}${query}` };
}

async function open(options) {
  const session = await connect({ timeout: 30_000, ...options });
  onTestFinished(() => session.close().catch(() => undefined));
  return session;
}

async function logOn(options) {
  const session = await open(options);
  await session.fill('User ID', 'ada');
  await session.fill('Password', 'secret');
  await session.press('Enter');
  await session.waitForText('Hello, ADA');
  return session;
}

async function enter(session, text) {
  await session.type(text);
  await session.press('Enter');
}

describe.each([
  ['bsc', '', [], '31'],
  ['bsc', '?framing=line', ['--framing', 'line'], '31'],
  ['sdlc', '?address=C1', [], '33'],
])('the demo on %s%s', (scheme, query, flags, printerLu) => {
  test('a script logs on, and ends by itself', async () => {
    const { address } = await demoLine(scheme, query, flags);
    const input = `Connect(07@${address})\nWait(InputField)\nString("ada\\tpw\\n")\nWait(InputField)\nAscii()\nQuery(LuName)\n`;
    const { stdout, status } = spawnSync(process.execPath, [CLI, 'script'], { input, encoding: 'utf8' });
    expect(stdout).toContain('Hello, ADA');
    expect(stdout).toContain('data: 07\n');
    expect(status).toBe(0);
  });

  test('a binary file goes up and comes back, and a report is printed', async () => {
    const { address: host } = await demoLine(scheme, query, flags);
    const session = await logOn({ host, model: 4 });
    const printer = await open({ host, model: '3287', luName: printerLu });
    const printed = new Promise((resolve) => printer.on('print', resolve));
    await enter(session, '4');
    await session.waitForText(`printer ${printerLu}`);
    expect((await printed).text).toContain('Zedoary');

    await enter(session, '5');
    await session.waitForText('Files');
    const data = Uint8Array.from({ length: 20_000 }, (_, at) => [0x10, 0x03, 0x32, 0x37, at % 251][at % 5]);
    await session.upload(data, 'DATA', { mode: 'binary' });
    expect((await session.download('DATA', { mode: 'binary' })).data).toEqual(data);
  }, 60_000);
});

test("the line desk is in the TIP's paged mode", async () => {
  const session = await logOn({ host: (await demoLine('bsc')).address });
  const rows = async () => (await session.text()).split('\n').map((row) => row.trimEnd());
  await enter(session, '6');
  await enter(session, 'stock');
  await session.waitForText('OVER..');
  expect((await rows()).at(-1)).toBe('OVER..');
  await session.press('Clear');
  await session.waitForText(/^124 {2}Fennel/);
  await session.press('PA1');
  await session.waitForText('Interrupted.');
  expect(await session.text()).not.toContain('Zedoary');

  await enter(session, '%PW=20');
  await enter(session, '%PW=5');
  await session.waitForText('ERR..');
  await enter(session, 'stock saffron');
  await session.waitForText(/148 {2}Saffron *\n +\d+ kg/);
  await enter(session, 'password');
  await enter(session, 'sesame');
  await session.waitForText('Thank you');
  expect(await session.text()).not.toContain('sesame');
  await session.press('PA2');
  await session.waitForText('Main menu');
});

test('on SDLC, SysReq leads to the SSCP and back, and a message to the SSCP logs off', async () => {
  const session = await logOn({ host: (await demoLine('sdlc')).address });
  await session.press('SysReq');
  await session.press('SysReq');
  await session.waitForText('Main menu');
  await session.press('SysReq');
  await enter(session, 'LOGOFF');
  await session.waitForText('Welcome to the demo host');
});

test('a script that finds no line is told why', async () => {
  const script = Script.ours('-connecttimeout', '1');
  onTestFinished(() => script.close());
  const { data } = await script.run(`Connect(bsc://${CLOSED_ADDRESS}?cu=3)`);
  expect(data.join(' ')).toContain('Communication check 501: The host refused the connection');
});

describe('a gateway', () => {
  const lineState = async ({ gateway }) => (await gateway.state('')).hosts[0].line;
  const metrics = async ({ ask }) => (await ask('metrics')).text;

  test('holds its line, reports it, and dials again when it fails', async () => {
    const listen = ['--listen', `127.0.0.1:${await freePort()}`];
    const { demo, address } = await demoLine('sdlc', '', listen);
    const running = await gatewayWith({ hosts: [{ name: 'ncp', address }] });
    await running.logged('line up');
    expect(await metrics(running)).toContain('dft3270_line_up{host="ncp"} 1');
    const session = await logOn({ gateway: running.url, host: 'ncp' });
    expect(await lineState(running)).toEqual({ terminals: 1, errors: 0 });

    await demo.close();
    await eventually(async () => (await session.status()).message).toContain('Communication check 501');
    expect(await metrics(running)).toContain('dft3270_line_up{host="ncp"} 0');
    expect((await lineState(running)).failure).toMatch(/^The host/);
    await demoLine('sdlc', '', listen);
    await session.waitForText('Welcome to the demo host');
  });

  test('takes a call from the host, and no second one', async () => {
    const { demo } = await demoLine('bsc');
    const port = await freePort();
    const running = await gatewayWith({ hosts: [{ name: 'tip', address: `bsc://127.0.0.1:${port}?listen` }] });
    await eventually(async () => (await lineState(running)).failure).toBe('The host has not called');
    const call = connectTcp(port, '127.0.0.1');
    const host = connectTcp(demo.address.split(':')[1], '127.0.0.1');
    onTestFinished(() => [call, host].forEach((socket) => socket.destroy()));
    call
      .on('error', () => host.destroy())
      .pipe(host.on('error', () => call.destroy()))
      .pipe(call);
    await logOn({ gateway: running.url, host: 'tip' });
    await once(connectTcp(port, '127.0.0.1').resume(), 'close');
    expect((await lineState(running)).failure).toBeUndefined();
  });

  test('puts two control units on one connection, and answers RTS on a second', async () => {
    const sockets = [];
    const server = createServer((socket) => sockets.push(socket)).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const at = (cu) => ({ name: `cu${cu}`, address: `bsc://127.0.0.1:${server.address().port}?cu=${cu}&signals` });
    await gatewayWith({ hosts: [at(0), at(1)] });
    await eventually(() => sockets.length).toBe(2);
    const ask = async (socket, hex) => (
      socket.write(Buffer.from(hex, 'hex')),
      (await once(socket, 'data'))[0].toString('hex')
    );
    expect(await ask(sockets[1], '08')).toBe('80');
    expect(await ask(sockets[0], '37c1c140402d')).toBe('016cd902c140405003');
    expect(await ask(sockets[0], '37404040402d')).toBe('016cd9024040405003');
  });

  test("keeps a pool's addresses from other users, under any name", async () => {
    const { address } = await demoLine('bsc');
    const luPools = [{ names: ['PAY[00-01]'], printers: true }, { names: ['*'] }];
    const { url: gateway } = await gatewayWith({ hosts: [{ name: 'tip', address, luPools }] });
    expect(await (await open({ gateway, host: 'tip' })).status()).toMatchObject({ luName: '02' });
    await expect(connect({ gateway, host: 'tip', luName: 'X1' })).rejects.toThrow('not been granted the LU 01');
    expect(await (await open({ gateway, host: 'tip', model: '3287' })).status()).toMatchObject({ luName: '00' });
  });

  test.each([
    [
      [{ name: 'a', address: 'sdlc://127.0.0.1:1', luName: 'LU01' }],
      'LU01: On this line an LU name ends with an address from 2 to 33',
    ],
    [['bare', 'line'].map((name) => ({ name, address: `bsc://127.0.0.1:1?framing=${name}` })), 'are on one line'],
  ])('refuses a configuration that cannot work', async (hosts, reason) => {
    await expect(gatewayWith({ hosts })).rejects.toThrow(reason);
  });
});
