import { expect, test } from 'vitest';
import { parseOptions } from './options.ts';
import { parseLine, parseString } from './parse.ts';

test.for([
  ['Enter', [['Enter']]],
  [
    '  PF( 3 ) Ascii(1, 2,3)',
    [
      ['PF', '3'],
      ['Ascii', '1', '2', '3'],
    ],
  ],
  ['MoveCursor 1 2', [['MoveCursor', '1', '2']]],
  [String.raw`String("a, (b) \"c\" \n\\")`, [['String', String.raw`a, (b) "c" \n\\`]]],
  ['String("")', [['String', '']]],
  ['Connect(L:lu@[::1]:992)', [['Connect', 'L:lu@[::1]:992']]],
  ['# Enter', []],
])('%s', ([line, calls]) => {
  expect(parseLine(line).map(({ name, args }) => [name, ...args])).toEqual(calls);
});

test.for(['String("a', 'PF(3', 'PF(', '(3)', 'String("a"b)', 'Enter())'])('%s is a syntax error', (line) => {
  expect(() => parseLine(line)).toThrow(/^Syntax error at column \d+$/);
});

test('the escapes of String()', () => {
  const strokes = parseString(String.raw`a\t\pf12\pa1\u00e9\\\n`);
  expect(strokes.map((stroke) => stroke.key ?? stroke.character)).toEqual([
    'a',
    'Tab',
    'PF12',
    'PA1',
    'é',
    '\\',
    'Enter',
  ]);
  expect(() => parseString(String.raw`\pf25`)).toThrow('incomplete or not supported');
});

test('options', () => {
  const args = '-utf8 -oversize 160x62 -model 3279-3-E -codepage cp273 -clear blankFill host:23'.split(' ');
  expect(parseOptions(args)).toEqual({ model: '62x160', modelNumber: 3, codePage: '273', host: 'host:23' });
  expect(() => parseOptions(['-trace'])).toThrow('The option -trace is not supported');
  expect(() => parseOptions(['-model'])).toThrow('-model needs a value');
});
