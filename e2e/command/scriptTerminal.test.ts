// What s3270 4.6 does at the keyboard, with settings and with queries, and Debian's 4.1 cannot show.

import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { scriptWith } from '../../src/tools/script/script.testkit.ts';
import { extendedGreeting, PLAIN_GREETING } from '../support/RawHost.ts';
import { ebcdic } from '../support/tools.ts';
import { connected, hostShowing } from './script.testkit.ts';

const HEADER = '0000000000';
const QUERY = 'f3 0005 01 ff 02';

/** Listens, and calls `serve` with each socket. `received()` returns all bytes so far as Latin-1. */
async function tcpHost(serve = () => undefined) {
  const sockets = [];
  let received = '';
  const server = createServer((socket) => {
    sockets.push(socket.on('error', () => undefined).on('data', (chunk) => (received += chunk.toString('latin1'))));
    serve(socket, sockets.length);
  });
  onTestFinished(() => (server.close(), sockets.forEach((socket) => socket.destroy())));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { address: `127.0.0.1:${server.address().port}`, sockets, received: () => received };
}
const bytes = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

describe('positions', () => {
  test('a negative row or column counts from the end, and one off the screen moves nothing', async () => {
    const [run] = await connected([], `f5c3 1d40 13 11077d ${ebcdic('END')}`);
    expect(await run('Ascii(-1,-3,3) Ascii1(24,-2,1) MoveCursor1(-2,-10) Query(Cursor)')).toEqual([
      'END',
      'N',
      '22 70',
      'ok',
    ]);
    for (const place of ['24,0', '0,80', '-25,0', '1920', '-1'])
      expect((await run(`MoveCursor(${place})`)).at(-1), place).toBe('error');
    expect(await run('Query(Cursor)')).toEqual(['22 70', 'ok']);
  });

  test.for(['CursorAt,2,4', 'StringAt,2,1,OK', 'StringAt,80,OK', 'InputFieldAt,83'])(
    'Wait(%s) waits for the host',
    async (condition) => {
      const [run, host] = await connected();
      expect((await run(`Wait(0,${condition})`))[0]).toMatch(/Timed out$/);
      const waited = run(`Wait(${condition})`);
      host.sendRecord(`f1c2 110050 ${ebcdic('OK')} 1d40 13`);
      expect(await waited).toEqual(['ok']);
    },
  );

  test("one caller's wait ends when another has typed, and Query(Tasks) names it without its arguments", async () => {
    const [run] = await connected();
    const waited = run('Wait(StringAt,1,2,secret)');
    expect(await run('Query(Tasks)')).toEqual(['CB(test) RUNNING => Wait()', 'CB(test) RUNNING => Query()', 'ok']);
    await run('String(secret)');
    expect(await waited).toEqual(['ok']);
  });
});

describe('typing', () => {
  test('the actions before a syntax error are performed', async () => {
    const [run] = await connected();
    expect(await run('String(ab) Ascii(0,1,2) Tab(')).toEqual(['ab', 'Syntax error at column 29', 'error']);
  });

  test('an APL field is read as APL, and takes no other character', async () => {
    const [run] = await connected([], 'f5c3 2902 c040 43f1 13 ad8fbd 1d60');
    expect((await run('ReadBuffer(field,unicode)')).at(-2)).toMatch(/ 005b 2192 005d$/);
    expect(await run('String(x↑) Ascii(0,1,3)')).toEqual(['↑→]', 'ok']);
  });

  test.for([
    ['-set', ['xabcdefg_', 'ok']],
    ['-clear', ['Keyboard locked', 'Operator error', 'No room to insert', 'error']],
  ])('%s underscoreBlankFill decides whether Insert uses up underscores', async ([option, answer]) => {
    const [run] = await connected([option, 'underscoreBlankFill']);
    expect(await run('String(abcdefg__) Home() Insert() String(x) AsciiField()')).toEqual(answer);
  });

  test('numericLock refuses a letter, and the queries say why', async () => {
    const [run] = await connected([], 'f5c3 1d50 13 11000a 1d60');
    expect((await run('String(a) Set(numericLock=true) String(1b)')).at(-1)).toBe('error');
    expect(await run('Query(KeyboardLock) Query(KeyboardLockDetail) Ascii(0,1,3)')).toEqual([
      'true',
      'oerr-numeric',
      'a1 ',
      'ok',
    ]);
  });

  test('alwaysInsert outlasts Reset and Enter', async () => {
    const [run] = await connected(['-set', 'alwaysInsert']);
    expect(await run('Reset() Enter() Set(insertMode)')).toEqual(['true', 'ok']);
  });

  test('PasteString(-nomargin) types its text', async () => {
    const [run] = await connected();
    expect(await run('PasteString(-nomargin,0x615c6e) Ascii(0,1,3)')).toEqual(['a\\n', 'ok']);
  });

  test('SysReq does nothing if the host has not agreed to it, and Interrupt sends IP', async () => {
    const [run, host] = await connected([], `${HEADER} f5c3 1d40 13`, extendedGreeting());
    expect(await run('SysReq() Query(KeyboardLock) Interrupt()')).toEqual(['false', 'ok']);
    expect(await host.next()).toBe('fff4');
  });

  test('Reset answers once the keyboard is free', async () => {
    const [run, host] = await connected();
    await run('Enter()');
    await host.next();
    expect(await run('Query(KeyboardLockDetail) Reset() Query(KeyboardLock)')).toEqual([
      'oia-twait oia-locked',
      'false',
      'ok',
    ]);
  });
});

describe('settings', () => {
  test('Set(-defer) keeps a change for the end of the connection', async () => {
    const [run] = await connected();
    expect(await run('Set(-defer,model=2,monoCase,true) Set(-defer) Set(model) Set(monoCase)')).toEqual([
      'model: 3279-2',
      '3279-4',
      'true',
      'ok',
    ]);
    expect(await run('Disconnect() Set(model) Set(-defer)')).toEqual(['3279-2', 'ok']);
  });

  test('ftBufferSize is in the query reply, and the other ft settings are defaults for Transfer', async () => {
    const [run, host] = await connected(['-set', 'ftBufferSize=4096', '-set', 'ftHostFile=A']);
    host.sendRecord(QUERY);
    expect(await host.next()).toContain('8195000010001000');
    expect(await run('Transfer()')).toEqual(["Transfer(): Missing 'LocalFile' option", 'error']);
  });

  test.for([
    ['ADDRESS', '080000027f000001'],
    [String.raw`address = \:\:1`, `1400000a${'00'.repeat(15)}01`],
    ['ALL:NOALL:TIMEZONE=-0130:USER=0x0102', '0402ffa604030102'],
    ['USER=A\\:', '0403c17a'],
    ['TIMEZONE=1201:USER=A:nonsense', '0303c1'],
  ])('rpq %s is in the RPQ Names reply', async ([rpq, terms]) => {
    const warn = vi.spyOn(console, 'error').mockImplementation(() => undefined);
    onTestFinished(() => warn.mockRestore());
    const [, host] = await connected(['-set', `rpq=${rpq}`, '-codepage', 'bracket']);
    host.sendRecord('f3 0007 01 ff 03 00 a1');
    expect((await host.next()).split(ebcdic('x3270'))[1]).toBe(terms);
    expect(warn).toHaveBeenCalledTimes(rpq.includes('nonsense') ? 2 : 0);
  });

  test('suppressActions passes an action over, and Macro runs a named one', async () => {
    const run = await scriptWith([
      '-set',
      'suppressActions=Bell()',
      '-xrm',
      '*macros: a: Echo(one,1)\\nb: Bell() Macro(a)',
    ]);
    expect(await run('Macro(b) Abort() Echo(never)')).toEqual(['one 1', 'Canceled', 'ok']);
  });

  test('retry and reconnect connect again, until Disconnect', async () => {
    const screen = bytes(`${PLAIN_GREETING} f5c3 1d40 13 ffef`);
    const host = await tcpHost((socket, count) => (count === 1 ? socket.destroy() : socket.write(screen)));
    const run = await scriptWith(['-set', 'reconnect']);
    expect(await run(`Connect(${host.address})`)).toEqual(['ok']);
    host.sockets[1].destroy();
    await expect.poll(() => host.sockets.length, { timeout: 20_000 }).toBe(3);
    expect(await run('Wait(InputField) Disconnect() Query(ConnectionState)')).toEqual(['not-connected', 'ok']);
  });
});

describe('the connection', () => {
  test('the queries describe it', async () => {
    const [run] = await connected([], `${HEADER} f3 0007 09 00 02 42 43 0006 40 00 f1 c3`, extendedGreeting());
    expect(await run('Query(TelnetMyOptions) Query(Tn3270eOptions) Query(ReplyMode) Query(StatsRx)')).toEqual([
      'TN3270E',
      'RESPONSES',
      'character +foreground +charset',
      expect.stringMatching(/^records 1 bytes \d\d$/),
      'ok',
    ]);
    expect(await run('Query()')).toContain('Proxies: ...');
    expect(await run('Query(-all)')).toEqual(
      expect.arrayContaining(['Proxies: socks4a username 1080', 'WindowState: none']),
    );
  });

  test('with C:, Connect returns though the host says nothing', async () => {
    const host = await tcpHost();
    expect(await (await scriptWith())(`Connect(C:${host.address}) Query(ConnectionState)`)).toEqual([
      'telnet-pending',
      'ok',
    ]);
  });

  test('a timing mark is answered after the response to the record before it', async () => {
    const host = await tcpHost((socket) => socket.write(bytes(`${extendedGreeting()} 0000020007 f5c3 ffef fffd06`)));
    await (
      await scriptWith()
    )(`Connect(${host.address})`);
    await expect.poll(host.received).toContain(bytes('0200000007 00 ffef fffc06').toString('latin1'));
  });

  test.for([
    ['passthru:', 'a.test 23\r\n', ''],
    ['telnet:', 'connect a.test 23\r\n', ''],
    ['socks4a:ada@', '\x04\x01\x00\x17\x00\x00\x00\x01ada\x00a.test\x00', '005a 0000 00000000'],
  ])('a %s proxy is asked for the host', async ([type, request, grant]) => {
    const answer = (socket) => socket.write(bytes(`${grant} ${PLAIN_GREETING} f5c3 ffef`));
    const proxy = await tcpHost((socket) => socket.once('data', () => answer(socket)));
    expect(await (await scriptWith(['-proxy', type + proxy.address]))('Connect(a.test)')).toEqual(['ok']);
    expect(proxy.received().slice(0, request.length)).toBe(request);
  });

  test('nopSeconds can change while connected', async () => {
    const host = await hostShowing();
    await (
      await scriptWith()
    )(`Connect(${host.address}) Set(nopSeconds,1)`);
    expect(await host.next()).toBe('fff1');
  });
});

describe('line mode', () => {
  async function withoutTelnet(mode) {
    const host = await tcpHost();
    const run = await scriptWith(['-set', `noTelnetInputMode=${mode}`]);
    expect(await run(`Connect(T:C:${host.address}) Wait(NVTMode)`)).toEqual(['ok']);
    return [run, host];
  }

  test.for([
    ['line', '\x1b[H\x1b[F\x1b[5~\x1b[6~\r\n'],
    ['characterCrLf', '\x1b[H\x1b[F\x1b[5~\x1b[6~\r\n'],
    ['character', '\x1b[H\x1b[F\x1b[5~\x1b[6~\r\0'],
  ])('without Telnet, keys are sent in %s mode', async ([mode, sent]) => {
    const [run, host] = await withoutTelnet(mode);
    await run('Home() End() PageUp() PageDown() Enter()');
    await expect.poll(host.received).toBe(sent);
  });

  test.for(['MoveCursor(1,1)', 'BackTab()'])('%s is refused', async (action) => {
    const [run] = await withoutTelnet('line');
    expect(await run(action)).toEqual([expect.stringContaining('is not valid in NVT mode'), 'error']);
  });

  test('in a line, ^V makes the next character literal and ^R changes nothing', async () => {
    const [run, host] = await withoutTelnet('line');
    await run('Key(a,U+16,U+15,U+12,b) Enter()');
    await expect.poll(host.received).toBe('a\x15b\r\n');
  });

  test('the window is reported, and never its title', async () => {
    const [, host] = await withoutTelnet('character');
    host.sockets[0].write('\x1b]2;rm -r\x07\x1b[21t\x1b[8;50;90t\x1b[18t\x1b[14t');
    await expect.poll(host.received).toBe('\x1b]l\x1b\\\x1b[8;43;80t\x1b[4;0;0t');
  });

  test('a saved mode is restored', async () => {
    const [run, host] = await withoutTelnet('character');
    host.sockets[0].write('one\x1b[?1049s\x1b[?1049hhidden\x1b[?1049rtwo.');
    expect(await run('Expect(two.) Ascii(0,0,9)')).toEqual(['onetwo.  ', 'ok']);
  });
});
