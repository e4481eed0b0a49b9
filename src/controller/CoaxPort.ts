// One port of the 3274: it brings a device up, moves segments to and from it, and disconnects it if it breaks the rules.

import { MachineCheck } from '../coax/checks.ts';
import { decodeMessage, isValidProduct, MESSAGE_HEADER_LENGTH, MessageFlag } from '../coax/messages.ts';
import {
  AsyncEvent,
  Completion,
  DeviceStatus,
  readHalfword,
  SMALLEST_SNA_BUFFER,
  Tca,
  TERMINAL_ID,
  terminalBit,
} from '../coax/tca.ts';
import { dataWord, DISTRIBUTED_DEVICE_ID, StatusWord } from '../coax/words.ts';
import { TH_LENGTH, type Piu } from '../sna/piu.ts';
import { originOf, SegmentError, toSegments } from '../sna/segments.ts';
import type { Steps } from '../tunnel/program.ts';
import { decodeReport, type Finding, type HaltReason } from '../tunnel/report.ts';
import { ProgramQueue } from './ProgramQueue.ts';
import * as routines from './routines.ts';

const { Area, TERMINAL_ADDRESSES } = routines;

/** Terminals are named by their place in CULTA, from 0. */
export interface PortListener {
  online(terminal: number): void;
  offline(terminal: number): void;
  /** May throw SegmentError. */
  segment(terminal: number, segment: Uint8Array): void;
  /** The port has disconnected the device, and waits for its next power-on. */
  machineCheck(code: number): void;
}

class Violation extends Error {}

type State =
  /** Whatever is reported still comes of the programs that were abandoned. */
  | 'restarting'
  | 'identifying'
  | 'running'
  /** An AEDV has been answered. Until that has run, the device goes on reporting it. */
  | 'acknowledging';

export class CoaxPort {
  readonly programs: ProgramQueue;
  readonly #listener: PortListener;
  readonly #online = new Set<number>();
  #state: State = 'restarting';
  #bufferSize = 0;
  #introduced = false;
  /** The last answer that was not data from the buffer, and the last synchronous status that a routine refused. */
  #word: number | undefined;
  #completion: number | undefined;

  constructor(send: (message: Uint8Array) => void, listener: PortListener) {
    this.programs = new ProgramQueue(send);
    this.#listener = listener;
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

  /** WCUS. */
  sendStatus(terminal: number, status: number, second?: number, third?: number): void {
    this.programs.add([...routines.unitStatus(TERMINAL_ADDRESSES[terminal], status, second, third), routines.SERVICE]);
  }

  /** Throws TunnelError. */
  receive(report: Uint8Array): void {
    for (const finding of decodeReport(report)) {
      try {
        this.#take(finding);
      } catch (error) {
        if (!(error instanceof Violation || error instanceof SegmentError)) throw error;
        this.#disconnect(MachineCheck.Interface);
      }
    }
  }

  #take(finding: Finding): void {
    if (this.#state === 'restarting') {
      if (finding.kind === 'restarted') this.#state = 'identifying';
    } else if (finding.kind === 'done') this.programs.finished();
    else if (finding.kind === 'words') this.#word = finding.words[0];
    else if (finding.kind === 'halted') this.#halted(finding.reason);
    else if (finding.kind === 'restarted') throw new Violation();
    else if (this.#state === 'identifying') this.#identify(finding.bytes);
    else if (finding.address === Area.Main || finding.address === Area.Response) this.#message(finding.bytes);
    else if (finding.address === Tca.AsyncTerminal) this.#asyncStatus(finding.bytes);
    else if (finding.address === Tca.SyncStatus) this.#completion = finding.bytes[0];
  }

  #identify(tca: Uint8Array): void {
    const bufferSize = readHalfword(tca, Tca.BufferSize);
    const sound =
      this.#word === dataWord(DISTRIBUTED_DEVICE_ID) &&
      (tca[Tca.TerminalId] & TERMINAL_ID.mask) === TERMINAL_ID.value &&
      bufferSize >= SMALLEST_SNA_BUFFER &&
      isValidProduct(tca.subarray(Tca.DataArea));
    if (!sound) throw new Violation();
    this.#state = 'running';
    this.#bufferSize = bufferSize;
    this.programs.add([...routines.configure(bufferSize), routines.SERVICE]);
  }

  #message(bytes: Uint8Array): void {
    const segment = decodeMessage(bytes)?.data;
    const terminal = segment && segment.length >= TH_LENGTH ? TERMINAL_ADDRESSES.indexOf(originOf(segment)) : -1;
    if (!segment || terminal < 0) throw new Violation();
    // Programs sent before a terminal went offline still bring their responses.
    if (this.#online.has(terminal)) this.#listener.segment(terminal, segment);
  }

  #asyncStatus([, event, status, bits]: Uint8Array): void {
    if (event === AsyncEvent.Error) return;
    if (event !== AsyncEvent.DeviceStatus) throw new Violation();
    if (this.#state === 'acknowledging') return;
    const online = status === DeviceStatus.Online;
    if (!online && status !== DeviceStatus.Offline) throw new Violation();

    // An empty map takes all terminals offline. To name one that is in that state already is a violation (DFT §11.2.1).
    const mapped = [...TERMINAL_ADDRESSES.keys()].filter((terminal) => bits & terminalBit(terminal));
    const named = bits === 0 && !online ? [...this.#online] : mapped;
    if (named.length === 0 || named.some((terminal) => this.#online.has(terminal) === online)) throw new Violation();
    this.#acknowledge();
    for (const terminal of named) this.#setOnline(terminal, online);
  }

  /** The acknowledgement is a program of its own, so that its end parts this AEDV's reports from the next one's. */
  #acknowledge(): void {
    this.#state = 'acknowledging';
    this.programs.add(routines.ACKNOWLEDGE);
    this.programs.afterwards(() => (this.#state = 'running'));
    this.programs.flush();
    this.programs.add([...(this.#introduced ? [] : routines.INTRODUCE), routines.SERVICE]);
    this.#introduced = true;
  }

  #setOnline(terminal: number, online: boolean): void {
    if (online) {
      this.#online.add(terminal);
      this.#listener.online(terminal);
    } else if (this.#online.delete(terminal)) this.#listener.offline(terminal);
  }

  #halted(reason: HaltReason): void {
    if (reason === 'status' && this.#word === StatusWord.PowerOnReset) return this.#restart([]);
    if (reason === 'silence') {
      this.#listener.machineCheck(MachineCheck.Timeout);
      return this.#restart([routines.AWAIT_POWER_ON]);
    }
    if (reason === 'rounds') return this.#disconnect(MachineCheck.Timeout);
    this.#disconnect(this.#completion === Completion.RequestError ? MachineCheck.RequestError : MachineCheck.Interface);
  }

  #disconnect(code: number): void {
    this.#listener.machineCheck(code);
    this.#restart([...routines.lastDitch(code, this.#state !== 'identifying'), routines.AWAIT_POWER_ON]);
  }

  #restart(steps: Steps): void {
    for (const terminal of this.#online) this.#setOnline(terminal, false);
    this.#state = 'restarting';
    this.#word = this.#completion = undefined;
    this.#introduced = false;
    this.programs.restart([...steps, ...routines.IDENTIFY]);
  }
}
