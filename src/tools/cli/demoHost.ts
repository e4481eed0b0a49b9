// `dft3270 demo-host`.

import { startDemoLine } from '../../server/demo/line/server.ts';
import { startDemoHost } from '../../server/demo/server.ts';
import { formatAddress, formatHostAddress, parseAddress } from '../../server/hosts/address.ts';
import { parseLineSettings, type LineSettings } from '../../server/hosts/line/lineAddress.ts';
import { awaitListening, stopOnSignal } from './serve.ts';

const LONGEST_POLL_MS = 10_000;

export interface DemoHostFlags {
  readonly listen: string;
  readonly line?: string;
  readonly framing?: string;
  readonly poll?: string;
}

/** Throws RangeError. */
function lineOf({ line, framing, poll }: DemoHostFlags): LineSettings | undefined {
  const protocol = line?.toUpperCase();
  if (framing !== undefined && protocol !== 'BSC') throw new RangeError('--framing needs --line bsc');
  if (poll !== undefined && line === undefined) throw new RangeError('--poll needs --line');
  if (poll !== undefined && !(/^\d+$/.test(poll) && Number(poll) <= LONGEST_POLL_MS))
    throw new RangeError(`--poll takes a number of milliseconds up to ${LONGEST_POLL_MS}`);
  if (line === undefined) return undefined;
  if (protocol !== 'BSC' && protocol !== 'SDLC') throw new RangeError(`--line is bsc or sdlc, and not "${line}"`);
  return parseLineSettings(protocol, framing === undefined ? '' : String(new URLSearchParams({ framing })));
}

export async function serveDemoHost(flags: DemoHostFlags): Promise<void> {
  const address = parseAddress(flags.listen);
  const line = lineOf(flags);
  const pollMs = flags.poll === undefined ? undefined : Number(flags.poll);
  const demo = await awaitListening(address, line ? startDemoLine(address, line, pollMs) : startDemoHost(address));
  stopOnSignal(demo);
  console.log(`The demo host is listening on ${formatAddress(demo.address)}`);
  if (line) console.log(`Reach it as '${formatHostAddress({ ...demo.address, tls: false, line })}'`);
}
