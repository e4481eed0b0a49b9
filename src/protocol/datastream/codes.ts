// The codes of the 3270 data stream (IBM GA23-0059).

export type CommandName =
  | 'Write'
  | 'EraseWrite'
  | 'EraseWriteAlternate'
  | 'EraseAllUnprotected'
  | 'ReadBuffer'
  | 'ReadModified'
  | 'ReadModifiedAll'
  | 'WriteStructuredField'
  | 'NoOperation';

/** Each command's code over SNA, and over a local channel. */
export const COMMAND_CODES: Readonly<Record<CommandName, readonly [sna: number, local: number]>> = {
  Write: [0xf1, 0x01],
  EraseWrite: [0xf5, 0x05],
  EraseWriteAlternate: [0x7e, 0x0d],
  EraseAllUnprotected: [0x6f, 0x0f],
  ReadBuffer: [0xf2, 0x02],
  ReadModified: [0xf6, 0x06],
  ReadModifiedAll: [0x6e, 0x0e],
  WriteStructuredField: [0xf3, 0x11],
  NoOperation: [0x03, 0x03],
};

export const COMMANDS: ReadonlyMap<number, CommandName> = new Map(
  Object.entries(COMMAND_CODES).flatMap(([name, codes]) => codes.map((code) => [code, name as CommandName] as const)),
);

export const READ_COMMANDS: readonly CommandName[] = ['ReadBuffer', 'ReadModified', 'ReadModifiedAll'];
export const COMMANDS_WITHOUT_DATA: readonly CommandName[] = [...READ_COMMANDS, 'EraseAllUnprotected', 'NoOperation'];

export const WRITES_WITH_WCC: readonly (CommandName | undefined)[] = ['Write', 'EraseWrite', 'EraseWriteAlternate'];

/** A Write whose control character only restores the keyboard. */
export const RESTORE_KEYBOARD = Uint8Array.of(0xf1, 0xc2);

/** Bits of the write control character. */
export const Wcc = {
  Reset: 0x40,
  /** For a printer: lines end where the data says, or after 40, 64 or 80 positions. */
  LineLength: 0x30,
  StartPrinter: 0x08,
  Alarm: 0x04,
  RestoreKeyboard: 0x02,
  ResetModified: 0x01,
} as const;

export const Order = {
  ProgramTab: 0x05, // PT
  GraphicEscape: 0x08, // GE
  SetBufferAddress: 0x11, // SBA
  EraseUnprotectedToAddress: 0x12, // EUA
  InsertCursor: 0x13, // IC
  StartField: 0x1d, // SF
  SetAttribute: 0x28, // SA
  StartFieldExtended: 0x29, // SFE
  ModifyField: 0x2c, // MF
  RepeatToAddress: 0x3c, // RA
} as const;

/** The codes below 40 that take a position on the screen: NUL, FF, CR, SO, SI, NL, EM, DUP, FM, LF and SUB. */
export const STORED_CONTROLS: ReadonlySet<number> = new Set([
  0x00, 0x0c, 0x0d, 0x0e, 0x0f, 0x15, 0x19, 0x1c, 0x1e, 0x25, 0x3f,
]);

/** Bits of a field attribute. Protected and numeric together make the cursor skip the field. */
export const FieldBit = { Protected: 0x20, Numeric: 0x10, Display: 0x0c, Modified: 0x01 } as const;

/** The values of the `Display` bits. */
export const FieldDisplay = { Normal: 0x00, Selectable: 0x04, Intensified: 0x08, Hidden: 0x0c } as const;

export const AttributeType = {
  All: 0x00,
  Highlight: 0x41,
  Foreground: 0x42,
  CharacterSet: 0x43,
  Background: 0x45,
  Field: 0xc0,
  Validation: 0xc1,
  Outlining: 0xc2,
  InputControl: 0xfe,
} as const;

/** In any extended attribute: inherit from the field, or else take the device's default. */
export const DEFAULT_VALUE = 0x00;

export const Highlight = { None: 0xf0, Blink: 0xf1, Reverse: 0xf2, Underscore: 0xf4, Intensify: 0xf8 } as const;

export const Validation = { MandatoryFill: 0x04, MandatoryEntry: 0x02, Trigger: 0x01 } as const;
export const Outlining = { Under: 0x01, Right: 0x02, Over: 0x04, Left: 0x08 } as const;

export const CharacterSet = { Apl: 0xf1, DoubleByte: 0xf8 } as const;

/** The value of Input Control that lets the operator begin a run of double-byte characters in a field. */
export const ALLOWS_SHIFTS = 0x01;

export const Color = {
  NeutralBlack: 0xf0,
  Blue: 0xf1,
  Red: 0xf2,
  Pink: 0xf3,
  Green: 0xf4,
  Turquoise: 0xf5,
  Yellow: 0xf6,
  NeutralWhite: 0xf7,
  Black: 0xf8,
  DeepBlue: 0xf9,
  Orange: 0xfa,
  Purple: 0xfb,
  PaleGreen: 0xfc,
  PaleTurquoise: 0xfd,
  Grey: 0xfe,
  White: 0xff,
} as const;

/** The attention identifiers that have a key. */
// prettier-ignore
export const AID_KEYS = {
  Enter: 0x7d, Clear: 0x6d, PA1: 0x6c, PA2: 0x6e, PA3: 0x6b, ClearPartition: 0x6a,
  PF1: 0xf1, PF2: 0xf2, PF3: 0xf3, PF4: 0xf4, PF5: 0xf5, PF6: 0xf6,
  PF7: 0xf7, PF8: 0xf8, PF9: 0xf9, PF10: 0x7a, PF11: 0x7b, PF12: 0x7c,
  PF13: 0xc1, PF14: 0xc2, PF15: 0xc3, PF16: 0xc4, PF17: 0xc5, PF18: 0xc6,
  PF19: 0xc7, PF20: 0xc8, PF21: 0xc9, PF22: 0x4a, PF23: 0x4b, PF24: 0x4c,
} as const;

export type AidKey = keyof typeof AID_KEYS;

export const Aid = {
  ...AID_KEYS,
  None: 0x60,
  ReadPartition: 0x61,
  SelectorPen: 0x7e,
  StructuredField: 0x88,
  MagneticStripe: 0xe6,
  TestRequest: 0xf0,
  Trigger: 0x7f,
} as const;

export const ReplyMode = { Field: 0x00, ExtendedField: 0x01, Character: 0x02 } as const;

// The key names are separate from editing.ts, so that the page can list them without loading that code.
// prettier-ignore
export const CURSOR_KEY_NAMES = [
  'Left', 'Right', 'Left2', 'Right2', 'Up', 'Down', 'Tab', 'BackTab', 'Home', 'NewLine', 'FieldEnd', 'WordLeft', 'WordRight',
] as const;
// prettier-ignore
export const EDIT_KEY_NAMES = [
  'Delete', 'Backspace', 'DeleteWord', 'DeleteWordLeft', 'DeleteField', 'EraseEOF', 'EraseInput', 'Dup', 'FieldMark',
] as const;

export type CursorKey = (typeof CURSOR_KEY_NAMES)[number];
export type EditKey = (typeof EDIT_KEY_NAMES)[number];
