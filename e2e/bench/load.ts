// One gateway under load.

import { setTimeout as sleep } from 'node:timers/promises';
import { Script } from '../support/Script.ts';
import {
  closeAll,
  helper,
  keep,
  median,
  memoryOf,
  percentile,
  processorTimeOf,
  report,
  startGateway,
  startHost,
} from './kit.ts';

const PERIOD_MS = 10_000;

async function crowd(target, count) {
  const child = helper('crowd', target, count);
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
    const bare = await crowd(host, count);
    const floor = percentile(await bare.run({ seconds: 10, periodMs: PERIOD_MS }), 0.99);
    bare.kill();

    const gateway = await startGateway(host);
    const empty = memoryOf(gateway.pid);
    const terminals = await crowd(gateway.coax, count);
    await terminals.run({ seconds: 10, periodMs: PERIOD_MS });
    const before = processorTimeOf(gateway.pid);
    const times = await terminals.run({ seconds: 30, periodMs: PERIOD_MS });
    const processor = processorTimeOf(gateway.pid) - before;
    await sleep(2000);
    const kB = (memoryOf(gateway.pid) - empty) / count;
    report(`${count} terminals`, {
      'median ms': median(times),
      '99th percentile ms': percentile(times, 0.99),
      'added to bare sockets': percentile(times, 0.99) - floor,
      'processor ms a transaction': (1000 * processor) / times.length,
      'kB a terminal': kB,
      'ratio to s3270': kB / s3270,
    });
  }
}

export async function soak() {
  const gateway = await startGateway(await startHost());
  const terminals = await crowd(gateway.coax, 100);
  for (let done = 100_000; done <= 1_000_000; done += 100_000) {
    await terminals.run({ transactions: 100_000 });
    report(`After ${done} transactions`, {
      'gateway MB': memoryOf(gateway.pid) / 1000,
      'devices MB': memoryOf(terminals.pid) / 1000,
    });
  }
}
