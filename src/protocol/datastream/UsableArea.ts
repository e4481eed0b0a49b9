// A display's partitions. It has the implicit one, until a host creates up to sixteen explicit ones in its place.

import { ByteReader, ByteWriter, hex } from '../../base/bytes.ts';
import type { ScreenSize } from '../sna/bind.ts';
import { MAX_PARTITION_POSITIONS } from './addresses.ts';
import { Aid } from './codes.ts';
import { DataStreamError, outOfRange } from './DataStreamError.ts';
import type { Feature } from './model.ts';
import { Screen, type ScreenState, type Viewport } from './Screen.ts';
import { SymbolSets } from './SymbolSets.ts';
import { overlaps } from './viewport.ts';

export const MAX_PARTITIONS = 16;

export type Partition = Screen & { readonly viewport: Viewport };

/** What the reload checkpoint stores of explicit partitions, besides their buffers. */
export interface AreaState {
  readonly partitions: readonly { readonly viewport: Viewport; readonly screen: ScreenState }[];
  readonly activeId: number | undefined;
  readonly isZoomed: boolean;
}

export class UsableArea {
  readonly implicit: Screen;
  /** In the order of their creation, which is the order in which the operator jumps. */
  explicit: readonly Partition[] = [];
  /** The partition that has the cursor. */
  active: Screen;
  /** The active partition is shown alone. */
  isZoomed = false;

  constructor(implicit: Screen, features: readonly Feature[] = implicit.features) {
    this.implicit = implicit;
    this.active = implicit;
    implicit.features = features;
    if (features.includes('symbols')) implicit.symbols ??= new SymbolSets();
  }

  get screens(): readonly Screen[] {
    return this.explicit.length > 0 ? this.explicit : [this.implicit];
  }

  find(id: number): Screen | undefined {
    return this.screens.find(({ viewport }) => (viewport?.id ?? 0) === id);
  }

  /** Throws DataStreamError if there is no such partition. */
  get(id: number): Screen {
    const found = this.find(id);
    if (found) return found;
    const fault = this.implicit.features.includes('partitions') ? 'parameter' : 'structuredField';
    throw new DataStreamError(fault, `There is no partition ${hex(id)}`);
  }

  /** Destroys the explicit partitions, and erases the implicit one. */
  reset(size: ScreenSize): void {
    this.explicit = [];
    this.active = this.implicit;
    this.isZoomed = false;
    this.implicit.erase(size);
  }

  /** Replaces any partition with the same ID. Throws DataStreamError, and has then changed nothing. */
  create(space: ScreenSize, viewport: Viewport): Partition {
    const others = this.explicit.filter((other) => other.viewport.id !== viewport.id);
    const positions = others.reduce((sum, other) => sum + other.positions, space.rows * space.columns);
    const overlapped = others.find((other) => overlaps(other.viewport, viewport));
    if (others.length === MAX_PARTITIONS) throw outOfRange(`There are ${MAX_PARTITIONS} partitions already`);
    if (positions > MAX_PARTITION_POSITIONS)
      throw outOfRange(`Partitions have up to ${MAX_PARTITION_POSITIONS} positions in all`);
    if (overlapped) throw outOfRange(`The viewport overlaps that of partition ${hex(overlapped.viewport.id)}`);

    const { dbcs, features, symbols } = this.implicit;
    const partition = Object.assign(new Screen(space, dbcs), { viewport, features, symbols });
    partition.sizes = { normal: space, alternate: space };
    partition.cursor = partition.addressOf(viewport.windowRow, viewport.windowColumn);
    if (this.explicit.length === 0) this.implicit.erase();
    if (!others.some((other) => other === this.active)) this.active = partition;
    this.explicit = [...others, partition];
    return partition;
  }

  /** If that leaves none, the implicit partition comes back at its default size. */
  destroy(id: number): void {
    const doomed = this.find(id);
    if (!doomed) return;
    if (doomed === this.active) this.jump();
    this.explicit = this.explicit.filter((partition) => partition !== doomed);
    if (this.explicit.length > 0) return;
    this.reset(this.implicit.sizes.normal);
    this.implicit.resetReplyMode();
  }

  /** Only the partition that the operator last sent from has an AID. */
  resetAid(): void {
    for (const screen of this.screens) screen.aid = Aid.None;
  }

  /** Makes the next partition the active one. */
  jump(): void {
    const { screens } = this;
    this.active = screens[(screens.indexOf(this.active) + 1) % screens.length];
  }

  /** Undefined if the implicit partition is all that there is to store. */
  get state(): AreaState | undefined {
    if (this.explicit.length === 0 && this.implicit.symbols?.isEmpty !== false) return undefined;
    const partitions = this.explicit.map(({ viewport, state }) => ({ viewport: { ...viewport }, screen: state }));
    return { partitions, activeId: this.active.viewport?.id, isZoomed: this.isZoomed };
  }

  /** With a `state`, serializes the buffers and then the symbols, each after its length in two halfwords. */
  pack(packScreen: (screen: Screen) => Uint8Array): Uint8Array {
    if (!this.state) return packScreen(this.implicit);
    const packed = new ByteWriter();
    const parts = [this.implicit, ...this.explicit].map(packScreen).concat(this.implicit.symbols?.pack() ?? []);
    for (const part of parts)
      packed
        .halfword(part.length >>> 16)
        .halfword(part.length % 2 ** 16)
        .bytes(part);
    return packed.take();
  }

  restore(implicit: ScreenState, state: AreaState | undefined, packed: Uint8Array): void {
    if (!state) return this.implicit.restore(implicit, packed);
    const input = new ByteReader(packed, () => new RangeError('Packed partitions are cut short'));
    const next = (): Uint8Array => input.bytes(input.halfword() * 2 ** 16 + input.halfword());
    this.implicit.restore(implicit, next());
    for (const { viewport, screen } of state.partitions)
      this.create(screen.sizes.normal, viewport).restore(screen, next());
    this.implicit.symbols?.unpack(next());
    this.active = this.find(state.activeId ?? 0) ?? this.active;
    this.isZoomed = state.isZoomed;
  }
}
