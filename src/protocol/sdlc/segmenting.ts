// Cuts a PIU into the segments of an SDLC line, which hold up to 256 bytes of data each (PTS §7.1.7.3).

import type { Piu } from '../sna/piu.ts';
import { segmentOf } from '../sna/segments.ts';
import { holdsTrailer } from './frames.ts';

const SEGMENT_DATA = 256;

/** Data can hold the three bytes that end a frame, and so can a header with its first data. They are cut apart. */
export function lineSegments(piu: Piu): Uint8Array[] {
  const { length } = piu.ru;
  const segments: Uint8Array[] = [];
  const isSafe = (start: number, end: number): boolean =>
    !holdsTrailer(segmentOf(piu, start, end)) && (end === length || !holdsTrailer(segmentOf(piu, end, end + 1)));
  for (let start = 0; segments.length === 0 || start < length;) {
    let end = Math.min(length, start + SEGMENT_DATA);
    while (end > start + 1 && !isSafe(start, end)) end--;
    segments.push(segmentOf(piu, start, end));
    start = end;
  }
  return segments;
}
