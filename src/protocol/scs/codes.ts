// The controls of the SNA character string (PTS §3.5.3).

export const Scs = {
  Null: 0x00,
  /** A count follows, then that many bytes for the printer itself. The same holds for `Transparent`. */
  AsciiTransparent: 0x03, // ATRN
  VerticalChannelSelect: 0x04, // VCS
  HorizontalTab: 0x05, // HT
  RequiredNewLine: 0x06, // RNL
  GraphicEscape: 0x08, // GE
  VerticalTab: 0x0b, // VT
  FormFeed: 0x0c, // FF
  CarriageReturn: 0x0d, // CR
  ShiftOut: 0x0e, // SO
  ShiftIn: 0x0f, // SI
  EnablePresentation: 0x14, // ENP
  NewLine: 0x15, // NL
  Backspace: 0x16, // BS
  RecordSeparator: 0x1e, // IRS
  InhibitPresentation: 0x24, // INP
  LineFeed: 0x25, // LF
  SetAttribute: 0x28, // SA
  /** A class follows, then a count that includes itself, then the parameters. */
  Sequence: 0x2b,
  Bell: 0x2f, // BEL
  Position: 0x34, // PP
  Transparent: 0x35, // TRN
  RequiredFormFeed: 0x3a, // RFF
} as const;

export const isTransparentControl = (code: number): boolean =>
  code === Scs.Transparent || code === Scs.AsciiTransparent;

export const SequenceClass = {
  HorizontalFormat: 0xc1, // SHF
  VerticalFormat: 0xc2, // SVF
  /** With `SET_CODE_PAGE` as its first parameter, then the numbers of a character set and a code page: SCG. */
  Characters: 0xd1,
  /** Our addition, for a local copy: the dots of a programmed symbol, which is printed in place of the next character. */
  Symbol: 0xfe,
} as const;
export const SET_CODE_PAGE = 0x01;

/** The first operand of Position. */
export const ScsMove = { ToColumn: 0xc0, ToLine: 0xc4, Right: 0xc8, Down: 0x4c } as const;

/** The operands of Set Attribute that change what is printed. */
export const ScsAttribute = { All: 0x00, Highlight: 0x41, CharacterSet: 0x43 } as const;
export const ScsValue = { Default: 0x00, Apl: 0xf1, Underscore: 0xf4, DoubleByte: 0xf8 } as const;

/** The operands of Vertical Channel Select, for channels 1 to 12. */
export const CHANNELS: readonly number[] = [0x81, 0x82, 0x83, 0x84, 0x85, 0x86, 0x87, 0x88, 0x89, 0x7a, 0x7b, 0x7c];

/** The length of a line until a host sets another. */
export const DEFAULT_LINE_LENGTH = 132;

export const encodeSequence = (kind: number, ...parameters: number[]): number[] => [
  Scs.Sequence,
  kind,
  1 + parameters.length,
  ...parameters,
];
