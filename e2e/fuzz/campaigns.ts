// The fuzzing campaigns, by the names that `npm run fuzz` takes.

import { Random } from './Random.ts';
import { growth } from './growth.ts';
import { bsc, sdlc } from './lines.ts';
import { nvt } from './nvt.ts';
import { partitions } from './partitions.ts';
import { demo, device, honest, host, runner } from './ports.ts';
import { datastream, scs, sna, telnet, tunnel } from './protocols.ts';
import { configuration, control, files, keys, recording, script, settings, syntax } from './texts.ts';

// Loaded now, so that a case runs the same whether or not it is the first to need them.
import '../../src/device/nvt/AsciiTerminal.ts';
import '../../src/device/nonsna/NonSna.ts';

/** Each runs one case, and throws if it finds a fault. */
// prettier-ignore
export const CAMPAIGNS = {
  telnet, sna, datastream, partitions, scs, tunnel, control, settings, configuration, recording, files, keys, syntax, script,
  line: nvt, bsc, sdlc, honest, host, demo, device, growth, runner,
};

export const runCase = async (name, seed) => CAMPAIGNS[name](new Random(seed));
