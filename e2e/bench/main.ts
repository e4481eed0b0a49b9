// `npm run bench -- [--runs COUNT] [NAME]...` runs these benchmarks, or all of them.
// docs/administrators/performance.md has their results.

import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { firstLoad, size } from './firstLoad.ts';
import { keys } from './keys.ts';
import { closeAll } from './kit.ts';
import { lines } from './lines.ts';
import { bytes, connect, latency } from './link.ts';
import { scale, soak } from './load.ts';
import { rate } from './rate.ts';
import { reportSpread } from './report.ts';
import { startup } from './startup.ts';
import { transfer } from './transfer.ts';

const BENCHMARKS = {
  latency,
  connect,
  bytes,
  startup,
  rate,
  transfer,
  lines,
  keys,
  size,
  page: firstLoad,
  scale,
  soak,
};

const { values, positionals } = parseArgs({
  options: { runs: { type: 'string', default: '1' } },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Use ${Object.keys(BENCHMARKS).join(', ')}`);
if (!/^[1-9]\d*$/.test(values.runs)) throw new Error(`--runs takes a count, and not "${values.runs}"`);
const runs = Number(values.runs);

// Node.js reads that file whenever it starts, which would add the same time to both sides of a ratio.
delete process.env.NODE_EXTRA_CA_CERTS;

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node.js ${process.version}`);
for (let run = 0; run < runs; run++) {
  for (const name of names) {
    console.log(name);
    await BENCHMARKS[name]().finally(closeAll);
  }
}
if (runs > 1) {
  console.log(`The median of ${runs} runs, and their spread`);
  reportSpread();
}
