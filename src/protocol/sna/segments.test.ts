import fc from 'fast-check';
import { expect, test } from 'vitest';
import { acceptBind, makeBind, decodePluName, decodeBindSizes } from './bind.ts';
import { Rejection } from './codes.ts';
import { SegmentAssembler, SegmentError, joinSegment, toSegments } from './segments.ts';

const RUNS = { seed: 3274, numRuns: 1000 };
const LARGEST = { rows: 43, columns: 80 };

const piu = fc.record(
  {
    expedited: fc.boolean(),
    destination: fc.nat(255),
    origin: fc.nat(255),
    sequence: fc.nat(65535),
    rh: fc.nat(0xffffff),
    ru: fc.uint8Array({ maxLength: 300, size: 'max' }),
  },
  { noNullPrototype: true },
);

test('a PIU is reassembled from segments of any length', () => {
  fc.assert(
    fc.property(piu, fc.integer({ min: 10, max: 320 }), (sent, limit) => {
      const segments = toSegments(sent, limit).map(joinSegment);
      const assembler = new SegmentAssembler();
      expect(Math.max(...segments.map(({ length }) => length))).toBeLessThanOrEqual(limit);
      expect(segments.map((segment) => assembler.add(segment)).filter(Boolean)).toEqual([sent]);
    }),
    RUNS,
  );
});

test('any bytes are a segment or a SegmentError, after which a valid PIU gets through', () => {
  const format = fc.oneof(fc.nat(255), fc.integer({ min: 0x20, max: 0x2f }));
  fc.assert(
    fc.property(fc.array(fc.tuple(format, fc.uint8Array())), piu, (junk, valid) => {
      const assembler = new SegmentAssembler();
      for (const [first, rest] of [...junk, [0, []]]) {
        try {
          assembler.add(Uint8Array.of(first, ...rest));
        } catch (error) {
          if (!(error instanceof SegmentError)) throw error;
        }
      }
      expect(assembler.add(joinSegment(toSegments(valid)[0]))).toEqual(valid);
    }),
    RUNS,
  );
});

test('a BIND with any bytes changed, cut anywhere, is refused or has sizes that fit', () => {
  const valid = makeBind({ normal: { rows: 24, columns: 80 }, alternate: LARGEST }, Uint8Array.of(0xc1));
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(29), fc.nat(255)), { maxLength: 3 }), fc.nat(90), (changes, length) => {
      const image = Object.assign(valid.slice(), Object.fromEntries(changes)).subarray(0, length);
      expect(decodePluName(image).length).toBeLessThanOrEqual(8);
      let outcome;
      try {
        outcome = acceptBind(image, LARGEST);
      } catch (error) {
        outcome = error;
      }
      if (outcome instanceof Rejection) return outcome.sense === 0x08210000;
      expect(outcome.sizes).toEqual(decodeBindSizes(image));
      return outcome.inboundRuLimit >= 64 && (outcome.sizes?.alternate.rows ?? 0) <= 43;
    }),
    RUNS,
  );
});
