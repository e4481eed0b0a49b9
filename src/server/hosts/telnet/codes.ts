// The codes of Telnet (RFC 854), and of TN3270E (RFC 2355) with its contention resolution extension.

export const Telnet = {
  EndOfRecord: 239,
  SubnegotiationEnd: 240,
  NoOperation: 241,
  DataMark: 242,
  Break: 243,
  InterruptProcess: 244,
  AbortOutput: 245,
  Subnegotiation: 250,
  Will: 251,
  Wont: 252,
  Do: 253,
  Dont: 254,
  Iac: 255,
} as const;

export const Option = {
  Binary: 0,
  Echo: 1,
  SuppressGoAhead: 3,
  TimingMark: 6,
  TerminalType: 24,
  EndOfRecord: 25,
  WindowSize: 31,
  NewEnviron: 39,
  Tn3270e: 40,
  StartTls: 46,
} as const;

/** The only code in a STARTTLS subnegotiation. */
export const TLS_FOLLOWS = 1;

/** The verbs of the terminal type option (RFC 1091). */
export const TerminalType = { Is: 0, Send: 1 } as const;

/** The codes in a TN3270E subnegotiation. */
export const Tn3270eCode = {
  Associate: 0,
  Connect: 1,
  DeviceType: 2,
  Functions: 3,
  Is: 4,
  Reason: 5,
  Reject: 6,
  Request: 7,
  Send: 8,
} as const;

export const Tn3270eFunction = {
  BindImage: 0,
  DataStreamControl: 1,
  Responses: 2,
  ScsControl: 3,
  SystemRequest: 4,
  ContentionResolution: 5,
} as const;

/** Why a host rejects a device, by code (RFC 2355 §7.1.5). */
export const REJECT_REASONS = [
  'it is a display’s associated printer, which cannot be asked for by name',
  'it is in use',
  'it cannot be associated',
  'the host does not know that name',
  'the host does not take this terminal type',
  'it is not a terminal of this type',
  'the host gave no reason',
  'the host does not let a terminal choose its name',
] as const;
export const RejectReason = { InUse: 1, InvalidDeviceType: 4, Unknown: 6, UnsupportedRequest: 7 } as const;

export const PRINTER_TYPE = 'IBM-3287-1';

//   record   | data type | request flag | response flag | sequence (2) | data |
export const HEADER_LENGTH = 5;

export const DataType = {
  Data3270: 0,
  Scs: 1,
  Response: 2,
  BindImage: 3,
  Unbind: 4,
  Nvt: 5,
  Request: 6,
  SscpLu: 7,
  PrintEnd: 8,
  Bid: 9,
} as const;
export const RequestFlag = { ConditionCleared: 0x00, SendData: 0x01, KeyboardRestore: 0x02 } as const;
export const ResponseFlag = { Never: 0, OnError: 1, Always: 2 } as const;

/** In a response, the response flag says which kind it is. */
export const ResponseKind = { Positive: 0, Negative: 1 } as const;

/** Sequence numbers wrap here. */
export const SEQUENCE_LIMIT = 32768;
