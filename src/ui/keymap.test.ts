import { expect, test } from 'vitest';
import { KEY_NAMES } from '../device/keys.ts';
import { FUNCTION_KEYS, KEY_GROUPS, meaningOf } from './keymap.ts';
import { strokesOfPaste } from './paste.ts';

function meaning(chord, code, mac) {
  const held = (name) => chord.includes(`${name}+`);
  const modifiers = { shiftKey: held('Shift'), ctrlKey: held('Ctrl'), altKey: held('Alt'), metaKey: held('Meta') };
  const found = meaningOf({ key: chord.split('+').at(-1), code, ...modifiers }, mac);
  return found?.action ?? found?.character;
}

test.for([
  ['Shift+F12', 'F12', false, 'PF24'],
  ['Enter', 'NumpadEnter', false, 'Enter'],
  ['Alt+c', 'KeyC', false, 'Clear'],
  ['Alt+a', 'KeyQ', false, 'Attn'], // French
  ['Alt+&', 'Digit1', false, 'PA1'], // French
  ['Alt+с', 'KeyC', false, 'Clear'], // Russian
  ['Ctrl+Alt+€', 'KeyE', false, '€'], // AltGr on Windows
  ['Alt+@', 'KeyL', true, '@'], // Option on a German Mac
  ['Ctrl+c', 'KeyC', true, 'Clear'],
  ['Ctrl+c', 'KeyC', false, undefined],
  ['Meta+v', 'KeyV', true, undefined],
  ['Shift+Insert', 'Insert', false, undefined],
  ['Dead', 'Equal', false, undefined],
])('%s at %s, on a Mac: %s, is %s', ([chord, code, mac, expected]) => {
  expect(meaning(chord, code, mac)).toBe(expected);
});

test('every key of the terminal is listed but the arrows, and no chord is used twice', () => {
  const bindings = [...FUNCTION_KEYS, ...Object.values(KEY_GROUPS).flat()];
  const chords = bindings.flatMap((binding) => binding.chords);
  expect(KEY_NAMES.filter((key) => !bindings.some(({ action }) => action === key))).toEqual([
    'Left',
    'Right',
    'Up',
    'Down',
  ]);
  expect(new Set(chords).size).toBe(chords.length);
});

test('a paste moves on at tabs and line ends, and composes accents', () => {
  const strokes = strokesOfPaste('a\te\u0301\r\nb\r\n');
  expect(strokes.map((stroke) => stroke.key ?? stroke.character)).toEqual(['a', 'Tab', 'é', 'NewLine', 'b']);
});
