// Runs the scripts of actionScripts.ts in s3270 and in `dft3270 script`, and compares the results.

import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ACTIONS, DECLINED } from '../../src/tools/script/actions/index.ts';
import { PLAIN_GREETING, RawHost } from '../support/RawHost.ts';
import { Script } from '../support/Script.ts';
import { isPeerMissing, isS3270Current, removeFolder, scratchFolder } from '../support/tools.ts';
import { FORM, SCRIPTS } from './actionScripts.ts';
import { NVT_SCRIPTS } from './nvtScripts.ts';

const actionsOf = ({ actions }, isCurrent = true) =>
  actions
    .split(/[;\n]/)
    .map((action) => action.trim())
    .filter((action) => isCurrent || !action.startsWith('^'))
    .map((action) => action.replace(/^\^/, ''));

/** Starts a host that shows each terminal the screen, and unlocks its keyboard after each record. */
async function hostFor({ greeting, screen = FORM }) {
  const header = greeting ? '0000000000' : '';
  const host = await RawHost.start((accept) =>
    createServer({ noDelay: true }, (socket) => {
      accept(socket);
      host.send(greeting ?? PLAIN_GREETING);
      host.sendRecord(header + screen);
    }),
  );
  const received = [];
  void (async () => {
    for (;;) {
      const record = await host.next();
      received.push(record);
      if (!record.startsWith('ff')) host.sendRecord(`${header}f1c2`);
    }
  })();
  return { host, received };
}

/** Runs a script, and returns each answer, the records that the host received, and the files written. */
async function runScript(start, script) {
  const { host, received } = await hostFor(script);
  const folder = scratchFolder();
  const fill = (text) => text.replace('HOST', host.address).replace('PORT', host.port).replace('FOLDER', folder);
  const { options = '-model 2 HOST', files = [] } = script;
  const terminal = start(...(Array.isArray(options) ? options : options.split(' ')).map(fill));
  onTestFinished(() => (terminal.close(), host.close(), removeFolder(folder)));
  const answers = [];
  for (const action of actionsOf(script, isS3270Current())) {
    const { ok, data, ...rest } = await terminal.run(fill(action.replace(/^~/, '')));
    let { status } = rest;
    // With this prefix, connecting may end before or after the host's first screen.
    if (ok && action.includes('"C:')) while (status[1] !== 'F') ({ status } = await terminal.run(''));
    const words = data.map((line) => line.replace(new RegExp(`^(host .*) ${host.port}$`), '$1 PORT'));
    answers.push([`${action}: ${ok ? 'ok' : 'error'} ${status.join(' ')}`, ...(action.startsWith('~') ? [] : words)]);
  }
  return { answers, received, files: files.map((name) => readFileSync(join(folder, name), 'utf8')) };
}

describe.skipIf(isPeerMissing('s3270'))('beside s3270', () => {
  const s3270 = (...options) => new Script('s3270', ['-utf8', '-codepage', 'cp037', ...options]);

  // Older releases send no PA1 with Attn.
  const script = (...options) => Script.ours(isS3270Current() ? '-clear' : '-set', 'attnBreakOnly', ...options);

  test.for(Object.keys(SCRIPTS))('%s', async (name) => {
    const [ours, theirs] = await Promise.all([script, s3270].map((start) => runScript(start, SCRIPTS[name])));
    expect(ours).toEqual(theirs);
  });

  test("each of s3270's actions is supported or declined", async () => {
    const terminal = s3270();
    onTestFinished(() => terminal.close());
    const theirs = (await terminal.run('Query(Actions)')).data[0].match(/\w+/g);
    const ours = [...ACTIONS.map(({ name }) => name), ...DECLINED].sort();
    if (isS3270Current()) expect(ours).toEqual(theirs.sort());
    else
      expect(
        theirs.filter((name) => !ours.includes(name)),
        'the actions that only 4.1 has',
      ).toEqual(['SubjectNames']);
  });
});

test('each action is in a script whose answer to it is compared in full or in part', () => {
  const used = Object.values(SCRIPTS).flatMap((script) =>
    actionsOf(script).map((action) => /\w*/.exec(action.replace(/^~/, ''))[0]),
  );
  used.push(...Object.values(NVT_SCRIPTS).flatMap((steps) => steps.join(' ').match(/\w+(?=\()/g)));
  expect(ACTIONS.map(({ name }) => name).filter((name) => !used.includes(name))).toEqual([]);
});

test("the manual's table has each action once", () => {
  const table = readFileSync('docs/testers/scripting.md', 'utf8').split('## Every action and option')[1];
  const listed = table
    .match(/^\| `[^|]*/gm)
    .join()
    .match(/(?<=`)[a-z]\w*(?=`)/gi);
  expect(listed.sort()).toEqual([...ACTIONS.map(({ name }) => name), ...DECLINED].sort());
});
