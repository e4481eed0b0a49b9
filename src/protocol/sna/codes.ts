// SNA's sense data, LU status and signal codes.

/** Sense data of a negative response (PTS §7.3.1). */
export const Sense = {
  NoPrinter: 0x08010000,
  SessionLimitExceeded: 0x08050000,
  PrinterBusy: 0x08070000,
  PermissionRejected: 0x080a0000,
  ProcedureNotSupported: 0x080c0000,
  InsufficientResource: 0x08120000,
  BracketBidReject: 0x08130000,
  BidRejectedRtrFollows: 0x08140000,
  FunctionActive: 0x08150000,
  ReceiverInTransmitMode: 0x081b0000,
  InvalidSessionParameters: 0x08210000,
  ChangeDirectionRequired: 0x08290000,
  Busy: 0x082d0000,
  PrinterNeedsAttention: 0x082e0000,
  PrinterFailed: 0x082f0000,
  ComponentDisconnected: 0x08310000,
  PermissionRejectedNotifyFollows: 0x08450000,
  SymbolSetNotAvailable: 0x08630000,
  RuLength: 0x10020000,
  FunctionNotSupported: 0x10030000,
  ParameterError: 0x10050000,
  CategoryNotSupported: 0x10070000,
  SequenceNumber: 0x20010000,
  Chaining: 0x20020000,
  Bracket: 0x20030000,
  Direction: 0x20040000,
  DataTrafficReset: 0x20050000,
  DataTrafficNotReset: 0x20070000,
  ExceptionResponseNotAllowed: 0x40060000,
  DefiniteResponseNotAllowed: 0x40070000,
  NoResponseNotAllowed: 0x400a0000,
  FormatIndicatorNotAllowed: 0x400f0000,
  UnknownDestination: 0x80040000,
  NoSession: 0x80050000,
  PuNotActive: 0x80080000,
  LuNotActive: 0x80090000,
  AddressCombination: 0x800f0000,
} as const;

/** Why a host's copy of the screen was not printed (PTS §4.5.2). The write that asked for it has been carried out. */
export const COPY_SENSES: readonly number[] = [
  Sense.NoPrinter,
  Sense.PrinterBusy,
  Sense.PrinterNeedsAttention,
  Sense.PrinterFailed,
];

/** LUSTAT values (PTS §7.3.2). */
export const LuStatus = {
  PrinterAvailable: 0x0001b000,
  DisplayAvailable: 0x0001d000,
  NoInputMechanism: 0x00020000,
  PresentationSpaceLost: 0x082b0000,
  DisplayDisconnected: 0x08310000,
} as const;

export const SignalCode = {
  /** From the host, a request for the right to send. From the device, the Attn key (PTS §7.2.2.4). */
  Attention: 0x00010000,
  /** An addition. The keyboard is unlocked but the device may not send, so it asks for Change Direction. */
  RequestToSend: 0x00010001,
} as const;

export const UnbindType = { Normal: 0x01 } as const;

/** Thrown to refuse a request. The LU turns it into a negative response. */
export class Rejection extends Error {
  readonly sense: number;

  constructor(sense: number, reason: string) {
    super(reason);
    this.sense = sense;
  }
}
