// Describes trace events as lines of text.

import { hex } from '../../../base/bytes.ts';
import { unpackCheckCode } from '../../../protocol/coax/checks.ts';
import { ConfigTable } from '../../../protocol/coax/downstreamLoad.ts';
import { MessageFlag } from '../../../protocol/coax/messages.ts';
import { BscFlag, StatusReason, SequenceFlag } from '../../../protocol/coax/nonSna.ts';
import { RtmDefinition } from '../../../protocol/coax/responseTime.ts';
import {
  AsyncEvent,
  Completion,
  DeviceStatus,
  ErrorType,
  Expedited,
  readHalfword,
  Request,
  Tca,
  UnitStatus,
} from '../../../protocol/coax/tca.ts';
import { Command, isReadCommand, StatusWord } from '../../../protocol/coax/words.ts';
import { COMMANDS } from '../../../protocol/datastream/codes.ts';
import { Sense } from '../../../protocol/sna/codes.ts';
import {
  RuCategory,
  categoryOf,
  decodeCode,
  hasFlag,
  Rh,
  RH_LENGTH,
  SnaCommand,
  TH_LENGTH,
} from '../../../protocol/sna/piu.ts';
import { rhOf, Th } from '../../../protocol/sna/segments.ts';
import { describeRecord } from './describeRecord.ts';
import type { TraceEntry, TraceEvent } from './events.ts';
import { describeTerminalAddress, formatBytes, flagsIn, nameIn } from './format.ts';

export const TRACE_LAYERS = ['coax', 'TCA', 'SNA', 'line', 'data'] as const;
export type TraceLayer = (typeof TRACE_LAYERS)[number];

export interface TraceLine {
  readonly layer: TraceLayer;
  readonly text: string;
}

export const TRACE_HEADING = 'dft3270 trace. Times are in seconds; > goes to the device, < comes from it.';

// prettier-ignore
const REQUESTS = {
  CNOP: Request.NoOperation, WCUS: Request.WriteStatus, WDAT: Request.WriteData, RDCOPY: Request.ReadCopy,
  RDAT: Request.ReadData, WCTL: Request.WritePrinterProfile, PDAT: Request.PrepareData, RDBD: Request.ReadFile,
  RPID: Request.ReadPrinterNumber, WLCC: Request.WriteCommand, LOCK: Request.Lock, CTCCS: Request.EndSequence, WDBD: Request.WriteFile,
};
const COMPLETIONS = {
  FCSE: Completion.Error,
  FC: Completion.Complete,
  FCIR: Completion.InputRequired,
  ERFR: Completion.RequestError,
  FRA: Completion.Aborted,
  FCDEF: Completion.Deferred,
};
// prettier-ignore
const EVENTS = {
  AEER: AsyncEvent.Error, AEEP: AsyncEvent.InboundEventPending, AEDV: AsyncEvent.DeviceStatus,
  AEFREE: AsyncEvent.FreePrinter, AEPID: AsyncEvent.AssignPrinter, AECOPY: AsyncEvent.Copy, AECAN: AsyncEvent.CancelCopy,
  AEEB: AsyncEvent.EndIntervention, AESTAT: AsyncEvent.DeferredStatus,
  AEDBA: AsyncEvent.FetchFile, AEDBS: AsyncEvent.StoreFile,
};

/** For each asynchronous event, the table that names its first parameter. */
const KINDS: Readonly<Record<number, Readonly<Record<string, number>> | undefined>> = {
  [AsyncEvent.DeviceStatus]: DeviceStatus,
  [AsyncEvent.Error]: ErrorType,
  [AsyncEvent.DeferredStatus]: StatusReason,
};

const BLOCK_FLAGS = { First: MessageFlag.First, Last: MessageFlag.Last, ...BscFlag };

/** The TCA's fields, each with its address and length. */
// prettier-ignore
export const TCA_FIELDS = [
  ['DPASTAT', Tca.AsyncPresent, 1], ['DPSSTAT', Tca.SyncPresent, 1], ['DSSV', Tca.SyncStatus, 1, COMPLETIONS],
  ['DSSP', Tca.SyncParameters, 3], ['DALTAD', Tca.AsyncTerminal, 1], ['DAEV', Tca.AsyncEvent, 1, EVENTS],
  ['DAEP', Tca.AsyncParameters, 4], ['DTID', Tca.TerminalId, 4], ['DBUF', Tca.BufferSize, 2],
  ['EXFLT', Tca.ExpeditedTerminal, 1], ['EXFRQ', Tca.ExpeditedStatus, 1, Expedited], ['EXFP', Tca.ExpeditedParameters, 4],
  ['EXFAK', Tca.ExpeditedPresent, 1], ['CUDP', Tca.DataPointer, 2], ['CULTAD', Tca.RequestTerminal, 1],
  ['CUFRV', Tca.Request, 1, REQUESTS], ['CUSYN', Tca.RequestToggle, 1], ['CUFRP', Tca.RequestParameters, 4],
  ['CUDPORT', Tca.PortNumber, 1], ['CUAT', Tca.Attachment, 1], ['CUDSER', Tca.DisconnectCode, 2],
  ['CULTA', Tca.TerminalAddresses, 5], ['EXFD', Tca.ExpeditedAnswer, 4], ['EXTIME', Tca.HostTiming, 1],
  ['CUSLVL', Tca.SupportLevel, 2],
] as const;

/** Each field's name and value, and what the value means if it is a code. */
export function describeTca(tca: Uint8Array): [name: string, value: string][] {
  return TCA_FIELDS.map(([name, at, length, codes]) => {
    const meaning = codes && tca[at] !== 0 ? ` ${nameIn(codes, tca[at])}` : '';
    return [name, formatBytes(tca.subarray(at, at + length)) + meaning];
  });
}

/** What the controller's configuration table says (DFT §10.2). */
export function describeConfigurationTable(table: Uint8Array): string {
  const level = [ConfigTable.SystemLevel, ConfigTable.FeatureLevel]
    .map((at) => unpackCheckCode(0, table[at]))
    .join('.');
  const stream = table[ConfigTable.Options] ? 'extended' : 'basic';
  return `Controller level ${level}, ${stream} data stream, response times ${nameIn(RtmDefinition, table[ConfigTable.ResponseTimeDefinition])} by default.`;
}

function request(fields: readonly number[]): string {
  const [terminal, , code, , ...parameters] = fields.slice(2);
  const head = `${nameIn(REQUESTS, code)} ${describeTerminalAddress(terminal)}`;
  if (code === Request.WriteStatus)
    return `${head} ${nameIn(UnitStatus, parameters[0])} ${formatBytes(parameters.slice(1))}`;
  const flags = `[${flagsIn(SequenceFlag, parameters[1]).join(' ')}]`;
  if (code === Request.EndSequence) return `${head} ${flags}`;
  if (code === Request.WriteCommand)
    return `${head} ${COMMANDS.get(parameters[0]) ?? `${hex(parameters[0])}?`} ${flags}`;
  return code === Request.NoOperation || code === Request.Lock ? head : `${head} at ${hex(readHalfword(fields, 0), 4)}`;
}

function completion([status, first, ...others]: readonly number[]): string {
  const details = status === Completion.Error ? `${nameIn(StatusReason, first)} ${formatBytes(others)}` : hex(first);
  return `${nameIn(COMPLETIONS, status)} ${details}`;
}

function asynchronous([terminal, event, ...parameters]: readonly number[]): string {
  const kinds = KINDS[event];
  const kind = kinds ? `${nameIn(kinds, parameters[0])} ` : '';
  return `${nameIn(EVENTS, event)} ${describeTerminalAddress(terminal)} ${kind}${formatBytes(parameters.slice(kinds ? 1 : 0))}`;
}

function segment(start: readonly number[], length: number): string {
  const th = start[0];
  const rh = rhOf(start);
  if (length < TH_LENGTH + (rh === undefined ? 0 : RH_LENGTH)) return `segment cut short: ${formatBytes(start)}`;
  const flow = `${hex(start[3])}>${hex(start[2])} #${readHalfword(start, 4)}${th & Th.Expedited ? ' expedited' : ''}`;
  const more = th & Th.LastSegment ? '' : ', more segments follow';
  if (rh === undefined) return `${flow} further segment, ${length - TH_LENGTH} bytes${more}`;
  const ru = Uint8Array.from(start.slice(TH_LENGTH + RH_LENGTH));
  const sense = hasFlag({ rh }, Rh.SenseIncluded) && ru.length >= 4 ? decodeCode(ru, 0) : undefined;
  const command = ru.subarray(sense === undefined ? 0 : 4);
  const what = categoryOf({ rh }) === RuCategory.Data ? 'data' : nameIn(SnaCommand, command[0] ?? 0);
  const details =
    sense === undefined ? formatBytes(command.subarray(1)) : `sense ${hex(sense, 8)} ${nameIn(Sense, sense, 8)}`;
  const size = `${length - TH_LENGTH - RH_LENGTH} bytes${more}`;
  return [flow, what, `[${flagsIn(Rh, rh).join(' ')}]`, details || (ru.length === 0 ? size : '')].join(' ').trim();
}

function describe(entry: TraceEntry): [layer: TraceLayer, inbound: boolean, ...lines: string[]] {
  switch (entry.kind) {
    case 'write':
    case 'read': {
      const data = entry.bytes.length === entry.count ? formatBytes(entry.bytes) : `${entry.count} bytes`;
      const name = TCA_FIELDS.find(([, at]) => at === entry.address)?.[0];
      const what = entry.kind === 'read' ? 'Read' : 'Write';
      return ['coax', entry.kind === 'read', `${what} ${hex(entry.address, 4)}${name ? ` ${name}` : ''}: ${data}`];
    }
    case 'command': {
      const answer = entry.code === Command.Poll ? nameIn(StatusWord, entry.answer, 3) : hex(entry.answer, 3);
      const answered = entry.code === Command.Poll || (isReadCommand(entry.code) && entry.answer !== StatusWord.Clean);
      return ['coax', false, nameIn(Command, entry.code) + (answered ? `: ${answer}` : '')];
    }
    case 'silence':
      return ['coax', true, 'No answer'];
    case 'request':
      return ['TCA', false, request(entry.fields)];
    case 'disconnect':
      return ['TCA', false, `Disconnect with machine check ${entry.code}`];
    case 'completion':
      return ['TCA', true, completion(entry.fields)];
    case 'asynchronous':
      return ['TCA', true, asynchronous(entry.fields)];
    case 'expedited':
      return [
        'TCA',
        true,
        `${nameIn(Expedited, entry.fields[1])} ${describeTerminalAddress(entry.fields[0])} ${hex(entry.fields[2])}`,
      ];
    case 'segment':
      return ['SNA', entry.inbound, segment(entry.start, entry.length)];
    case 'block':
      return ['TCA', entry.inbound, `Block of ${entry.length} bytes [${flagsIn(BLOCK_FLAGS, entry.flags).join(' ')}]`];
    case 'record':
      return ['data', entry.inbound, ...describeRecord(entry)];
    case 'line':
      return ['line', entry.inbound, `Terminal ${entry.terminal + 1}: ${entry.text.replace(/\p{C}/gu, ' ')}`];
    case 'gap':
      return ['data', true, `${entry.count} entries are missing here: they came too fast`];
  }
}

export function describeEvent(event: TraceEvent): TraceLine[] {
  const [layer, inbound, ...lines] = describe(event);
  const head = `${(event.time / 1000).toFixed(3).padStart(8)} ${layer.padEnd(4)} ${inbound ? '<' : '>'} `;
  return lines.map((line, at) => ({ layer, text: (at === 0 ? head : ' '.repeat(head.length)) + line }));
}
