import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytes } from '../../base/base.testkit.ts';
import { BscReader, MAX_BLOCK_BYTES } from './BscReader.ts';
import { addToCrc, encodeTransmission } from './transmissions.ts';

const hex = (data) => Buffer.from(data).toString('hex');
const block = (text, more) => ({ kind: 'block', text: bytes(text), isTransparent: false, isLast: true, ...more });
const read = (framing, text) => new BscReader(framing).read(bytes(text), 0);
/** The CRC of some bytes, as it goes on the line. */
const crc = (text) => hex(new Uint8Array(Uint16Array.of(bytes(text).reduce(addToCrc, 0)).buffer));

test('the CRC is CRC-16/ARC, whose published check value is BB3D', () => {
  expect(Buffer.from('123456789').reduce(addToCrc, 0)).toBe(0xbb3d);
});

test.each([
  ['plain text', block('27f5c3'), '3232 02 27f5c3 03 0a77 ff'],
  ['an intermediate block', block('c1', { isLast: false }), `3232 02 c1 26 ${crc('c1 26')} ff`],
  ['a heading', block('c1', { heading: bytes('6cd9') }), `3232 01 6cd9 02 c1 03 ${crc('6cd9 02 c1 03')} ff`],
  ['transparent text', block('10 32', { isTransparent: true }), `3232 1002 1010 32 1003 ${crc('10 32 03')} ff`],
  ['WACK', { kind: 'WACK' }, '3232 106b ff'],
  ['TTD', { kind: 'TTD' }, '3232 022d ff'],
])('%s has the bytes of CDC §7', (_name, transmission, text) => {
  expect(hex(encodeTransmission(transmission, 'line'))).toBe(text.replaceAll(' ', ''));
  expect(read('line', text)).toEqual([transmission]);
});

test("a poll's EOT is framed by itself, and is also read if it is not", () => {
  const poll = { kind: 'address', unit: 0x40, device: 0x7f };
  expect(hex(encodeTransmission(poll, 'line'))).toBe('323237ff323240407f7f2dff');
  expect(read('line', 'aa 3232 37 4040 7f7f 2d ff')).toEqual([{ kind: 'EOT' }, poll]);
});

test('an address whose two copies differ is passed over', () => {
  expect(read('bare', '37 40c1 7f7f 2d')).toEqual([{ kind: 'EOT' }]);
});

test('SYN within text, and DLE SYN within transparent text, are neither text nor counted', () => {
  expect(read('line', '00 3232 02 27 3232 f5c3 03 0a77 ff')).toEqual([block('27f5c3')]);
  expect(read('line', '3232 1002 27 1032 f5c3 1003 0a77 ff')).toEqual([block('27f5c3', { isTransparent: true })]);
});

test('blocks that ITB divides are checked apart and joined', () => {
  expect(read('line', `3232 02 c1 1f ${crc('c1 1f')} 02 c2 03 ${crc('02 c2 03')} ff`)).toEqual([block('c1c2')]);
  expect(read('line', `3232 02 c1 1f 0000 c2 03 ${crc('c2 03')} ff`)).toEqual([
    { kind: 'bad-block', cause: 'damaged' },
  ]);
});

test('a block that ends with ENQ, or is too long, is bad', () => {
  expect(read('bare', '02 c1 2d')).toEqual([{ kind: 'bad-block', cause: 'aborted' }]);
  expect(read('bare', `02 ${'c1'.repeat(MAX_BLOCK_BYTES + 1)} 03`)).toEqual([{ kind: 'bad-block', cause: 'too long' }]);
});

test('transparent text that never ends is given up after 3 s', () => {
  const reader = new BscReader('line');
  reader.read(bytes('3232 1002 c1'), 0);
  expect(reader.read(bytes('3232 2d ff'), 2000)).toEqual([]);
  expect(reader.read(bytes('3232 2d ff'), 3001)).toEqual([{ kind: 'ENQ' }]);
});

test.each(['bare', 'line'])('with %s framing any transparent text arrives whole, however TCP cuts it', (framing) => {
  const texts = fc.uint8Array({ maxLength: 300 });
  fc.assert(
    fc.property(texts, fc.nat(), (text, place) => {
      const sent = { kind: 'block', text, isTransparent: true, isLast: true };
      const line = encodeTransmission(sent, framing);
      const reader = new BscReader(framing);
      const cut = place % line.length;
      expect([...reader.read(line.slice(0, cut), 0), ...reader.read(line.slice(cut), 0)]).toEqual([sent]);
    }),
  );
});

test('no single wrong bit makes another block, or an EOT', () => {
  const sent = block('27f5c3 1d60 c8c9');
  const line = encodeTransmission(sent, 'line');
  for (let bit = 0; bit < line.length * 8; bit++) {
    const damaged = line.with(bit >> 3, line[bit >> 3] ^ (1 << (bit % 8)));
    const blocks = new BscReader('line').read(damaged, 0).filter(({ kind }) => kind === 'block' || kind === 'EOT');
    expect(blocks).toEqual(blocks.map(() => sent));
  }
});
