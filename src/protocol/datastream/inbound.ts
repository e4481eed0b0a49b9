// Builds the inbound records that go to the host: Read Buffer and Read Modified, in each reply mode.

import { ByteWriter } from '../../base/bytes.ts';
import { Ebcdic } from '../ebcdic/codes.ts';
import { asGraphic, encodeAddressIn } from './addresses.ts';
import { Aid, AttributeType, DEFAULT_VALUE, Order, ReplyMode } from './codes.ts';
import { defaultStyle, isModified, NO_FIELD, STYLE_TYPES, type Style } from './CellBuffer.ts';
import type { Screen } from './Screen.ts';
import { INBOUND_PARTITION_AT, StructuredField } from './structuredFields.ts';

/** The keys whose Read Modified is the AID alone. */
const SHORT_READS: readonly number[] = [Aid.Clear, Aid.ClearPartition, Aid.PA1, Aid.PA2, Aid.PA3];

/** SOH % / STX, which replaces the AID and cursor address. */
export const TEST_REQUEST_HEADING = [0x01, 0x6c, 0x61, 0x02];

class ReplyBuilder {
  readonly output = new ByteWriter();
  readonly #screen: Screen;
  /** The character attributes that the Set Attribute orders so far have put in force. */
  readonly #style = defaultStyle();

  constructor(screen: Screen) {
    this.#screen = screen;
  }

  address(prefix: number, address: number): void {
    this.output.byte(prefix).bytes(encodeAddressIn(this.#screen, address));
  }

  field(address: number): void {
    const attribute = asGraphic(this.#screen.hostAttributeOf(address));
    if (this.#screen.replyMode === ReplyMode.Field) {
      this.output.byte(Order.StartField).byte(attribute);
      return;
    }
    const style = this.#screen.styleAt(address);
    const pairs = [...STYLE_TYPES].flatMap(([type, name]) =>
      style[name] === DEFAULT_VALUE ? [] : [type, style[name]],
    );
    const { validation, outlining } = this.#screen.extrasOf(address);
    if (validation) pairs.push(AttributeType.Validation, validation);
    if (outlining) pairs.push(AttributeType.Outlining, outlining);
    this.output.bytes([Order.StartFieldExtended, 1 + pairs.length / 2, AttributeType.Field, attribute, ...pairs]);
  }

  /** `characterSet` is reported for a character that has none of its own. */
  character(address: number, field: number, characterSet: number = DEFAULT_VALUE): void {
    const screen = this.#screen;
    if (screen.replyMode === ReplyMode.Character) {
      const style = screen.styleAt(address);
      this.#setAttributes({ ...style, characterSet: style.characterSet || characterSet });
    }
    const code = screen.codes[address];
    if (code >= Ebcdic.Space && screen.isApl(address, field)) this.output.byte(Order.GraphicEscape);
    this.output.byte(code);
  }

  /** Adds the characters of a field, or of an unformatted screen, without the nulls. */
  contents(field: number): void {
    const screen = this.#screen;
    const start = field === NO_FIELD ? 0 : screen.step(field);
    for (let offset = 0, length = screen.lengthFrom(start); offset < length; offset++) {
      const address = screen.step(start, offset);
      if (screen.codes[address] !== Ebcdic.Null) this.character(address, field, screen.characterSet[field]);
    }
  }

  #setAttributes(style: Style): void {
    for (const [type, name] of STYLE_TYPES) {
      if (style[name] === this.#style[name] || !this.#screen.replyTypes.includes(type)) continue;
      this.#style[name] = style[name];
      this.output.bytes([Order.SetAttribute, type, style[name]]);
    }
  }
}

const LONGEST_FIELD = 0xffff;

/** The input of any partition but 0 goes in an Inbound 3270DS. A length of zero means the rest of the record. */
function fromPartition({ viewport }: Screen, record: Uint8Array): Uint8Array {
  if (!viewport?.id) return record;
  const length = INBOUND_PARTITION_AT + record.length;
  const output = new ByteWriter().byte(Aid.StructuredField).halfword(length > LONGEST_FIELD ? 0 : length);
  return output.bytes([StructuredField.Inbound3270, viewport.id]).bytes(record).take();
}

/** Builds the record for a trigger field that the cursor is about to leave. It holds that field alone. */
export function readTrigger(screen: Screen, field: number): Uint8Array {
  const reply = new ReplyBuilder(screen);
  reply.address(Aid.Trigger, screen.cursor);
  reply.address(Order.SetBufferAddress, screen.step(field));
  reply.contents(field);
  return fromPartition(screen, reply.output.take());
}

export function readBuffer(screen: Screen, aid: number): Uint8Array {
  const reply = new ReplyBuilder(screen);
  reply.address(aid, screen.cursor);
  for (let address = 0, field = screen.fieldAt(0); address < screen.positions; address++) {
    if (screen.startsField(address)) {
      field = address;
      reply.field(field);
    } else reply.character(address, field);
  }
  return fromPartition(screen, reply.output.take());
}

/** With `all` it is Read Modified All, which includes the fields' data whatever the AID is. */
export function readModified(screen: Screen, aid: number, all = false): Uint8Array {
  if (!all && SHORT_READS.includes(aid)) return fromPartition(screen, Uint8Array.of(aid));
  const reply = new ReplyBuilder(screen);
  if (aid === Aid.TestRequest) reply.output.bytes(TEST_REQUEST_HEADING);
  else reply.address(aid, screen.cursor);

  const fields = screen.fields();
  if (fields.length === 0) reply.contents(NO_FIELD);
  for (const field of fields) {
    if (!isModified(screen.attributes[field])) continue;
    reply.address(Order.SetBufferAddress, screen.step(field));
    if (all || aid !== Aid.SelectorPen) reply.contents(field);
  }
  return aid === Aid.TestRequest ? reply.output.take() : fromPartition(screen, reply.output.take());
}
