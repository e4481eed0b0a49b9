// One coax port of the 3274. It starts a device, exchanges segments with it, and disconnects it if it breaks the rules.

import type { AttachmentName } from '../protocol/coax/attachments.ts';
import { MachineCheck } from '../protocol/coax/checks.ts';
import { decodeMessage, isValidProduct, MESSAGE_HEADER_LENGTH, MessageFlag } from '../protocol/coax/messages.ts';
import { MIN_NON_SNA_BUFFER } from '../protocol/coax/nonSna.ts';
import { TimerEnding } from '../protocol/coax/responseTime.ts';
import {
  AsyncEvent,
  Completion,
  DeviceStatus,
  ErrorType,
  Expedited,
  NO_TERMINAL,
  readHalfword,
  MIN_SNA_BUFFER,
  Tca,
  TERMINAL_ID,
  terminalBit,
} from '../protocol/coax/tca.ts';
import { dataWord, DISTRIBUTED_DEVICE_ID, StatusWord } from '../protocol/coax/words.ts';
import { TH_LENGTH, type Piu } from '../protocol/sna/piu.ts';
import { originOf, SegmentError, toSegments } from '../protocol/sna/segments.ts';
import { TunnelError } from '../protocol/tunnel/link.ts';
import type { Steps } from '../protocol/tunnel/program.ts';
import { decodeResults, type ProgramResult, type HaltReason } from '../protocol/tunnel/results.ts';
import { decodeDeviceError } from './ErrorCounters.ts';
import type { Drive } from './files/Disk.ts';
import { FileService } from './files/FileService.ts';
import { NonSnaPort, type NonSnaListener } from './nonsna/NonSnaPort.ts';
import { stepsFor } from './nonsna/steps.ts';
import { ProgramQueue } from './ProgramQueue.ts';
import * as routines from './routines.ts';
import { InterfaceViolation } from './InterfaceViolation.ts';

const { Area, TERMINAL_ADDRESSES } = routines;

/**
 * Terminals are numbered from 0, by their place in CULTA. A method that reports what the device has done may throw
 * InterfaceViolation.
 */
export interface CoaxPortListener extends NonSnaListener {
  online(terminal: number, printer: boolean): void;
  offline(terminal: number): void;
  /** May throw SegmentError. */
  segment(terminal: number, segment: Uint8Array): void;
  timerStarted(terminal: number): void;
  /** `ticks` is undefined for an abort. */
  timerStopped(terminal: number, ticks: number | undefined): void;
  /** Takes any asynchronous status that the coax port does not handle itself. */
  asyncEvent(event: number, parameter: number): void;
  dumped(dump: Uint8Array): void;
  /** The port has disconnected the device, and waits for its next power-on. */
  machineCheck(code: number): void;
  /** The coax port has restarted, so no request that is under way will be answered. */
  restarted(): void;
}

/** The result of a request that the device may abort. */
export interface RequestResult {
  readonly aborted: boolean;
  readonly parameter: number;
  readonly message: ReturnType<typeof decodeMessage>;
}

type State =
  /** Results from abandoned programs are still arriving, and are ignored. */
  | 'restarting'
  | 'identifying'
  | 'running'
  /** An AEDV has been acknowledged. The device goes on reporting it until that program has run. */
  | 'acknowledging';

export class CoaxPort {
  readonly programs: ProgramQueue;
  /** Set for a channel or BSC attachment, from when the device has been identified until the next restart. */
  nonSna: NonSnaPort | undefined;
  #attachment: AttachmentName = 'sna';
  readonly #listener: CoaxPortListener;
  readonly #files: FileService;
  readonly #online = new Set<number>();
  #state: State = 'restarting';
  #bufferSize = 0;
  #hasSentIdentification = false;
  /** The last answer that was not data from the buffer, and the last synchronous status that was reported. */
  #lastWord: number | undefined;
  #completion: Uint8Array | undefined;
  #serviceMessage: RequestResult['message'];
  /** A Stop Timer status whose elapsed time has not been reported yet. */
  #stopping: { readonly terminal: number; readonly aborted: boolean } | undefined;

  constructor(send: (message: Uint8Array) => void, listener: CoaxPortListener, drive?: Drive) {
    this.programs = new ProgramQueue(send);
    this.#listener = listener;
    this.#files = new FileService(this.programs, drive);
  }

  get attachment(): AttachmentName {
    return this.#attachment;
  }

  /** Throws TunnelError for a change once a device has been told of the attachment. */
  set attachment(attachment: AttachmentName) {
    if (attachment !== this.#attachment && this.#bufferSize > 0) throw new TunnelError('An attachment message is late');
    this.#attachment = attachment;
  }

  start(): void {
    this.#restart([routines.RESET, routines.AWAIT_POWER_ON]);
  }

  send(piu: Piu): void {
    const segments = toSegments(piu, this.#bufferSize - Area.Main - MESSAGE_HEADER_LENGTH);
    segments.forEach((segment, at) => {
      const flags = (at === 0 ? MessageFlag.First : 0) | (at === segments.length - 1 ? MessageFlag.Last : 0);
      this.programs.add(routines.deliver(segment, flags));
    });
  }

  /** The longest message that `request` can fetch. */
  get maxMessageLength(): number {
    return this.#bufferSize - Area.Service;
  }

  /** Sends WCUS for one terminal or, without `terminal`, for the whole device. */
  sendStatus(terminal: number | undefined, status: number, ...parameters: (number | undefined)[]): void {
    const address = terminal === undefined ? NO_TERMINAL : TERMINAL_ADDRESSES[terminal];
    this.programs.add([...routines.unitStatus(address, status, ...parameters), routines.SERVICE]);
  }

  /**
   * Makes a request that the device may abort. `answered` is called before any status that the request causes, and
   * never if the coax port restarts first.
   */
  request(
    code: number,
    message: Uint8Array | undefined,
    room: number,
    answered: (result: RequestResult) => void,
  ): void {
    this.programs.add(routines.abortableRequest(code, message, room));
    this.programs.afterwards(() => {
      const [completion, parameter] = this.#completion ?? [];
      const fetched = this.#serviceMessage;
      this.#completion = undefined;
      this.#serviceMessage = undefined;
      answered({ aborted: completion !== Completion.Complete, parameter, message: fetched });
    });
    this.programs.flush();
    this.programs.add([routines.SERVICE]);
  }

  /** Starts a diagnostic reset, which takes every terminal offline. */
  dump(): void {
    if (this.#state === 'running' || this.#state === 'acknowledging') this.#restart(routines.DUMP);
  }

  /** Throws TunnelError. */
  receive(report: Uint8Array): void {
    for (const result of decodeResults(report)) {
      try {
        this.#handleResult(result);
      } catch (error) {
        if (!(error instanceof InterfaceViolation || error instanceof SegmentError)) throw error;
        this.#disconnect(MachineCheck.Interface);
      }
    }
  }

  #handleResult(result: ProgramResult): void {
    if (this.#state === 'restarting') {
      if (result.kind === 'restarted') this.#state = 'identifying';
    } else if (result.kind === 'done') this.programs.finished();
    else if (result.kind === 'words') this.#lastWord = result.words[0];
    else if (result.kind === 'halted') this.#halted(result.reason);
    else if (result.kind === 'restarted') throw new InterfaceViolation();
    else if (this.#state === 'identifying' && result.address === 0) this.#identify(result.bytes);
    else if (this.#state !== 'identifying') this.#handleBytes(result.address, result.bytes);
    else if (result.address === Area.Service) this.#listener.dumped(result.bytes.subarray(MESSAGE_HEADER_LENGTH));
  }

  #handleBytes(address: number, bytes: Uint8Array): void {
    if (this.nonSna?.handleBytes(address, bytes)) return;
    switch (address) {
      case Area.Main:
      case Area.Response:
        return this.#handleMessage(bytes);
      case Tca.AsyncTerminal:
        return this.#asyncStatus(bytes);
      case Tca.ExpeditedTerminal:
        return this.#expeditedStatus(bytes);
      case Tca.ExpeditedAnswer:
        return this.#timerStopped(readHalfword(bytes, 0));
      case Area.Service:
        this.#serviceMessage = decodeMessage(bytes);
        return;
      case Area.File:
        return this.#files.takeBlock(bytes);
      case Tca.SyncStatus:
        this.#completion = bytes;
    }
  }

  /** A terminal that is on its way offline may still end a transaction, which the monitor has dropped. */
  #expeditedStatus([address, status, ending]: Uint8Array): void {
    if (status === Expedited.BusyTimer) return;
    const terminal = TERMINAL_ADDRESSES.indexOf(address);
    if (terminal < 0 || (status !== Expedited.StartTimer && status !== Expedited.StopTimer))
      throw new InterfaceViolation();
    if (!this.#online.has(terminal)) return;
    if (status === Expedited.StartTimer) this.#listener.timerStarted(terminal);
    else this.#stopping = { terminal, aborted: ending !== TimerEnding.Stop };
  }

  #timerStopped(ticks: number): void {
    const stopping = this.#stopping;
    this.#stopping = undefined;
    if (stopping) this.#listener.timerStopped(stopping.terminal, stopping.aborted ? undefined : ticks);
  }

  #identify(tca: Uint8Array): void {
    const bufferSize = readHalfword(tca, Tca.BufferSize);
    const attachment = this.#attachment;
    const isValid =
      this.#lastWord === dataWord(DISTRIBUTED_DEVICE_ID) &&
      (tca[Tca.TerminalId] & TERMINAL_ID.mask) === TERMINAL_ID.value &&
      bufferSize >= (attachment === 'sna' ? MIN_SNA_BUFFER : MIN_NON_SNA_BUFFER) &&
      isValidProduct(tca.subarray(Tca.DataArea));
    if (!isValid) throw new InterfaceViolation();
    this.#state = 'running';
    this.#bufferSize = bufferSize;
    if (attachment !== 'sna') this.nonSna = new NonSnaPort(attachment, this.programs, bufferSize, this.#listener);
    const steps = attachment === 'sna' ? routines.snaSteps(bufferSize) : stepsFor(attachment);
    this.programs.add([...routines.configure(steps, this.#files.hasDrive), routines.SERVICE]);
    this.#files.start(bufferSize, tca[Tca.FileQualifier]);
  }

  #handleMessage(bytes: Uint8Array): void {
    const segment = decodeMessage(bytes)?.data;
    const terminal = segment && segment.length >= TH_LENGTH ? TERMINAL_ADDRESSES.indexOf(originOf(segment)) : -1;
    if (!segment || terminal < 0) throw new InterfaceViolation();
    // Programs sent before a terminal went offline still bring their responses.
    if (this.#online.has(terminal)) this.#listener.segment(terminal, segment);
  }

  #asyncStatus([address, event, ...parameters]: Uint8Array): void {
    if (event === AsyncEvent.DeviceStatus) return this.#deviceStatus(parameters);
    if (event === AsyncEvent.FetchFile || event === AsyncEvent.StoreFile) return this.#files.serve(event, parameters);
    if (this.nonSna?.handleStatus(address, event, parameters)) return;
    if (event !== AsyncEvent.Error) return this.#listener.asyncEvent(event, parameters[0]);
    const error = decodeDeviceError(TERMINAL_ADDRESSES.indexOf(address), parameters);
    this.#listener.error(error);
    if (error.type === ErrorType.Permanent) this.#disconnect(error.code ?? MachineCheck.Interface);
  }

  #deviceStatus([status, bits, printers]: readonly number[]): void {
    if (this.#state === 'acknowledging') return;
    const online = status === DeviceStatus.Online;
    if (!online && status !== DeviceStatus.Offline) throw new InterfaceViolation();

    // An empty map takes all terminals offline. To name one that is in that state already is a violation (DFT §11.2.1).
    const mapped = [...TERMINAL_ADDRESSES.keys()].filter((terminal) => bits & terminalBit(terminal));
    const named = bits === 0 && !online ? [...this.#online] : mapped;
    if (named.length === 0 || named.some((terminal) => this.#online.has(terminal) === online))
      throw new InterfaceViolation();
    this.#acknowledge();
    for (const terminal of named) this.#setOnline(terminal, online, (printers & terminalBit(terminal)) !== 0);
  }

  /** The acknowledgment is a separate program, so that its end separates this AEDV's results from the next one's. */
  #acknowledge(): void {
    this.#state = 'acknowledging';
    this.programs.add(routines.ACKNOWLEDGE);
    this.programs.afterwards(() => (this.#state = 'running'));
    this.programs.flush();
    this.programs.add([...(this.#hasSentIdentification ? [] : routines.SEND_IDENTIFICATION), routines.SERVICE]);
    this.#hasSentIdentification = true;
  }

  #setOnline(terminal: number, online: boolean, printer = false): void {
    if (online) {
      this.#online.add(terminal);
      this.#listener.online(terminal, printer);
    } else if (this.#online.delete(terminal)) this.#listener.offline(terminal);
  }

  #halted(reason: HaltReason): void {
    if (reason === 'status' && this.#lastWord === StatusWord.PowerOnReset) return this.#restart([]);
    if (reason === 'silence') {
      this.#listener.machineCheck(MachineCheck.Timeout);
      return this.#restart([routines.AWAIT_POWER_ON]);
    }
    if (reason === 'rounds') return this.#disconnect(MachineCheck.Timeout);
    this.#disconnect(
      this.#completion?.[0] === Completion.RequestError ? MachineCheck.RequestError : MachineCheck.Interface,
    );
  }

  #disconnect(code: number): void {
    this.#listener.machineCheck(code);
    this.#restart([...routines.announceDisconnect(code, this.#state !== 'identifying'), routines.AWAIT_POWER_ON]);
  }

  #restart(steps: Steps): void {
    for (const terminal of this.#online) this.#setOnline(terminal, false);
    this.#state = 'restarting';
    this.#listener.restarted();
    this.#files.stop();
    this.#lastWord = undefined;
    this.#completion = undefined;
    this.#serviceMessage = undefined;
    this.#stopping = undefined;
    this.nonSna = undefined;
    this.#hasSentIdentification = false;
    this.programs.restart([...steps, ...routines.IDENTIFY]);
  }
}
