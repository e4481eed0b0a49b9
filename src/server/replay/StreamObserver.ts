// Observes both directions of one Telnet connection. It keeps a screen of its own to know the non-display fields, so
// that their contents stay out of recordings.

import { decodeAddress } from '../../protocol/datastream/addresses.ts';
import { Aid, COMMANDS, AID_KEYS, Order } from '../../protocol/datastream/codes.ts';
import { executeRecord } from '../../protocol/datastream/commands.ts';
import { findModel } from '../../protocol/datastream/model.ts';
import { visibleText } from '../../protocol/datastream/visible.ts';
import { isHidden } from '../../protocol/datastream/CellBuffer.ts';
import { Screen } from '../../protocol/datastream/Screen.ts';
import {
  INBOUND_PARTITION_AT,
  isPartitionInput,
  splitStructuredFields,
  StructuredField,
} from '../../protocol/datastream/structuredFields.ts';
import { Ebcdic } from '../../protocol/ebcdic/codes.ts';
import { DEFAULT_CODE_PAGE, findCodePage } from '../../protocol/ebcdic/lookup.ts';
import { sizesFit, decodeBindSizes } from '../../protocol/sna/bind.ts';
import { DataType, HEADER_LENGTH, Option, Telnet, TerminalType, Tn3270eCode } from '../hosts/telnet/codes.ts';
import {
  frameCommand,
  frameRecord,
  frameSubnegotiation,
  printable,
  type TelnetToken,
} from '../hosts/telnet/framing.ts';
import type { RecordingEntry, RecordedInput } from './recording.ts';

const CODE_PAGE = findCodePage(DEFAULT_CODE_PAGE);
const KEYS = new Map<number, string>(Object.entries(AID_KEYS).map(([name, aid]) => [aid, name]));
const COMMAND_KEYS = new Map<number, string>([
  [Telnet.InterruptProcess, 'Attn'],
  [Telnet.Break, 'Attn'],
  [Telnet.AbortOutput, 'SysReq'],
]);

/** The AID and the cursor's address, or an order and its address. */
const CODE_AND_ADDRESS = 3;

/** The bit in which EBCDIC's capitals differ from its small letters. */
const CAPITAL = 0x40;

/** The largest that a terminal which is asked for its size may say. */
const ANY_SIZE = { rows: 127, columns: 129 };

const hexOf = (bytes: Uint8Array): string => Buffer.from(bytes).toString('hex');

const keyOf = (data: Uint8Array): string => KEYS.get(data[0]) ?? `AID ${hexOf(data.subarray(0, 1))}`;

const createsPartition = (record: Uint8Array): boolean =>
  COMMANDS.get(record[0]) === 'WriteStructuredField' &&
  [...splitStructuredFields(record.subarray(1))].some((field) => field?.[0] === StructuredField.CreatePartition);

export class StreamObserver {
  #extended = false;
  #screen = new Screen(ANY_SIZE);
  /** Whether this screen is known to match the terminal's. If not, none of the text that the terminal sends is kept. */
  #isScreenKnown = false;
  /** The host has sent a read command, so the terminal's next record is a reply and not the result of a key. */
  #expectsReply = false;
  readonly #secrets: Uint8Array[] = [];

  /** Returns what to record of a token from the terminal, or undefined if a replaying host need not wait for it. */
  fromTerminal(token: TelnetToken): Pick<RecordingEntry, 'terminal' | 'terminalType'> | undefined {
    if (token.kind === 'option' && token.option === Option.Tn3270e) this.#extended = token.verb === Telnet.Will;
    if (token.kind === 'subnegotiation') return this.#identify(token.bytes);
    const terminal = token.kind === 'record' ? this.#input(token.bytes) : undefined;
    const key = token.kind === 'command' ? COMMAND_KEYS.get(token.command) : undefined;
    return key ? { terminal: { key } } : terminal && { terminal };
  }

  /** Returns the token's bytes in hexadecimal, without any password that the host has sent back. */
  fromHost(token: Exclude<TelnetToken, { kind: 'overflow' }>): string {
    if (token.kind === 'option') return hexOf(frameCommand(token.verb, token.option));
    if (token.kind === 'command') return hexOf(frameCommand(token.command));
    if (token.kind === 'subnegotiation') return hexOf(frameSubnegotiation(...token.bytes));
    const record = token.bytes.slice();
    const [type, data] = this.#splitHeader(record);
    if (type === DataType.BindImage) this.#bind(data);
    if (type === DataType.Data3270) this.#write(data);
    return hexOf(frameRecord(record));
  }

  /** A 3270 record as this connection's host would send it. */
  framed(data: readonly number[]): Uint8Array {
    return frameRecord(Uint8Array.from([...(this.#extended ? new Uint8Array(HEADER_LENGTH) : []), ...data]));
  }

  #splitHeader(record: Uint8Array): [type: number, data: Uint8Array] {
    return this.#extended ? [record[0], record.subarray(HEADER_LENGTH)] : [DataType.Data3270, record];
  }

  #identify([option, first, second, ...rest]: Uint8Array): Pick<RecordingEntry, 'terminalType'> | undefined {
    const plain = option === Option.TerminalType && first === TerminalType.Is;
    if (!plain && (option !== Option.Tn3270e || first !== Tn3270eCode.DeviceType || second !== Tn3270eCode.Request))
      return undefined;
    const [terminalType] = printable(Uint8Array.from(plain ? [second, ...rest] : rest)).split(/[ @]/);
    const model = /^IBM-327[89]-([2-5])/i.exec(terminalType)?.[1];
    this.#screen = new Screen(model ? findModel(model).size : ANY_SIZE);
    this.#isScreenKnown = model !== undefined;
    return { terminalType };
  }

  #bind(image: Uint8Array): void {
    const screen = this.#screen;
    const sizes = decodeBindSizes(image);
    if (sizes === 'unknown' || (sizes && !sizesFit(sizes, screen.largest))) this.#isScreenKnown = false;
    else screen.sizes = sizes ?? new Screen(screen.largest).sizes;
    screen.erase(screen.sizes.normal);
  }

  /** Applies a record to a copy of the screen. */
  #applyToCopy(record: Uint8Array): [screen: Screen, asked: boolean] {
    const screen = new Screen(this.#screen.largest);
    screen.restore(this.#screen.state, this.#screen.pack([]));
    return [screen, executeRecord(screen, CODE_PAGE, record).reply !== undefined];
  }

  /** Blanks each secret in `record`, wherever that changes nothing that can be seen. */
  #write(record: Uint8Array): void {
    const appearance = ([screen]: [Screen, boolean]): string =>
      `${visibleText(screen, CODE_PAGE)} ${screen.fields()} ${screen.cursor}`;
    const real = this.#applyToCopy(record);
    if (createsPartition(record)) this.#isScreenKnown = false;
    for (const secret of this.#secrets) {
      for (let at = 0; at + secret.length <= record.length; at++) {
        if (!secret.every((code, offset) => (code | CAPITAL) === (record[at + offset] | CAPITAL))) continue;
        const trial = record.slice().fill(Ebcdic.Space, at, at + secret.length);
        if (appearance(this.#applyToCopy(trial)) === appearance(real)) record.set(trial);
      }
    }
    [this.#screen, this.#expectsReply] = real;
  }

  #input(record: Uint8Array): RecordedInput | undefined {
    const [type, data] = this.#splitHeader(record);
    if (type === DataType.SscpLu) return { key: 'Enter' };
    if (type !== DataType.Data3270) return undefined;
    if (isPartitionInput(data)) return this.#partitionInput(data.subarray(INBOUND_PARTITION_AT + 1));
    const asked = this.#expectsReply || data[0] === Aid.StructuredField;
    this.#expectsReply = false;
    if (asked) return { key: 'a reply' };
    if (data[0] === Aid.Clear) this.#screen.erase();
    const key = keyOf(data);
    const fields = this.#fields(data);
    return this.#isScreenKnown && KEYS.has(data[0]) ? { key, fields } : { key };
  }

  /** Partitions are not followed here, so any text may be a password. */
  #partitionInput(data: Uint8Array): RecordedInput {
    const isReply = this.#expectsReply || data[0] === Aid.ReadPartition;
    this.#isScreenKnown = false;
    this.#expectsReply = false;
    if (!isReply) this.#fields(data);
    return { key: isReply ? 'a reply' : keyOf(data) };
  }

  #fields(data: Uint8Array): Record<string, string> {
    const screen: Screen = this.#screen;
    const fields: Record<string, string> = {};
    if (data[CODE_AND_ADDRESS] !== Order.SetBufferAddress)
      return screen.fields().length === 0 && data.length > CODE_AND_ADDRESS
        ? { 0: hexOf(data.subarray(CODE_AND_ADDRESS)) }
        : {};
    for (let at = CODE_AND_ADDRESS; at < data.length;) {
      const address = decodeAddress(data[at + 1], data[at + 2]);
      const next = data.indexOf(Order.SetBufferAddress, at + CODE_AND_ADDRESS);
      const end = next < 0 ? data.length : next;
      const text = data.slice(at + CODE_AND_ADDRESS, end);
      at = end;
      const attribute = address < screen.positions ? screen.attributes[screen.step(address, -1)] : 0;
      if (attribute !== 0 && !isHidden(attribute) && this.#isScreenKnown) fields[address] = hexOf(text);
      else this.#keepSecret(text);
    }
    return fields;
  }

  #keepSecret(text: Uint8Array): void {
    const secret = text.subarray(0, text.findLastIndex((code) => code > Ebcdic.Space) + 1);
    if (secret.length > 0 && !this.#secrets.some((one) => Buffer.compare(one, secret) === 0))
      this.#secrets.push(secret);
  }
}
