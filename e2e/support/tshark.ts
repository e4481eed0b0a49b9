import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { removeFolder, scratchFolder } from './tools.ts';

const PCAP_MAGIC = 0xa1b2c3d4;
const PCAP_VERSION = 0x00040002;
const words = (...values) => Buffer.from(Uint32Array.of(...values).buffer);

/** Has tshark dissect packets. Returns a row for each, with the values of the fields. */
export function tsharkFields(linkType, packets, fields, options = []) {
  const folder = scratchFolder();
  const file = join(folder, 'capture.pcap');
  const records = packets.flatMap((packet) => [words(0, 0, packet.length, packet.length), packet]);
  writeFileSync(file, Buffer.concat([words(PCAP_MAGIC, PCAP_VERSION, 0, 0, 65535, linkType), ...records]));
  try {
    const args = ['-r', file, ...options, '-T', 'fields', ...fields.flatMap((name) => ['-e', name])];
    const output = execFileSync('tshark', args, { stdio: ['ignore', 'pipe', 'ignore'], encoding: 'utf8' });
    return output
      .split('\n')
      .filter(Boolean)
      .map((line) => line.split('\t'));
  } finally {
    removeFolder(folder);
  }
}
