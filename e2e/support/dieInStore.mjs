// Preloaded into a gateway: its first store is killed when half of the file has been written.

import { open } from 'node:fs/promises';

const handle = await open(process.execPath);
Object.getPrototypeOf(handle).writeFile = async function writeHalf(contents) {
  await this.write(contents.subarray(0, contents.length / 2));
  process.kill(process.pid, 'SIGKILL');
};
await handle.close();
