// Executes an outbound record, which is one command from the host, and the structured fields that it may hold.

import { ByteReader, hex } from '../../base/bytes.ts';
import type { CodePage } from '../ebcdic/CodePage.ts';
import { encodeAddress } from './addresses.ts';
import { dropUnselectable } from './attributeSelection.ts';
import { Aid, COMMANDS, READ_COMMANDS, ReplyMode, Wcc, type CommandName } from './codes.ts';
import { DataStreamError } from './DataStreamError.ts';
import { normalizeDbcs } from './dbcs.ts';
import { NO_TRANSFER, type DdmHandler } from './ddm.ts';
import { readBuffer, readModified } from './inbound.ts';
import { loadSymbols } from './loadSymbols.ts';
import { applyOrders } from './orders.ts';
import { PARTITION_FIELDS } from './partitionFields.ts';
import { queryReplies, type QueryOptions } from './queryReplies.ts';
import type { Screen } from './Screen.ts';
import { splitStructuredFields, StructuredField } from './structuredFields.ts';
import { UsableArea } from './UsableArea.ts';
import { revealCursor } from './viewport.ts';

/** What a record did or asked for, apart from changing the screen. */
export interface RecordEffects {
  /** The record held a write or erase command. */
  wrote: boolean;
  /** The record erased the whole screen. */
  erased?: boolean;
  /** The record changed the partitions or the symbols. */
  rearranged?: boolean;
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
/** In Read Partition, the ID that stands for the whole display. */
const QUERY_ID = 0xff;

const WRITE_COMMANDS: readonly CommandName[] = ['Write', 'EraseWrite', 'EraseWriteAlternate', 'EraseAllUnprotected'];

const badField = (reason: string): DataStreamError => new DataStreamError('structuredField', reason);
const tooShort = (): DataStreamError => badField('A structured field is longer than its record, or incomplete');
const badTransferRequest = (): DataStreamError =>
  new DataStreamError('transferRequest', 'A file transfer request is incomplete');

const badLength = (): DataStreamError => new DataStreamError('parameter', 'A structured field is incomplete');

class RecordExecutor {
  readonly effects: RecordEffects = {
    wrote: false,
    restoreKeyboard: false,
    alarm: false,
    print: false,
    queried: false,
  };
  readonly #area: UsableArea;
  readonly #codePage: CodePage;
  readonly #printer: PrinterHooks | undefined;
  readonly #ddm: DdmHandler;
  readonly #options: QueryOptions;

  constructor(
    area: UsableArea,
    codePage: CodePage,
    printer: PrinterHooks | undefined,
    ddm: DdmHandler,
    options: QueryOptions,
  ) {
    this.#options = options;
    this.#ddm = ddm;
    this.#printer = printer;
    this.#area = area;
    this.#codePage = codePage;
  }

  /** A command of its own is for partition 0, unless it reads again what the operator has sent from another. */
  command(name: CommandName, data: Uint8Array): void {
    const area = this.#area;
    if (name === 'WriteStructuredField') return this.#structuredFields(data);
    if (name === 'NoOperation') return;
    const erases = name === 'EraseWrite' || name === 'EraseWriteAlternate';
    if (erases && data[0] & Wcc.Reset && area.explicit.length > 0) area.reset(area.implicit);
    if (!READ_COMMANDS.includes(name)) return this.#partitionCommand(area.get(0), name, data);
    const screen = area.screens.find(({ aid }) => aid !== Aid.None) ?? area.find(0);
    // Without a partition 0, there is only the AID and a cursor address to give (DFT §12.3.3).
    if (!screen) return this.#reply(Uint8Array.of(Aid.None, ...encodeAddress(0, 1)));
    this.#partitionCommand(screen, name, data);
  }

  #partitionCommand(screen: Screen, name: CommandName, data: Uint8Array, aid: number = screen.aid): void {
    if (this.#printer && READ_COMMANDS.includes(name)) throw new DataStreamError('command', 'A printer cannot be read');
    switch (name) {
      case 'Write':
      case 'EraseWrite':
      case 'EraseWriteAlternate':
        return this.#write(screen, name, data);
      case 'EraseAllUnprotected':
        this.#printer?.beforeErase();
        screen.eraseUnprotected();
        revealCursor(screen);
        this.effects.wrote = true;
        return this.#restoreKeyboard();
      case 'ReadBuffer':
        return this.#reply(readBuffer(screen, aid));
      case 'ReadModified':
      case 'ReadModifiedAll':
        return this.#reply(this.#ddm.unconfirmedReply ?? readModified(screen, aid, name === 'ReadModifiedAll'));
    }
  }

  /** Without a WCC, an erasing write still erases, as in x3270. */
  #write(screen: Screen, name: CommandName, data: Uint8Array): void {
    const wcc = data[0] ?? 0;
    if (name !== 'Write') {
      this.#printer?.beforeErase();
      this.effects.erased ||= screen === this.#area.implicit;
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
      revealCursor(screen);
    }
  }

  #restoreKeyboard(): void {
    this.effects.restoreKeyboard = true;
    this.#area.resetAid();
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
        if (this.#extendedField(bytes[0], new ByteReader(bytes.subarray(1), badLength))) continue;
        this.#structuredField(bytes[0], new ByteReader(bytes.subarray(1), isTransfer ? badTransferRequest : tooShort));
      } catch (error) {
        if (!(error instanceof DataStreamError) || !error.isHarmless || (this.#printer && bytes)) throw error;
        fault ??= error;
      }
    }
    if (fault && !this.effects.reply) throw fault;
  }

  /** Returns false if this is no structured field of one of the display's features. */
  #extendedField(id: number, field: ByteReader): boolean {
    const { features, symbols } = this.#area.implicit;
    const manage = features.includes('partitions') ? PARTITION_FIELDS.get(id) : undefined;
    if (!manage && !(symbols && id === StructuredField.LoadProgrammedSymbols)) return false;
    this.effects.rearranged = true;
    if (manage) manage(this.#area, field);
    else if (symbols) loadSymbols(symbols, field);
    return true;
  }

  #structuredField(id: number, field: ByteReader): void {
    if (id === StructuredField.File && !this.#printer) return this.#ddmRequest(field);
    switch (id) {
      case StructuredField.ReadPartition:
        return this.#readPartition(field);
      case StructuredField.EraseReset:
        return this.#eraseReset(field.byte());
      case StructuredField.SetReplyMode:
        return this.#setReplyMode(this.#area.get(field.byte()), field.byte(), field.rest());
      case StructuredField.Outbound3270:
        return this.#outbound(this.#area.get(field.byte()), field.byte(), field.rest());
      default:
        throw badField(`Structured field ${hex(id)} is not supported`);
    }
  }

  #readPartition(field: ByteReader): void {
    const partition = field.byte();
    const type = field.byte();
    const name = COMMANDS.get(type);
    if (partition === QUERY_ID && type === ReadType.Query) return this.#query();
    if (partition === QUERY_ID && type === ReadType.QueryList) {
      const listType = field.byte();
      if (listType === ListType.Listed) return this.#query(field.rest());
      if (listType === ListType.Equivalent || listType === ListType.All) return this.#query();
      throw badField(`Query List of type ${hex(listType)} is not supported`);
    }
    if (partition === QUERY_ID || type === ReadType.Query || !name || !READ_COMMANDS.includes(name)) {
      throw badField(`Partition ${hex(partition)} cannot be read with type ${hex(type)}`);
    }
    this.#partitionCommand(this.#area.get(partition), name, field.rest(), Aid.ReadPartition);
  }

  #query(wanted?: Uint8Array): void {
    const printer = this.#printer !== undefined;
    const bufferSize = (this.#ddm === NO_TRANSFER && this.#options.bufferSize) || this.#ddm.bufferSize;
    const { largest, features, symbols } = this.#area.implicit;
    this.#reply(
      queryReplies(
        { ...this.#options, largest, features, symbols, codePage: this.#codePage, printer, bufferSize },
        wanted,
      ),
    );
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
    const screen = this.#area.implicit;
    this.#printer?.beforeErase();
    this.#area.reset(size === EraseSize.Normal ? screen.sizes.normal : screen.sizes.alternate);
    screen.resetReplyMode();
    this.effects.wrote = true;
    this.effects.erased = true;
  }

  #setReplyMode(screen: Screen, mode: number, types: Uint8Array): void {
    if (mode > ReplyMode.Character) throw badField(`Reply mode ${hex(mode)} is not supported`);
    screen.replyMode = mode;
    screen.replyTypes = [...new Set(types)];
    dropUnselectable(screen);
  }

  #outbound(screen: Screen, code: number, data: Uint8Array): void {
    const name = COMMANDS.get(code);
    if (!name || !WRITE_COMMANDS.includes(name)) throw badField(`Outbound 3270DS cannot hold command ${hex(code)}`);
    // Here the WCC may be left out, which is the same as one with no bits set.
    this.#partitionCommand(screen, name, data.length > 0 ? data : Uint8Array.of(0));
  }
}

/** Does not throw for a bad record, but stops at the fault and returns it as `error`. An empty record does nothing. */
export function executeRecord(
  target: UsableArea | Screen,
  codePage: CodePage,
  record: Uint8Array,
  printer?: PrinterHooks,
  ddm = NO_TRANSFER,
  options: QueryOptions = {},
): RecordEffects {
  const executor = new RecordExecutor(
    target instanceof UsableArea ? target : new UsableArea(target),
    codePage,
    printer,
    ddm,
    options,
  );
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
