// The messages that a control unit sends to its host: a device's text, in blocks, and its status (CDC §7.1, §11.1).

import { ByteWriter, NO_BYTES, sameBytes } from '../../base/bytes.ts';
import { needsTransparency } from '../coax/nonSna.ts';
import { asGraphic } from '../datastream/addresses.ts';
import { Order } from '../datastream/codes.ts';
import { TEST_REQUEST_HEADING } from '../datastream/inbound.ts';
import { deviceCode, deviceOf, Heading, pollCode } from './codes.ts';
import type { Block, Framing } from './transmissions.ts';

/** The most text in a block, with the two addresses of the first (DFT §12.2.1). */
const BLOCK_BYTES = 255;
const ADDRESS_BYTES = 2;
/** The top two bits of each status byte only make it a graphic. */
const STATUS_BITS = 0x3f3f;

export interface DeviceAddress {
  readonly unit: number;
  readonly device: number;
}

export function statusBlock({ unit, device }: DeviceAddress, status: number): Block {
  const text = Uint8Array.of(pollCode(unit), deviceCode(device), asGraphic(status >> 8), asGraphic(status));
  return { kind: 'block', heading: Heading.Status, text, isTransparent: false, isLast: true };
}

/** A block does not end between an order and its operands, since a host's program may read each block by itself. */
function blockEnd(text: Uint8Array, start: number): number {
  const end = start + BLOCK_BYTES;
  if (end >= text.length) return text.length;
  if (text[end - 2] === Order.SetBufferAddress) return end - 2;
  return text[end - 1] === Order.SetBufferAddress || text[end - 1] === Order.StartField ? end - 1 : end;
}

/**
 * A test request has a heading in place of the addresses. Hercules misses the EOT after a transparent block, so with
 * its framing an empty, plain block ends a transparent message.
 */
export function textBlocks({ unit, device }: DeviceAddress, record: Uint8Array, framing: Framing): Block[] {
  const isTestRequest = TEST_REQUEST_HEADING.every((byte, at) => record[at] === byte);
  const text = isTestRequest
    ? record.subarray(TEST_REQUEST_HEADING.length)
    : new ByteWriter().byte(pollCode(unit)).byte(deviceCode(device)).bytes(record).take();
  const isTransparent = needsTransparency(text);
  const hasEmptyEnd = isTransparent && framing === 'bare';
  const blocks: Block[] = [];
  for (let start = 0; blocks.length === 0 || start < text.length;) {
    const end = blockEnd(text, start);
    const heading = isTestRequest && start === 0 ? Heading.TestRequest : undefined;
    const isLast = end === text.length && !hasEmptyEnd;
    blocks.push({ kind: 'block', heading, text: text.subarray(start, end), isTransparent, isLast });
    start = end;
  }
  return hasEmptyEnd ? [...blocks, { kind: 'block', text: NO_BYTES, isTransparent: false, isLast: true }] : blocks;
}

export type InboundMessage = { readonly device: number } & (
  { readonly status: number } | { readonly record: Uint8Array }
);

/** Joins a message's blocks, as a host does. Returns undefined for one that names no device, as a test request does not. */
export function joinBlocks(blocks: readonly Block[]): InboundMessage | undefined {
  const text = blocks.reduce((all, block) => all.bytes(block.text), new ByteWriter()).take();
  const { heading } = blocks[0];
  const device = deviceOf(text[1]);
  if (device === undefined) return undefined;
  if (!heading) return { device, record: text.subarray(ADDRESS_BYTES) };
  return sameBytes(heading, Heading.Status) ? { device, status: ((text[2] << 8) | text[3]) & STATUS_BITS } : undefined;
}
