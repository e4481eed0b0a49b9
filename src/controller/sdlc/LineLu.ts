// The control unit's part of one LU on an SDLC line (DFT §12.1). It answers ACTLU and DACTLU, speaks for a terminal that
// is switched off, and passes all else between the host and the terminal.

import { CommunicationCheck, LineCheck } from '../../protocol/coax/checks.ts';
import { Rejection, Sense, SignalCode, UnbindType } from '../../protocol/sna/codes.ts';
import type { MaintenanceStatistics } from '../../protocol/sna/maintenance.ts';
import {
  categoryOf,
  commandHeader,
  decodeCode,
  hasFlag,
  nextSequence,
  responseTo,
  Rh,
  RuCategory,
  senseOf,
  SnaCommand,
  SSCP_ADDRESS,
  wantsDefiniteResponse,
  type Piu,
} from '../../protocol/sna/piu.ts';
import type { HostInput } from '../host/HostLink.ts';
import type { LineTerminal, TerminalHandler } from '../line/LineTerminal.ts';

export const COLD_ACTIVATION = 0x01;

/** FM profile 0 and TS profile 1, in the third byte of ACTPU and ACTLU. */
const SSCP_PROFILES = 0x01;

/** What follows the profiles in a response to ACTLU that has control vectors: the SSCP may send RUs of 256 bytes. */
const SSCP_SESSION_VECTOR = [0x00, 0x85, 0x00, 0x00, 0x00] as const;
const NOTIFY = [0x81, 0x06, 0x20] as const;

/** Control vector 0C: whether the LU can have its one session. */
const capabilityVector = (isOn: boolean): number[] => [0x0c, 0x06, isOn ? 0x03 : 0x01, 0x00, 0x01, 0x00, 0x00, 0x00];

/** A terminal that sends while this many segments wait for the host is switched off. */
const MAX_WAITING_SEGMENTS = 16_384;

/** Throws a Rejection. */
export function checkProfiles({ ru }: Piu): void {
  if (ru[2] !== SSCP_PROFILES) throw new Rejection(Sense.InvalidSessionParameters, 'The profiles are not 0 and 1');
}

/** What an LU needs of its physical unit. */
export interface LuContext {
  readonly notifies: boolean;
  readonly statistics: MaintenanceStatistics;
  readonly waiting: readonly Uint8Array[];
  send(piu: Piu): void;
}

const commandIn = (piu: Piu, category: number): number | undefined =>
  categoryOf(piu) === category ? piu.ru.at(senseOf(piu) !== undefined && hasFlag(piu, Rh.Response) ? 4 : 0) : undefined;

export class LineLu {
  terminal: LineTerminal | undefined;
  readonly #address: number;
  readonly #context: LuContext;
  #isActive = false;
  /** The terminal knows that the line works, and so can take PIUs. */
  #isOn = false;
  /** The application that the terminal is bound to. */
  #primary: number | undefined;
  /** The BINDs and the SSCP's messages that the terminal has yet to answer. */
  #unanswered: Piu[] = [];
  #sequence = 0;

  constructor(address: number, context: LuContext) {
    this.#address = address;
    this.#context = context;
  }

  join(terminal: LineTerminal): TerminalHandler {
    this.terminal = terminal;
    return {
      started: () => this.#switchOn(),
      input: (input) => this.#input(input),
      left: () => {
        this.#switchOff();
        this.terminal = undefined;
      },
    };
  }

  #switchOn(): void {
    this.#isOn = true;
    if (!this.#isActive) return;
    this.terminal?.emit({ kind: 'activation', isActive: true });
    this.#notify();
  }

  /** An operator whose session is ended by the link, and not by the host's own word, is told so. */
  deactivate(cause: 'host' | 'link'): void {
    if (this.#isActive && this.#isOn) this.terminal?.emit({ kind: 'activation', isActive: false });
    if (cause === 'link' && this.#primary !== undefined)
      this.terminal?.emit({ kind: 'check', check: LineCheck.SessionLost });
    this.#isActive = false;
    this.#primary = undefined;
    this.#unanswered = [];
  }

  /** Throws a Rejection. */
  receive(piu: Piu): void {
    const isFromSscp = piu.origin === SSCP_ADDRESS;
    const command = commandIn(piu, RuCategory.SessionControl);
    if (hasFlag(piu, Rh.Response)) {
      // The terminal knows nothing of the control unit's own UNBIND and NOTIFY.
      const isForUnit = command !== undefined || (isFromSscp && hasFlag(piu, Rh.Formatted));
      if (this.#isActive && this.#isOn && !isForUnit) this.terminal?.emit({ kind: 'piu', piu });
      return;
    }
    if (isFromSscp && command === SnaCommand.ActivateLu) return this.#activate(piu);
    if (isFromSscp && command === SnaCommand.DeactivateLu) {
      this.deactivate('host');
      return this.#context.send(responseTo(piu));
    }
    if (!this.#isActive) throw new Rejection(Sense.LuNotActive, 'A request came before ACTLU');
    if (!this.#isOn) throw new Rejection(this.#senseWhenOff(piu), 'The terminal is switched off');
    if ((isFromSscp || command === SnaCommand.Bind) && wantsDefiniteResponse(piu)) this.#unanswered.push(piu);
    this.terminal?.emit({ kind: 'piu', piu });
  }

  #activate(request: Piu): void {
    checkProfiles(request);
    this.deactivate('host');
    this.#isActive = true;
    const vectors = this.#context.notifies ? [...SSCP_SESSION_VECTOR, ...capabilityVector(this.#isOn)] : [];
    const ru = Uint8Array.of(SnaCommand.ActivateLu, COLD_ACTIVATION, SSCP_PROFILES, ...vectors);
    this.#context.send({ ...responseTo(request), ru });
    if (this.#isOn) this.terminal?.emit({ kind: 'activation', isActive: true });
  }

  /** DFT §12.1.4. */
  #senseWhenOff(request: Piu): number {
    if (request.origin === SSCP_ADDRESS) return Sense.ComponentDisconnected;
    if (commandIn(request, RuCategory.SessionControl) !== SnaCommand.Bind) return Sense.NoSession;
    return this.#context.notifies ? Sense.PermissionRejectedNotifyFollows : Sense.PermissionRejected;
  }

  /** DFT §12.1.6. */
  #switchOff(): void {
    const primary = this.#primary;
    const wasOn = this.#isOn;
    this.#isOn = false;
    this.#primary = undefined;
    for (const request of this.#unanswered.splice(0))
      this.#context.send(responseTo(request, this.#senseWhenOff(request)));
    if (primary !== undefined)
      this.#sendOwn(primary, RuCategory.SessionControl, [SnaCommand.Unbind, UnbindType.Normal]);
    if (wasOn && this.#isActive) this.#notify();
  }

  #notify(): void {
    if (this.#context.notifies)
      this.#sendOwn(SSCP_ADDRESS, RuCategory.Data, [...NOTIFY, ...capabilityVector(this.#isOn)]);
  }

  #sendOwn(destination: number, category: number, ru: readonly number[]): void {
    this.#sequence = nextSequence(this.#sequence);
    this.#context.send({
      expedited: category === RuCategory.SessionControl,
      destination,
      origin: this.#address,
      sequence: this.#sequence,
      rh: commandHeader(category),
      ru: Uint8Array.from(ru),
    });
  }

  #input(input: HostInput): void {
    if (input.kind === 'machine-check') this.#context.statistics.count('machineChecks');
    if (input.kind === 'power-cycle') {
      this.#switchOff();
      this.#switchOn();
    }
    if (input.kind !== 'piu' || !this.#isActive) return;
    const piu = { ...input.piu, origin: this.#address };
    if (this.#context.waiting.length > MAX_WAITING_SEGMENTS)
      this.terminal?.end(CommunicationCheck.Protocol, 'The host has stopped reading');
    else if (hasFlag(piu, Rh.Response)) this.#passResponse(piu);
    else if (this.#isAllowed(piu)) this.#context.send(piu);
  }

  #passResponse(response: Piu): void {
    const command = senseOf(response) === undefined ? commandIn(response, RuCategory.SessionControl) : undefined;
    const isAnswered = ({ origin, sequence }: Piu): boolean =>
      origin === response.destination && sequence === response.sequence;
    if (command === SnaCommand.Bind && !this.#unanswered.some(isAnswered)) return;
    this.#unanswered = this.#unanswered.filter((request) => !isAnswered(request));
    if (command === SnaCommand.Bind) this.#primary = response.destination;
    if (command === SnaCommand.Unbind) this.#primary = undefined;
    this.#context.send(response);
  }

  /**
   * A terminal may send the SSCP text, and its own application data and data flow control. A device of an earlier
   * release also sends this project's additions, which end here.
   */
  #isAllowed(request: Piu): boolean {
    const category = categoryOf(request);
    if (hasFlag(request, Rh.Ascii)) return false;
    if (request.destination === SSCP_ADDRESS) return category === RuCategory.Data && !hasFlag(request, Rh.Formatted);
    const isSignal = commandIn(request, RuCategory.DataFlowControl) === SnaCommand.Signal;
    if (isSignal && decodeCode(request.ru, 1) !== SignalCode.Attention) {
      this.terminal?.emit({ kind: 'piu', piu: responseTo(request) });
      return false;
    }
    const isSessionTraffic = category === RuCategory.Data || category === RuCategory.DataFlowControl;
    return isSessionTraffic && request.destination === this.#primary;
  }
}
