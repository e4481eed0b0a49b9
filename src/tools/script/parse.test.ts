import { expect, test } from 'vitest';
import { findCodePage } from '../../protocol/ebcdic/lookup.ts';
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
])('%s is parsed into its actions and arguments', ([line, calls]) => {
  expect(Array.from(parseLine(line), ({ name, args }) => [name, ...args])).toEqual(calls);
});

test.for(['String("a', 'PF(3', 'PF(', '(3)', 'String("a"b)', 'Enter())'])('%s is a syntax error', (line) => {
  expect(() => [...parseLine(line)]).toThrow(/^Syntax error at column \d+$/);
});

test('the escapes of String() become keystrokes, and an unknown one is refused', () => {
  const strokes = parseString(String.raw`a\t\pf12\pa1\u00e9\\\n`, findCodePage('37'));
  expect(strokes.map((stroke) => stroke.key ?? stroke.character)).toEqual([
    'a',
    'Tab',
    'PF12',
    'PA1',
    'é',
    '\\',
    'Enter',
  ]);
  expect(() => parseString(String.raw`\pf25`, findCodePage('37'))).toThrow('incomplete or not supported');
});
