// Records the traffic on the device's cable as trace events. It exists only while somebody is tracing.

import { unpackCheckCode } from '../../../protocol/coax/checks.ts';
import { decodeMessage } from '../../../protocol/coax/messages.ts';
import { Completion, readHalfword, Request, Tca } from '../../../protocol/coax/tca.ts';
import { Command, isCommandWord, unframe, wordValue } from '../../../protocol/coax/words.ts';
import { splitForTrace } from '../../../protocol/datastream/traceParts.ts';
import type { LogicalTerminal } from '../../../device/LogicalTerminal.ts';
import type { TracedRecord } from '../../../device/sna/SecondaryLu.ts';
import { RuCategory, categoryOf, hasFlag, Rh, RH_LENGTH, TH_LENGTH } from '../../../protocol/sna/piu.ts';
import { rhOf } from '../../../protocol/sna/segments.ts';
import type { DevicePort } from '../DevicePort.ts';
import type { TraceEntry, TraceEvent } from './events.ts';

/** The limit on events that have not been taken yet, counting one for each entry, part and character. */
const MAX_WEIGHT = 500_000;
const MAX_COMMAND_BYTES = 64;

/** The three kinds of status that a device posts: each one's flag, and the address and length of its fields. */
const STATUS_AREAS = [
  ['expedited', Tca.ExpeditedPresent, Tca.ExpeditedTerminal, 6],
  ['completion', Tca.SyncPresent, Tca.SyncStatus, 4],
  ['asynchronous', Tca.AsyncPresent, Tca.AsyncTerminal, 6],
] as const;

const CARRY_DATA: readonly number[] = [Command.WriteData, Command.LoadAddressHigh, Command.LoadAddressLow];

export class TraceRecorder {
  readonly #port: DevicePort;
  readonly #startTime = performance.now();
  #events: TraceEvent[] = [];
  #weight = 0;
  #dropped = 0;
  /** The adapter's registers, as the commands so far have set them. */
  #address: number = Tca.DataArea;
  #command = 0;
  #toggle: number;
  readonly #raised = new Set<number>();

  constructor(port: DevicePort) {
    this.#port = port;
    this.#toggle = port.device.buffer[Tca.RequestToggle];
    this.#raised.add(Tca.SyncPresent);
    port.onTransmission = (frames, answer) => this.#transmission(frames, answer);
    port.traceLines(({ terminal, inbound, text }) => this.#add({ kind: 'line', terminal, inbound, text }));
    for (const terminal of port.device.terminals) terminal.onRecord = (record) => this.#record(terminal, record);
  }

  stop(): void {
    this.#port.onTransmission = undefined;
    this.#port.traceLines(undefined);
    for (const terminal of this.#port.device.terminals) terminal.onRecord = undefined;
  }

  /** Returns the events since the last call. */
  take(): TraceEvent[] {
    const events = this.#events;
    const count = this.#dropped;
    this.#events = [];
    this.#weight = 0;
    this.#dropped = 0;
    return count > 0 ? [...events, { kind: 'gap', count, time: this.#time }] : events;
  }

  get #time(): number {
    return performance.now() - this.#startTime;
  }

  get #buffer(): Uint8Array {
    return this.#port.device.buffer;
  }

  #add(entry: TraceEntry, weight = 1): void {
    if (this.#weight > MAX_WEIGHT) return void this.#dropped++;
    this.#weight += weight;
    this.#events.push({ ...entry, time: this.#time });
  }

  #transmission(frames: Uint16Array, answer: Uint16Array | undefined): void {
    if (!answer) return this.#add({ kind: 'silence' });
    for (const bits of frames) {
      const word = unframe(bits) ?? 0;
      if (isCommandWord(word))
        this.#commandWord(
          wordValue(word),
          Array.from(answer, (one) => unframe(one) ?? 0),
        );
      else this.#dataWord(wordValue(word));
    }
    for (const [kind, flag, at, length] of STATUS_AREAS) {
      if (this.#buffer[flag] === 0) this.#raised.delete(flag);
      else if (!this.#raised.has(flag)) this.#status(kind, flag, [...this.#buffer.subarray(at, at + length)]);
    }
  }

  #commandWord(code: number, answer: readonly number[]): void {
    this.#command = code;
    if (code === Command.ReadData || code === Command.ReadMultiple) {
      for (const word of answer) this.#recordByte('read', wordValue(word));
    } else if (!CARRY_DATA.includes(code)) this.#add({ kind: 'command', code, answer: answer[0] });
    if (code === Command.StartOperation) this.#startOperation();
    if (code === Command.Reset || code === Command.DiagnosticReset) this.#toggle = 0;
  }

  #dataWord(byte: number): void {
    if (this.#command === Command.WriteData) this.#recordByte('write', byte);
    if (this.#command === Command.LoadAddressHigh) this.#address = byte * 256 + (this.#address % 256);
    if (this.#command === Command.LoadAddressLow) this.#address += byte - (this.#address % 256);
  }

  #recordByte(kind: 'read' | 'write', byte: number): void {
    const address = this.#address;
    const last = this.#events.at(-1);
    const kept = address < Tca.DataArea ? [byte] : [];
    this.#address = (address + 1) % this.#buffer.length;
    if (last?.kind !== kind || last.address + last.count !== address)
      return this.#add({ kind, address, count: 1, bytes: kept });
    last.count++;
    last.bytes.push(...kept);
  }

  #startOperation(): void {
    const buffer = this.#buffer;
    const code = unpackCheckCode(buffer[Tca.DisconnectCode], buffer[Tca.DisconnectCode + 1]);
    if (code !== 0) return this.#add({ kind: 'disconnect', code });
    if (buffer[Tca.RequestToggle] === this.#toggle) return;
    this.#toggle = buffer[Tca.RequestToggle];
    this.#add({ kind: 'request', fields: [...buffer.subarray(Tca.DataPointer, Tca.RequestParameters + 4)] });
    if (buffer[Tca.Request] === Request.WriteData) this.#segment(false);
  }

  #status(kind: (typeof STATUS_AREAS)[number][0], flag: number, fields: number[]): void {
    const request = this.#buffer[Tca.Request];
    const reads = request === Request.ReadData || request === Request.PrepareData;
    this.#raised.add(flag);
    this.#add({ kind, fields });
    if (kind === 'completion' && reads && fields[0] === Completion.Complete) this.#segment(true);
  }

  #segment(inbound: boolean): void {
    const message = decodeMessage(this.#buffer.subarray(readHalfword(this.#buffer, Tca.DataPointer)));
    if (!message) return;
    const { flags, data: segment } = message;
    if (this.#port.device.isNonSna) return this.#add({ kind: 'block', inbound, flags, length: segment.length });
    const rh = rhOf(segment);
    const isData = rh !== undefined && categoryOf({ rh }) === RuCategory.Data && !hasFlag({ rh }, Rh.Response);
    const shown = rh === undefined ? TH_LENGTH : TH_LENGTH + RH_LENGTH + (isData ? 0 : MAX_COMMAND_BYTES);
    this.#add({ kind: 'segment', inbound, start: [...segment.subarray(0, shown)], length: segment.length });
  }

  #record({ index: terminal, display }: LogicalTerminal, record: TracedRecord): void {
    const { kind, data } = record;
    if (data.length === 0) return;
    if (this.#weight > MAX_WEIGHT) return void this.#dropped++;
    const inbound = kind === 'inbound' || kind.includes('to-');
    const common = { kind: 'record', terminal, inbound, codePage: display.settings.codePage.info.number } as const;
    const entry: TraceEntry =
      'screen' in record
        ? {
            ...common,
            stream: '3270',
            columns: record.screen.columns,
            parts: splitForTrace(
              data,
              record.screen,
              inbound,
              record.screen.viewport && ((id) => display.area.find(id)),
            ),
          }
        : {
            ...common,
            stream: kind === 'scs' ? 'SCS' : kind.endsWith('-line') ? 'ASCII' : 'SSCP',
            columns: 0,
            parts: [{ kind: 'text', codes: [...data], apl: false }],
          };
    this.#add(
      display.secured || kind === 'secret-to-line' ? { ...entry, parts: [{ kind: 'masked' }] } : entry,
      data.length,
    );
  }
}
