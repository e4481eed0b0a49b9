// The codes and formats of local copy, which prints a display's screen (DFT §5.12, §9).

import { halfword, readHalfword } from './tca.ts';

/** The parameter of AECOPY. */
export const CopyOrigin = { Operator: 0x00, Host: 0x01 } as const;

/** The third parameter of WCUS(53). */
export const PrinterFault = { InterventionRequired: 0x01, EquipmentCheck: 0x02, DataCheck: 0x03 } as const;

/** Special values in place of the number of a printer or class. */
export const PrinterAssignment = {
  /** From the controller: there are printers to choose from. From the device: the controller is to choose. */
  Open: 0xfe,
  None: 0xff,
} as const;

/** The third parameter of WCUS(56). `Unasked` is ours: without it, a notice that crosses a request is ambiguous. */
export const AssignmentKind = { Answer: 0x00, Unasked: 0x01 } as const;

/** The printer that hands its jobs to the operator's browser. */
export const BROWSER_PRINTER = 1;

// WCTL carries a printer's profile, which is 26 bytes after the message header:
//
//   | 0 | the printer's identification (13) | six pairs for loadable character sets, FF where there is none |
//
// The manual does not define the identification's bits. This controller puts these flags in its first byte.
export const PrinterFeature = { Scs: 0x80, Apl: 0x40, Underline: 0x20, Query: 0x10, Symbols: 0x08 } as const;
const IDENTIFICATION_LENGTH = 13;
const NO_ALIAS = [0xff, 0x00];

export function encodePrinterProfile(features: number): Uint8Array {
  const aliases = Array.from({ length: 6 }, () => NO_ALIAS).flat();
  return Uint8Array.of(0, features, ...new Uint8Array(IDENTIFICATION_LENGTH - 1), ...aliases);
}

export const decodePrinterFeatures = (profile: Uint8Array): number => profile[1] ?? 0;

/** A function management header, then Read Partition: Query. */
export const PRINTER_QUERY = Uint8Array.of(0x06, 0x01, 0x00, 0x0b, 0x60, 0x00, 0x00, 0x05, 0x01, 0xff, 0x02);

const REPLY_HEADER = [0x06, 0x01, 0x00, 0x8b, 0x60, 0x00];
const USABLE_AREA = [0x81, 0x81];
const HARD_COPY = [0x10, 0x00];

/** Encodes the reply to PRINTER_QUERY: a header, and the Usable Area of a printer with lines of this length. */
export function encodeLineLength(columns: number): Uint8Array {
  const reply = [...USABLE_AREA, ...HARD_COPY, ...halfword(columns), ...halfword(0)];
  return Uint8Array.of(...REPLY_HEADER, ...halfword(2 + reply.length), ...reply);
}

/** Returns undefined if the reply has no Usable Area. */
export function decodeLineLength(answer: Uint8Array): number | undefined {
  for (let at = answer[0]; at + 8 <= answer.length; at += Math.max(1, readHalfword(answer, at))) {
    if (USABLE_AREA.every((byte, offset) => answer[at + 2 + offset] === byte)) return readHalfword(answer, at + 6);
  }
  return undefined;
}
