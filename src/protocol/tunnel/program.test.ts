import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytes } from '../../base/base.testkit.ts';
import { ByteWriter } from '../../base/bytes.ts';
import { parseDeviceMessage, parseGatewayMessage } from './control.ts';
import { TunnelError } from './link.ts';
import { decodeProgram, encodeProgram } from './program.ts';
import { decodeResults, encodeResult } from './results.ts';
import { anyProgram } from './steps.testkit.ts';

const RUNS = { seed: 8327, numRuns: 1000 };

/** Returns whether the message was refused. Any other error fails the test. */
function refuses(parse, message) {
  try {
    parse(message);
    return false;
  } catch (error) {
    if (error instanceof TunnelError) return true;
    throw error;
  }
}

// Other implementations rely on these bytes: docs/contributors/tunnel.md.
test.for([
  ['01 0001 0021', { op: 'send', words: [0x021] }],
  ['02 000a 01', { op: 'poll', word: 0x00a, patient: true }],
  ['03 0100 0002 c1c2', { op: 'write', address: 0x100, bytes: bytes('c1c2') }],
  ['04 0006 0004', { op: 'read', address: 6, count: 4 }],
  ['05 0100 0f00', { op: 'readCounted', address: 0x100, count: 0xf00 }],
  ['06 0045 0046 01', { op: 'copy', from: 0x45, to: 0x46, flip: 1 }],
  [
    '07 01 0002 04 00 0c00 00',
    { op: 'if', tests: [{ address: 2, value: 4, equal: false }], steps: [{ op: 'halt' }], otherwise: [] },
  ],
  ['08 00 0040 0a01 00', { op: 'while', tests: [], limit: 64, steps: [{ op: 'call', routine: 1 }] }],
  ['09 07 00', { op: 'define', routine: 7, steps: [] }],
  ['0b 07', { op: 'park', routine: 7 }],
])('the step %s is decoded', ([hex, step]) => {
  expect(decodeProgram(bytes(`02 ${hex} 00`))).toEqual({ restart: true, steps: [step] });
});

test('results are encoded and decoded as the protocol specifies', () => {
  const results = [
    { kind: 'restarted' },
    { kind: 'words', words: [4] },
    { kind: 'bytes', address: 6, bytes: bytes('ff28') },
    { kind: 'done' },
    { kind: 'halted', reason: 'rounds' },
  ];
  const output = new ByteWriter();
  for (const result of results) encodeResult(output, result);
  expect(output.take()).toEqual(bytes('05 01010004 0200060002ff28 03 0403'));
  expect(decodeResults(bytes('05 01010004 0200060002ff28 03 0403'))).toEqual(results);
});

test('any program is decoded as it was encoded, and is refused if it is truncated anywhere', () => {
  fc.assert(
    fc.property(anyProgram, fc.nat(), (program, cut) => {
      const message = encodeProgram(program);
      expect(decodeProgram(message)).toEqual(program);
      expect(refuses(decodeProgram, message.subarray(0, cut % message.length))).toBe(true);
    }),
    RUNS,
  );
});

test('any bytes are a program, results, or a TunnelError', () => {
  const messages = fc.sample(fc.array(fc.oneof(fc.nat(13), fc.nat(2), fc.nat(255))), { ...RUNS, numRuns: 20_000 });
  for (const parse of [decodeProgram, decodeResults]) {
    expect(new Set(messages.map((message) => refuses(parse, Uint8Array.from(message))))).toEqual(
      new Set([true, false]),
    );
  }
});

test('any text is a message or a TunnelError', () => {
  const type = fc.constantFrom('customize', 'welcome', 'closed', 'connected', '__proto__', 'later');
  const members = fc.dictionary(
    fc.constantFrom('terminal', 'attempt', 'host', 'hosts', 'model', 'luName'),
    fc.jsonValue(),
  );
  const typed = fc.tuple(type, members).map(([name, rest]) => JSON.stringify({ ...rest, type: name }));
  const texts = fc.sample(fc.oneof(fc.string(), fc.json(), typed), RUNS);
  for (const parse of [parseDeviceMessage, parseGatewayMessage]) {
    expect(new Set(texts.map((text) => refuses(parse, text)))).toEqual(new Set([true, false]));
  }
});

test('deep nesting is refused before it can exhaust the stack', () => {
  expect(() => decodeProgram(bytes(`01 ${'0900'.repeat(100_000)}`))).toThrow('nested more than 16 deep');
});

test('the head of a write is encoded as the first of its bytes', () => {
  const write = { op: 'write', address: 0x100, head: [0xc1], bytes: bytes('c2c3') };
  expect(encodeProgram({ restart: true, steps: [write] })).toEqual(bytes('02 03 0100 0003 c1c2c3 00'));
});
