// The controller's side of the TCA's handshakes (DFT §4, §12.1), written as steps for the runner.
//
// No step assumes anything about the TCA that the device could have changed while the step was on its way. So a program
// that crosses the parked routine in flight is still right, and is never sent twice.

import { ASK_FOR_ADDITIONS } from '../protocol/coax/additions.ts';
import { ATTACHMENTS } from '../protocol/coax/attachments.ts';
import { packCheckCode } from '../protocol/coax/checks.ts';
import { ReadyOption } from '../protocol/coax/downstreamLoad.ts';
import {
  encodeIdentity,
  messageHead,
  IdentityFormat,
  MESSAGE_HEADER_LENGTH,
  PRODUCT_LENGTH,
} from '../protocol/coax/messages.ts';
import { RtmDefinition, TICK_MS } from '../protocol/coax/responseTime.ts';
import {
  AsyncEvent,
  Completion,
  DeviceStatus,
  Expedited,
  halfword,
  NO_TERMINAL,
  READY_TO_DUMP,
  Request,
  SupportFlag,
  Tca,
  TERMINAL_ID,
  UnitStatus,
} from '../protocol/coax/tca.ts';
import { Command, commandWord, StatusWord } from '../protocol/coax/words.ts';
import type { SegmentParts } from '../protocol/sna/segments.ts';
import type { Step, Steps, ByteTest } from '../protocol/tunnel/program.ts';

/**
 * How the controller divides the data area. The last three areas overlap. Their addresses differ only so that the
 * address in a result shows what was read.
 */
export const Area = { Identity: Tca.DataArea, Response: 0xc0, Main: 0x100, Service: 0x102, File: 0x110 } as const;

/** What CULTA holds: the LU address of each terminal. */
export const TERMINAL_ADDRESSES: readonly number[] = [2, 3, 4, 5, 6];

const MACHINE_TYPE = '3274';
const STATUS_LENGTH = 6;

/** Where a segment in the main area names its terminal. */
const DESTINATION = Area.Main + MESSAGE_HEADER_LENGTH + 2;

/** How often a busy device may give status during one request. Its own timer paces this, never the link's delay. */
const BUSY_LIMIT = 64;
const STATUS_LIMIT = 65535;

/** Routine numbers. StartTimer is the first of five, one for each terminal. The non-SNA attachments use 32 and up. */
export const Routine = {
  Expedited: 1,
  Start: 2,
  Fail: 3,
  Perform: 4,
  Service: 5,
  Deliver: 6,
  Parked: 7,
  StartTimer: 8,
} as const;

export const byteIs = (address: number, value: number): ByteTest => ({ address, value, equal: true });
export const byteIsNot = (address: number, value: number): ByteTest => ({ address, value, equal: false });
export const when = (tests: ByteTest[], steps: Steps, otherwise: Steps = []): Step => ({
  op: 'if',
  tests,
  steps,
  otherwise,
});
export const write = (address: number, ...bytes: number[]): Step => ({
  op: 'write',
  address,
  bytes: Uint8Array.from(bytes),
});
export const read = (address: number, count: number): Step => ({ op: 'read', address, count });
export const copy = (from: number, to: number, flip = 0): Step => ({ op: 'copy', from, to, flip });
const command = (code: number): Step => ({ op: 'send', words: [commandWord(code)] });
export const call = (routine: number): Step => ({ op: 'call', routine });
export const define = (routine: number, ...steps: Step[]): Step => ({ op: 'define', routine, steps });

/** Fills in a request's fields, from CUDP to CUFRV. */
export const request = (code: number, area: number, terminal: number = NO_TERMINAL): Step =>
  write(Tca.DataPointer, ...halfword(area), terminal, 0, code);

/** RDAT or PDAT of one segment, for the terminal whose address is at `terminalAt`. */
const readRequest = (code: number, area: number, length: number, terminalAt: number): Steps => [
  request(code, area),
  copy(terminalAt, Tca.RequestTerminal),
  write(Tca.RequestParameters, ...halfword(1), ...halfword(length)),
];

export const failUnless = (completion: number): Step =>
  when([byteIsNot(Tca.SyncStatus, completion)], [call(Routine.Fail)]);

/** Acknowledges asynchronous status, with a request that does nothing else (DFT §4.3). */
export const ACKNOWLEDGE: Steps = [
  write(Tca.AsyncPresent, 0),
  request(Request.NoOperation, Area.Main),
  call(Routine.Perform),
];

/**
 * Handles asynchronous status until it meets one that is only reported, since what follows that depends on the
 * controller's answer.
 */
export const SERVICE = call(Routine.Service);
const ONLY_REPORTED = [AsyncEvent.DeviceStatus, AsyncEvent.FetchFile, AsyncEvent.StoreFile];

/**
 * Runs the steps for the terminal that expedited status names. The first terminal is the usual one, and costs one test.
 */
function forNamedTerminal(steps: (terminal: number) => Steps): Steps {
  const only = (terminal: number, otherwise?: Steps): Step =>
    when([byteIs(Tca.ExpeditedTerminal, TERMINAL_ADDRESSES[terminal])], steps(terminal), otherwise);
  const others = TERMINAL_ADDRESSES.slice(1).map((_, at) => only(at + 1));
  return [only(0, others)];
}

/** How Start Timer is to be answered. The runner's stopwatches do the timing, so no answer waits for the link. */
export const answerStartTimer = (terminal: number, definition: number, authorized: boolean): Step =>
  define(
    Routine.StartTimer + terminal,
    { op: 'mark', watch: terminal },
    write(Tca.ExpeditedAnswer, definition, Number(authorized)),
  );

const TIMER_STATUS = when(
  [byteIs(Tca.ExpeditedStatus, Expedited.StartTimer)],
  forNamedTerminal((terminal) => [call(Routine.StartTimer + terminal)]),
  [
    when(
      [byteIs(Tca.ExpeditedStatus, Expedited.StopTimer)],
      [
        ...forNamedTerminal((watch) => [{ op: 'elapsed', watch, unit: TICK_MS, address: Tca.ExpeditedAnswer }]),
        copy(Tca.ExpeditedParameters, Tca.ExpeditedAnswer + 2), // the time is invalid if the ending is an abort
        read(Tca.ExpeditedAnswer, 2),
      ],
    ),
  ],
);

/** What one attachment puts into the routines. */
export interface AttachmentSteps {
  /** CUAT. */
  readonly flags: number;
  /** Acknowledges AEEP, and reads what it announces. */
  readonly collect: Steps;
  /** Runs before expedited status is acknowledged. */
  readonly expedited: Steps;
  readonly routines: Steps;
}

export function snaSteps(bufferSize: number): AttachmentSteps {
  const mainLength = bufferSize - Area.Main;
  const responseLength = Area.Main - Area.Response;
  const collect: Steps = [
    ...readRequest(Request.PrepareData, Area.Main, mainLength, Tca.AsyncTerminal),
    write(Tca.AsyncPresent, 0),
    call(Routine.Start),
    when(
      [byteIs(Tca.SyncStatus, Completion.Complete)],
      [{ op: 'readCounted', address: Area.Main, count: mainLength }],
      [failUnless(Completion.Aborted)],
    ),
  ];
  const collectResponse: Steps = [
    ...readRequest(Request.ReadData, Area.Response, responseLength, DESTINATION),
    call(Routine.Perform),
    { op: 'readCounted', address: Area.Response, count: responseLength },
  ];
  const delivery = define(
    Routine.Deliver,
    request(Request.WriteData, Area.Main),
    copy(DESTINATION, Tca.RequestTerminal),
    call(Routine.Start),
    when([byteIs(Tca.SyncStatus, Completion.InputRequired)], collectResponse, [failUnless(Completion.Complete)]),
    SERVICE,
  );
  return { flags: ATTACHMENTS.sna, collect, expedited: [], routines: [delivery] };
}

function routines({ collect, expedited, routines: own }: AttachmentSteps): Steps {
  const readAsyncStatus = read(Tca.AsyncTerminal, STATUS_LENGTH);
  return [
    ...own,
    ...TERMINAL_ADDRESSES.map((_, terminal) => answerStartTimer(terminal, RtmDefinition.off, false)),
    define(
      Routine.Expedited,
      when(
        [byteIs(Tca.ExpeditedPresent, 1)],
        [
          read(Tca.ExpeditedTerminal, 3),
          TIMER_STATUS,
          ...expedited,
          write(Tca.ExpeditedPresent, 0),
          command(Command.ReadTerminalId),
        ],
      ),
    ),
    define(
      Routine.Start,
      write(Tca.SyncPresent, 0),
      copy(Tca.RequestToggle, Tca.RequestToggle, 1),
      command(Command.StartOperation),
      {
        op: 'while',
        tests: [byteIs(Tca.SyncPresent, 0)],
        limit: BUSY_LIMIT,
        steps: [{ op: 'poll', word: StatusWord.StatusAvailable, patient: false }, call(Routine.Expedited)],
      },
    ),
    define(Routine.Fail, read(Tca.SyncStatus, 4), { op: 'halt' }),
    define(Routine.Perform, call(Routine.Start), failUnless(Completion.Complete)),
    define(
      Routine.Service,
      {
        op: 'while',
        tests: [byteIs(Tca.AsyncPresent, 1), ...ONLY_REPORTED.map((event) => byteIsNot(Tca.AsyncEvent, event))],
        limit: STATUS_LIMIT,
        steps: [
          when([byteIs(Tca.AsyncEvent, AsyncEvent.InboundEventPending)], collect, [readAsyncStatus, ...ACKNOWLEDGE]),
        ],
      },
      when([byteIs(Tca.AsyncPresent, 1)], [readAsyncStatus]),
    ),
    define(Routine.Parked, call(Routine.Expedited), SERVICE),
  ];
}

/** WCUS. */
export const unitStatus = (terminal: number, status: number, second = 0, third = 0, fourth = 0): Steps => [
  request(Request.WriteStatus, Area.Identity, terminal),
  write(Tca.RequestParameters, status, second, third, fourth),
  call(Routine.Perform),
];

/** Sends a segment with WDAT, and then reads the device's response, if any, and its pending status. */
export const deliver = ({ headers, data }: SegmentParts, flags: number): Steps => [
  { op: 'write', address: Area.Main, head: messageHead(headers, data.length, flags), bytes: data },
  call(Routine.Deliver),
];

/**
 * Makes a request that the device may abort. Its status is reported and, if `room` is given, so is the message that it
 * leaves.
 */
export function abortableRequest(code: number, message: Uint8Array | undefined, room = 0): Steps {
  const collect: Steps = room > 0 ? [{ op: 'readCounted', address: Area.Service, count: room }] : [];
  return [
    ...(message ? [{ op: 'write', address: Area.Service, bytes: message } as const] : []),
    request(code, Area.Service),
    write(Tca.RequestParameters, 0, 0, ...halfword(room)),
    call(Routine.Start),
    when([byteIs(Tca.SyncStatus, Completion.Complete)], collect, [failUnless(Completion.Aborted)]),
    read(Tca.SyncStatus, 2),
  ];
}

export const RESET = command(Command.Reset);
export const AWAIT_POWER_ON: Step = { op: 'poll', word: StatusWord.PowerOnReset, patient: true };

const LONGEST_DUMP = 1024;

/** Resets the device, reads its dump if it has one, and resets it again for ordinary work (DFT §4.1, §11.2.1.3). */
export const DUMP: Steps = [
  command(Command.DiagnosticReset),
  AWAIT_POWER_ON,
  when(
    [byteIs(Tca.TerminalId, TERMINAL_ID.value | READY_TO_DUMP)],
    [
      ...abortableRequest(Request.ReadFile, undefined, LONGEST_DUMP).slice(0, -1),
      when(
        [byteIs(Tca.AsyncEvent, AsyncEvent.DeviceStatus), byteIs(Tca.AsyncParameters, DeviceStatus.DumpComplete)],
        ACKNOWLEDGE,
      ),
    ],
  ),
  RESET,
  AWAIT_POWER_ON,
];

/** Reads what a device says of itself after power-on (DFT §4.1). */
export const IDENTIFY: Steps = [command(Command.ReadTerminalId), read(0, Tca.DataArea + PRODUCT_LENGTH)];

/** Fills in the controller's half of the TCA, sends WCUS(Ready), and waits for status from the device. */
export const configure = (attachment: AttachmentSteps, hasFiles: boolean): Steps => [
  write(Tca.PortNumber, 0, attachment.flags, 0, 0, ...TERMINAL_ADDRESSES),
  write(Tca.SupportLevel, ...halfword(SupportFlag.SeparateTerminals)),
  ...routines(attachment),
  ...unitStatus(NO_TERMINAL, UnitStatus.Ready, hasFiles ? ReadyOption.Files : ReadyOption.NoFiles, ASK_FOR_ADDITIONS),
  { op: 'park', routine: Routine.Parked },
];

export const SEND_IDENTIFICATION: Steps = [
  write(Area.Identity, ...encodeIdentity(IdentityFormat.Controller, MACHINE_TYPE)),
  ...unitStatus(NO_TERMINAL, UnitStatus.Identification),
];

/** Tells the device why it is being disconnected (DFT §4.5.2), unless a power-on has wiped CULTA meanwhile. */
export function announceDisconnect(machineCheck: number, configured: boolean): Steps {
  const steps = [write(Tca.DisconnectCode, ...packCheckCode(machineCheck)), command(Command.StartOperation)];
  return configured ? [when([byteIsNot(Tca.TerminalAddresses, 0)], steps)] : steps;
}
