// Splits a record into its parts for a trace. Characters are kept only if the screen shows them, so the text of a
// non-display field never leaves this file, in either direction.

import { ByteReader } from '../../base/bytes.ts';
import { Ebcdic } from '../ebcdic/codes.ts';
import { decodeAddressIn } from './addresses.ts';
import { Aid, AttributeType, COMMANDS, Order, STORED_CONTROLS } from './codes.ts';
import { TEST_REQUEST_HEADING } from './inbound.ts';
import { isHidden } from './CellBuffer.ts';
import type { Screen } from './Screen.ts';
import { isPartitionInput, StructuredField } from './structuredFields.ts';

export type TracePart =
  | {
      readonly kind: 'command' | 'aid' | 'order' | 'structured-field';
      readonly code: number;
      readonly operands: readonly number[];
      /** For an address in an explicit partition, its row and column there, from 0. */
      readonly place?: readonly [row: number, column: number];
    }
  | { readonly kind: 'text'; readonly codes: number[]; readonly apl: boolean }
  /** `masked`: characters that are not shown. `unknown`: bytes that were not parsed. `cut`: the record is truncated. */
  | { readonly kind: 'masked' | 'unknown' | 'cut' };

/** Enough for a field at every other position of the largest screen. */
const MAX_PARTS = 25_000;

const OPERAND_COUNTS: ReadonlyMap<number, number> = new Map([
  [Order.StartField, 1],
  [Order.SetBufferAddress, 2],
  [Order.SetAttribute, 2],
  [Order.RepeatToAddress, 2],
  [Order.EraseUnprotectedToAddress, 2],
]);

const ATTRIBUTE_TYPES: readonly number[] = Object.values(AttributeType);

/** How much of each structured field is shown: its fixed part. */
const FIXED_LENGTHS: ReadonlyMap<number, number> = new Map([
  [StructuredField.ReadPartition, 3],
  [StructuredField.SetReplyMode, 2],
  [StructuredField.File, 2],
  [StructuredField.CreatePartition, 27],
  [StructuredField.SetWindowOrigin, 5],
  [StructuredField.LoadProgrammedSymbols, 4],
]);

/** The length of what precedes a file's contents in an inbound DDM field. */
const DDM_HEADER_LENGTH = 16;

type FindPartition = (id: number) => Screen | undefined;

class Truncated extends Error {}

const isCharacter = (code: number | undefined): boolean =>
  code !== undefined && (code >= Ebcdic.Space || STORED_CONTROLS.has(code));

class RecordSplitter {
  readonly parts: TracePart[] = [];
  readonly #findPartition: FindPartition;
  readonly #inbound: boolean;
  /** The partition that the orders are for. */
  #screen: Screen;
  #address = 0;
  /** Whether the current field is non-display. It is for inbound records, which omit nulls and so hide positions. */
  #inHiddenField: boolean;

  constructor(screen: Screen, inbound: boolean, findPartition: FindPartition) {
    this.#screen = screen;
    this.#inbound = inbound;
    this.#findPartition = findPartition;
    this.#inHiddenField = isHidden(screen.attributeAt(0));
  }

  /** Takes an Inbound 3270DS. */
  fromPartition(input: ByteReader): void {
    this.#add({ kind: 'aid', code: input.byte(), operands: [] });
    input.halfword();
    const code = input.byte();
    const id = input.byte();
    this.#add({ kind: 'structured-field', code, operands: [id] });
    if (this.#enter(id)) this.inbound(input);
  }

  /** Returns false if the partition is gone. Nothing can then be known about what was hidden in it. */
  #enter(id: number): boolean {
    const screen = this.#findPartition(id);
    if (!screen) this.#add({ kind: 'unknown' });
    this.#screen = screen ?? this.#screen;
    this.#inHiddenField = isHidden(this.#screen.attributeAt(0));
    return screen !== undefined;
  }

  #placeOf([high, low]: ArrayLike<number> & Iterable<number>): { place?: readonly [number, number] } {
    const screen = this.#screen;
    const address = decodeAddressIn(screen, high, low);
    return screen.viewport ? { place: [Math.trunc(address / screen.columns), address % screen.columns] } : {};
  }

  inbound(input: ByteReader): void {
    const aid = input.byte();
    const heading = aid === TEST_REQUEST_HEADING[0] ? TEST_REQUEST_HEADING.length - 1 : 2;
    const operands = aid === Aid.StructuredField ? input.rest() : input.bytes(Math.min(heading, input.remaining));
    if (aid === Aid.StructuredField && operands[2] === StructuredField.File && operands.length > DDM_HEADER_LENGTH) {
      this.#add({ kind: 'aid', code: aid, operands: [...operands.subarray(0, DDM_HEADER_LENGTH)] });
      return this.#add({ kind: 'unknown' });
    }
    this.#add({ kind: 'aid', code: aid, operands: [...operands], ...this.#placeOf(operands) });
    this.#orders(input);
  }

  outbound(input: ByteReader, nested = false): void {
    const code = input.byte();
    const name = COMMANDS.get(code);
    const writes = name === 'Write' || name === 'EraseWrite' || name === 'EraseWriteAlternate';
    this.#add({ kind: 'command', code, operands: writes ? [input.byte()] : [] });
    this.#address = name === 'Write' ? this.#screen.cursor : 0;
    if (writes) this.#orders(input);
    else if (name === 'WriteStructuredField' && !nested) while (input.remaining > 0) this.#structuredField(input);
    else if (input.remaining > 0) this.#add({ kind: 'unknown' });
  }

  #structuredField(input: ByteReader): void {
    const length = input.halfword();
    const field = new ByteReader(
      length === 0 ? input.rest() : input.bytes(Math.max(0, length - 2)),
      () => new Truncated(),
    );
    const code = field.byte();
    const holdsRecord = code === StructuredField.Outbound3270;
    const operands = field.bytes(Math.min(field.remaining, FIXED_LENGTHS.get(code) ?? 1));
    this.#add({ kind: 'structured-field', code, operands: [...operands] });
    if (holdsRecord && this.#enter(operands[0])) this.outbound(field, true);
    else if (!holdsRecord && field.remaining > 0) this.#add({ kind: 'unknown' });
  }

  #orders(input: ByteReader): void {
    let run: number[] = [];
    while (input.remaining > 0) {
      const code = input.byte();
      if (isCharacter(code)) run.push(code);
      else {
        this.#text(run, false);
        run = [];
        if (code === Order.GraphicEscape) this.#text([input.byte()], true);
        else this.#order(code, input);
      }
    }
    this.#text(run, false);
  }

  #order(code: number, input: ByteReader): void {
    const screen = this.#screen;
    const counted = code === Order.StartFieldExtended || code === Order.ModifyField;
    const operands = [...input.bytes(counted ? 2 * input.byte() : (OPERAND_COUNTS.get(code) ?? 0))];
    const target = decodeAddressIn(screen, operands[0], operands[1]) % screen.positions;
    // With a wrong count, what looks like pairs may be a field's text.
    const stray = counted ? operands.findIndex((type, at) => at % 2 === 0 && !ATTRIBUTE_TYPES.includes(type)) : -1;
    this.#add({
      kind: 'order',
      code,
      operands: stray < 0 ? operands : operands.slice(0, stray),
      ...this.#placeOf(operands),
    });
    if (stray >= 0) this.#add({ kind: 'unknown' });
    if (code === Order.RepeatToAddress) {
      const first = input.byte();
      this.#text([first === Order.GraphicEscape ? input.byte() : first], first === Order.GraphicEscape);
    }
    if (code === Order.StartField || counted) {
      const attribute = counted
        ? operands.findLast((_, at) => at % 2 === 1 && operands[at - 1] === AttributeType.Field)
        : operands[0];
      this.#inHiddenField = isHidden(attribute ?? 0);
      this.#address = screen.step(this.#address);
    } else if (code === Order.ProgramTab) this.#address = screen.nextInput(this.#address);
    else if (OPERAND_COUNTS.has(code) && code !== Order.SetAttribute) {
      this.#address = target;
      if (this.#inbound) this.#inHiddenField = isHidden(screen.attributeAt(target));
    }
  }

  #text(codes: number[], apl: boolean): void {
    if (codes.length === 0) return;
    const shown = this.#inbound ? !this.#inHiddenField : this.#isOnScreen(codes);
    this.#address = (this.#address + codes.length) % this.#screen.positions;
    const last = this.parts.at(-1);
    if (shown && apl && last?.kind === 'text' && last.apl) last.codes.push(...codes);
    else if (shown) this.#add({ kind: 'text', codes, apl });
    else if (last?.kind !== 'masked') this.#add({ kind: 'masked' });
  }

  #isOnScreen(codes: readonly number[]): boolean {
    const screen = this.#screen;
    const holds = (code: number, offset: number): boolean => {
      const at = (this.#address + offset) % screen.positions;
      return !screen.startsField(at) && screen.codes[at] === code;
    };
    return !isHidden(screen.attributeAt(this.#address)) && codes.every(holds);
  }

  #add(part: TracePart): void {
    if (this.parts.push(part) > MAX_PARTS) throw new Truncated();
  }
}

/** Accepts any bytes. `screen` must be as an outbound record left it, or as it was when an inbound one was built. */
export function splitForTrace(
  record: Uint8Array,
  screen: Screen,
  inbound: boolean,
  findPartition: FindPartition = (id) => (id === 0 ? screen : undefined),
): TracePart[] {
  const splitter = new RecordSplitter(findPartition(0) ?? screen, inbound, findPartition);
  const input = new ByteReader(record, () => new Truncated());
  try {
    if (record.length === 0) return [];
    if (inbound && isPartitionInput(record)) splitter.fromPartition(input);
    else if (inbound) splitter.inbound(input);
    else splitter.outbound(input);
    return splitter.parts;
  } catch (error) {
    if (!(error instanceof Truncated)) throw error;
    return [...splitter.parts, { kind: 'cut' }];
  }
}
