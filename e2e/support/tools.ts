import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The built command. `npm test` builds it first. */
export const CLI = fileURLToPath(new URL('../../dist/node/cli.js', import.meta.url));

export function onPath(program) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, program))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
}

/** Whether to skip the tests that need this peer. With DFT3270_REQUIRE_PEERS set, a missing peer is a failure. */
export function lacks(peer) {
  if (onPath(peer)) return false;
  if (process.env.DFT3270_REQUIRE_PEERS) throw new Error(`${peer} is not installed`);
  console.warn(`Skipping the tests that need ${peer}, which is not installed`);
  return true;
}
