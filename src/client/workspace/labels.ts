// The labels and groups under which a view lists the actions, and the search among them.

import { KEY_NAMES } from '../../device/keys.ts';
import { isMacro, macroAction, macroNameOf, type Action } from '../settings/actions.ts';
import { formatChord } from '../settings/chords.ts';
import { chordsFor } from '../settings/keymap.ts';
import type { ResolvedSettings } from './resolveSettings.ts';

type Labels = Readonly<Partial<Record<Action, string>>>;

export const FUNCTION_KEYS = KEY_NAMES.filter((name) => name.startsWith('PF'));

// prettier-ignore
const GROUPS: Readonly<Record<string, Labels>> = {
  'This page': {
    ShowKeys: 'Change the keys', ShowSettings: 'Settings', ShowHistory: 'History', ShowMacros: 'Macros',
    RecordMacro: 'Record a macro, or stop', ToggleKeypad: 'Keypad', ToggleCrosshair: 'Crosshair', FullScreen: 'Full screen',
    Lock: 'Lock the terminals', ToggleLastTime: 'Last response time', ShowTimes: 'Response times',
    ShowTransfer: 'Transfer a file: upload or download', ShowInspector: 'Inspector', LeaveTerminal: 'Go to the toolbar', ShowCommands: 'Commands',
  },
  'To the host': {
    Enter: 'Enter', Clear: 'Clear', PA1: 'PA1', PA2: 'PA2', PA3: 'PA3', Attn: 'Attn', SysReq: 'SysReq',
    CursorSelect: 'Cursor Select', ToggleLightPen: 'Mouse as selector pen',
  },
  Editing: {
    Reset: 'Reset', Insert: 'Insert mode', ToggleUpperCase: 'Upper case', Backspace: 'Backspace', Delete: 'Delete',
    DeleteWord: 'Delete word', DeleteWordLeft: 'Delete word left', DeleteField: 'Delete field', EraseEOF: 'Erase EOF',
    EraseInput: 'Erase Input', Dup: 'Dup', FieldMark: 'Field Mark', Undo: 'Undo', Redo: 'Redo',
  },
  'Colour and highlighting': {
    ColorBlue: 'Type in blue', ColorRed: 'Type in red', ColorPink: 'Type in pink', ColorGreen: 'Type in green',
    ColorTurquoise: 'Type in turquoise', ColorYellow: 'Type in yellow', ColorWhite: 'Type in white',
    ColorInherit: "Type in the field's colour", HighlightBlink: 'Type blinking', HighlightReverse: 'Type in reverse video',
    HighlightUnderscore: 'Type underscored', HighlightInherit: "Type with the field's highlighting",
  },
  Moving: {
    Tab: 'Next field', BackTab: 'Previous field', NewLine: 'New line', Home: 'First field', FieldEnd: 'End of field',
    WordLeft: 'Word left', WordRight: 'Word right', Left: 'Left', Right: 'Right', Up: 'Up', Down: 'Down',
    Left2: 'Two left', Right2: 'Two right',
  },
  Partitions: {
    JumpPartition: 'Next partition', ScrollUp: 'Scroll the partition up', ScrollDown: 'Scroll the partition down',
    ZoomPartition: 'Zoom the partition', ClearPartition: 'Clear the partition',
  },
  Clipboard: {
    Copy: 'Copy', CopyAppend: 'Copy and append', CopyTable: 'Copy as a table', PasteRest: 'Paste the rest',
    Cut: 'Cut', Paste: 'Paste', SelectAll: 'Select all', SelectLeft: 'Select left',
    SelectRight: 'Select right', SelectUp: 'Select up', SelectDown: 'Select down',
  },
  Terminals: {
    NextTerminal: 'Next terminal', PreviousTerminal: 'Previous terminal', NewTerminal: 'New terminal',
    CloseTerminal: 'Close terminal', ToggleTiles: 'Tabs or tiles', Reconnect: 'Reconnect', Disconnect: 'Disconnect',
    ShowProfiles: 'Profiles',
  },
  Printing: { Print: 'Print', Ident: 'Ident: choose a printer', DeviceCancel: 'Device Cancel', ShowPrinting: 'Printing: jobs and printers',
    LoadMatrix: 'Load the printer matrix from this screen' },
  'Program functions': Object.fromEntries(FUNCTION_KEYS.map((name) => [name, name])),
};

const LABELS: Labels = Object.assign({}, ...Object.values(GROUPS));

export const labelOf = (action: Action): string => (isMacro(action) ? macroNameOf(action) : (LABELS[action] ?? action));

/** Returns an action's first chord as it is printed on the keys, or an empty string if the action has none. */
export const shortcutLabel = ({ keymap, mac }: ResolvedSettings, action: Action): string =>
  formatChord(chordsFor(keymap, action)[0] ?? '', mac);

/** Sorts an exact match first, and then labels that begin with the query: "pf1" must not choose PF13. */
export function matchRank(label: string, query: string): number {
  const wanted = query.trim().toLowerCase();
  return label.toLowerCase() === wanted ? 0 : label.toLowerCase().startsWith(wanted) ? 1 : 2;
}

export type ActionGroup = readonly [title: string, actions: readonly Action[]];

/** Returns the groups that have an action with every word of `query` in its label, name, group or keys. */
export function findActions({ macros, keymap, mac }: ResolvedSettings, query = ''): ActionGroup[] {
  const words = query.toLowerCase().split(/\s+/);
  const all: ActionGroup[] = [
    ['Macros', macros.map(({ name }) => macroAction(name))],
    ...Object.entries(GROUPS).map(([title, labels]): ActionGroup => [title, Object.keys(labels) as Action[]]),
  ];
  const matches = (title: string, action: Action): boolean => {
    const chords = chordsFor(keymap, action).map((chord) => formatChord(chord, mac));
    const text = [title, action, labelOf(action), ...chords].join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  };
  return all
    .map(([title, actions]): ActionGroup => [title, actions.filter((action) => matches(title, action))])
    .filter(([, actions]) => actions.length > 0);
}
