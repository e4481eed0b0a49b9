// One gateway under load.

import { setPriority } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Script } from '../support/Script.ts';
import {
  closeAll,
  forkScript,
  keep,
  median,
  memoryOf,
  percentile,
  processorTimeOf,
  startGateway,
  startHost,
} from './kit.ts';
import { report } from './report.ts';

const PERIOD_MS = 10_000;

async function crowd(target, count) {
  const child = forkScript('crowd', target, count);
  await child.next();
  return Object.assign(child, { run: (plan) => (child.send(plan), child.next()) });
}

export async function scale() {
  const peerHost = await startHost();
  const peers = await Promise.all(Array.from({ length: 20 }, () => keep(Script.s3270('-model', '2'))));
  for (const peer of peers) await peer.screenAfter(`Connect(${peerHost})`);
  const s3270 = median(peers.map(({ pid }) => memoryOf(pid, 'Pss')));
  report('An idle s3270, its share of 20', { kB: s3270 });

  for (const count of (process.env.DFT3270_TERMINALS ?? '1000,2500,5000,10000').split(',').map(Number)) {
    await closeAll();
    const host = await startHost();
    const gateway = await startGateway(host);
    const empty = memoryOf(gateway.pid);
    const terminals = await crowd(gateway.coax, count);
    setPriority(terminals.pid, 19);
    // One process stands in for thousands of browsers, and its pauses are not the gateway's, so it gets low priority.
    // Times are taken by a few more terminals in a second process, and by bare sockets to the host in a third.
    const probes = [await crowd(gateway.coax, 100), await crowd(host, 100)];
    const run = (seconds) =>
      Promise.all([
        terminals.run({ seconds, periodMs: PERIOD_MS }),
        ...probes.map((probe) => probe.run({ seconds, periodMs: 2000 })),
      ]);
    await run(10);
    const before = processorTimeOf(gateway.pid);
    const [crowds, times, floors] = await run(30);
    const processor = processorTimeOf(gateway.pid) - before;
    await sleep(2000);
    const kB = (memoryOf(gateway.pid) - empty) / (count + 100);
    report(`${count} terminals`, {
      'median ms': median(times),
      '99th percentile ms': percentile(times, 0.99),
      'added to bare sockets': percentile(times, 0.99) - percentile(floors, 0.99),
      "the crowd's own 99th": percentile(crowds, 0.99),
      'processor ms a transaction': (1000 * processor) / (crowds.length + times.length),
      'kB a terminal': kB,
      'ratio to s3270': kB / s3270,
    });
  }
}

export async function soak() {
  const gateway = await startGateway(await startHost());
  const terminals = await crowd(gateway.coax, 100);
  const readings = { gateway: [], terminals: [] };
  for (let round = 0; round < 10; round++) {
    await terminals.run({ transactions: 100_000 });
    readings.gateway.push(memoryOf(gateway.pid) / 1000);
    readings.terminals.push(memoryOf(terminals.pid) / 1000);
  }
  for (const [name, each] of Object.entries(readings))
    report(`MB of the ${name}, after each 100,000 transactions of a million`, {
      first: each[0],
      highest: Math.max(...each),
      last: each.at(-1),
      'ratio of last to first': each.at(-1) / each[0],
    });
}
