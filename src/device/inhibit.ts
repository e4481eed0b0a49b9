// The reasons for which a keyboard does not take keys.

import type { EditError } from '../protocol/datastream/editing.ts';

export type ValidationError = 'mandatory-fill' | 'mandatory-entry';

export type OperatorError = EditError | ValidationError | 'unavailable' | 'not-selectable' | 'type-ahead-full';

/** Why input is inhibited. */
export type Inhibit =
  /** The security key is locked. */
  | 'locked'
  | 'check'
  /** There is no host connection, or no session owns the screen. */
  | 'no-session'
  /** A file transfer is running. */
  | 'transfer'
  /** It is the host's turn: X clock. */
  | 'waiting'
  /** The host has answered and left the keyboard locked: X SYSTEM. */
  | 'system'
  | OperatorError;
