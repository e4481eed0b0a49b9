// How long a short-lived `dft3270 script` process takes, as a test library starts one for each test.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { CLI, removeFolder, scratchFolder } from '../support/tools.ts';
import { keep, median, startGateway, startHost } from './kit.ts';
import { peers } from './peers.ts';
import { report } from './report.ts';

const ROUNDS = 25;
const SCRIPT = [process.execPath, CLI, 'script', '-model', '2'];

/** Returns the milliseconds until the process has exited. With a target, it connects, presses Enter, reads and quits. */
async function lifeOf([command, ...args], target, env) {
  const start = performance.now();
  const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'], env: { ...process.env, ...env } });
  child.stdin.end(target && `Connect(${target})\nWait(InputField)\nEnter()\nAscii()\nQuit()\n`);
  const [output] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  if (target && !output.includes('quick brown')) throw new Error(`The screen was not read:\n${output}`);
  return performance.now() - start;
}

/** Returns the milliseconds until the process says that its script port is open. */
async function untilListening() {
  const [command, ...args] = SCRIPT;
  const start = performance.now();
  const child = spawn(command, [...args, '-scriptport', '127.0.0.1:0']);
  const [line] = await once(child.stderr, 'data');
  const time = performance.now() - start;
  if (!String(line).includes('Taking scripts')) throw new Error(String(line));
  child.kill();
  await once(child, 'exit');
  return time;
}

export async function startup() {
  const host = await startHost();
  const { coax } = await startGateway(host);
  const folder = scratchFolder();
  await keep({ close: () => removeFolder(folder) });
  const cases = [
    ['node -e 0', () => lifeOf([process.execPath, '-e', '0'])],
    ['Connect, Enter, read and quit', () => lifeOf(SCRIPT, host)],
    ['The same through a gateway', () => lifeOf([...SCRIPT, '--gateway', coax], 'bench')],
    [
      'The same with no code cache yet',
      () => lifeOf(SCRIPT, host, { NODE_COMPILE_CACHE: mkdtempSync(join(folder, 'c')) }),
    ],
    ['Until the script port listens', untilListening],
    ...peers().map(({ name, command }) => [`Connect, Enter, read and quit in ${name}`, () => lifeOf([command], host)]),
  ];
  const times = cases.map(() => []);
  for (let round = 0; round < ROUNDS; round++) for (const [at, [, run]] of cases.entries()) times[at].push(await run());
  const medians = times.map(median);
  for (const [at, [what]] of cases.entries())
    report(what, { 'median ms': medians[at], 'ratio to node -e 0': medians[at] / medians[0] });
}
