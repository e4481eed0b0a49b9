// A partition's screen: its buffer, cursor and reply mode, and for an explicit partition its viewport.

import { STANDARD_SIZE, type ScreenSize, type ScreenSizes } from '../sna/bind.ts';
import { CellBuffer, isProtected } from './CellBuffer.ts';
import { Aid, ReplyMode } from './codes.ts';
import type { Feature } from './model.ts';
import type { SymbolSets } from './SymbolSets.ts';

/** The value that the operator has selected for each attribute type. */
export type AttributeSelection = Readonly<Partial<Record<number, number>>>;

/** A screen's state apart from its buffer. It is stored in the reload checkpoint. */
export type ScreenState = Pick<
  Screen,
  'sizes' | 'rows' | 'columns' | 'cursor' | 'aid' | 'replyMode' | 'replyTypes' | 'selectedAttributes'
>;

/** A copy of a screen's buffer and cursor, to compare with or to revert to. */
export interface ScreenBackup {
  readonly cells: Uint8Array;
  readonly cursor: number;
}

/** What line mode (NVT) shows, in the form that `visibleText` and `visibleCellAttributes` return. */
export interface NvtView {
  readonly text: string;
  readonly cellAttributes: Uint16Array;
  /** How many rows have scrolled off the top. */
  readonly scrolled: number;
}

export interface Graphics {
  /** By address, the dots of each programmed symbol, as `SymbolStore` has them. */
  readonly symbols: Map<number, Uint8Array>;
  /** By address, the parts of field outlines, as `Line` bits. */
  readonly lines: Map<number, number>;
}

export interface ComposedView extends Omit<NvtView, 'scrolled'> {
  readonly graphics: Graphics | undefined;
}

/** Where an explicit partition is shown, and what else Create Partition has said of it. All counts are in cells. */
export interface Viewport extends ScreenSize {
  readonly id: number;
  /** Its top left corner on the display, from 0. */
  readonly row: number;
  readonly column: number;
  /** The first row and column of the presentation space that it shows. */
  windowRow: number;
  windowColumn: number;
  /** How many rows a scroll key moves the window. */
  readonly scrollRows: number;
  readonly isProtected: boolean;
  readonly hasSixteenBitAddresses: boolean;
}

export class Screen extends CellBuffer {
  /** The size of the display itself, or of an explicit partition's presentation space. */
  readonly largest: ScreenSize;
  /** Whether the code page has double-byte characters. dbcs.ts finds them in the buffer. */
  readonly dbcs: boolean;
  /** The sizes that erasing selects: the model's, unless a BIND says otherwise. */
  sizes: ScreenSizes;
  cursor = 0;
  /** The attention key that the host has not yet answered by restoring the keyboard. */
  aid: number = Aid.None;
  replyMode: number = ReplyMode.Field;
  /** The attribute types that character mode reports. */
  replyTypes: readonly number[] = [];
  /** What the operator has chosen with the attribute selection keys. */
  selectedAttributes: AttributeSelection | undefined;
  /** In line mode, this is shown in place of the buffer, which is then all nulls. */
  nvt: NvtView | undefined;
  /** On a screen that stands for several partitions, what they show together. */
  composed: ComposedView | undefined;
  /** Undefined for the implicit partition, which fills the display. */
  viewport: Viewport | undefined;
  /** What the display offers beyond a 3279. All its partitions share these two. */
  features: readonly Feature[] = [];
  symbols: SymbolSets | undefined;

  constructor(largest: ScreenSize, dbcs = false) {
    super(largest);
    this.dbcs = dbcs;
    this.largest = largest;
    this.sizes = { normal: STANDARD_SIZE, alternate: largest };
  }

  /** Also puts the cursor at the top. */
  override erase(size: ScreenSize = this): void {
    super.erase(size);
    this.nvt = undefined;
    this.cursor = 0;
  }

  get state(): ScreenState {
    const { sizes, rows, columns, cursor, aid, replyMode, replyTypes, selectedAttributes } = this;
    return { sizes, rows, columns, cursor, aid, replyMode, replyTypes, selectedAttributes };
  }

  restore(state: ScreenState, packed: Uint8Array): void {
    this.erase(state);
    Object.assign(this, state);
    this.unpack(packed);
  }

  /** Reuses the memory of `spare`, a backup that is no longer needed. */
  backup(spare?: ScreenBackup): ScreenBackup {
    const cells = spare?.cells.length === this.cells.length ? spare.cells : new Uint8Array(this.cells.length);
    cells.set(this.cells);
    return { cells, cursor: this.cursor };
  }

  differsFrom({ cells }: ScreenBackup): boolean {
    const own = this.cells;
    for (let at = 0; at < own.length; at++) if (own[at] !== cells[at]) return true;
    return false;
  }

  revert({ cells, cursor }: ScreenBackup): void {
    this.cells.set(cells);
    this.cursor = cursor;
  }

  resetReplyMode(): void {
    this.replyMode = ReplyMode.Field;
    this.replyTypes = [];
    this.selectedAttributes = undefined;
  }

  /** Erase Input, and the screen's part of Erase All Unprotected. */
  eraseUnprotected(): void {
    const fields = this.fields();
    if (fields.length === 0) return this.erase();
    const unprotected = fields.filter((field) => !isProtected(this.attributes[field]));
    for (const field of unprotected) {
      this.setModified(field, false);
      this.blankFrom(this.step(field));
    }
    this.cursor = unprotected.length > 0 ? this.step(unprotected[0]) : 0;
  }
}
