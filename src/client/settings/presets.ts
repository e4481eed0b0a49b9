// The keymaps to start from. A later entry takes a chord from an earlier one.

import type { Action } from './actions.ts';

type Layer = Readonly<Record<string, Action>>;

/** Twelve program function keys from `first`. */
const functionKeys = (first: number, chord: (place: number) => string): Layer =>
  Object.fromEntries(Array.from({ length: 12 }, (_, at) => [chord(at + 1), `PF${first + at}` as Action]));

const withModifier = (modifier: string, layer: Layer): Layer =>
  Object.fromEntries(Object.entries(layer).map(([key, action]) => [`${modifier}+${key}`, action]));

const numberRow = (place: number): string => ['0', 'Minus', 'Equal'][place - 10] ?? String(place);

// prettier-ignore
const EVERYWHERE: Layer = {
  ...functionKeys(1, (place) => `F${place}`),
  ...functionKeys(13, (place) => `Shift+F${place}`),
  ...functionKeys(13, (place) => `F${place + 12}`),
  Enter: 'Enter', NumpadEnter: 'Enter', 'Shift+Enter': 'NewLine', Escape: 'Reset', Pause: 'Clear',
  PageUp: 'PF7', PageDown: 'PF8', Tab: 'Tab', 'Shift+Tab': 'BackTab', Home: 'Home', End: 'FieldEnd',
  Insert: 'Insert', Delete: 'Delete', Backspace: 'Backspace', 'Shift+Backspace': 'Backspace', 'Shift+End': 'EraseEOF',
  ArrowLeft: 'Left', ArrowRight: 'Right', ArrowUp: 'Up', ArrowDown: 'Down',
  ...withModifier('Shift', { ArrowLeft: 'SelectLeft', ArrowRight: 'SelectRight', ArrowUp: 'SelectUp', ArrowDown: 'SelectDown' }),
};

/** With Alt; on a Mac with Ctrl, since Option types characters there. */
// prettier-ignore
const LETTERS: Layer = {
  C: 'Clear', A: 'Attn', S: 'SysReq', L: 'CursorSelect', I: 'Insert', E: 'EraseEOF', X: 'EraseInput', U: 'DeleteField',
  D: 'Dup', M: 'FieldMark', P: 'Print', 'Shift+P': 'Ident', Q: 'DeviceCancel',
  J: 'NextTerminal', 'Shift+J': 'PreviousTerminal', N: 'NewTerminal', 'Shift+W': 'CloseTerminal', V: 'ToggleTiles',
  R: 'Reconnect', Y: 'ToggleLastTime', T: 'LeaveTerminal', K: 'ShowCommands', 'Shift+K': 'ShowKeys', H: 'ShowHistory',
  O: 'ShowSettings', B: 'ToggleKeypad', 'Shift+M': 'ShowMacros', 'Shift+R': 'RecordMacro', 'Shift+L': 'Lock',
  'Shift+F': 'FullScreen', G: 'ShowTransfer', 'Shift+V': 'PasteRest',
  W: 'JumpPartition', Z: 'ZoomPartition', 'Shift+X': 'ClearPartition',
  'Shift+ArrowUp': 'ScrollUp', 'Shift+ArrowDown': 'ScrollDown',
};

/** With Ctrl; on a Mac with Cmd. */
const CLIPBOARD: Layer = {
  C: 'Copy',
  X: 'Cut',
  V: 'Paste',
  'Shift+V': 'Paste',
  A: 'SelectAll',
  Z: 'Undo',
  'Shift+Z': 'Redo',
};

/** With Ctrl; on a Mac with Option. */
const WORDS: Layer = {
  ArrowLeft: 'WordLeft',
  ArrowRight: 'WordRight',
  Delete: 'DeleteWord',
  Backspace: 'DeleteWordLeft',
};

const ATTENTION: Layer = { 1: 'PA1', 2: 'PA2', 3: 'PA3' };

// prettier-ignore
const MODERN: Layer = {
  ...EVERYWHERE,
  ...withModifier('Alt', { ...LETTERS, ...ATTENTION, ArrowLeft: 'Left2', ArrowRight: 'Right2' }),
  ...withModifier('Ctrl', { ...CLIPBOARD, ...WORDS }),
  'Alt+PageDown': 'NextTerminal', 'Alt+PageUp': 'PreviousTerminal',
  'Ctrl+Y': 'Redo', 'Ctrl+Insert': 'Copy', 'Shift+Insert': 'Paste', 'Shift+Delete': 'Cut',
};

// prettier-ignore
export const PRESETS = {
  modern: MODERN,
  pcomm: {
    ...MODERN,
    Enter: 'NewLine', RightCtrl: 'Enter', 'Shift+Enter': 'Enter', LeftCtrl: 'Reset', Escape: 'Attn', 'Shift+Escape': 'SysReq', End: 'EraseEOF', 'Shift+End': 'FieldEnd',
    'Alt+Insert': 'PA1', 'Alt+Home': 'PA2', 'Shift+PageUp': 'PA3', 'Alt+End': 'EraseInput', 'Shift+Home': 'FieldMark',
    'Shift+Insert': 'Dup', 'Shift+PageDown': 'Paste', 'Alt+Backspace': 'Undo', 'Ctrl+Home': 'ToggleCrosshair',
    'Alt+ArrowLeft': 'WordLeft', 'Alt+ArrowRight': 'WordRight', 'Alt+PageUp': 'NextTerminal', 'Alt+PageDown': 'PreviousTerminal',
  },
  x3270: {
    ...MODERN,
    ...functionKeys(13, (place) => `Alt+F${place}`),
    'Alt+R': 'Reset', 'Alt+D': 'Delete', 'Alt+H': 'Home', 'Alt+ArrowLeft': 'WordLeft', 'Alt+ArrowRight': 'WordRight',
    'Ctrl+U': 'DeleteField', 'Ctrl+W': 'DeleteWordLeft', PageUp: 'ShowHistory', 'Alt+Shift+D': 'Dup', 'Alt+Shift+C': 'Reconnect',
  },
  mac: {
    ...EVERYWHERE,
    ...functionKeys(1, (place) => `Ctrl+${numberRow(place)}`),
    ...functionKeys(13, (place) => `Ctrl+Shift+${numberRow(place)}`),
    ...withModifier('Ctrl', { ...LETTERS, Comma: 'PA1', Period: 'PA2', Slash: 'PA3' }),
    ...withModifier('Meta', { ...CLIPBOARD, ArrowLeft: 'Home', ArrowRight: 'FieldEnd', ArrowUp: 'PF7', ArrowDown: 'PF8' }),
    ...withModifier('Alt', WORDS),
  },
} as const satisfies Record<string, Layer>;

export type PresetName = keyof typeof PRESETS;
export const PRESET_NAMES = Object.keys(PRESETS) as PresetName[];
