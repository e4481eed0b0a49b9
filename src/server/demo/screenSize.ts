// How the demo host asks a terminal for the size of its screen.

import { readHalfword } from '../../protocol/coax/tca.ts';
import { Aid } from '../../protocol/datastream/codes.ts';
import { findModel } from '../../protocol/datastream/model.ts';
import type { ScreenSize } from '../../protocol/sna/bind.ts';

/** Write Structured Field: Read Partition, Query List, which asks only for the Usable Area. */
export const QUERY_SIZE = Uint8Array.of(0xf3, 0x00, 0x07, 0x01, 0xff, 0x03, 0x00, 0x81);
const ReplyAt = { Width: 7, Height: 9 } as const;

export function parseScreenSize(reply: Uint8Array): ScreenSize | undefined {
  try {
    const name = `${readHalfword(reply, ReplyAt.Height)}x${readHalfword(reply, ReplyAt.Width)}`;
    return reply[0] === Aid.StructuredField ? findModel(name).size : undefined;
  } catch {
    return undefined;
  }
}
