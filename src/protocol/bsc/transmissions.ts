// What one end of a BSC line says in one turn, and its bytes on the line (CDC §7, §8).

import { ByteWriter } from '../../base/bytes.ts';
import { Bsc, DleReply } from './codes.ts';

/** `line` has SYN, CRC and PAD, as a real line does. `bare` has none of them, as Hercules' 2703 leaves them out. */
export type Framing = 'bare' | 'line';

export interface Block {
  readonly kind: 'block';
  readonly heading?: Uint8Array;
  readonly text: Uint8Array;
  readonly isTransparent: boolean;
  /** It ends with ETX, and not with ETB. */
  readonly isLast: boolean;
}

export type Control = 'EOT' | 'ENQ' | 'NAK' | 'TTD' | keyof typeof DleReply;

export type Transmission =
  | { readonly kind: Control }
  /** A poll or a selection, with the codes as they are on the line. It is sent after an EOT. */
  | { readonly kind: 'address'; readonly unit: number; readonly device: number }
  | Block;

/** A block whose CRC is wrong, that its sender broke off with ENQ, or that is too long. */
export interface BadBlock {
  readonly kind: 'bad-block';
  readonly cause: 'damaged' | 'aborted' | 'too long';
}

/** The acknowledgement of a transfer's nth block, counted from 1. */
export const ackFor = (count: number): 'ACK0' | 'ACK1' => (count % 2 === 0 ? 'ACK0' : 'ACK1');

/** CRC-16 (CDC §6), with its bits reflected. */
const POLYNOMIAL = 0xa001;

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ POLYNOMIAL : crc >> 1;
  return crc;
});

export const addToCrc = (crc: number, byte: number): number => (crc >> 8) ^ CRC_TABLE[(crc ^ byte) % 256];

/** The CRC leaves out the start of the block, and each DLE that only marks the next byte. */
function writeBlock(output: ByteWriter, { heading, text, isTransparent, isLast }: Block, framing: Framing): void {
  const start = isTransparent ? [Bsc.DLE, Bsc.STX] : [Bsc.STX];
  const afterSoh = heading ? [...heading, ...start] : [];
  const end = isLast ? Bsc.ETX : Bsc.ETB;
  output.bytes(heading ? [Bsc.SOH, ...afterSoh] : start);
  if (!isTransparent) output.bytes(text);
  else {
    for (const byte of text) (byte === Bsc.DLE ? output.byte(Bsc.DLE) : output).byte(byte);
    output.byte(Bsc.DLE);
  }
  output.byte(end);
  if (framing === 'bare') return;
  const crc = addToCrc(text.reduce(addToCrc, afterSoh.reduce(addToCrc, 0)), end);
  output.byte(crc).byte(crc >> 8);
}

function controlBytes(kind: Control): number[] {
  if (kind === 'TTD') return [Bsc.STX, Bsc.ENQ];
  return kind === 'EOT' || kind === 'ENQ' || kind === 'NAK' ? [Bsc[kind]] : [Bsc.DLE, DleReply[kind]];
}

export function encodeTransmission(transmission: Transmission, framing: Framing): Uint8Array {
  const output = new ByteWriter();
  if (transmission.kind === 'address') output.bytes(encodeTransmission({ kind: 'EOT' }, framing));
  if (framing === 'line') output.byte(Bsc.SYN).byte(Bsc.SYN);
  if (transmission.kind === 'block') writeBlock(output, transmission, framing);
  else if (transmission.kind !== 'address') output.bytes(controlBytes(transmission.kind));
  else {
    const { unit, device } = transmission;
    output.bytes([unit, unit, device, device, Bsc.ENQ]);
  }
  if (framing === 'line') output.byte(Bsc.PAD);
  return output.take();
}
