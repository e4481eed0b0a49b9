// Reads the shapes in Load Programmed Symbols, in its three layouts, each plain or compressed (GA23-0059, chapter 5).

import { DataStreamError } from './DataStreamError.ts';
import { SYMBOL_HEIGHT } from './SymbolSets.ts';

/** Each compressed type is the one after the plain type with the same layout. */
export const ShapeType = { Slices: 1, Rows: 3, Columns: 5, Last: 6 } as const;

export interface ShapeFormat {
  readonly type: number;
  readonly width: number;
  readonly height: number;
}

export type Shape = (x: number, y: number) => boolean;

const BYTE_BITS = 8;
/** Compression compares elements of 4 bits, in groups of 4. */
const ELEMENT_BITS = 4;
const GROUP_BITS = 16;
/** A compressed shape begins with this many 1 bits and a 0. They say what its elements are compared with. */
const Header = { Zeros: 0, PreviousSlice: 1, SliceBeforeThat: 2, Blank: 3, End: 4 } as const;

const roundUp = (count: number, unit: number): number => Math.ceil(count / unit) * unit;
const badShape = (): DataStreamError => new DataStreamError('parameter', 'A programmed symbol is incomplete');

class BitReader {
  readonly #bytes: Uint8Array;
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get remaining(): number {
    return this.#bytes.length * BYTE_BITS - this.#at;
  }

  bit(): number {
    if (this.remaining === 0) throw badShape();
    const at = this.#at++;
    return (this.#bytes[Math.trunc(at / BYTE_BITS)] >> (BYTE_BITS - 1 - (at % BYTE_BITS))) & 1;
  }

  bits(count: number): number[] {
    return Array.from({ length: count }, () => this.bit());
  }
}

/** Returns a shape's bits, or undefined at the 1 bits that end the data. */
function decompress(input: BitReader, length: number, sliceBits: number): number[] | undefined {
  let header = 0;
  while (header < Header.End && input.bit() === 1) header++;
  if (header === Header.End) {
    if (input.remaining >= BYTE_BITS || input.bits(input.remaining).includes(0)) throw badShape();
    return undefined;
  }
  const bits: number[] = [];
  let differs = false;
  while (header !== Header.Blank && bits.length < length) {
    if (bits.length % GROUP_BITS === 0) differs = input.bit() === 1;
    const isGiven = differs && input.bit() === 1;
    for (let left = ELEMENT_BITS; left > 0; left--)
      bits.push(isGiven ? input.bit() : header === Header.Zeros ? 0 : (bits[bits.length - header * sliceBits] ?? 0));
  }
  return bits;
}

/** Yields each shape. Throws DataStreamError where the data does not end with a whole one. */
export function* readShapes(data: Uint8Array, { type, width, height }: ShapeFormat): Generator<Shape> {
  const isCompressed = type % 2 === 0;
  const layout = isCompressed ? type - 1 : type;
  const across = layout === ShapeType.Slices ? BYTE_BITS : layout === ShapeType.Rows ? width : height;
  const sliceBits = isCompressed ? roundUp(across, ELEMENT_BITS) : across;
  const length = ((width * height) / across) * sliceBits;
  // In the first layout, the left column comes first, and then the other eight dots of each row.
  const indexOf = (x: number, y: number): number => {
    if (layout === ShapeType.Slices) return x === 0 ? y : SYMBOL_HEIGHT + y * BYTE_BITS + x - 1;
    return layout === ShapeType.Rows ? y * sliceBits + x : x * sliceBits + y;
  };
  for (const input = new BitReader(data); input.remaining > 0;) {
    const bits = isCompressed ? decompress(input, length, sliceBits) : input.bits(roundUp(length, BYTE_BITS));
    if (bits) yield (x, y) => x < width && y < height && bits[indexOf(x, y)] === 1;
  }
}
