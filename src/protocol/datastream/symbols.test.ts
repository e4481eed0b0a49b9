import { expect, test } from 'vitest';
import { displayOf, hexOf } from './area.testkit.ts';
import { Line, visibleGraphics } from './graphics.ts';

/** Pads with the 1 bits that end compressed data. */
function bitsInHex(text, isCompressed = true) {
  const bits = text.replaceAll(' ', '') + (isCompressed ? '1111' : '');
  const whole = bits.padEnd(Math.ceil(bits.length / 8) * 8, isCompressed ? '1' : '0');
  return hexOf(whole.match(/.{8}/g).map((byte) => parseInt(byte, 2)));
}

/** Lists a symbol's dots as x,y and the planes. */
const dotsOf = ({ area }, code = 0x41, id = 0x42) =>
  [...(area.implicit.symbols.symbol(id, code) ?? [])].flatMap((planes, at) =>
    planes ? [`${at % 9},${Math.trunc(at / 9)}:${planes}`] : [],
  );

// The worked example of GA23-0059-4, pages 5-28 to 5-33: a diagonal that ends on a horizontal line.
const EXAMPLE = '1010 0000 0000 8040 2010 0804 02ff 0000 0000';
const EXAMPLE_DOTS = [
  ...[0, 1, 2, 3, 4, 5, 6, 7].map((x) => `${x},${x + 3}:7`),
  ...[0, 1, 2, 3, 4, 5, 6, 7, 8].map((x) => `${x},11:7`),
];
const COMPRESSED = {
  zeros: '0110 0010 1000 1000 1110 0001 0100 0110 0100 1000 1010 1100 0010 1001 0100 1011 1111 1111 00',
  'the slice before':
    '1011 0001 0001 1000 0000 0111 0000 1010 0011 0010 0100 0101 1000 0110 0001 0100 1010 0101 1111 1111 1110 0001 0000 000',
  'the slice before that':
    '1101 1000 1010 0010 1100 0001 0000 0011 1000 0101 0001 1001 0010 0010 1100 0011 0001 0000 1010 0101 0010 1111 1111 1110 1000 0100 0010 0000',
};

test("the reference's example loads", () => {
  const display = displayOf();
  display.send(`06 01424102 ${EXAMPLE}`);
  expect(dotsOf(display)).toEqual(EXAMPLE_DOTS);
});

test.for(Object.keys(COMPRESSED))("the reference's example loads when compressed against %s, after a blank", (rule) => {
  const display = displayOf();
  expect(display.senseOf(`06 02424102 ${bitsInHex(`1110 ${COMPRESSED[rule]}`)}`)).toBeUndefined();
  expect(dotsOf(display)).toEqual([]);
  expect(dotsOf(display, 0x42)).toEqual(EXAMPLE_DOTS);
});

test.for([
  ['rows', '83', bitsInHex('100 011', false), ['0,0:7', '1,1:7', '2,1:7']],
  ['columns', '85', bitsInHex('10 00 11', false), ['0,0:7', '2,0:7', '2,1:7']],
  ['compressed rows', '84', bitsInHex('10 1 1 1000 0'), ['0,0:7', '0,1:7']],
  ['compressed columns', '86', bitsInHex('0 1 0 0 1 0100'), ['2,1:7']],
])('a shape of 3 by 2 dots loads by %s', ([, flags, data, dots]) => {
  const display = displayOf();
  expect(display.senseOf(`06 ${flags}424102 04 000302 ${data}`)).toBeUndefined();
  expect(dotsOf(display)).toEqual(dots);
});

test('the planes of a triple-plane store load one by one, and Clear empties only the planes that it names', () => {
  const display = displayOf();
  const plane = (color, dots) => `06 c3424104 06 00020100 ${color} ${dots}`;
  display.send(plane('01', 'c0'), plane('02', '40'), plane('f4', '80'));
  expect(dotsOf(display)).toEqual(['0,0:5', '1,0:3']);
  display.send('06 41424104');
  expect(dotsOf(display)).toEqual([]);
});

test('an envelope table is passed over', () => {
  const display = displayOf();
  display.send(`06 81424102 02 01 0401 0000 02ff ${EXAMPLE}`);
  expect(dotsOf(display)).toEqual(EXAMPLE_DOTS);
});

test.for([
  ['a vector type', '08424102', '1003'],
  ['a reserved ID', '01f14102', '1003'],
  ['a reserved flag', '81424102 02 02', '1003'],
  ['two-byte codes', '81424102 05 00000041', '1003'],
  ['one plane of a single-plane store', '81424102 06 0000000001', '1003'],
  ['a reserved colour', '81424104 06 0000000003', '1003'],
  ['an unknown store', '01424108', '1005'],
  ['code 40', '01424002', '1005'],
  ['a shape wider than a cell', '83424102 04 000a10', '1005'],
  ['type 1 in another size', '81424102 04 00090c', '1005'],
  ['no store number', '014241', '1005'],
  ['a part of a shape', '01424102 00', '1005'],
  ['shapes past code FE', `0142fe02 ${EXAMPLE} ${EXAMPLE}`, '1005'],
  ['shapes past the last code given', `81424102 08 00000000000041 ${EXAMPLE} ${EXAMPLE}`, '1005'],
  ['an unknown compression header', '02424102 f0', '1005'],
  ['too few bits at the end of compressed data', `02424102 ${bitsInHex(`${COMPRESSED.zeros} 1110 11`, false)}`, '1005'],
])('Load Programmed Symbols with %s is refused', ([, field, sense]) => {
  expect(displayOf().senseOf(`06 ${field}`)).toBe(sense);
});

test('a symbol is a placeholder as text, and is never shown in a non-display field', () => {
  const display = displayOf();
  display.send(`06 01424102 ${EXAMPLE}`, '4000 f5c3 c1 284342 41 c1 280000 2902 c060 4342 41 2902 c04c 4342 41 1d60');
  expect(display.textAt(0, 0, 7)).toBe('A▒  ▒  ');
  expect([...visibleGraphics(display.whole()).symbols.keys()]).toEqual([1, 4]);
});

test('a set belongs to one store, is in the query reply, and cannot be named once it is freed', () => {
  const display = displayOf();
  display.send('06 01424102', '06 01424104');
  expect(hexOf(display.send('01ff0300 85').reply)).toMatch(/8185b24009107e00000007.*0280ff00000000.*04c04200000000/);
  expect(display.senseOf('06 01ff4104', '4000 f1c3 284342')).toBe('0863');
});

test('an outline runs from its field attribute to the next, and is read back with the validation', () => {
  const display = displayOf();
  display.send('4000 f5c3 2903 c040 c20f c104 c1 1d60', '0900 01');
  expect([...visibleGraphics(display.whole()).lines]).toEqual([
    [0, Line.Vertical | Line.OverRight | Line.UnderRight],
    [1, Line.OverLeft | Line.OverRight | Line.UnderLeft | Line.UnderRight],
    [2, Line.Vertical | Line.OverLeft | Line.UnderLeft],
  ]);
  expect(hexOf(display.run('f2').reply)).toContain('2903c040c104c20fc1');
});

test.for(['c108', 'c210'])('the attribute %s is refused by a 3290, and passed over by a model 2', (pair) => {
  expect(displayOf().senseOf(`4000 f1c3 2901 ${pair}`)).toBe('1003');
  expect(displayOf('2').senseOf(`4000 f1c3 2901 ${pair}`)).toBeUndefined();
});
