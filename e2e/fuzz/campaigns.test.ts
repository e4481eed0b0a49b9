// The first few cases of each campaign, so that they keep working. `npm run fuzz` runs many.

import { test } from 'vitest';
import { CAMPAIGNS, runCase } from './campaigns.ts';

const SEEDS = Number(process.env.DFT3270_SEEDS ?? 2);

test.for(Object.keys(CAMPAIGNS))('%s', async (name) => {
  for (let seed = 0; seed < SEEDS; seed++) await runCase(name, seed);
});
