import { AID_KEYS, type AidKey } from '../datastream/codes.ts';
import { CURSOR_KEYS, EDIT_KEYS } from '../datastream/editing.ts';

const OTHER_KEYS = ['Insert', 'CursorSelect', 'Attn', 'SysReq', 'Reset', 'Print', 'Ident', 'DeviceCancel'] as const;

export type KeyName = AidKey | keyof typeof CURSOR_KEYS | keyof typeof EDIT_KEYS | (typeof OTHER_KEYS)[number];

export const KEY_NAMES = [
  ...Object.keys(AID_KEYS),
  ...Object.keys(CURSOR_KEYS),
  ...Object.keys(EDIT_KEYS),
  ...OTHER_KEYS,
] as readonly KeyName[];

/** One thing that an operator does. */
export type Keystroke =
  | { readonly kind: 'key'; readonly key: KeyName }
  | { readonly kind: 'character'; readonly character: string }
  /** A click. Row and column count from 0. */
  | { readonly kind: 'move'; readonly row: number; readonly column: number };

export const characters = (text: string): Keystroke[] =>
  Array.from(text, (character) => ({ kind: 'character', character }));

export const isIn = <Table extends object>(table: Table, key: PropertyKey): key is keyof Table =>
  Object.hasOwn(table, key);
