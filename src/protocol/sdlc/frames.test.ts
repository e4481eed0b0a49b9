import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytes } from '../../base/base.testkit.ts';
import { SegmentAssembler } from '../sna/segments.ts';
import { encodeFrames, FrameReader } from './frames.ts';
import { lineSegments } from './segmenting.ts';

const frame = (control, information = '') => ({ address: 0xc1, control, information: bytes(information) });

test('fill, further flags and a shared flag may come before a frame', () => {
  const frames = new FrameReader().read(bytes('aa 7e7e c193 470f7e 00 7e c111 470f7e c131 470f7e'));
  expect(frames).toEqual([frame(0x93), frame(0x11), frame(0x31)]);
});

test('a flag in the data does not end a frame, and a frame may come a byte at a time', () => {
  const reader = new FrameReader();
  const frames = [...bytes('7e c100 7e 470f 47 0f7e')].flatMap((byte) => reader.read(Uint8Array.of(byte)));
  expect(frames).toEqual([frame(0x00, '7e470f')]);
});

test('what is too short to be a frame, or never ends, counts as damage', () => {
  expect(new FrameReader().read(bytes('7e c1 470f7e'))).toEqual([undefined]);
  expect(new FrameReader().read(new Uint8Array(70_000).fill(1))).toEqual([undefined]);
});

const piuOf = (ru, sequence = 1) => ({ expedited: false, destination: 1, origin: 2, sequence, rh: 0x039020, ru });

test('a segment holds 256 bytes of data, after 9 bytes of headers in the first and 6 in the others', () => {
  expect(lineSegments(piuOf(new Uint8Array(600))).map(({ length }) => length)).toEqual([265, 262, 94]);
});

test('data and sequence numbers that look like the end of a frame still cross the line', () => {
  const data = fc.array(fc.constantFrom(0x47, 0x0f, 0x7e), { maxLength: 700, size: 'max' });
  fc.assert(
    fc.property(data, fc.constantFrom(1, 0x0047, 0x470f), (items, sequence) => {
      // With the number 470F, a later segment cannot begin with 7E. So a run of them has to fit one segment.
      const piu = piuOf(Uint8Array.from(items), sequence);
      const line = encodeFrames(lineSegments(piu).map((information) => ({ ...frame(0), information })));
      const segments = new SegmentAssembler();
      const pius = new FrameReader().read(line).map(({ information }) => segments.add(information));
      expect(pius.filter(Boolean)).toEqual([piu]);
    }),
    { seed: 1, numRuns: 300 },
  );
});
