// Long reads and writes on the cable, which take a faster way than single words.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { frameBytes, unframeBytes } from '../protocol/coax/words.ts';
import { CoaxDriver } from '../protocol/tunnel/CoaxDriver.ts';
import { Adapter } from './Adapter.ts';

test('long runs of words carry the same bytes as single reads, from any address and across the end', () => {
  const cable = new Adapter(4096, () => {});
  const { buffer } = cable;
  const [inRuns, singly] = [cable, { transmit: (frames) => cable.transmit(frames) }].map((one) => new CoaxDriver(one));
  cable.reportPowerOn();
  const anyBytes = fc.uint8Array({ minLength: 200, maxLength: 700 });
  fc.assert(
    fc.property(fc.integer({ min: 0x100, max: 0x110 }), anyBytes, fc.nat(800), (address, bytes, fromEnd) => {
      inRuns.write(address, bytes);
      expect(buffer.slice(address, address + bytes.length)).toEqual(bytes);
      expect(inRuns.read(address, bytes.length)).toEqual(bytes);
      const late = buffer.length - 1 - fromEnd;
      expect(inRuns.read(late, bytes.length).slice()).toEqual(singly.read(late, bytes.length));
    }),
    { seed: 3270 },
  );
});

test('a damaged word stops a long run where it is', () => {
  const frames = new Uint16Array(300);
  const bytes = new Uint8Array(300);
  for (let at = 0; at < 16 * 8; at++) {
    frameBytes(bytes, frames, 0);
    frames[100 + (at % 8)] ^= 1 << (at >> 3);
    expect(unframeBytes(frames, 0, 300, bytes, 0)).toBe(100 + (at % 8));
  }
});
