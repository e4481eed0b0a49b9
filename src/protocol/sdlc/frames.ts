// SDLC frames (PTS §6.2), as the IBM3705 simulator carries them over TCP.
//
//   | 7E | address | control | information | 47 0F | 7E |
//
// No bits are stuffed, and 47 0F stands for every frame check sequence. So only all of the last three bytes end a frame.

import { ByteWriter, NO_BYTES } from '../../base/bytes.ts';

const FLAG = 0x7e;
const TRAILER = [0x47, 0x0f, FLAG] as const;

export const BROADCAST_ADDRESS = 0xff;

/** The counts N(S) and N(R) run from 0 to 7, so up to seven frames may be unconfirmed. */
export const MODULUS = 8;
export const WINDOW = MODULUS - 1;

/** A segment's headers and 256 bytes of data (PTS §7.1.7.2). */
export const MAX_INFORMATION = 265;
/** A longer frame is not kept until its end. */
const MAX_FRAME_BYTES = 64 * 1024;

const POLL_OR_FINAL = 0x10;
const UNNUMBERED = { SNRM: 0x83, DISC: 0x43, UA: 0x63, DM: 0x0f, FRMR: 0x87, TEST: 0xe3, XID: 0xaf } as const;
const SUPERVISORY = { RR: 0x01, RNR: 0x05 } as const;
const SUPERVISORY_BITS = 0x0f;

export type FrameType = 'I' | keyof typeof UNNUMBERED | keyof typeof SUPERVISORY;

export interface Frame {
  readonly address: number;
  readonly control: number;
  readonly information: Uint8Array;
}

export interface ControlField {
  /** Undefined for a command that a 3274 does not have. */
  readonly type: FrameType | undefined;
  /** The poll bit of a command, or the final bit of a response. */
  readonly endsTurn: boolean;
  /** N(S), in an I-frame. */
  readonly sent: number;
  /** N(R), in an I-frame, RR or RNR. */
  readonly received: number;
}

/** The bits of FRMR's third byte (PTS figure 6-4). */
export const RejectCause = { Command: 0x01, Information: 0x02, TooLong: 0x04, Count: 0x08 } as const;

const nameOf = <Table extends object>(table: Table, code: number): keyof Table | undefined =>
  (Object.keys(table) as (keyof Table)[]).find((name) => table[name] === code);

export function decodeControl(control: number): ControlField {
  const type =
    control % 2 === 0
      ? 'I'
      : (nameOf(SUPERVISORY, control & SUPERVISORY_BITS) ?? nameOf(UNNUMBERED, control & ~POLL_OR_FINAL));
  return { type, endsTurn: (control & POLL_OR_FINAL) !== 0, sent: (control >> 1) % MODULUS, received: control >> 5 };
}

export function encodeControl(
  type: FrameType,
  { endsTurn = false, sent = 0, received = 0 }: Partial<ControlField> = {},
): number {
  const bit = endsTurn ? POLL_OR_FINAL : 0;
  if (type === 'I') return (received << 5) | bit | (sent << 1);
  return type === 'RR' || type === 'RNR' ? (received << 5) | bit | SUPERVISORY[type] : bit | UNNUMBERED[type];
}

export const isNumbered = (type: FrameType | undefined): boolean => type === 'I' || type === 'RR' || type === 'RNR';

/** Whether these bytes would end a frame that held them. */
export const holdsTrailer = (bytes: Uint8Array): boolean => trailerIn(bytes, 0) >= 0;

function trailerIn(bytes: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(FLAG, from + 2); at >= 0; at = bytes.indexOf(FLAG, at + 1))
    if (bytes[at - 2] === TRAILER[0] && bytes[at - 1] === TRAILER[1]) return at - 2;
  return -1;
}

export function encodeFrames(frames: readonly Frame[]): Uint8Array {
  const output = new ByteWriter();
  for (const { address, control, information } of frames)
    output.byte(FLAG).byte(address).byte(control).bytes(information).bytes(TRAILER);
  return output.take();
}

/** Finds the frames in a line's bytes, however TCP has cut them up. */
export class FrameReader {
  #rest = NO_BYTES;

  /** `undefined` stands for something that ended as a frame does, but was too short or too long to be one. */
  read(chunk: Uint8Array): (Frame | undefined)[] {
    const frames: (Frame | undefined)[] = [];
    let from = Math.max(0, this.#rest.length - TRAILER.length);
    let bytes = this.#rest.length === 0 ? chunk : new ByteWriter().bytes(this.#rest).bytes(chunk).take();
    for (let end = trailerIn(bytes, from); end >= 0; end = trailerIn(bytes, from)) {
      frames.push(frameIn(bytes.subarray(0, end)));
      bytes = bytes.subarray(end + TRAILER.length - 1); // one flag may end this frame and begin the next
      from = 0;
    }
    if (bytes.length > MAX_FRAME_BYTES) frames.push(undefined);
    this.#rest = bytes.length > MAX_FRAME_BYTES ? NO_BYTES : bytes.slice();
    return frames;
  }
}

/** Flags, and the 00 or AA with which a modem finds its timing, may come before a frame. */
const FILL: readonly number[] = [FLAG, 0x00, 0xaa];

function frameIn(bytes: Uint8Array): Frame | undefined {
  const afterFill = bytes.findIndex((byte) => !FILL.includes(byte));
  const start = bytes.lastIndexOf(FLAG, afterFill) + 1;
  if (afterFill < 0 || start === 0 || bytes.length - start < 2) return undefined;
  return { address: bytes[start], control: bytes[start + 1], information: bytes.slice(start + 2) };
}
