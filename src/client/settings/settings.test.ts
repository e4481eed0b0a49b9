import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KEY_NAMES } from '../../device/keys.ts';
import { parseChord, formatChord } from './chords.ts';
import { chordsFor, rebind, resolveKeymap } from './keymap.ts';
import { formatStep, parseSteps } from './macro.ts';
import { PRESET_NAMES, PRESETS } from './presets.ts';
import { formatSettings, overlaySettings, parseSettings } from './settings.ts';

/** Every later release must read this text as it stands. */
const VERSION_1 = `{"version":1,"preferences":{"theme":"green","keypad":true},
"keymap":{"preset":"pcomm","bindings":{"RightCtrl+K":"Clear","F1":null,"Alt+9":"Macro:Log on"}},
"macros":[{"name":"Log on","steps":["type \\"ada\\"","key Tab","password","key Enter","wait \\"Option\\"","move 16 15"]}],
"codePages":{"tso":"1141"}}`;

test('version 1 is read whole, and written the same', () => {
  expect(JSON.parse(formatSettings(parseSettings(VERSION_1)))).toEqual(JSON.parse(VERSION_1));
});

test('letter case, the order of modifiers and the names of code pages are as people write them', () => {
  const text = `{"version":1,"Preferences":{"THEME":"Light"},"codePages":{"a":"IBM-037"},
    "keymap":{"preset":"X3270","bindings":{"shift + control + k":"pf13","esc":"attn"}}}`;
  expect(parseSettings(text)).toEqual({
    preferences: { theme: 'light' },
    codePages: { a: '37' },
    keymap: { preset: 'x3270', bindings: { 'Ctrl+Shift+K': 'PF13', Escape: 'Attn' } },
  });
});

test.for([
  ['', 'It is empty'],
  ['{"version":1,\n"macros":[}', /It is not JSON, at line 2/],
  ['[]', 'Give an object'],
  ['{}', 'It does not have "version": 1'],
  ['{"version":2,"new":1}', 'It is version 2, from a newer release'],
  ['{"version":1,"theme":"dark"}', '"theme" is unknown. There are preferences, keymap'],
  ['{"version":1,"preferences":{"theme":"pink"}}', 'preferences: theme: "pink" is not one of dark, light'],
  ['{"version":1,"keymap":{"bindings":{"Ctrl+Foo":"Enter"}}}', 'keymap: bindings: "Ctrl+Foo": This is not a key'],
  ['{"version":1,"keymap":{"bindings":{"Shift+A":"Enter"}}}', 'This key types a character'],
  ['{"version":1,"keymap":{"bindings":{"F1":"PF25"}}}', 'There is no action "PF25"'],
  ['{"version":1,"keymap":{"bindings":{"F1":"PF2","f1":"PF3"}}}', '"F1" is there twice'],
  ['{"version":1,"macros":[{"name":"a"},{"name":"a"}]}', 'macros: "a" is there twice'],
  ['{"version":1,"macros":[{"steps":[]}]}', 'Number 1 has no name'],
  ['{"version":1,"macros":[{"name":"a","steps":["","sleep 5"]}]}', 'macros: "a": Line 2: A step is type'],
  ['{"version":1,"macros":[7],"preferences":7}', 'macros: number 1: Give an object'],
  [`{"version":1,"macros":[{"steps":[${Array(200_000).fill(0)}]}]}`, 'macros: number 1: steps: Give text'],
  ['{"version":1,"codePages":{"__proto__":"1"}}', 'codePages: "__proto__": Unknown code page "1"'],
  ['{"version":1,"codePages":{"a":"1"}}', 'codePages: "a": Unknown code page "1"'],
  [`{"version":1,"preferences":{"theme":${'['.repeat(100_000)}${']'.repeat(100_000)}}}`, 'theme: A list is not one of'],
  [' '.repeat(500_001), 'It is longer than 500000 characters'],
])('%#: a damaged file is refused with its cause', ([text, cause]) => {
  expect(() => parseSettings(text)).toThrow(cause);
});

test("an operator's settings override the gateway's", () => {
  const site = { preferences: { theme: 'light', keypad: true }, keymap: { preset: 'pcomm', bindings: {} } };
  const macros = (...names) => names.map(([name, step]) => ({ name, steps: [step] }));
  expect(
    overlaySettings({ ...site, macros: macros('a1', 'b1') }, { preferences: { theme: 'dark' }, macros: macros('b2') }),
  ).toEqual({
    preferences: { theme: 'dark', keypad: true },
    keymap: site.keymap,
    macros: macros('a1', 'b2'),
    codePages: {},
  });
});

test.for(PRESET_NAMES)('the %s preset is well formed, and a laptop reaches the keys that hosts need', (preset) => {
  const chords = Object.keys(PRESETS[preset]);
  expect(chords.map(parseChord)).toEqual(chords);
  const keymap = resolveKeymap({ preset, bindings: {} }, false);
  const onLaptop = (chord) => !/Pause|Insert|Home|End|Page|Numpad|RightCtrl|F1[3-9]|F2\d/.test(chord);
  const needed = KEY_NAMES.filter((key) => /^(?:P[FA]\d|Enter|Clear|Attn|SysReq|EraseEOF|Reset)/.test(key));
  const missing = [...needed, 'ShowCommands', 'LeaveTerminal'].filter((key) => !chordsFor(keymap, key).some(onLaptop));
  expect(needed.length).toBe(34);
  expect(missing).toEqual([]);
});

test('a keymap keeps only what differs from its preset', () => {
  const changed = rebind(rebind({ bindings: {} }, 'F1', null, false), 'Ctrl+K', 'PF1', false);
  expect(changed).toEqual({ preset: 'modern', bindings: { F1: null, 'Ctrl+K': 'PF1' } });
  expect(chordsFor(resolveKeymap(changed, false), 'PF1')).toEqual(['Ctrl+K']);
  expect(rebind(changed, 'F1', 'PF1', false).bindings).toEqual({ 'Ctrl+K': 'PF1' });
  expect(formatChord('RightCtrl+Alt+Meta+PageUp', true)).toBe('Right Ctrl+Option+Cmd+Page Up');
});

test('any text survives being a step', () => {
  const survives = (text) =>
    void expect(parseSteps([formatStep({ verb: 'type', text })])).toEqual([{ verb: 'type', text }]);
  fc.assert(fc.property(fc.string({ minLength: 1, unit: 'binary' }), survives), { seed: 1 });
});

test('a password in a macro is refused, and not repeated', () => {
  expect(() => parseSteps(['password hunter2'])).toThrow(/^Line 1: A password is asked for, and never kept[^2]*$/);
});
