// Splits a PIU into the segments that pass through the TCA, and reassembles it (PTS §7.1.7.1).

import { allocate, ByteWriter } from '../../base/bytes.ts';
import { MAX_RECORD_BYTES, RH_LENGTH, TH_LENGTH, type Piu } from './piu.ts';

export const Th = { FormatMask: 0xf0, Format2: 0x20, FirstSegment: 0x08, LastSegment: 0x04, Expedited: 0x01 } as const;

export class SegmentError extends Error {}

/** A segment in two parts, so that its data is copied only to where it is needed. */
export interface SegmentParts {
  readonly headers: readonly number[];
  readonly data: Uint8Array;
}

function partsOf(piu: Piu, start: number, end: number): SegmentParts {
  const first = start === 0;
  const mapping = (first ? Th.FirstSegment : 0) | (end === piu.ru.length ? Th.LastSegment : 0);
  const format = Th.Format2 | mapping | (piu.expedited ? Th.Expedited : 0);
  const headers = [format, 0, piu.destination, piu.origin, piu.sequence >> 8, piu.sequence % 256];
  if (first) headers.push(piu.rh >> 16, (piu.rh >> 8) % 256, piu.rh % 256);
  return { headers, data: piu.ru.subarray(start, end) };
}

export function joinSegment({ headers, data }: SegmentParts): Uint8Array {
  const segment = allocate(headers.length + data.length);
  segment.set(headers);
  segment.set(data, headers.length);
  return segment;
}

/** Returns the segment that holds the RU's bytes from `start` to `end`. */
export const segmentOf = (piu: Piu, start: number, end: number): Uint8Array => joinSegment(partsOf(piu, start, end));

/** Cuts a PIU into segments of at most `limit` bytes, headers included. */
export function toSegments(piu: Piu, limit = Infinity): SegmentParts[] {
  const segments: SegmentParts[] = [];
  let start = 0;
  do {
    const end = Math.min(piu.ru.length, start + limit - TH_LENGTH - (start === 0 ? RH_LENGTH : 0));
    segments.push(partsOf(piu, start, end));
    start = end;
  } while (start < piu.ru.length);
  return segments;
}

export const destinationOf = (segment: Uint8Array): number => segment[2];
export const originOf = (segment: Uint8Array): number => segment[3];

/** Returns the RH, which only the first segment of a PIU has. */
export const rhOf = (segment: ArrayLike<number>): number | undefined =>
  segment[0] & Th.FirstSegment ? (segment[6] << 16) | (segment[7] << 8) | segment[8] : undefined;

/** Reassembles the segments of one LU. */
export class SegmentAssembler {
  #headers: Omit<Piu, 'ru'> | undefined;
  readonly #ru = new ByteWriter();
  readonly #zeroCopy: boolean;

  /** `zeroCopy` promises that segments are never overwritten, so that an RU in one segment need not be copied. */
  constructor(zeroCopy = false) {
    this.#zeroCopy = zeroCopy;
  }

  /** Returns the PIU that this segment completes, if any. Throws SegmentError, after which it starts afresh. */
  add(segment: Uint8Array): Piu | undefined {
    const first = (segment[0] & Th.FirstSegment) !== 0;
    const headerLength = first ? TH_LENGTH + RH_LENGTH : TH_LENGTH;
    if (segment.length < headerLength) this.#refuse('a segment is shorter than its headers');
    if ((segment[0] & Th.FormatMask) !== Th.Format2) this.#refuse('a segment is not of format 2');
    if (first !== (this.#headers === undefined)) this.#refuse('a segment is out of order');
    if (this.#ru.length + segment.length > MAX_RECORD_BYTES) this.#refuse('a segmented RU is too long');

    this.#headers ??= {
      expedited: (segment[0] & Th.Expedited) !== 0,
      destination: destinationOf(segment),
      origin: originOf(segment),
      sequence: (segment[4] << 8) | segment[5],
      rh: rhOf(segment) ?? 0,
    };
    const data = segment.subarray(headerLength);
    const last = (segment[0] & Th.LastSegment) !== 0;
    const isShared = first && last && this.#zeroCopy;
    if (!isShared) this.#ru.bytes(data);
    if (!last) return undefined;
    const { expedited, destination, origin, sequence, rh } = this.#headers;
    this.#headers = undefined;
    return { expedited, destination, origin, sequence, rh, ru: isShared ? data : this.#ru.take() };
  }

  #refuse(reason: string): never {
    this.#headers = undefined;
    this.#ru.take();
    throw new SegmentError(reason);
  }
}
