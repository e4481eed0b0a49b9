// The programs that the benchmarks compare dft3270 with.

import { spawnSync } from 'node:child_process';

function named(command) {
  const { stdout, stderr, error } = spawnSync(command, ['-v'], { encoding: 'utf8' });
  if (error) throw new Error(`${command} cannot be run (${error.code})`);
  return { name: `s3270 ${/v(\d+\.\d+)/.exec(stdout + stderr)?.[1] ?? command}`, command };
}

/** Returns the s3270 on the PATH, and the one that DFT3270_S3270 names, if any. */
export const peers = () => ['s3270', process.env.DFT3270_S3270].filter(Boolean).map(named);

/** Takes the rate of each peer, of `ours` and of `gateway`, and adds the ratios of our two to each peer's. */
export function withRatios({ ours, gateway, ...others }) {
  const ratios = Object.entries(others).flatMap(([name, rate]) => [
    [`ratio to ${name}`, ours / rate],
    [`through a gateway to ${name}`, gateway / rate],
  ]);
  return { ...others, ours, 'through a gateway': gateway, ...Object.fromEntries(ratios) };
}
