// A 3274 as the secondary station of an SDLC line (PTS §6.2). It speaks only when it is polled. The information in its
// I-frames belongs to its physical unit.

import { NO_BYTES } from '../../base/bytes.ts';
import type { Clock } from '../../base/clock.ts';
import { describeFrame } from '../../protocol/sdlc/describe.ts';
import {
  BROADCAST_ADDRESS,
  decodeControl,
  encodeControl,
  isNumbered,
  MAX_INFORMATION,
  RejectCause,
  type ControlField,
  type Frame,
  type FrameType,
} from '../../protocol/sdlc/frames.ts';
import { FrameWindow } from '../../protocol/sdlc/FrameWindow.ts';
import { MaintenanceStatistics, stationIdentity, type CounterName } from '../../protocol/sna/maintenance.ts';
import { PU_ADDRESS } from '../../protocol/sna/piu.ts';
import { destinationOf, originOf, SegmentError } from '../../protocol/sna/segments.ts';
import { Cluster, type ClusterTerms } from '../line/Cluster.ts';
import type { LineTerminal, TerminalHandler } from '../line/LineTerminal.ts';
import { FIRST_LU, LU_COUNT, PhysicalUnit } from './PhysicalUnit.ts';

export const SDLC_TERMS: ClusterTerms = {
  protocol: 'SDLC',
  systemRequest: 'switch-owner',
  carriesPius: true,
  firstAddress: FIRST_LU,
  addresses: LU_COUNT,
};

/** The start of XID's information: format 0, from a PU of type 2. */
const XID_HEADER = [0x02, 0x00] as const;

/** With this many frames waiting for the host, the station takes no more from it, since each may add another. */
const BUSY_FRAMES = 1024;

/** This many DM, XID and FRMR responses count as one connection problem (PTS §7.2.4). */
const RESPONSES_PER_PROBLEM = 20;

export interface SdlcStationOptions {
  readonly address: number;
  /** The station's number in XID, which VTAM knows as IDNUM. */
  readonly number: number;
  /** Whether the SSCP is told with NOTIFY when a terminal comes and goes. */
  readonly notifies: boolean;
  readonly configurationTable: Uint8Array;
  readonly clock: Clock;
  send(frames: readonly Frame[]): void;
}

type Mode =
  /** NDM. */
  | { readonly name: 'disconnected' }
  /** NRM. */
  | { readonly name: 'normal'; readonly window: FrameWindow; isHostBusy: boolean }
  /** The station repeats FRMR until the host sets a mode. */
  | { readonly name: 'rejected'; readonly information: Uint8Array };

type NormalMode = Extract<Mode, { name: 'normal' }>;

export class SdlcStation extends Cluster {
  readonly #options: SdlcStationOptions;
  readonly #statistics: MaintenanceStatistics;
  readonly #unit: PhysicalUnit;
  #mode: Mode = { name: 'disconnected' };
  #troubledResponses = 0;

  constructor(options: SdlcStationOptions) {
    super(SDLC_TERMS, options.clock);
    this.#options = options;
    this.#statistics = new MaintenanceStatistics(options.number, options.configurationTable);
    this.#unit = new PhysicalUnit(this.#statistics, options.notifies, () => this.heard());
  }

  get hasUnsent(): boolean {
    return this.#mode.name === 'normal' && this.#unit.waiting.length + this.#mode.window.unconfirmed.length > 0;
  }

  /** `undefined` stands for a damaged frame. */
  receive(frames: readonly (Frame | undefined)[]): void {
    for (const frame of frames) {
      if (!frame) this.#countError('damagedFrames');
      else if (frame.address === this.#options.address || frame.address === BROADCAST_ADDRESS) this.#receive(frame);
    }
  }

  protected get isActive(): boolean {
    return this.#unit.isActive;
  }

  protected join(address: number, terminal: LineTerminal): TerminalHandler {
    return this.#unit.luAt(address).join(terminal);
  }

  protected connectionLost(): void {
    if (this.#mode.name !== 'disconnected') this.#countError('lostConnections');
    this.#setMode({ name: 'disconnected' });
  }

  protected override timedOut(): void {
    this.#countError('idleTimeouts');
  }

  #receive(frame: Frame): void {
    const control = decodeControl(frame.control);
    const { type, endsTurn } = control;
    this.#trace(frame, false);
    const fault = faultIn(frame, type);
    if (this.#mode.name === 'normal' && fault !== 0) this.#reject(this.#mode, frame, fault);
    else if (this.#mode.name === 'normal' && isNumbered(type)) this.#takeNumbered(this.#mode, frame, control);
    if (endsTurn) this.#answer(fault === 0 ? type : undefined, frame.information);
    this.heard();
  }

  #takeNumbered(mode: NormalMode, frame: Frame, { type, endsTurn, sent, received }: ControlField): void {
    if (!mode.window.confirm(received)) return this.#reject(mode, frame, RejectCause.Count);
    if (type === 'RNR' || endsTurn) mode.isHostBusy = type === 'RNR';
    if (type !== 'I' || this.#isBusy) return;
    if (!mode.window.accept(sent)) return this.#countError('communicationChecks');
    try {
      this.#unit.receive(frame.information);
    } catch (error) {
      if (!(error instanceof SegmentError)) throw error;
      this.#countError('communicationChecks');
      this.#setMode({ name: 'disconnected' }); // PTS §7.1.7.2
    }
  }

  get #isBusy(): boolean {
    return this.#unit.waiting.length >= BUSY_FRAMES;
  }

  #reject({ window }: NormalMode, frame: Frame, cause: number): void {
    const counts = encodeControl('I', { sent: window.sent, received: window.received });
    if (cause === RejectCause.TooLong) this.#statistics.count('overruns');
    this.#countError('frameRejects');
    this.#mode = { name: 'rejected', information: Uint8Array.of(frame.control, counts, cause) };
  }

  /** `command` is undefined if the frame that polled was not valid. */
  #answer(command: FrameType | undefined, information: Uint8Array): void {
    const mode = this.#mode;
    if (command === 'SNRM') {
      this.#setMode({ name: 'normal', window: new FrameWindow(), isHostBusy: false });
      this.#respond('UA');
    } else if (command === 'DISC' && mode.name !== 'disconnected') {
      this.#statistics.count('communicationChecks');
      this.#setMode({ name: 'disconnected' });
      this.#respond('UA');
    } else if (mode.name === 'rejected') this.#respond('FRMR', mode.information);
    else if (command === 'XID')
      this.#respond('XID', Uint8Array.of(...XID_HEADER, ...stationIdentity(this.#options.number)));
    else if (command === 'TEST') this.#echo(information);
    else if (mode.name === 'disconnected') this.#respond('DM');
    else this.#sendInformation(mode);
  }

  /** Information that is too long to hold is left out of the echo. */
  #echo(information: Uint8Array): void {
    this.#statistics.count('testsReceived');
    this.#statistics.count('testsSent');
    this.#respond('TEST', information.length > MAX_INFORMATION ? NO_BYTES : information);
  }

  #sendInformation({ window, isHostBusy }: NormalMode): void {
    const { address } = this.#options;
    const frames = isHostBusy ? [] : window.informationFrames(address, this.#unit.waiting);
    this.#send([...frames, window.lastFrame(address, this.#isBusy ? 'RNR' : 'RR')]);
  }

  #respond(type: FrameType, information = NO_BYTES): void {
    const isTroubled = type === 'DM' || type === 'XID' || type === 'FRMR';
    if (isTroubled && ++this.#troubledResponses % RESPONSES_PER_PROBLEM === 0)
      this.#statistics.count('connectionProblems');
    this.#send([{ address: this.#options.address, control: encodeControl(type, { endsTurn: true }), information }]);
  }

  #send(frames: readonly Frame[]): void {
    for (const frame of frames) this.#trace(frame, true);
    this.#options.send(frames);
  }

  /** Setting either mode deactivates the PU and its LUs. */
  #setMode(mode: Mode): void {
    this.#mode = mode;
    this.#unit.reset();
  }

  #countError(counter: CounterName): void {
    this.errors++;
    this.#statistics.count(counter);
  }

  /** A terminal's trace has its own LU's frames and those of the whole station. RR is left out, as it would fill it. */
  #trace(frame: Frame, inbound: boolean): void {
    const { type } = decodeControl(frame.control);
    if (type === 'RR') return;
    const address = type !== 'I' ? PU_ADDRESS : (inbound ? originOf : destinationOf)(frame.information);
    const terminals = address === PU_ADDRESS ? this.allTerminals : [this.#unit.terminalAt(address)];
    for (const terminal of terminals) terminal?.trace(inbound, () => describeFrame(frame, !inbound));
  }
}

/** Returns the RejectCause bits for a frame that is not a valid command, or 0. */
function faultIn({ information }: Frame, type: FrameType | undefined): number {
  if (type === undefined || type === 'UA' || type === 'DM' || type === 'FRMR') return RejectCause.Command;
  if (type === 'I') return information.length > MAX_INFORMATION ? RejectCause.TooLong : 0;
  const isAllowed = information.length === 0 || type === 'TEST' || type === 'XID';
  return isAllowed ? 0 : RejectCause.Command | RejectCause.Information;
}
