// What a 3270's keys send to an ASCII host. They are s3270's choices.

import type { KeyName } from '../keys.ts';

export const Control = {
  Interrupt: '\x03',
  EndOfFile: '\x04',
  Backspace: '\b',
  Reprint: '\x12',
  Kill: '\x15',
  LiteralNext: '\x16',
  EraseWord: '\x17',
  Escape: '\x1b',
  Quit: '\x1c',
  Delete: '\x7f',
} as const;

export const CSI = `${Control.Escape}[`;
const SS3 = `${Control.Escape}O`;

/** The numbers of PF5 to PF24. */
const FUNCTION_NUMBERS = [15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34, 35, 36, 37, 38];

export const FUNCTION_KEYS: Readonly<Partial<Record<KeyName, string>>> = Object.fromEntries([
  ...Array.from('PQRS', (letter, at) => [`PF${at + 1}`, SS3 + letter]),
  ...Array.from('PQR', (letter, at) => [`PA${at + 1}`, SS3 + letter]),
  ...FUNCTION_NUMBERS.map((number, at) => [`PF${at + 5}`, `${CSI}${number}~`]),
  ['Tab', '\t'],
]);

const OTHER_KEYS: Readonly<Partial<Record<KeyName, string>>> = {
  Enter: '\r',
  NewLine: '\n',
  Backspace: Control.Backspace,
  Delete: Control.Delete,
  DeleteField: Control.Kill,
  DeleteWordLeft: Control.EraseWord,
  Up: `${CSI}A`,
  Down: `${CSI}B`,
  Right: `${CSI}C`,
  Left: `${CSI}D`,
  Home: `${CSI}H`,
  FieldEnd: `${CSI}F`,
  Clear: `${CSI}2K`,
};

/** Returns an empty string for a key that sends nothing. */
export const sequenceOf = (key: KeyName): string => FUNCTION_KEYS[key] ?? OTHER_KEYS[key] ?? '';

/** A full-screen program asks for this form of the arrows, Home and End, and knows no other. */
export const inApplicationForm = (text: string): string =>
  text.startsWith(CSI) && /^[A-DFH]$/.test(text.slice(CSI.length)) ? SS3 + text.slice(CSI.length) : text;

/** Writes control characters as ^X, which is how they are shown in a line that is being edited. */
export const inCaretNotation = (text: string): string =>
  text.replace(/\p{Cc}/gu, (control) =>
    control <= Control.Delete ? `^${String.fromCharCode(control.charCodeAt(0) ^ 64)}` : '?',
  );

/** Pasted text with line feeds for its line ends, and no other control but Tab, so that it cannot press keys. */
export const sanitizePaste = (text: string): string => text.replace(/\r\n?/g, '\n').replace(/[^\P{Cc}\n\t]/gu, '');
