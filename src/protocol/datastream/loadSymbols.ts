// The structured field Load Programmed Symbols (GA23-0059, chapter 5).

import { hex, type ByteReader } from '../../base/bytes.ts';
import { Color } from './codes.ts';
import { DataStreamError, outOfRange } from './DataStreamError.ts';
import { readShapes, ShapeType, type ShapeFormat } from './symbolShapes.ts';
import {
  FREE,
  isLoadableSet,
  Plane,
  SYMBOL_HEIGHT,
  SYMBOL_WIDTH,
  type SymbolSets,
  type SymbolStore,
} from './SymbolSets.ts';

const Flag = { Extended: 0x80, Clear: 0x40, Type: 0x1f } as const;
const ExtendedFlag = { Reserved: 0x06, ParametersFollow: 0x01 } as const;
const LAST_PARAMETER = 0xff;
const Code = { First: 0x41, Last: 0xfe } as const;
const SINGLE_PLANES: readonly number[] = [Plane.Blue, Plane.Red, Plane.Green];

const reserved = (reason: string): DataStreamError => new DataStreamError('reservedValue', reason);

function planesOf(color: number, { isTriplePlane, number }: SymbolStore): number {
  if (color === 0) return Plane.All;
  if (!isTriplePlane) throw reserved(`Symbol store ${number} has one plane`);
  if (SINGLE_PLANES.includes(color)) return color;
  if (color >= Color.Blue && color <= Color.NeutralWhite) return color & Plane.All;
  throw reserved(`Symbols cannot have the colour ${hex(color)}`);
}

function formatOf(type: number, width: number, height: number): ShapeFormat {
  if (type < ShapeType.Slices || type > ShapeType.Last) throw reserved(`Symbols of type ${type} are not supported`);
  const format = { type, width: width || SYMBOL_WIDTH, height: height || SYMBOL_HEIGHT };
  const fills = format.width === SYMBOL_WIDTH && format.height === SYMBOL_HEIGHT;
  if (format.width > SYMBOL_WIDTH || format.height > SYMBOL_HEIGHT || (type < ShapeType.Rows && !fills))
    throw outOfRange(`Symbols of type ${type} cannot have ${width} by ${height} dots`);
  return format;
}

/** Reads a length that counts itself, and what follows it. */
function readCounted(field: ByteReader): Uint8Array {
  const length = field.byte();
  if (length === 0) throw outOfRange('A parameter of Load Programmed Symbols has no length');
  return field.bytes(length - 1);
}

/** A fault in the shapes leaves those before it loaded. Any other fault changes nothing. Throws DataStreamError. */
export function loadSymbols(sets: SymbolSets, field: ByteReader): void {
  const [flags, id, first, number] = field.bytes(4);
  const [more = 0, width = 0, height = 0, subsection = 0, color = 0, , last = 0] =
    flags & Flag.Extended ? readCounted(field) : [];
  const store = sets.stores.find((one) => one.number === number);
  const format = formatOf(flags & Flag.Type, width, height);
  if (!isLoadableSet(id) && id !== FREE) throw reserved(`A set of symbols cannot have the ID ${hex(id)}`);
  if (more & ExtendedFlag.Reserved || subsection !== 0) throw reserved('Symbols have a reserved flag, or two bytes');
  if (!store) throw outOfRange(`There is no symbol store ${number}`);
  if (first < Code.First || first > Code.Last || (last !== 0 && last < first))
    throw outOfRange(`Symbols cannot begin at code ${hex(first)}`);
  const planes = planesOf(color, store);
  // The only parameter is the envelope table, which is for proportional spacing.
  if (more & ExtendedFlag.ParametersFollow) while (readCounted(field)[0] !== LAST_PARAMETER) continue;

  sets.assign(store, id);
  // Real programs set Clear for each of a set's three planes in turn, so it leaves the other planes alone.
  if (flags & Flag.Clear) for (const loaded of store.symbols.keys()) sets.load(store, loaded, planes, () => false);
  let code = first;
  for (const shape of readShapes(field.rest(), format)) {
    if (code > Math.min(last || Code.Last, Code.Last)) throw outOfRange('There are more symbols than codes for them');
    sets.load(store, code++, planes, shape);
  }
}
