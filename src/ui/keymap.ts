// Which key of a PC's or a Mac's keyboard is which key of the terminal.

import type { KeyName } from '../device/keys.ts';

/** What the page does itself. */
// prettier-ignore
const COMMANDS = [
  'ShowKeys', 'Reconnect', 'LeaveTerminal', 'ToggleLastTime',
  'NextTerminal', 'PreviousTerminal', 'NewTerminal', 'CloseTerminal', 'ToggleTiles',
] as const;
export type Command = (typeof COMMANDS)[number];
export const isCommand = (action: string): action is Command => COMMANDS.includes(action as Command);

export interface Binding {
  readonly action: KeyName | Command;
  readonly label: string;
  /** As `chordOf` names them. "Mod" is Alt, or Control on a Mac, where Option types characters. */
  readonly chords: readonly string[];
}

const bind = (action: Binding['action'], label: string, ...chords: string[]): Binding => ({ action, label, chords });

const PAGING: Readonly<Record<number, string[]>> = { 7: ['PageUp'], 8: ['PageDown'] };

export const FUNCTION_KEYS: readonly Binding[] = Array.from({ length: 24 }, (_, at) => {
  const name = `PF${at + 1}` as KeyName;
  return bind(name, name, ...(at < 12 ? [] : [`Shift+F${at - 11}`]), `F${at + 1}`, ...(PAGING[at + 1] ?? []));
});

export const KEY_GROUPS: Readonly<Record<string, readonly Binding[]>> = {
  'To the host': [
    bind('Enter', 'Enter', 'Enter'),
    bind('Clear', 'Clear', 'Mod+C', 'Pause'),
    bind('PA1', 'PA1', 'Mod+1'),
    bind('PA2', 'PA2', 'Mod+2'),
    bind('PA3', 'PA3', 'Mod+3'),
    bind('Attn', 'Attn', 'Mod+A'),
    bind('SysReq', 'SysReq', 'Mod+S'),
    bind('CursorSelect', 'Cursor Select', 'Mod+L'),
  ],
  Editing: [
    bind('Reset', 'Reset', 'Escape'),
    bind('Insert', 'Insert mode', 'Insert', 'Mod+I'),
    bind('Backspace', 'Backspace', 'Backspace', 'Shift+Backspace'),
    bind('Delete', 'Delete', 'Delete'),
    bind('EraseEOF', 'Erase EOF', 'Shift+End', 'Mod+E'),
    bind('EraseInput', 'Erase Input', 'Mod+X'),
    bind('Dup', 'Dup', 'Mod+D'),
    bind('FieldMark', 'Field Mark', 'Mod+M'),
  ],
  Moving: [
    bind('Tab', 'Next field', 'Tab'),
    bind('BackTab', 'Previous field', 'Shift+Tab'),
    bind('NewLine', 'New line', 'Shift+Enter'),
    bind('Home', 'First field', 'Home'),
    bind('FieldEnd', 'End of field', 'End'),
    bind('Left2', 'Two left', 'Mod+ArrowLeft'),
    bind('Right2', 'Two right', 'Mod+ArrowRight'),
  ],
  Terminals: [
    bind('NextTerminal', 'Jump to the next', 'Mod+J', 'Mod+PageDown'),
    bind('PreviousTerminal', 'Jump back', 'Mod+Shift+J', 'Mod+PageUp'),
    bind('NewTerminal', 'New terminal', 'Mod+N'),
    bind('CloseTerminal', 'Close terminal', 'Mod+Shift+W'),
    bind('ToggleTiles', 'Tabs or tiles', 'Mod+V'),
  ],
  Printing: [
    bind('Print', 'Print', 'Mod+P'),
    bind('Ident', 'Ident: choose a printer', 'Mod+Shift+P'),
    bind('DeviceCancel', 'Device Cancel', 'Mod+Q'),
  ],
  'This page': [
    bind('ToggleLastTime', 'Last response time', 'Mod+Y'),
    bind('ShowKeys', 'Show the keys', 'Mod+K'),
    bind('LeaveTerminal', 'Go to the toolbar', 'Mod+T'),
    bind('Reconnect', 'Reconnect', 'Mod+R'),
  ],
};

const ARROWS = (['Left', 'Right', 'Up', 'Down'] as const).map((key) =>
  bind(key, key, `Arrow${key}`, `Shift+Arrow${key}`),
);

const ACTIONS = new Map(
  [...FUNCTION_KEYS, ...ARROWS, ...Object.values(KEY_GROUPS).flat()].flatMap(({ action, chords }) =>
    chords.map((chord) => [chord, action] as const),
  ),
);

export type KeyEvent = Pick<KeyboardEvent, 'key' | 'code' | 'shiftKey' | 'ctrlKey' | 'altKey' | 'metaKey'>;

/** A letter is named as it is printed on the key, and by its place if that is not a Latin letter. */
function chordOf({ key, code, shiftKey, ctrlKey, altKey, metaKey }: KeyEvent, mac: boolean): string | undefined {
  const [mod, other] = mac ? [ctrlKey, altKey] : [altKey, ctrlKey];
  if (other || metaKey) return undefined;
  const name = /^[a-z]$/i.test(key) ? key.toUpperCase() : key.length > 1 ? key : code.replace(/^(?:Key|Digit)/, '');
  return `${mod ? 'Mod+' : ''}${shiftKey ? 'Shift+' : ''}${name}`;
}

/** AltGr comes as Control and Alt together on Windows, and as neither on Linux. */
function isTyping({ key, ctrlKey, altKey, metaKey }: KeyEvent, mac: boolean): boolean {
  return [...key].length === 1 && !metaKey && (mac ? !ctrlKey : ctrlKey === altKey);
}

/** Undefined for a key that is left to the browser. */
export function meaningOf(
  event: KeyEvent,
  mac: boolean,
): { character: string } | { action: Binding['action'] } | undefined {
  if (isTyping(event, mac)) return { character: event.key };
  const action = ACTIONS.get(chordOf(event, mac) ?? '');
  return action && { action };
}

const PRINTED: Readonly<Record<string, string>> = { ArrowLeft: '←', ArrowRight: '→', Escape: 'Esc' };

export const printChord = (chord: string, mac: boolean): string =>
  chord.replace('Mod', mac ? 'Ctrl' : 'Alt').replace(/\w+$/, (name) => PRINTED[name] ?? name);

/** The first chord for an action, as it is printed. */
export function chordFor(action: Binding['action'], mac: boolean): string {
  const binding = Object.values(KEY_GROUPS)
    .flat()
    .find((one) => one.action === action);
  return printChord(binding?.chords[0] ?? '', mac);
}
