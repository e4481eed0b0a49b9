// The rate of IND$FILE, to and from the demo host.

import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Relay } from '../support/Relay.ts';
import { Script } from '../support/Script.ts';
import { Server } from '../support/Server.ts';
import { removeFolder, scratchFolder } from '../support/tools.ts';
import { closeAll, keep, median, startGateway } from './kit.ts';
import { peers, withRatios } from './peers.ts';
import { report } from './report.ts';

const ROUNDS = 5;
const LINE = 'The quick brown fox jumps over the lazy dog, and 0123456789 times again.\n';

const CASES = [
  { what: 'binary on loopback', bytes: 50e6, withFirst: true },
  { what: 'text on loopback', bytes: 20e6, mode: 'ascii' },
  { what: 'binary in CUT mode on loopback', bytes: 2e6, cut: true },
  { what: 'binary over 100 ms', bytes: 500e3, delayMs: 50 },
  { what: 'binary in CUT mode over 100 ms', bytes: 30e3, delayMs: 50, cut: true },
];

/** Returns each script with its name, at the demo host's command line. With a gateway, the delay is between it and the script. */
async function scripts({ delayMs, cut }) {
  const demo = (await keep(Server.demoHost())).address;
  const behind = async (address) => (delayMs ? (await keep(Relay.start(address, delayMs))).address : address);
  const gateway = await behind((await startGateway(demo)).address);
  const direct = await behind(demo);
  const options = ['-model', '2', '-codepage', 'cp037'];
  const all = [
    ...peers().map(({ name, command }) => [name, new Script(command, ['-utf8', ...options]), direct]),
    ['ours', Script.ours(...options), direct],
    ['gateway', Script.ours('--gateway', `ws://${gateway}/coax`, ...options), 'bench'],
  ];
  for (const [, script, host] of all) {
    await keep(script);
    await script.screenAfter(
      `Connect(${host})`,
      'Wait(InputField)',
      'String("a\\ta\\n")',
      'String("5\\n")',
      ...(cut ? ['PF(6)'] : []),
    );
  }
  return all;
}

/** Measures from the action until the host's prompt is back. */
async function seconds(script, action) {
  const start = performance.now();
  await script.screenAfter(action);
  while (!(await script.screenAfter()).includes('SPICE') || (await script.run('')).status[0] !== 'U');
  return (performance.now() - start) / 1000;
}

async function measure(folder, { what, bytes, mode = 'binary', withFirst, ...link }) {
  const sent = join(folder, 'sent');
  const fetched = join(folder, 'fetched');
  const original = mode === 'ascii' ? Buffer.from(LINE.repeat(bytes / LINE.length)) : randomBytes(bytes);
  const all = await scripts(link);
  const times = { up: all.map(() => []), down: all.map(() => []) };
  writeFileSync(sent, original);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, [, script]] of all.entries()) {
      const common = `HostFile=A,Mode=${mode},Exist=replace`;
      writeFileSync(fetched, '');
      times.up[at].push(await seconds(script, `Transfer(Direction=send,LocalFile=${sent},${common})`));
      times.down[at].push(await seconds(script, `Transfer(LocalFile=${fetched},${common})`));
      if (!original.equals(readFileSync(fetched))) throw new Error('The file came back changed');
      await script.screenAfter('String("DELETE A\\n")', 'Wait(Unlock)');
    }
  }
  for (const [direction, each] of Object.entries(times)) {
    const rates = all.map(([name], at) => [name, original.length / 1e6 / median(each[at])]);
    report(`MB a second ${direction}, ${what}`, withRatios(Object.fromEntries(rates)));
    if (!withFirst) continue;
    const firsts = all.map(([name], at) => [name, original.length / 1e6 / each[at][0]]);
    report(`MB a second ${direction}, ${what}, the first of a process`, withRatios(Object.fromEntries(firsts)));
  }
}

export async function transfer() {
  const folder = scratchFolder();
  try {
    for (const one of CASES) await measure(folder, one).finally(closeAll);
  } finally {
    removeFolder(folder);
  }
}
