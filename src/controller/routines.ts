// The controller's side of the TCA's handshakes (DFT §4, §12.1), written as steps for the runner.
//
// No step assumes anything about the TCA that the device could have changed while the step was on its way. So a program
// that crosses the parked routine in flight is still right, and is never sent twice.

import { packCheck } from '../coax/checks.ts';
import {
  encodeIdentity,
  encodeMessage,
  IdentityFormat,
  MESSAGE_HEADER_LENGTH,
  PRODUCT_LENGTH,
} from '../coax/messages.ts';
import { AsyncEvent, Completion, halfword, NO_TERMINAL, Request, SupportFlag, Tca, UnitStatus } from '../coax/tca.ts';
import { Command, commandWord, StatusWord } from '../coax/words.ts';
import type { Step, Steps, Test } from '../tunnel/program.ts';

/** How the controller divides the data area. */
export const Area = { Identity: Tca.DataArea, Response: 0xc0, Main: 0x100 } as const;

/** What CULTA holds: the LU address of each terminal. */
export const TERMINAL_ADDRESSES: readonly number[] = [2, 3, 4, 5, 6];

const MACHINE_TYPE = '3274';
const REMOTE_SNA = 0;
const STATUS_LENGTH = 6;

/** Where a segment in the main area names its terminal. */
const DESTINATION = Area.Main + MESSAGE_HEADER_LENGTH + 2;

/** How often a busy device may give status during one request. Its own timer paces this, never the link's delay. */
const BUSY_LIMIT = 64;
const STATUS_LIMIT = 65535;

const Routine = { Expedited: 1, Start: 2, Fail: 3, Perform: 4, Service: 5, Deliver: 6, Parked: 7 } as const;

const is = (address: number, value: number): Test => ({ address, value, equal: true });
const isNot = (address: number, value: number): Test => ({ address, value, equal: false });
const when = (tests: Test[], steps: Steps, otherwise: Steps = []): Step => ({ op: 'if', tests, steps, otherwise });
const write = (address: number, ...bytes: number[]): Step => ({ op: 'write', address, bytes: Uint8Array.from(bytes) });
const read = (address: number, count: number): Step => ({ op: 'read', address, count });
const copy = (from: number, to: number, flip = 0): Step => ({ op: 'copy', from, to, flip });
const command = (code: number): Step => ({ op: 'send', words: [commandWord(code)] });
const call = (routine: number): Step => ({ op: 'call', routine });
const define = (routine: number, ...steps: Step[]): Step => ({ op: 'define', routine, steps });

/** CUDP to CUFRV. */
const request = (code: number, area: number, terminal: number = NO_TERMINAL): Step =>
  write(Tca.DataPointer, ...halfword(area), terminal, 0, code);

/** RDAT or PDAT of one segment, for the terminal whose address is at `terminalAt`. */
const readRequest = (code: number, area: number, length: number, terminalAt: number): Steps => [
  request(code, area),
  copy(terminalAt, Tca.RequestTerminal),
  write(Tca.RequestParameters, ...halfword(1), ...halfword(length)),
];

const failUnless = (completion: number): Step => when([isNot(Tca.SyncStatus, completion)], [call(Routine.Fail)]);

/** Acknowledges asynchronous status, with a request that does nothing else (DFT §4.3). */
export const ACKNOWLEDGE: Steps = [
  write(Tca.AsyncPresent, 0),
  request(Request.NoOperation, Area.Main),
  call(Routine.Perform),
];

/** Takes all asynchronous status up to an AEDV, which is only reported: what may follow it depends on the answer. */
export const SERVICE = call(Routine.Service);

function routines(mainLength: number): Steps {
  const responseLength = Area.Main - Area.Response;
  const readAsyncStatus = read(Tca.AsyncTerminal, STATUS_LENGTH);
  const collect: Steps = [
    ...readRequest(Request.PrepareData, Area.Main, mainLength, Tca.AsyncTerminal),
    write(Tca.AsyncPresent, 0),
    call(Routine.Start),
    when(
      [is(Tca.SyncStatus, Completion.Complete)],
      [{ op: 'readCounted', address: Area.Main, count: mainLength }],
      [failUnless(Completion.Aborted)],
    ),
  ];
  const collectResponse: Steps = [
    ...readRequest(Request.ReadData, Area.Response, responseLength, DESTINATION),
    call(Routine.Perform),
    { op: 'readCounted', address: Area.Response, count: responseLength },
  ];
  return [
    define(
      Routine.Expedited,
      when(
        [is(Tca.ExpeditedPresent, 1)],
        [read(Tca.ExpeditedTerminal, STATUS_LENGTH), write(Tca.ExpeditedPresent, 0), command(Command.ReadTerminalId)],
      ),
    ),
    define(
      Routine.Start,
      write(Tca.SyncPresent, 0),
      copy(Tca.RequestToggle, Tca.RequestToggle, 1),
      command(Command.StartOperation),
      {
        op: 'while',
        tests: [is(Tca.SyncPresent, 0)],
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
        tests: [is(Tca.AsyncPresent, 1), isNot(Tca.AsyncEvent, AsyncEvent.DeviceStatus)],
        limit: STATUS_LIMIT,
        steps: [when([is(Tca.AsyncEvent, AsyncEvent.InboundEventPending)], collect, [readAsyncStatus, ...ACKNOWLEDGE])],
      },
      when([is(Tca.AsyncPresent, 1)], [readAsyncStatus]),
    ),
    define(
      Routine.Deliver,
      request(Request.WriteData, Area.Main),
      copy(DESTINATION, Tca.RequestTerminal),
      call(Routine.Start),
      when([is(Tca.SyncStatus, Completion.InputRequired)], collectResponse, [failUnless(Completion.Complete)]),
      SERVICE,
    ),
    define(Routine.Parked, call(Routine.Expedited), SERVICE),
  ];
}

/** WCUS. */
export const unitStatus = (terminal: number, status: number, second = 0, third = 0): Steps => [
  request(Request.WriteStatus, Area.Identity, terminal),
  write(Tca.RequestParameters, status, second, third, 0),
  call(Routine.Perform),
];

/** WDAT, the response if the device has one, and whatever else it has to say by then. */
export const deliver = (segment: Uint8Array, flags: number): Steps => [
  { op: 'write', address: Area.Main, bytes: encodeMessage(segment, flags) },
  call(Routine.Deliver),
];

export const RESET = command(Command.Reset);
export const AWAIT_POWER_ON: Step = { op: 'poll', word: StatusWord.PowerOnReset, patient: true };

/** Reads what a device says of itself after power-on (DFT §4.1). */
export const IDENTIFY: Steps = [command(Command.ReadTerminalId), read(0, Tca.DataArea + PRODUCT_LENGTH)];

/** Fills in the controller's half of the TCA, says that it is ready, and waits for the device to speak. */
export const configure = (bufferSize: number): Steps => [
  write(Tca.PortNumber, 0, REMOTE_SNA, 0, 0, ...TERMINAL_ADDRESSES),
  write(Tca.SupportLevel, ...halfword(SupportFlag.SeparateTerminals)),
  ...routines(bufferSize - Area.Main),
  ...unitStatus(NO_TERMINAL, UnitStatus.Ready),
  { op: 'park', routine: Routine.Parked },
];

export const INTRODUCE: Steps = [
  write(Area.Identity, ...encodeIdentity(IdentityFormat.Controller, MACHINE_TYPE)),
  ...unitStatus(NO_TERMINAL, UnitStatus.Identification),
];

/** Tells the device why it is being disconnected (DFT §4.5.2), unless a power-on has wiped CULTA meanwhile. */
export function lastDitch(machineCheck: number, configured: boolean): Steps {
  const steps = [write(Tca.DisconnectCode, ...packCheck(machineCheck)), command(Command.StartOperation)];
  return configured ? [when([isNot(Tca.TerminalAddresses, 0)], steps)] : steps;
}
