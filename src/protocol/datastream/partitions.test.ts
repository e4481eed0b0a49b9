import { expect, test } from 'vitest';
import { create, displayOf, hexOf, word } from './area.testkit.ts';

const LEFT = create(1, [2, 4, 0, 0]);
const SCROLLING = create(2, [10, 4, 0, 4, 2, 4]);
const ids = ({ area }) => area.explicit.map(({ viewport }) => viewport.id);

test('each partition has its own buffer, and is shown in its viewport', () => {
  const display = displayOf();
  display.send(LEFT, SCROLLING, '4001 f5c3 c1c2c3c4c5', '4002 f1c3 110005 e9');
  expect(display.textAt(0, 0, 8)).toBe('ABCD    ');
  expect(display.textAt(1, 0, 8)).toBe('E    Z  ');
  expect(display.area.active.viewport.id, 'the first to be created is active').toBe(1);
});

test('Create Partition has a default for every parameter', () => {
  const { area, send } = displayOf();
  send('0c');
  expect(area.active).toMatchObject({ rows: 24, columns: 80, viewport: { id: 0, row: 0, rows: 24, columns: 80 } });
});

test('a partition replaces the one with its ID, and may take its place', () => {
  const display = displayOf();
  expect(display.senseOf(LEFT, '4001 f1c3 c1', create(1, [3, 3, 0, 0]))).toBeUndefined();
  expect(ids(display)).toEqual([1]);
  expect(display.textAt(0, 0, 1)).toBe(' ');
});

test.for([
  ['an ID above 7E', create(0x7f, []), '1005'],
  ['points as the unit', create(3, [], '1000'), '1003'],
  ['the text address mode', create(3, [], '0200'), '1003'],
  ['a reserved flag', create(3, [], '0080'), '1003'],
  ['a second base character set', create(3, [1, 1, 9, 9], '0001'), '1005'],
  ['an overlapping viewport', create(3, [2, 2, 1, 3]), '1005'],
  ['a viewport below the display', create(3, [2, 2, 61, 0]), '1005'],
  ['a viewport right of the display', create(3, [2, 2, 9, 159]), '1005'],
  ['an empty viewport', create(3, [2, 2, 9, 0, 0]), '1005'],
  ['a viewport larger than its space', create(3, [2, 2, 9, 0, 3]), '1005'],
  ['a window outside its space', create(3, [4, 2, 9, 0, 2, 2, 3]), '1005'],
  ['too many positions for 14 bits', create(3, [200, 100, 9, 0, 2, 2]), '1005'],
  ['more positions than there are', create(3, [600, 100, 9, 0, 2, 2], '0100'), '1005'],
  ['half a parameter', '0c03 0000 00', '1005'],
  ['too many parameters', create(3, [1, 1, 9, 0, 1, 1, 0, 0, 0, 0, 9, 16, 0]), '1005'],
  ['Activate Partition for an unknown ID', '0e09', '1005'],
  ['Activate Partition without an ID', '0e', '1005'],
  ['Destroy Partition for an ID above 7E', '0d7f', '1005'],
  ['Reset Partition for an unknown ID', '0009', '1005'],
  ['Set Window Origin outside the space', `0b01${word(1, 0)}`, '1005'],
  ['Outbound 3270DS for an unknown ID', '4009 f1c3', '1005'],
  ['Outbound 3270DS with an address outside the partition', '4001 f1c3 110008', '1005'],
  ['Outbound 3270DS with a read', '4001 f6', '1003'],
  ['Set Reply Mode for an unknown ID', '0909 00', '1005'],
  ['Read Partition for an unknown ID', '0109 f6', '1005'],
])('%s is refused, and leaves the partitions as they were', ([, field, sense]) => {
  const display = displayOf();
  display.send(LEFT);
  expect(display.senseOf(field)).toBe(sense);
  expect(ids(display)).toEqual([1]);
});

test('there are sixteen partitions at most, and nothing after a refused field is carried out', () => {
  const display = displayOf();
  const all = Array.from({ length: 17 }, (_, id) => create(id, [1, 1, id, 0]));
  expect(display.senseOf(...all, '0d00')).toBe('1005');
  expect(ids(display)).toHaveLength(16);
});

test('destroying the active partition activates the next, and destroying the last brings back the implicit one', () => {
  const { area, send } = displayOf();
  send(LEFT, SCROLLING, create(3, [1, 1, 9, 0]), '0e02', '0d02', '0d09');
  expect(area.active.viewport.id).toBe(3);
  send('0d01', '0d03');
  expect(area.active).toMatchObject({ viewport: undefined, rows: 24, columns: 80 });
});

test('Set Window Origin drags the cursor, and Insert Cursor drags the window', () => {
  const display = displayOf();
  display.send(SCROLLING, '4002 f1c3 110024 c1', `0b02${word(8, 0)}`);
  expect(display.textAt(1, 4, 1)).toBe('A');
  expect(display.area.active.cursor).toBe(32);
  display.send('4002 f1c3 11000c 13');
  expect(display.area.active.viewport.windowRow).toBe(3);
});

test('input from any partition but 0 is an Inbound 3270DS, in its own address and reply modes', () => {
  const { send } = displayOf();
  send(create(0, [1, 4, 0, 0]), create(5, [400, 100, 1, 0, 2, 100], '0100'), '4005 f1c3 119000 1d41 c1 13');
  expect(hexOf(send('0105 f6').reply)).toBe('88000b8005' + '619002' + '119001c1');
  expect(hexOf(send('0100 f6').reply)).toBe('614040');
  const tiny = create(6, [1, 2, 9, 0]);
  expect(hexOf(send(tiny, '4006 f1c3 1d40', '0906 01', '0106 f2').reply)).toContain('2901c040');
  expect(hexOf(send('0006', '0106 f2').reply), 'Reset Partition ends the reply mode').toBe('88000a80066140401d4000');
});

test('a command of its own is for partition 0', () => {
  const display = displayOf();
  display.send(LEFT);
  expect(hexOf(display.run('f6').reply), 'DFT §12.3.3').toBe('604040');
  expect(display.run('f1c3 c1').error.message).toBe('There is no partition 00');
  display.send(create(0, [1, 4, 9, 0]));
  display.run('f502 c1');
  expect(display.textAt(9, 0, 1), 'without the reset bit').toBe('A');
  display.run('7ec3');
  expect(display.area.active).toMatchObject({ viewport: undefined, rows: 62, columns: 160 });
});

test('Erase/Reset destroys all partitions', () => {
  const display = displayOf();
  display.send(LEFT, SCROLLING, '0300');
  expect(ids(display)).toEqual([]);
});

test('only a 3290 offers its features in the query replies', () => {
  const query = (model) => hexOf(displayOf(model).send('01ff02').reply);
  expect(query('3290')).toContain('0008818410ea60c8');
  expect(query('3290')).toContain('0005818a07' + '000a818c000004000000');
  expect(query('3290'), '16-bit addresses').toContain('81810300' + word(160, 62));
  expect(query('62x160')).toContain('000d8180' + '808185868788' + '95a1a6');
  expect(displayOf('62x160').senseOf(LEFT)).toBe('1003');
});
