// The numbers that the status line shows for a machine or communication check (DFT §4.5).

export const MachineCheck = {
  /** The device broke the interface's rules. */
  Interface: 240,
  /** The device answered a request with ERFR. */
  RequestError: 241,
  /** The device stayed busy for too long, or stopped answering. */
  Timeout: 243,
  /** The controller's response time monitor has failed (DFT §8.2.1). */
  ResponseTimeMonitor: 382,
} as const;

/** Each device defines its own 6NN codes. This device reports them with AEER, and goes on working. */
export const DeviceCheck = {
  /** A transmission from the controller was damaged. */
  Transmission: 601,
  /** A printer could not store what it had printed. */
  PrintStorage: 650,
} as const;

/** The bits of AEER's third parameter, each of which adds one to a counter in the controller (DFT §7.1). */
export const RasCounter = { Transmission: 0x80, DataStream: 0x40, Protocol: 0x20, Printing: 0x10 } as const;

/** Each controller defines its own 5NN codes. These are this gateway's. */
export const CommunicationCheck = {
  Refused: 501,
  Unreachable: 502,
  Untrusted: 503,
  Rejected: 504,
  Closed: 505,
  Protocol: 506,
  UnknownHost: 507,
  NotAllowed: 508,
  Gateway: 510,
} as const;

/** The checks that a terminal on a BSC or SDLC line shows while it stays connected. */
export const LineCheck = {
  /** There is no connection to the host's end of the line (DFT §5.9). */
  Down: 501,
  NotPolled: 511,
  /** The host has not sent SNRM and ACTPU, or has taken them back. */
  Inactive: 512,
  /** An event: the host did not acknowledge a record's last block. The host may have missed the record, or may get it twice. */
  InputInDoubt: 513,
  /** An event: the line was reset during an LU-LU session. */
  SessionLost: 514,
} as const;

/** The 4NN range is the controller's to assign (DFT §4.5). */
export const ControllerProgramCheck = { Command: 401, Length: 402, PrinterMatrix: 403 } as const;

/** Encodes a check code as packed decimal, right-justified in two bytes (DFT §5.2). */
export function packCheckCode(code: number): [number, number] {
  const hundreds = Math.trunc(code / 100);
  const tens = Math.trunc(code / 10) % 10;
  const units = code % 10;
  return [hundreds, tens * 16 + units];
}

export function unpackCheckCode(high: number, low: number): number {
  return (high % 16) * 100 + (low >> 4) * 10 + (low % 16);
}
