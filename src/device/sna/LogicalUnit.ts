// A logical terminal as an LU of type 2: its sessions, and which of them owns the screen (PTS §7.1.2 to §7.1.5).

import { NO_BYTES } from '../../bytes/bytes.ts';
import { NO_TERMINAL, SystemRequestMode } from '../../coax/tca.ts';
import { DataStreamError } from '../../datastream/DataStreamError.ts';
import { acceptBind, STANDARD_SIZE } from '../../sna/bind.ts';
import { LuStatus, Rejection, Sense } from '../../sna/codes.ts';
import {
  Category,
  categoryOf,
  commandHeader,
  DEFINITE_RESPONSE,
  encodeCode,
  EXCEPTION_RESPONSE,
  has,
  nextSequence,
  ONLY_IN_CHAIN,
  responseTo,
  Rh,
  SnaCommand,
  SSCP_ADDRESS,
  wantsDefiniteResponse,
  wantsResponse,
  type Piu,
} from '../../sna/piu.ts';
import { SegmentAssembler } from '../../sna/segments.ts';
import type { Attachment, Owner } from '../Attachment.ts';
import type { Display } from '../Display.ts';
import { ApplicationSession, type SessionContext } from './ApplicationSession.ts';
import { InboundQueue } from './InboundQueue.ts';

/** The program check for a request that breaks SNA's rules rather than the data stream's. */
const SNA_PROGRAM_CHECK = 790;

/** Refusals that come of the operator and the host acting at once, and are nobody's mistake. */
const BLAMELESS: readonly number[] = [Sense.BracketBidReject, Sense.ReceiverInTransmitMode, Sense.Busy];

export class LogicalUnit implements Attachment {
  owner: Owner = 'none';
  inbound = new InboundQueue();
  /** The response to the last request, which FCIR announces and which goes before the queue (DFT §6.3). */
  response: Piu | undefined;
  /** The operator has asked to go offline, so nothing typed from now on is for this host. */
  leaving = false;
  onProgramCheck: ((code: number) => void) | undefined;

  readonly #display: Display;
  #address: number = NO_TERMINAL;
  #systemRequestMode: number = SystemRequestMode.SwitchOwner;
  #segments = new SegmentAssembler();
  #session: ApplicationSession | undefined;
  /** On the SSCP-LU session: free, awaiting the response to the operator's message, or awaiting a message. */
  #sscpFlow: 'contention' | 'sent' | 'receive' = 'contention';
  #sscpSequence = 0;

  constructor(display: Display) {
    this.#display = display;
  }

  get maySend(): boolean {
    if (this.leaving) return false;
    if (this.owner === 'sscp') return this.#sscpFlow === 'contention';
    return this.owner === 'application' && this.#session?.maySend === true;
  }

  get hasTestRequest(): boolean {
    return this.#systemRequestMode === SystemRequestMode.TestRequest;
  }

  /** ACTLU, which also ends any session (PTS §7.2.1.3). */
  activate(address: number, systemRequestMode: number): void {
    this.deactivate();
    this.leaving = false;
    this.owner = 'unowned';
    this.#address = address;
    this.#systemRequestMode = systemRequestMode;
  }

  /** The screen stays, so that the operator can read a host's last words. */
  deactivate(): void {
    this.owner = 'none';
    this.inbound = new InboundQueue();
    this.#segments = new SegmentAssembler();
    this.#session = this.response = undefined;
  }

  send(record: Uint8Array): void {
    if (this.owner !== 'sscp') return this.#session?.send(record);
    this.#sscpFlow = 'sent';
    this.#tellSscp(Category.Data | ONLY_IN_CHAIN | DEFINITE_RESPONSE, record);
  }

  claimInput(): void {
    if (this.owner === 'application') this.#session?.claimInput();
  }

  requestTurn(): void {
    if (this.owner === 'application') this.#session?.requestTurn();
    else if (this.#sscpFlow === 'receive') this.#sscpFlow = 'contention';
  }

  attention(): boolean {
    return this.owner === 'application' && this.#session?.attention() === true;
  }

  /** A 3274 switches without a word. Here LUSTAT tells the SSCP, since a TN3270E host must hear of the key. */
  systemRequest(): boolean {
    if (this.owner === 'none' || this.#systemRequestMode !== SystemRequestMode.SwitchOwner) return false;
    const entering = this.owner !== 'sscp';
    const status = entering ? LuStatus.DisplayAvailable : LuStatus.DisplayDisconnected;
    const rh = commandHeader(Category.DataFlowControl, EXCEPTION_RESPONSE);
    this.#tellSscp(rh, Uint8Array.of(SnaCommand.LuStatus, ...encodeCode(status)));
    if (entering) {
      this.#giveToSscp();
      return true;
    }
    this.owner = this.#session ? 'application' : 'unowned';
    this.#display.handOver(this.#session ? this.#display.screen.sizes.normal : this.#display.screen, 'none');
    this.#session?.reportScreenLost();
    return true;
  }

  /** Takes one segment from the host's side. Throws SegmentError. */
  receive(segment: Uint8Array): void {
    const piu = this.#segments.add(segment);
    if (!piu) return;
    if (has(piu, Rh.Response)) return this.#takeResponse(piu);
    let response: Piu | undefined;
    try {
      if (this.#request(piu) && wantsDefiniteResponse(piu)) response = responseTo(piu);
    } catch (error) {
      this.#noteRejection(error);
      if (wantsResponse(piu)) response = responseTo(piu, error.sense);
    }
    if (has(piu, Rh.Pacing)) {
      const carrier = response ?? { ...responseTo(piu), rh: Rh.Response | ONLY_IN_CHAIN, ru: NO_BYTES };
      response = { ...carrier, rh: carrier.rh | Rh.Pacing };
    }
    this.response = response;
  }

  #takeResponse(response: Piu): void {
    try {
      if (response.origin === this.#session?.primary) this.#session.response(response);
      if (response.origin === SSCP_ADDRESS && this.#sscpFlow === 'sent' && categoryOf(response) === Category.Data) {
        this.#sscpFlow = has(response, Rh.Exception) ? 'receive' : 'contention';
      }
    } catch (error) {
      this.#noteRejection(error);
    }
  }

  #noteRejection(error: unknown): asserts error is Rejection {
    if (!(error instanceof Rejection)) throw error;
    if (BLAMELESS.includes(error.sense)) return;
    const code = error instanceof DataStreamError ? error.check : SNA_PROGRAM_CHECK;
    this.#display.showProgramCheck(code, error.message);
    this.onProgramCheck?.(code);
  }

  /** False if the request is passed over without a response. */
  #request(request: Piu): boolean {
    const category = categoryOf(request);
    const session = this.#session;
    if (this.owner === 'none') throw new Rejection(Sense.LuNotActive, 'A request came before the LU was active');
    if (request.origin === SSCP_ADDRESS) this.#sscpMessage(request);
    else if (category === Category.SessionControl && request.ru[0] === SnaCommand.Bind) this.#bind(request);
    else if (request.origin !== session?.primary) throw new Rejection(Sense.NoSession, 'A request came without a BIND');
    else if (category === Category.SessionControl) this.#sessionControl(request.ru[0], session);
    else if (category === Category.NetworkControl) throw new Rejection(Sense.FunctionNotSupported, 'Network control');
    else return session.request(request);
    return true;
  }

  #sscpMessage(request: Piu): void {
    if (categoryOf(request) !== Category.Data || has(request, Rh.Formatted)) {
      throw new Rejection(Sense.CategoryNotSupported, 'The SSCP sent something other than a message');
    }
    if (this.owner === 'application')
      throw new Rejection(Sense.ReceiverInTransmitMode, 'An application has the screen');
    if (this.owner === 'unowned') this.#giveToSscp();
    if (this.#sscpFlow === 'receive') this.#sscpFlow = 'contention';
    this.#display.showSscpMessage(request.ru);
  }

  #giveToSscp(): void {
    this.owner = 'sscp';
    this.#sscpFlow = 'contention';
    this.#display.handOver(this.#display.screen.largest, 'none');
  }

  #bind(request: Piu): void {
    if (this.#session) {
      const sense = request.origin === this.#session.primary ? Sense.FunctionActive : Sense.SessionLimitExceeded;
      throw new Rejection(sense, 'A BIND came during a session');
    }
    const parameters = acceptBind(request.ru, this.#display.screen.largest);
    this.#session = new ApplicationSession(request.origin, this.#address, parameters, this.#context());
    this.owner = 'application';
    this.#display.startAfresh(parameters.sizes);
  }

  #sessionControl(command: number, session: ApplicationSession): void {
    if (command === SnaCommand.StartDataTraffic) return session.startDataTraffic();
    if (command !== SnaCommand.Clear && command !== SnaCommand.Unbind) {
      throw new Rejection(Sense.FunctionNotSupported, 'The host sent a session command that a display does not take');
    }
    this.inbound.purge(session.primary);
    if (command === SnaCommand.Clear) {
      this.#session = new ApplicationSession(session.primary, this.#address, session.parameters, this.#context());
      if (this.owner === 'application') this.#display.lock = 'none';
      return;
    }
    this.#session = undefined;
    if (this.owner !== 'application') return;
    this.owner = 'unowned';
    this.#display.handOver(STANDARD_SIZE, 'write');
  }

  #context(): SessionContext {
    return { display: this.#display, inbound: this.inbound, ownsScreen: () => this.owner === 'application' };
  }

  #tellSscp(rh: number, ru: Uint8Array): void {
    const number = (): number => (this.#sscpSequence = nextSequence(this.#sscpSequence));
    const addresses = { destination: SSCP_ADDRESS, origin: this.#address };
    this.inbound.add({ ...addresses, expedited: false, rh, ru, number, ruLimit: Infinity });
  }
}
