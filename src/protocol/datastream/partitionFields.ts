// The structured fields that create and manage partitions (GA23-0059, chapter 5). Each throws DataStreamError.

import { hex, type ByteReader } from '../../base/bytes.ts';
import { MAX_POSITIONS } from './addresses.ts';
import { DataStreamError, outOfRange } from './DataStreamError.ts';
import { StructuredField } from './structuredFields.ts';
import { SYMBOL_HEIGHT, SYMBOL_WIDTH } from './SymbolSets.ts';
import type { UsableArea } from './UsableArea.ts';
import { moveWindow } from './viewport.ts';

const HIGHEST_ID = 0x7e;
/** The byte's high half is the unit of measure, of which only cells are supported. */
const AddressMode = { TwelveOrFourteenBit: 0x00, SixteenBit: 0x01 } as const;
const Flag = { Reserved: 0x98, Protected: 0x40, BaseSet: 0x07 } as const;
const DEVICE_DECIDES = 0xffff;

function readId(field: ByteReader): number {
  const id = field.byte();
  if (id > HIGHEST_ID) throw outOfRange(`A partition cannot have the ID ${hex(id)}`);
  return id;
}

/** Any number of parameters may be left off the end. */
function createPartition(area: UsableArea, field: ByteReader): void {
  const { largest, sizes } = area.implicit;
  const byte = (): number => (field.remaining > 0 ? field.byte() : 0);
  const halfword = (byDefault: number): number => (field.remaining > 0 ? field.halfword() : byDefault);
  const id = field.remaining > 0 ? readId(field) : 0;
  const mode = byte();
  const flags = byte();
  const space = { rows: halfword(sizes.normal.rows), columns: halfword(sizes.normal.columns) };
  const corner = { row: halfword(0), column: halfword(0) };
  const rows = halfword(Math.min(space.rows, largest.rows));
  const columns = halfword(Math.min(space.columns, largest.columns));
  const window = { windowRow: halfword(0), windowColumn: halfword(0) };
  const scroll = halfword(1);
  halfword(0); // how many columns to scroll, for which there is no key
  const cell = { width: halfword(SYMBOL_WIDTH), height: halfword(SYMBOL_HEIGHT) };
  const hasSixteenBitAddresses = mode === AddressMode.SixteenBit;

  if (mode > AddressMode.SixteenBit || flags & Flag.Reserved)
    throw new DataStreamError('reservedValue', `A partition cannot have the mode ${hex(mode)} and flags ${hex(flags)}`);
  if (flags & Flag.BaseSet) throw outOfRange('There is only one base character set');
  if (field.remaining > 0) throw outOfRange('Create Partition is too long');
  if (cell.width > SYMBOL_WIDTH || cell.height > SYMBOL_HEIGHT) throw outOfRange('A cell cannot be enlarged');
  if (rows * columns === 0 || corner.row + rows > largest.rows || corner.column + columns > largest.columns)
    throw outOfRange('The viewport is empty, or does not fit the display');
  if (window.windowRow + rows > space.rows || window.windowColumn + columns > space.columns)
    throw outOfRange('The window does not fit the presentation space');
  if (!hasSixteenBitAddresses && space.rows * space.columns > MAX_POSITIONS + 1)
    throw outOfRange('A presentation space of this size needs 16-bit addresses');

  const scrollRows = scroll === DEVICE_DECIDES ? rows - 1 : scroll;
  const isProtected = (flags & Flag.Protected) !== 0;
  const viewport = {
    id,
    ...corner,
    rows,
    columns,
    ...window,
    scrollRows: scrollRows || 1,
    isProtected,
    hasSixteenBitAddresses,
  };
  area.create(space, viewport);
}

function setWindowOrigin(area: UsableArea, field: ByteReader): void {
  const screen = area.get(readId(field));
  const row = field.halfword();
  const column = field.remaining > 0 ? field.halfword() : 0;
  const { rows, columns } = screen.viewport ?? screen;
  if (row + rows > screen.rows || column + columns > screen.columns)
    throw outOfRange('The window does not fit the presentation space');
  moveWindow(screen, row, column);
}

export const PARTITION_FIELDS: ReadonlyMap<number, (area: UsableArea, field: ByteReader) => void> = new Map([
  [StructuredField.CreatePartition, createPartition],
  [StructuredField.DestroyPartition, (area, field) => area.destroy(readId(field))],
  [StructuredField.ActivatePartition, (area, field) => void (area.active = area.get(readId(field)))],
  [StructuredField.SetWindowOrigin, setWindowOrigin],
  [StructuredField.ResetPartition, (area, field) => area.get(readId(field)).resetReplyMode()],
]);
