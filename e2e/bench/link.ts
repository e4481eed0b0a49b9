// What the tunnel costs in time and bytes.

import { setTimeout as sleep } from 'node:timers/promises';
import { Relay } from '../support/Relay.ts';
import { Script } from '../support/Script.ts';
import { isReady, keep, median, openPort, startGateway, startHost } from './kit.ts';
import { report } from './report.ts';

const ROUND_TRIP_MS = 100;

/** Connects our script and s3270 to the host, each through a relay of its own. */
async function scripts(delayMs) {
  const host = await startHost();
  const relays = [
    await keep(Relay.start((await startGateway(host)).address, delayMs)),
    await keep(Relay.start(host, delayMs)),
  ];
  const both = [
    await keep(Script.ours('--gateway', relays[0].coax, '-model', '2')),
    await keep(Script.s3270('-model', '2')),
  ];
  await both[0].screenAfter('Connect(bench)');
  await both[1].screenAfter(`Connect(${relays[1].address})`, 'Wait(InputField)');
  return both.map((script, at) => ({ script, relay: relays[at] }));
}

export async function latency() {
  const both = await scripts(ROUND_TRIP_MS / 2);
  const times = [[], []];
  for (let round = 0; round < 30; round++) {
    for (const [at, { script }] of both.entries()) {
      const start = performance.now();
      await script.screenAfter('Enter');
      times[at].push(performance.now() - start);
    }
  }
  const [ours, s3270] = times.map(median);
  report('Enter to the next screen, median ms', { ours, s3270, ratio: ours / s3270 });
}

/** The relay does not delay TCP's handshake, so one round trip is added. The device loads its files, as in a page. */
export async function connect() {
  const relay = await keep(Relay.start((await startGateway(await startHost())).address, ROUND_TRIP_MS / 2));
  const times = [];
  for (let round = 0; round < 9; round++) {
    const start = performance.now();
    const port = await keep(openPort(relay.coax, { takeFiles: async () => undefined }));
    port.terminals[0].connect({ host: 'bench' });
    await isReady(port.terminals[0]);
    times.push(performance.now() - start);
  }
  report('Opening the WebSocket to the first screen', {
    'round trips, with TCP and the upgrade': 1 + median(times) / ROUND_TRIP_MS,
  });
}

export async function bytes() {
  const both = await scripts(0);
  const [ours, s3270] = await Promise.all(
    both.map(async ({ script, relay }) => {
      const before = relay.bytes;
      for (let round = 0; round < 200; round++) await script.screenAfter('String("hello")', 'Enter');
      return (relay.bytes - before) / 200;
    }),
  );
  report('Bytes for a transaction, both ways, with WebSocket framing', {
    ours,
    s3270,
    ratio: ours / s3270,
  });

  await sleep(1000);
  const before = both[0].relay.bytes;
  await sleep(60_000);
  report('An idle port', { 'bytes in a minute': both[0].relay.bytes - before });
}
