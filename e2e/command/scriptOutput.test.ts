// Actions that write files and start programs, and who may use them.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { scriptWith } from '../../src/tools/script/script.testkit.ts';
import { ebcdic, removeFolder, scratchFolder } from '../support/tools.ts';
import { connected, hostShowing } from './script.testkit.ts';

let folder;
beforeEach(() => {
  folder = scratchFolder();
  return () => removeFolder(folder);
});
const read = (name) => readFileSync(join(folder, name), 'utf8');

test("PrintText follows a file's suffix, and keeps text as text in each format", async () => {
  const [run] = await connected([], `f5c3 1d40 13 4c c0 51 d0 6e`);
  await run(`PrintText(file,${folder}/a.HTM) PrintText(file,${folder}/a.rtf) PrintText(text,file,${folder}/b.html)`);
  expect(read('a.HTM')).toContain('&lt;{é}&gt;');
  expect(read('a.rtf')).toMatch(/^\{\\rtf1[^]* <\\\{\\u233\?\\\}>[^]*\}\n$/);
  expect(read('b.html')).toMatch(/^ <\{é\}> /);
});

test('PrintText marks modified fields, adds the status line, and feeds a command', async () => {
  const [run] = await connected();
  expect((await run('String(ab) PrintText(html,modi,string)')).join()).toMatch(/italic"> ab /);
  expect((await run('Enter() PrintText(oia,string)')).at(-2)).toMatch(/^4A {5}X Wait +001\/004 $/);
  expect(await run('PrintText(command,"head -c 3")')).toEqual([' ab', 'ok']);
});

test('a screen trace has each screen as it was left, without what is hidden', async () => {
  const [run, host] = await connected([], 'f5c3 1d40 13 11000a 1d4c');
  await run(`ScreenTrace(on,file,${folder}/screens) String("one\\tsecret\\n")`);
  await host.next();
  host.sendRecord(`f5c3 ${ebcdic('two')}`);
  expect(await run('Wait(Unlock) ScreenTrace(off)')).toEqual([
    `Screen tracing complete. Trace file is ${folder}/screens.`,
    'ok',
  ]);
  expect(read('screens').split(/\s+/)).toEqual(['', 'one', '='.repeat(80), 'two', '']);
});

test("Execute gives a command's output, and fails if the command does", async () => {
  const run = await scriptWith();
  expect(await run('Execute("echo one; exit 3")')).toEqual(['one', 'Script exited with status 3', 'error']);
  expect(await run('Script(/no/such/program)')).toEqual([
    'Script(): /no/such/program cannot be started (ENOENT)',
    'error',
  ]);
});

test('a child of Script() can send actions on its pipes, on a port and by HTTP', async () => {
  const [run] = await connected();
  writeFileSync(
    join(folder, 'child.mjs'),
    `import { once } from 'node:events';
     import { connect, Socket } from 'node:net';
     const { X3270INPUT, X3270OUTPUT, X3270PORT, X3270URL } = process.env;
     new Socket({ fd: Number(X3270INPUT) }).write('String(a)\\n');
     await once(new Socket({ fd: Number(X3270OUTPUT) }), 'data');
     await once(connect(X3270PORT, '127.0.0.1').end('String(b)\\n'), 'data');
     console.log(process.argv[2], await (await fetch(X3270URL + 'text/String(c)Ascii(0,1,3)')).text());
     process.exit();`,
  );
  expect(await run(`Script(${process.execPath},${folder}/child.mjs,"$x;")`)).toEqual(['$x; abc', '', 'ok']);
});

test('Script(-Async) returns at once', async () => {
  const run = await scriptWith();
  expect(
    await run(`Script(-Async,/bin/sh,-c,"until test -e ${folder}/go; do sleep 0.05; done; touch ${folder}/done")`),
  ).toEqual(['ok']);
  writeFileSync(join(folder, 'go'), '');
  await expect.poll(() => readdirSync(folder)).toContain('done');
});

test.for([
  ['files', 'Execute("touch F")'],
  ['files', 'Script(touch,F)'],
  ['files', 'PrintText(command,"touch F")'],
  ['files', 'PrintText()'],
  ['none', 'PrintText(file,F)'],
  ['none', 'ScreenTrace(on,file,F)'],
  ['none', 'Set(screenTraceFile,F,screenTrace,true)'],
  ['none', 'Trace(on,F)'],
  ['none', 'Set(-defer,traceFile,F,trace,true)'],
  ['none', 'Transfer(HostFile=A,LocalFile=F)'],
])('a caller with the trust %s may not use %s', async ([trust, line]) => {
  const [run] = await connected();
  expect(await run(line.replace(/\bF\b/, `${folder}/file`), trust)).toEqual([
    expect.stringContaining('-cookiefile'),
    'error',
  ]);
  expect(readdirSync(folder)).toEqual([]);
});

test('a login macro has the rights of whoever set it', async () => {
  const host = await hostShowing();
  const run = await scriptWith();
  await run(`Set(loginMacro,"Script(touch,${folder}/file)")`, 'none');
  expect((await run(`Connect(${host.address})`))[0]).toContain('may not start a program');
});
