// Executes an outbound record, which is one command from the host, and the structured fields that it may hold.

import { ByteReader, hex } from '../../base/bytes.ts';
import type { CodePage } from '../ebcdic/CodePage.ts';
import { dropUnselectable } from './attributeSelection.ts';
import { Aid, COMMANDS, READ_COMMANDS, ReplyMode, Wcc, type CommandName } from './codes.ts';
import { DataStreamError } from './DataStreamError.ts';
import { normalizeDbcs } from './dbcs.ts';
import { NO_TRANSFER, type DdmHandler } from './ddm.ts';
import { readBuffer, readModified } from './inbound.ts';
import { applyOrders } from './orders.ts';
import { queryReplies, type QueryOptions } from './queryReplies.ts';
import type { Screen } from './Screen.ts';
import { splitStructuredFields, StructuredField } from './structuredFields.ts';

/** What a record did or asked for, apart from changing the screen. */
export interface RecordEffects {
  /** The record held a write or erase command. */
  wrote: boolean;
  /** The record erased the whole screen. */
  erased?: boolean;
  restoreKeyboard: boolean;
  alarm: boolean;
  /** The record asked for a printed copy of the screen. */
  print: boolean;
  /** The record to send back. */
  reply?: Uint8Array;
  /** The reply is to a query or a DDM request, after which the keyboard stays locked until a write. */
  queried: boolean;
  /** Why the record was not executed to its end. */
  error?: DataStreamError;
}

/** Lets a printer print its buffer at the right moments while a record is executed. */
interface PrinterHooks {
  beforeErase(): void;
  afterWrite(wcc: number): void;
}

const ReadType = { Query: 0x02, QueryList: 0x03 } as const;
const ListType = { Listed: 0x00, Equivalent: 0x40, All: 0x80 } as const;
const EraseSize = { Normal: 0x00, Alternate: 0x80 } as const;
const Partition = { Implicit: 0x00, Query: 0xff } as const;

const WRITE_COMMANDS: readonly CommandName[] = ['Write', 'EraseWrite', 'EraseWriteAlternate', 'EraseAllUnprotected'];

const badField = (reason: string): DataStreamError => new DataStreamError('structuredField', reason);
const tooShort = (): DataStreamError => badField('A structured field is longer than its record, or incomplete');
const badTransferRequest = (): DataStreamError =>
  new DataStreamError('transferRequest', 'A file transfer request is incomplete');

function expectPartition(field: ByteReader): void {
  const partition = field.byte();
  if (partition !== Partition.Implicit) throw badField(`There is no partition ${hex(partition)}`);
}

class RecordExecutor {
  readonly effects: RecordEffects = {
    wrote: false,
    restoreKeyboard: false,
    alarm: false,
    print: false,
    queried: false,
  };
  readonly #screen: Screen;
  readonly #codePage: CodePage;
  readonly #printer: PrinterHooks | undefined;
  readonly #ddm: DdmHandler;
  readonly #options: QueryOptions;

  constructor(
    screen: Screen,
    codePage: CodePage,
    printer: PrinterHooks | undefined,
    ddm: DdmHandler,
    options: QueryOptions,
  ) {
    this.#options = options;
    this.#ddm = ddm;
    this.#printer = printer;
    this.#screen = screen;
    this.#codePage = codePage;
  }

  command(name: CommandName, data: Uint8Array, aid: number = this.#screen.aid): void {
    const screen = this.#screen;
    if (this.#printer && READ_COMMANDS.includes(name)) throw new DataStreamError('command', 'A printer cannot be read');
    switch (name) {
      case 'Write':
      case 'EraseWrite':
      case 'EraseWriteAlternate':
        return this.#write(name, data);
      case 'EraseAllUnprotected':
        this.#printer?.beforeErase();
        screen.eraseUnprotected();
        this.effects.wrote = true;
        return this.#restoreKeyboard();
      case 'ReadBuffer':
        return this.#reply(readBuffer(screen, aid));
      case 'ReadModified':
      case 'ReadModifiedAll':
        return this.#reply(this.#ddm.unconfirmedReply ?? readModified(screen, aid, name === 'ReadModifiedAll'));
      case 'WriteStructuredField':
        return this.#structuredFields(data);
      case 'NoOperation':
        return;
    }
  }

  /** Without a WCC, an erasing write still erases, as in x3270. */
  #write(name: CommandName, data: Uint8Array): void {
    const screen = this.#screen;
    const wcc = data[0] ?? 0;
    if (name !== 'Write') {
      this.#printer?.beforeErase();
      this.effects.erased = true;
      screen.erase(name === 'EraseWrite' ? screen.sizes.normal : screen.sizes.alternate);
      if (wcc & Wcc.Reset) screen.resetReplyMode();
    } else if (wcc & Wcc.ResetModified) {
      for (const field of screen.fields()) screen.setModified(field, false);
    }
    this.effects.wrote = true;
    if (data.length === 0) throw new DataStreamError('incomplete', 'A write command has no control character');
    if (wcc & Wcc.Alarm) this.effects.alarm = true;
    if (wcc & Wcc.RestoreKeyboard) this.#restoreKeyboard();
    if (wcc & Wcc.StartPrinter) this.effects.print = true;
    try {
      applyOrders(screen, data.subarray(1));
    } finally {
      // A printer needs its double-byte controls as they came.
      if (this.#printer) this.#printer.afterWrite(wcc);
      else normalizeDbcs(screen);
    }
  }

  #restoreKeyboard(): void {
    this.effects.restoreKeyboard = true;
    this.#screen.aid = Aid.None;
  }

  #reply(record: Uint8Array): void {
    if (this.effects.reply) throw badField('The record holds more than one read');
    this.effects.reply = record;
  }

  /**
   * As in x3270, a display goes on after a bad field, and a fault is not reported if there is a reply to send instead.
   * A printer stops at a bad field, so that it never acknowledges data that it has dropped.
   */
  #structuredFields(data: Uint8Array): void {
    let fault: DataStreamError | undefined;
    for (const bytes of splitStructuredFields(data)) {
      try {
        if (!bytes) throw tooShort();
        const isTransfer = bytes[0] === StructuredField.File;
        this.#structuredField(bytes[0], new ByteReader(bytes.subarray(1), isTransfer ? badTransferRequest : tooShort));
      } catch (error) {
        if (!(error instanceof DataStreamError) || !error.isHarmless || (this.#printer && bytes)) throw error;
        fault ??= error;
      }
    }
    if (fault && !this.effects.reply) throw fault;
  }

  #structuredField(id: number, field: ByteReader): void {
    if (id === StructuredField.File && !this.#printer) return this.#ddmRequest(field);
    switch (id) {
      case StructuredField.ReadPartition:
        return this.#readPartition(field);
      case StructuredField.EraseReset:
        return this.#eraseReset(field.byte());
      case StructuredField.SetReplyMode:
        expectPartition(field);
        return this.#setReplyMode(field.byte(), field.rest());
      case StructuredField.Outbound3270:
        expectPartition(field);
        return this.#outbound(field.byte(), field.rest());
      default:
        throw badField(`Structured field ${hex(id)} is not supported`);
    }
  }

  #readPartition(field: ByteReader): void {
    const partition = field.byte();
    const type = field.byte();
    const name = COMMANDS.get(type);
    if (partition === Partition.Query && type === ReadType.Query) return this.#query();
    if (partition === Partition.Query && type === ReadType.QueryList) {
      const listType = field.byte();
      if (listType === ListType.Listed) return this.#query(field.rest());
      if (listType === ListType.Equivalent || listType === ListType.All) return this.#query();
      throw badField(`Query List of type ${hex(listType)} is not supported`);
    }
    if (partition !== Partition.Implicit || type === ReadType.Query || !name || !READ_COMMANDS.includes(name)) {
      throw badField(`Partition ${hex(partition)} cannot be read with type ${hex(type)}`);
    }
    this.command(name, field.rest(), Aid.ReadPartition);
  }

  #query(wanted?: Uint8Array): void {
    const printer = this.#printer !== undefined;
    const bufferSize = (this.#ddm === NO_TRANSFER && this.#options.bufferSize) || this.#ddm.bufferSize;
    const { largest } = this.#screen;
    this.#reply(queryReplies({ ...this.#options, largest, codePage: this.#codePage, printer, bufferSize }, wanted));
    this.effects.queried = true;
  }

  #ddmRequest(field: ByteReader): void {
    const reply = this.#ddm.request(field.byte(), field.byte(), field);
    if (!reply) return;
    this.#reply(reply);
    this.effects.queried = true;
  }

  #eraseReset(size: number): void {
    if (size !== EraseSize.Normal && size !== EraseSize.Alternate) throw badField(`Erase/Reset has flags ${hex(size)}`);
    const screen = this.#screen;
    this.#printer?.beforeErase();
    screen.erase(size === EraseSize.Normal ? screen.sizes.normal : screen.sizes.alternate);
    screen.resetReplyMode();
    this.effects.wrote = true;
    this.effects.erased = true;
  }

  #setReplyMode(mode: number, types: Uint8Array): void {
    if (mode > ReplyMode.Character) throw badField(`Reply mode ${hex(mode)} is not supported`);
    this.#screen.replyMode = mode;
    this.#screen.replyTypes = [...new Set(types)];
    dropUnselectable(this.#screen);
  }

  #outbound(code: number, data: Uint8Array): void {
    const name = COMMANDS.get(code);
    if (!name || !WRITE_COMMANDS.includes(name)) throw badField(`Outbound 3270DS cannot hold command ${hex(code)}`);
    // Here the WCC may be left out, which is the same as one with no bits set.
    this.command(name, data.length > 0 ? data : Uint8Array.of(0));
  }
}

/** Does not throw for a bad record, but stops at the fault and returns it as `error`. An empty record does nothing. */
export function executeRecord(
  screen: Screen,
  codePage: CodePage,
  record: Uint8Array,
  printer?: PrinterHooks,
  ddm = NO_TRANSFER,
  options: QueryOptions = {},
): RecordEffects {
  const executor = new RecordExecutor(screen, codePage, printer, ddm, options);
  try {
    const name = record.length === 0 ? 'NoOperation' : COMMANDS.get(record[0]);
    if (!name) throw new DataStreamError('command', `${hex(record[0])} is not a 3270 command`);
    executor.command(name, record.subarray(1));
    return executor.effects;
  } catch (error) {
    if (!(error instanceof DataStreamError)) throw error;
    return { ...executor.effects, reply: undefined, queried: false, error };
  }
}
