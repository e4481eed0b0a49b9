/** The code points that mean the same in every code page. */
export const Ebcdic = {
  Null: 0x00,
  FormFeed: 0x0c,
  CarriageReturn: 0x0d,
  ShiftOut: 0x0e,
  ShiftIn: 0x0f,
  NewLine: 0x15,
  EndOfMessage: 0x19,
  Duplicate: 0x1c,
  FieldMark: 0x1e,
  Substitute: 0x3f,
  Space: 0x40,
  Ampersand: 0x50,
  Underscore: 0x6d,
  GreaterThan: 0x6e,
  QuestionMark: 0x6f,
  EightOnes: 0xff,
} as const;
