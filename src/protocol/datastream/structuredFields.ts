// Cuts the data of a Write Structured Field command into its fields, and tells which records a terminal answers.

import { Aid, COMMANDS, READ_COMMANDS } from './codes.ts';
import { awaitsReply, DDM_FIELD_ID } from './ddm.ts';

export const StructuredField = {
  ResetPartition: 0x00,
  ReadPartition: 0x01,
  EraseReset: 0x03,
  LoadProgrammedSymbols: 0x06,
  SetReplyMode: 0x09,
  SetWindowOrigin: 0x0b,
  CreatePartition: 0x0c,
  DestroyPartition: 0x0d,
  ActivatePartition: 0x0e,
  Outbound3270: 0x40,
  Inbound3270: 0x80,
  File: DDM_FIELD_ID,
} as const;

const LENGTH_BYTES = 2;

/**
 * Yields each field from its ID on. A length of zero means the rest of the record. If the record ends in bytes that are
 * not a whole field, the last item is undefined.
 */
export function* splitStructuredFields(data: Uint8Array): Generator<Uint8Array | undefined> {
  for (let start = 0; start < data.length;) {
    const remaining = data.length - start;
    const length = data[start] * 256 + data[start + 1] || remaining;
    if (length <= LENGTH_BYTES || length > remaining) return yield undefined;
    yield data.subarray(start + LENGTH_BYTES, start + length);
    start += length;
  }
}

/** Whether a host's record holds a read, a query or a file transfer's request, which the terminal answers at once. */
export function asksForReply(record: Uint8Array): boolean {
  const command = COMMANDS.get(record[0]);
  if (command !== 'WriteStructuredField') return command !== undefined && READ_COMMANDS.includes(command);
  for (const field of splitStructuredFields(record.subarray(1))) {
    const [id, operation, subtype] = field ?? [];
    if (id === StructuredField.ReadPartition || (id === StructuredField.File && awaitsReply(operation, subtype)))
      return true;
  }
  return false;
}

/** An AID, a length and an ID come before the partition's number in an Inbound 3270DS. */
export const INBOUND_PARTITION_AT = 4;

/** Whether an inbound record is an Inbound 3270DS, which holds a partition's input. */
export const isPartitionInput = (record: Uint8Array): boolean =>
  record[0] === Aid.StructuredField && record[INBOUND_PARTITION_AT - 1] === StructuredField.Inbound3270;
