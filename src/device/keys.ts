// The names of the keys, and the keystrokes that a keyboard accepts.

import { ATTRIBUTE_KEY_NAMES, type AttributeKey } from '../protocol/datastream/attributeSelection.ts';
import {
  AID_KEYS,
  CURSOR_KEY_NAMES,
  EDIT_KEY_NAMES,
  type AidKey,
  type CursorKey,
  type EditKey,
} from '../protocol/datastream/codes.ts';
import type { EditPreferences } from '../protocol/datastream/editing.ts';
import type { Rectangle } from '../protocol/datastream/paste.ts';

export type { EditPreferences };

export const DEFAULT_PREFERENCES: EditPreferences = { blankFill: false, nullsToBlanks: false, upperCase: false };

// prettier-ignore
const OTHER_KEYS = [
  'Insert', 'Undo', 'Redo', 'CursorSelect', 'Attn', 'SysReq', 'Reset', 'Print', 'Ident', 'DeviceCancel',
  'LoadMatrix', 'JumpPartition', 'ScrollUp', 'ScrollDown', 'ZoomPartition',
] as const;

export type KeyName = AidKey | CursorKey | EditKey | AttributeKey | (typeof OTHER_KEYS)[number];

export const KEY_NAMES = [
  ...Object.keys(AID_KEYS),
  ...CURSOR_KEY_NAMES,
  ...EDIT_KEY_NAMES,
  ...ATTRIBUTE_KEY_NAMES,
  ...OTHER_KEYS,
] as readonly KeyName[];

/** The keys that do not wait for the keyboard to be free. */
export const URGENT_KEYS: readonly KeyName[] = ['Reset', 'Attn', 'SysReq'];

/** What the host sends. In `line` mode the terminal edits and echoes input, and in `character` mode the host does. */
export type TextMode = '3270' | 'line' | 'character';

/** Whether a keystroke has acted, waits as type-ahead, or was refused. */
export type KeyResult = 'done' | 'queued' | 'refused';

/** One thing that an operator does. */
export type Keystroke =
  | { readonly kind: 'key'; readonly key: KeyName }
  | { readonly kind: 'character'; readonly character: string }
  /** A click. Row and column count from 0. */
  | { readonly kind: 'move'; readonly row: number; readonly column: number }
  /** A click that also selects, if the selector pen can detect the field. */
  | { readonly kind: 'pen'; readonly row: number; readonly column: number }
  /** With `area`, the text replaces what is selected. */
  | { readonly kind: 'paste'; readonly text: string; readonly area?: Rectangle }
  /** A card passed through the magnetic stripe reader. It is sent at once. */
  | { readonly kind: 'stripe'; readonly data: string }
  /** For Cut: blanks the input positions of a rectangle. */
  | ({ readonly kind: 'erase' } & Rectangle);

export const keystrokesFor = (text: string): Keystroke[] =>
  Array.from(text, (character) => ({ kind: 'character', character }));

export const isKeyOf = <Table extends object>(table: Table, key: PropertyKey): key is keyof Table =>
  Object.hasOwn(table, key);
