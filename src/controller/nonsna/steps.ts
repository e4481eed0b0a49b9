// The controller's side of the local channel and BSC sequences (DFT §12.2, §12.3, §14), as steps for the runner.
//
// A whole sequence, from PDAT or LOCK to CTCCS, runs at the device's end within one program. So a selection never falls
// between PDAT and the read, where it would cost the operator an attention key.

import { ATTACHMENTS } from '../../protocol/coax/attachments.ts';
import { ControllerProgramCheck, packCheckCode } from '../../protocol/coax/checks.ts';
import { encodeMessage, MESSAGE_HEADER_LENGTH, MessageFlag, WHOLE_MESSAGE } from '../../protocol/coax/messages.ts';
import {
  ADDRESS_IN_BLOCK,
  BscFlag,
  InputState,
  needsTransparency,
  StatusReason,
  SequenceFlag,
} from '../../protocol/coax/nonSna.ts';
import { Completion, Expedited, halfword, Request, Tca, UnitStatus } from '../../protocol/coax/tca.ts';
import { COMMAND_CODES, COMMANDS, COMMANDS_WITHOUT_DATA } from '../../protocol/datastream/codes.ts';
import type { Step, Steps } from '../../protocol/tunnel/program.ts';
import {
  Area,
  call,
  copy,
  define,
  failUnless,
  byteIs,
  byteIsNot,
  read,
  request,
  Routine,
  SERVICE,
  TERMINAL_ADDRESSES,
  unitStatus,
  when,
  write,
  type AttachmentSteps,
} from '../routines.ts';

export type NonSnaAttachment = 'channel' | 'bsc';

/** The controller's working variables, in the part of the data area that SNA uses for responses. */
export const Variable = {
  /** What CTCCS will say. */
  Ending: Area.Response,
  /** How often the busy timer has run out in this transaction. */
  Intervals: Area.Response + 1,
  /** One for each terminal. While it is set, the records that were sent behind a refused one are passed over. */
  Held: Area.Response + 2,
} as const;

/** A selection's synchronous status is read from here, which tells it from any other. */
export const SELECTION_STATUS = Tca.SyncPresent;
const STATUS_LENGTH = 5;

/** CUFRP 3 and 4 of PDAT and RDAT (DFT §12.2.1, §12.3.1). */
const BLOCK_LENGTHS = { channel: { first: 0x0e0e, later: 0x0e0e }, bsc: { first: 255, later: 257 } } as const;

/** DFT §4.5.3. */
const MAX_INTERVALS = 9;

/** Enough for the longest record that a screen can make. */
const MAX_BLOCKS = 2048;

/** A record and its selection travel as one program. */
const LONGEST_RECORD = 128 * 1024;

const NonSnaRoutine = { Begin: 32, Lock: 33, Command: 34, Write: 35, Hold: 36, Close: 37, End: 38 } as const;

/** EXTIME is set for just as long as a transaction lasts. */
const IN_TRANSACTION = byteIs(Tca.HostTiming, 1);
const COMPLETE = byteIs(Tca.SyncStatus, Completion.Complete);
const INPUT_REQUIRED = byteIs(Tca.SyncStatus, Completion.InputRequired);
const DEFERRED = byteIs(Tca.SyncStatus, Completion.Deferred);
const REFUSED = byteIs(Tca.SyncStatus, Completion.Error);
const FAIL = call(Routine.Fail);
const FAIL_ON_UNEXPECTED_STATUS = when(
  [IN_TRANSACTION, byteIsNot(Tca.SyncStatus, Completion.Complete)],
  [failUnless(Completion.Error)],
);

/** A test has no mask, so this names each value of the flags that a last block may have. */
const MORE_BLOCKS = [MessageFlag.Last, WHOLE_MESSAGE]
  .flatMap((flags) => [flags, flags | BscFlag.Transparent])
  .flatMap((flags) => [flags, flags | BscFlag.TestRequest])
  .map((flags) => byteIsNot(Area.Main + 2, halfword(flags)[0]));

/** The next request for the terminal of the last. */
const next = (code: number, ...parameters: [number, number, number, number]): Steps => [
  write(Tca.Request, code),
  write(Tca.RequestParameters, ...parameters),
  call(Routine.Start),
];

const takeBlock = (length: number): Steps => [
  copy(Tca.RequestTerminal, Area.Main + ADDRESS_IN_BLOCK),
  { op: 'readCounted', address: Area.Main, count: length },
  write(Variable.Ending, SequenceFlag.ReadAccepted),
];

const readBlock = (length: number): Steps => [
  ...next(Request.ReadData, 0, 0, ...halfword(length)),
  when([COMPLETE], takeBlock(length), [failUnless(Completion.Aborted), write(Variable.Ending, 0)]),
];

const command = (code: number): Steps => [write(Tca.RequestParameters, code, 0, 0, 0), call(NonSnaRoutine.Command)];

/**
 * Counts one interval of the busy timer. At the limit, a loop that is allowed no rounds halts the program, as a timeout
 * does.
 */
const COUNT_INTERVAL = when(
  [byteIs(Tca.ExpeditedStatus, Expedited.BusyTimer), IN_TRANSACTION],
  [
    { op: 'while', tests: [byteIs(Variable.Intervals, MAX_INTERVALS)], limit: 0, steps: [] },
    ...Array.from({ length: MAX_INTERVALS }, (_, count) =>
      when([byteIs(Variable.Intervals, count)], [write(Variable.Intervals, count + 1)]),
    ).reverse(),
  ],
);

/** Reads what the device has for the host, if anything, and ends the transaction. A refused LOCK has no CTCCS. */
function close(attachment: NonSnaAttachment): Steps {
  const { first, later } = BLOCK_LENGTHS[attachment];
  const more = [byteIs(Variable.Ending, SequenceFlag.ReadAccepted), ...MORE_BLOCKS];
  return [
    when([byteIs(Tca.SyncStatus, Completion.RequestError)], [FAIL]),
    when([INPUT_REQUIRED, byteIs(Tca.SyncParameters, InputState.ToBeRead)], readBlock(first)),
    when([INPUT_REQUIRED], takeBlock(first)),
    { op: 'while', tests: more, limit: MAX_BLOCKS, steps: readBlock(later) },
    write(Tca.HostTiming, 0),
    when(
      [byteIs(Tca.Request, Request.Lock), REFUSED],
      [],
      [
        write(Tca.Request, Request.EndSequence),
        write(Tca.RequestParameters, 0, 0, 0, 0),
        copy(Variable.Ending, Tca.RequestParameters + 1),
        call(Routine.Perform),
      ],
    ),
  ];
}

/** In answer to AEEP. The controller itself plays the host that polls, or that answers attention with Read Modified. */
function collect(attachment: NonSnaAttachment): Steps {
  const { first } = BLOCK_LENGTHS[attachment];
  const asHost =
    attachment === 'bsc'
      ? [call(NonSnaRoutine.Begin), ...readBlock(first)]
      : [call(NonSnaRoutine.Lock), ...command(COMMAND_CODES.ReadModified[0])];
  return [
    request(Request.PrepareData, Area.Main),
    copy(Tca.AsyncTerminal, Tca.RequestTerminal),
    write(Tca.RequestParameters, 0, 0, ...halfword(first)),
    write(Tca.AsyncPresent, 0),
    call(Routine.Start),
    when([COMPLETE], asHost, [failUnless(Completion.Aborted)]),
    when([IN_TRANSACTION], [call(NonSnaRoutine.Close)]),
  ];
}

const refusedAs = (reason: number): Step =>
  when([REFUSED, byteIs(Tca.SyncParameters, reason)], [call(NonSnaRoutine.Hold)]);

/** Only the last data of a message may be deferred (DFT §6.6). */
const ROUTINES: Steps = [
  define(NonSnaRoutine.Begin, write(Variable.Ending, 0, 0), write(Tca.HostTiming, 1)),
  define(NonSnaRoutine.Lock, call(NonSnaRoutine.Begin), ...next(Request.Lock, 0, 0, 0, 0), FAIL_ON_UNEXPECTED_STATUS),
  define(
    NonSnaRoutine.Command,
    when([IN_TRANSACTION, COMPLETE], [write(Tca.Request, Request.WriteCommand), call(Routine.Start)]),
  ),
  define(
    NonSnaRoutine.Write,
    FAIL_ON_UNEXPECTED_STATUS,
    when([IN_TRANSACTION, COMPLETE], next(Request.WriteData, 0, 0, 0, 0)),
  ),
  define(
    NonSnaRoutine.Hold,
    ...TERMINAL_ADDRESSES.map((address, at) =>
      when([byteIs(Tca.RequestTerminal, address)], [write(Variable.Held + at, 1)]),
    ),
  ),
  define(
    NonSnaRoutine.End,
    when(
      [IN_TRANSACTION],
      [
        when([DEFERRED, byteIsNot(Tca.Request, Request.WriteData)], [FAIL]),
        read(SELECTION_STATUS, STATUS_LENGTH),
        when([DEFERRED], [call(NonSnaRoutine.Hold)]),
        refusedAs(StatusReason.Busy),
        refusedAs(StatusReason.InterventionRequired),
        call(NonSnaRoutine.Close),
      ],
    ),
  ),
];

export const stepsFor = (attachment: NonSnaAttachment): AttachmentSteps => ({
  flags: ATTACHMENTS[attachment],
  collect: collect(attachment),
  expedited: [COUNT_INTERVAL],
  routines: [...ROUTINES, define(NonSnaRoutine.Close, ...close(attachment))],
});

/** Why the controller itself refuses a record, if it does (DFT §12.3.9). */
export function faultIn(record: Uint8Array, attachment: NonSnaAttachment): 'Command' | 'Length' | undefined {
  if (record.length > LONGEST_RECORD) return 'Length';
  return attachment === 'channel' && record.length > 0 && !COMMANDS.has(record[0]) ? 'Command' : undefined;
}

/** WDAT for each part of a message that is longer than the buffer. */
function writeData(data: Uint8Array, flags: number, bufferSize: number): Steps {
  const room = bufferSize - Area.Main - MESSAGE_HEADER_LENGTH;
  const count = Math.max(1, Math.ceil(data.length / room));
  return Array.from({ length: count }, (_, at): Steps => {
    const place = (at === 0 ? MessageFlag.First : 0) | (at === count - 1 ? MessageFlag.Last : 0);
    const bytes = encodeMessage(data.subarray(at * room, (at + 1) * room), flags | place);
    return [{ op: 'write', address: Area.Main, bytes }, call(NonSnaRoutine.Write)];
  }).flat();
}

function transfer(record: Uint8Array, attachment: NonSnaAttachment, bufferSize: number): Steps {
  const name = COMMANDS.get(record[0]);
  if (record.length === 0 || name === 'NoOperation') return [];
  if (attachment === 'bsc' || !name)
    return writeData(record, needsTransparency(record) ? BscFlag.Transparent : 0, bufferSize);
  const data = COMMANDS_WITHOUT_DATA.includes(name) ? [] : writeData(record.subarray(1), 0, bufferSize);
  return [...command(COMMAND_CODES[name][0]), ...data];
}

/** Selects a terminal for one record. The steps report their status or, if the terminal is held, its Held variable. */
export function select(terminal: number, record: Uint8Array, attachment: NonSnaAttachment, bufferSize: number): Steps {
  const address = TERMINAL_ADDRESSES[terminal];
  const held = Variable.Held + terminal;
  const fault = faultIn(record, attachment);
  const lock = when(
    [byteIs(held, 0)],
    [request(Request.Lock, Area.Main, address), call(NonSnaRoutine.Lock)],
    [read(held, 1)],
  );
  if (!fault) return [lock, ...transfer(record, attachment, bufferSize), call(NonSnaRoutine.End), SERVICE];
  const check = unitStatus(address, UnitStatus.ProgramCheck, ...packCheckCode(ControllerProgramCheck[fault]));
  const refuse = [write(Variable.Ending, SequenceFlag.Invalid), call(NonSnaRoutine.End), ...check];
  return [lock, when([IN_TRANSACTION, COMPLETE], refuse, [call(NonSnaRoutine.End)]), SERVICE];
}

export const release = (terminal: number): Step => write(Variable.Held + terminal, 0);
