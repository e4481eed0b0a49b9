import { once } from 'node:events';
import { accessSync, constants, mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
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

/** A loopback port on which nothing was listening a moment ago. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Nothing listens on TCP's port 1, and no test can be given it. */
export const CLOSED_ADDRESS = '127.0.0.1:1';

export const scratchFolder = () => mkdtempSync(join(tmpdir(), 'dft3270-'));
export const removeFolder = (folder) => rmSync(folder, { recursive: true, force: true });
