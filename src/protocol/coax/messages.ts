// The formats in the TCA's data area: messages (DFT §3.8.2) and identification (§4.1, §5.2.1).
//
//   message  | length, counting these four bytes (2) | flags (2) | data |

import { allocate } from '../../base/bytes.ts';
import { readHalfword } from './tca.ts';

export const MESSAGE_HEADER_LENGTH = 4;
export const MessageFlag = {
  First: 0x8000,
  Last: 0x4000,
  /** With WCTL: the printer's answer to a query, and not its profile (DFT §5.12). */
  QueryReply: 0x2000,
  /** With RDCOPY: a header is present, and an answer is expected (DFT §9.6). */
  Query: 0x00c0,
} as const;
export const WHOLE_MESSAGE = MessageFlag.First | MessageFlag.Last;

/** Returns the start of a message, up to its last `tailLength` bytes. The caller puts those after it. */
export function messageHead(head: readonly number[], tailLength: number, flags: number): number[] {
  const length = MESSAGE_HEADER_LENGTH + head.length + tailLength;
  return [length >> 8, length % 256, flags >> 8, flags % 256, ...head];
}

export function encodeMessage(data: Uint8Array, flags: number): Uint8Array {
  const message = allocate(MESSAGE_HEADER_LENGTH + data.length);
  message.set(messageHead([], data.length, flags));
  message.set(data, MESSAGE_HEADER_LENGTH);
  return message;
}

/** Returns the message at the start of `area`, or undefined if its length is impossible. */
export function decodeMessage(area: Uint8Array): { flags: number; data: Uint8Array } | undefined {
  const length = readHalfword(area, 0);
  if (!(length >= MESSAGE_HEADER_LENGTH && length <= area.length)) return undefined;
  return { flags: readHalfword(area, 2), data: area.subarray(MESSAGE_HEADER_LENGTH, length) };
}

const EBCDIC_ZERO = 0xf0;
/** The byte after the machine type. Its high nibble says whether it is programmable, its low whether IBM made it. */
const Maker = { HardwareIbm: 0x11, HardwareOther: 0x19, ProgrammableIbm: 0xe1, ProgrammableOther: 0xe9 } as const;

export const PRODUCT_LENGTH = 5;

/** Encodes the mandatory identification: four digits of machine type, and the maker byte. */
export function encodeProduct(machineType: string): number[] {
  return [...Array.from(machineType, (digit) => EBCDIC_ZERO + Number(digit)), Maker.ProgrammableOther];
}

export function isValidProduct(bytes: Uint8Array): boolean {
  const isDigit = (byte: number): boolean => byte >= EBCDIC_ZERO && byte <= EBCDIC_ZERO + 9;
  return bytes.subarray(0, 4).every(isDigit) && Object.values<number>(Maker).includes(bytes[4]);
}

/** Whose identification the data area holds during WCUS(20). */
export const IdentityFormat = { Controller: 0x00, Device: 0x01 } as const;
const IDENTITY_HEADER_LENGTH = 4;

export function encodeIdentity(format: number, machineType: string): number[] {
  return [IDENTITY_HEADER_LENGTH + PRODUCT_LENGTH, format, 0, 0, ...encodeProduct(machineType)];
}
