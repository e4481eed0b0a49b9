// A BSC and an SDLC line with 32 busy terminals, compared with as many TN3270E connections.

import { keystrokesFor } from '../../src/device/keys.ts';
import { TERMINALS_PER_PORT } from '../../src/protocol/coax/tca.ts';
import { NO_FIELD } from '../../src/protocol/datastream/CellBuffer.ts';
import {
  closeAll,
  forkScript,
  isReady,
  keep,
  openPort,
  percentile,
  processorTimeOf,
  startGateway,
  startHost,
} from './kit.ts';
import { report } from './report.ts';

const TERMINALS = 32;
const Seconds = { WarmUp: 3, Measured: 5 };
const STROKES = [...keystrokesFor('hello'), { kind: 'key', key: 'Enter' }];

/** On a line, the keyboard is free before the host has written. */
async function hasFirstScreen(terminal) {
  await terminal.until(() => terminal.display.screen.fieldAt(0) !== NO_FIELD);
  await isReady(terminal);
}

/** Makes one transaction after the other. Returns the time of each. */
async function work(terminal, seconds) {
  const times = [];
  const end = performance.now() + seconds * 1000;
  for (let start = performance.now(); start < end; start = performance.now()) {
    terminal.pressAll(STROKES);
    await isReady(terminal);
    times.push(performance.now() - start);
  }
  return times;
}

async function measure(address) {
  const gateway = await startGateway(address);
  const ports = Array.from({ length: Math.ceil(TERMINALS / TERMINALS_PER_PORT) }, () => keep(openPort(gateway.coax)));
  const terminals = (await Promise.all(ports)).flatMap((port) => port.terminals).slice(0, TERMINALS);
  for (const terminal of terminals) terminal.connect({ host: 'bench' });
  await Promise.all(terminals.map(hasFirstScreen));
  const run = (seconds) => Promise.all(terminals.map((terminal) => work(terminal, seconds)));
  await run(Seconds.WarmUp);
  const before = processorTimeOf(gateway.pid);
  const each = await run(Seconds.Measured);
  const times = each.flat();
  const counts = each.map(({ length }) => length);
  return {
    'transactions a second': times.length / Seconds.Measured,
    '95th percentile ms': percentile(times, 0.95),
    "the gateway's processor ms a transaction": (1000 * (processorTimeOf(gateway.pid) - before)) / times.length,
    "the slowest terminal's rate to the fastest's": Math.min(...counts) / Math.max(...counts),
  };
}

export async function lines() {
  const telnet = await measure(await startHost());
  report(`${TERMINALS} terminals over TN3270E`, telnet);
  for (const protocol of ['bsc', 'sdlc']) {
    await closeAll();
    const line = await measure(await forkScript('lineHost', protocol).next());
    const ratio = line['transactions a second'] / telnet['transactions a second'];
    report(`${TERMINALS} terminals on one ${protocol.toUpperCase()} line`, { ...line, "rate to TN3270E's": ratio });
  }
}
