// The stores that hold a display's programmed symbols (PS). There is a fixed number, each with a slot for every code.

import { ByteReader, ByteWriter } from '../../base/bytes.ts';

export const SYMBOL_WIDTH = 9;
export const SYMBOL_HEIGHT = 16;
const DOTS = SYMBOL_WIDTH * SYMBOL_HEIGHT;

/** The bits of a dot. Together they are a colour's number, from blue as 1 to neutral white as 7. */
export const Plane = { Blue: 0x01, Red: 0x02, Green: 0x04, All: 0x07 } as const;

/** The local character set ID (LCID) of a store that is not in use. */
export const FREE = 0xff;

export const isLoadableSet = (id: number): boolean => id >= 0x40 && id <= 0xef;

export interface SymbolStore {
  /** Its number as read/write storage (RWS). */
  readonly number: number;
  readonly isTriplePlane: boolean;
  /** The LCID by which the character set attribute names it. */
  id: number;
  /** By code, the planes of each dot, row after row. A symbol is never changed, so that snapshots can share it. */
  readonly symbols: Map<number, Uint8Array>;
}

const STORES = { 2: false, 3: false, 4: true, 5: true, 6: false, 7: true };

export class SymbolSets {
  readonly stores: readonly SymbolStore[] = Object.entries(STORES).map(([number, isTriplePlane]) => ({
    number: Number(number),
    isTriplePlane,
    id: FREE,
    symbols: new Map(),
  }));

  get isEmpty(): boolean {
    return this.stores.every(({ id }) => id === FREE);
  }

  has(id: number): boolean {
    return this.stores.some((store) => store.id === id);
  }

  /** Returns undefined for a slot that is blank. */
  symbol(id: number, code: number): Uint8Array | undefined {
    return this.stores.find((store) => store.id === id)?.symbols.get(code);
  }

  /** Gives a store an LCID, which any other store loses. */
  assign(store: SymbolStore, id: number): void {
    for (const other of this.stores) if (other.id === id) other.id = FREE;
    store.id = id;
  }

  /** Replaces these planes of a symbol. `isSet` says whether a dot is on. */
  load({ symbols }: SymbolStore, code: number, planes: number, isSet: (x: number, y: number) => boolean): void {
    const before = symbols.get(code);
    const dots = Uint8Array.from({ length: DOTS }, (_, at) => {
      const own = isSet(at % SYMBOL_WIDTH, Math.trunc(at / SYMBOL_WIDTH)) ? planes : 0;
      return ((before?.[at] ?? 0) & ~planes) | own;
    });
    if (dots.some(Boolean)) symbols.set(code, dots);
    else symbols.delete(code);
  }

  /** Serializes each store as its LCID, the number of its symbols, and each one's code and dots. */
  pack(): Uint8Array {
    const packed = new ByteWriter();
    for (const { id, symbols } of this.stores) {
      packed.byte(id).byte(symbols.size);
      for (const [code, dots] of symbols) packed.byte(code).bytes(dots);
    }
    return packed.take();
  }

  unpack(packed: Uint8Array): void {
    const input = new ByteReader(packed, () => new RangeError('Packed symbols are cut short'));
    for (const store of this.stores) {
      store.id = input.byte();
      for (let left = input.byte(); left > 0; left--) store.symbols.set(input.byte(), input.bytes(DOTS).slice());
    }
  }
}
