// The requests that move SNA segments through the data area (DFT §12.1.7, §12.1.8).

import { decodeMessage, MESSAGE_HEADER_LENGTH, messageHead, MessageFlag } from '../../protocol/coax/messages.ts';
import { Completion, readHalfword, RequestFault } from '../../protocol/coax/tca.ts';
import { RH_LENGTH, TH_LENGTH } from '../../protocol/sna/piu.ts';
import { SegmentError, toSegments } from '../../protocol/sna/segments.ts';
import { RequestError } from '../requests.ts';
import type { SecondaryLu } from './SecondaryLu.ts';

/** Returns the segment that WDAT brings. */
export function outboundSegment(area: Uint8Array): Uint8Array {
  const message = decodeMessage(area);
  if (!message) throw new RequestError(RequestFault.DataPointer);
  if (message.data.length < TH_LENGTH) throw new RequestError(RequestFault.Segment);
  return message.data;
}

/** Handles WDAT. */
export function deliver(lu: SecondaryLu, segment: Uint8Array): number {
  // After FCIR the controller must read the response before it writes again (DFT §6.3).
  if (lu.response) throw new RequestError(RequestFault.Synchronization);
  try {
    lu.receive(segment);
  } catch (error) {
    throw error instanceof SegmentError ? new RequestError(RequestFault.Segment) : error;
  }
  return lu.response ? Completion.InputRequired : Completion.Complete;
}

const roundedUp = (length: number): number => length + (length % 2);

/** Room for the headers and the longest response or command, which cannot be cut into a chain. */
const MIN_SEGMENT_LENGTH = MESSAGE_HEADER_LENGTH + TH_LENGTH + RH_LENGTH + 5;

/** Handles RDAT and PDAT. It writes one RU, within the count and length of segments that the parameters allow. */
export function collect(lu: SecondaryLu, area: Uint8Array, parameters: Uint8Array): number {
  const count = readHalfword(parameters, 0);
  const length = readHalfword(parameters, 2);
  const fits = (count - 1) * roundedUp(length) + length <= area.length;
  if (count === 0 || length < MIN_SEGMENT_LENGTH || !fits) throw new RequestError(RequestFault.Parameter);

  const limit = length - MESSAGE_HEADER_LENGTH;
  const piu = lu.response ?? lu.inbound.take(count * (limit - TH_LENGTH) - RH_LENGTH);
  lu.response = undefined;
  if (!piu) return Completion.Aborted;

  const segments = toSegments(piu, limit);
  let at = 0;
  for (const segment of segments) {
    const flags = (at === 0 ? MessageFlag.First : 0) | (segment === segments.at(-1) ? MessageFlag.Last : 0);
    const head = messageHead(segment.headers, segment.data.length, flags);
    area.set(head, at);
    area.set(segment.data, at + head.length);
    at += roundedUp(head.length + segment.data.length);
  }
  return Completion.Complete;
}
