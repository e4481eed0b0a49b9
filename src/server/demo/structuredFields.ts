// Builds the structured fields that the demo host sends to a 3290.

import { ByteWriter } from '../../base/bytes.ts';
import { halfword } from '../../protocol/coax/tca.ts';
import { COMMAND_CODES } from '../../protocol/datastream/codes.ts';
import { splitStructuredFields, StructuredField } from '../../protocol/datastream/structuredFields.ts';
import type { ScreenSize } from '../../protocol/sna/bind.ts';

/** Each field is given from its ID on. */
export function writeStructuredFields(fields: readonly (readonly number[])[]): Uint8Array {
  const record = new ByteWriter().byte(COMMAND_CODES.WriteStructuredField[0]);
  for (const field of fields) record.halfword(2 + field.length).bytes(field);
  return record.take();
}

const QUERY = { AnyPartition: 0xff, Type: 0x02 } as const;
export const QUERY_ALL = writeStructuredFields([[StructuredField.ReadPartition, QUERY.AnyPartition, QUERY.Type]]);

/** The codes of the query replies for partitions, validation and outlining. */
const REPLIES_OF_3290 = [0x84, 0x8a, 0x8c];

export function is3290(reply: Uint8Array): boolean {
  const codes = Array.from(splitStructuredFields(reply.subarray(1)), (field) => field?.[1]);
  return REPLIES_OF_3290.every((code) => codes.includes(code));
}

/** Rows and columns count from 0. */
export interface Layout {
  readonly id: number;
  readonly space: ScreenSize;
  readonly row: number;
  readonly column: number;
  /** The height of the viewport, which is as wide as the presentation space. */
  readonly rows: number;
}

const SCROLL_ROWS = 3;

export const createPartition = ({ id, space, row, column, rows }: Layout): number[] => [
  StructuredField.CreatePartition,
  id,
  ...[0, space.rows, space.columns, row, column, rows, space.columns, 0, 0, SCROLL_ROWS].flatMap(halfword),
];

export const toPartition = ({ id }: Layout, record: Uint8Array): number[] => [
  StructuredField.Outbound3270,
  id,
  ...record,
];
