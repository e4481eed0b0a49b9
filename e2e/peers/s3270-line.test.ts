// The same script and the same host, for s3270 and for us.

import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PLAIN_GREETING } from '../support/RawHost.ts';
import { Script } from '../support/Script.ts';
import { Server } from '../support/Server.ts';
import { lacks } from '../support/tools.ts';

const hex = (text) => Buffer.from(text).toString('hex');

/** s3270 erases its screen whenever the echo changes hands, so the host does too. */
const CLEAR = hex('\x1b[H\x1b[2J');

/** Each answer, and at the end all that the host has received. A step in a list is what the host then sends, in hex. */
async function play(script, [[greeting], ...steps]) {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => (script.close(), void server.close()));
  await once(server, 'listening');
  const connecting = script.run(`Connect(127.0.0.1:${server.address().port})`);
  const [socket] = await once(server, 'connection');
  const send = (bytes) => socket.write(Buffer.from(bytes.replaceAll(' ', ''), 'hex'));
  const [received, answers] = [socket.toArray(), []];
  send(greeting);
  await connecting;
  for (const step of steps) {
    if (Array.isArray(step)) send(step[0]);
    else {
      const { ok, status, data } = await script.run(step);
      answers.push([step, ok, status.join(' '), ...data.map((line) => line.trimEnd())]);
    }
  }
  await script.run('Quit()');
  return [...answers, Buffer.concat(await received).toString('hex')];
}

// prettier-ignore
const KEYS = [
  'Tab', 'BackTab', 'Left', 'Right', 'Up', 'Down', 'Home', 'Erase', 'BackSpace', 'Delete', 'Newline', 'Clear', 'SysReq',
  'EraseEOF', 'DeleteField', 'DeleteWord', 'FieldEnd', 'Reset', 'Enter',
].map((name) => `${name}()`);
const FUNCTION_KEYS = [...Array.from({ length: 24 }, (_, at) => `PF(${at + 1})`), 'PA(1)', 'PA(2)', 'PA(3)'];

// prettier-ignore
const SCRIPTS = {
  'line mode, 3270 and line mode again': [
    [hex('Front end\r\nName: ')], 'Expect("Name: ")', 'Wait(NVTMode)', 'Wait(InputField)', 'Query(ConnectionState)',
    'String("junk")', 'DeleteField()', 'String("ada lx")', 'DeleteWord()', 'String("lovee")', 'Erase()', 'Ascii()', 'Enter()',
    [`fffb01 ${CLEAR} ${hex('Password: ')}`], 'Expect("Password: ")', 'Query(ConnectionState)', 'String("pw\\n")',
    [`fffc01 ${CLEAR} ${hex('\r\nok\x1b[1m\\')}`], 'Expect("\\r\\no")', 'NvtText()', 'Key(U+0003)', 'String("a")', 'Key(U+0004)', 'Ascii()',
    [`${PLAIN_GREETING} f5c2 1d40 13 c1c2 ffef`], 'Wait(3270Mode) Wait(InputField)', 'String("x")', 'Ascii()', 'Expect(x)',
    [`fffe19 fffc19 fffe00 fffc00 ${hex('Bye? ')}`], 'Wait(NVTMode) Expect("? ")', 'String("yes")', 'Ascii()', 'Enter()',
  ],
  'character mode': [
    [`fffb01 fffb03 fffd1f fffd01 ${hex('$ ')}`], 'Expect("$ ")', ...KEYS, ...FUNCTION_KEYS, 'Key(U+0003)', 'String("é\\n")',
    [hex('a\nb\r\0c\x1b[5;10Hthere\x1b[2D\x1b[K\x1b[1;1H\x1b[L\x1b[6n\x1b[c\x1b[?1h\x1b[43;75Hwrapped and scrolled.')],
    'Expect("scrolled.")', 'Up()', 'Ascii()', 'Snap()', 'Snap(Ascii,0,0,4)', 'Snap(Status)',
  ],
};

describe.skipIf(lacks('s3270'))('line mode', () => {
  test.for(Object.keys(SCRIPTS))('%s is as in s3270', async (name) => {
    const options = ['-model', '3278-4'];
    const [theirs, ours] = await Promise.all(
      [Script.s3270, Script.ours].map((start) => play(start(...options), SCRIPTS[name])),
    );
    expect(ours).toEqual(theirs);
  });

  test("the demo's corner works over TN3270E, and over plain TN3270 in s3270 too", async () => {
    const demo = await Server.demoHost();
    const scripts = [
      [Script.ours(), ''],
      [Script.ours(), 'N:'],
      [Script.s3270(), 'N:'],
    ];
    onTestFinished(() => (scripts.forEach(([script]) => script.close()), demo.close()));
    const tour = async ([script, prefix]) => {
      await script.screenAfter(`Connect(${prefix}${demo.address})`, 'Wait(InputField)', 'String("ada\\tx\\n")');
      await script.screenAfter('String("6\\n")', 'Wait(NVTMode)', 'Expect("spice> ")');
      const screen = await script.screenAfter('String("stock pepper\\n")', 'Expect("spice> ")');
      expect(await script.screenAfter('String("exit\\n")', 'Wait(3270Mode)', 'Wait(InputField)')).toContain(
        'Hello, ADA',
      );
      return screen;
    };
    for (const screen of await Promise.all(scripts.map(tour))) expect(screen).toMatch(/Pepper, Sichuan +\d+ kg/);
  });
});
