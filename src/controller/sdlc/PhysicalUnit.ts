// The 3274's physical unit, of type 2 (PTS §7.1.2, §7.2.1, §7.2.4). It joins segments, answers what the SSCP asks of the
// control unit itself, and passes the rest to its LUs.

import { Ebcdic } from '../../protocol/ebcdic/codes.ts';
import { lineSegments } from '../../protocol/sdlc/segmenting.ts';
import { Rejection, Sense } from '../../protocol/sna/codes.ts';
import type { MaintenanceStatistics } from '../../protocol/sna/maintenance.ts';
import {
  categoryOf,
  commandHeader,
  hasFlag,
  nextSequence,
  PU_ADDRESS,
  responseTo,
  Rh,
  RuCategory,
  SnaCommand,
  SSCP_ADDRESS,
  wantsResponse,
  type Piu,
} from '../../protocol/sna/piu.ts';
import { destinationOf, SegmentAssembler } from '../../protocol/sna/segments.ts';
import type { LineTerminal } from '../line/LineTerminal.ts';
import { checkProfiles, COLD_ACTIVATION, LineLu } from './LineLu.ts';

export const FIRST_LU = 2;
export const LU_COUNT = 32;

/** Where the response to ACTPU would name the control unit's program, it has eight spaces. */
const ACTPU_RESPONSE = Uint8Array.of(SnaCommand.ActivatePu, COLD_ACTIVATION, ...Array<number>(8).fill(Ebcdic.Space));

export class PhysicalUnit {
  isActive = false;
  /** The segments that wait for a poll, oldest first. */
  readonly waiting: Uint8Array[] = [];
  readonly #statistics: MaintenanceStatistics;
  readonly #activated: () => void;
  readonly #lus: readonly LineLu[];
  readonly #segments = new Map<number, SegmentAssembler>();
  #sequence = 0;

  /** `activated` is called after ACTPU, before any later PIU is handled. */
  constructor(statistics: MaintenanceStatistics, notifies: boolean, activated: () => void) {
    this.#statistics = statistics;
    this.#activated = activated;
    const context = { notifies, statistics, waiting: this.waiting, send: (piu: Piu) => this.#send(piu) };
    this.#lus = Array.from({ length: LU_COUNT }, (_, at) => new LineLu(FIRST_LU + at, context));
  }

  luAt(address: number): LineLu {
    return this.#lus[address - FIRST_LU];
  }

  terminalAt(address: number): LineTerminal | undefined {
    return this.#lus[address - FIRST_LU]?.terminal;
  }

  /** The link has been reset, so nothing that was on its way arrives. */
  reset(): void {
    this.#deactivate('link');
    this.#segments.clear();
    this.waiting.length = 0;
  }

  /** Throws SegmentError. */
  receive(segment: Uint8Array): void {
    const destination = destinationOf(segment);
    const segments = this.#segments.get(destination) ?? new SegmentAssembler(true);
    this.#segments.set(destination, segments);
    const piu = segments.add(segment);
    if (!piu) return;
    try {
      this.#route(piu);
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      if (!hasFlag(piu, Rh.Response) && wantsResponse(piu)) this.#send(responseTo(piu, error.sense));
    }
  }

  #route(piu: Piu): void {
    const isForPu = piu.destination === PU_ADDRESS;
    const command = categoryOf(piu) === RuCategory.SessionControl ? piu.ru[0] : undefined;
    if (isForPu && hasFlag(piu, Rh.Response)) return;
    if (isForPu && piu.origin !== SSCP_ADDRESS) throw new Rejection(Sense.AddressCombination, 'Only the SSCP may');
    if (isForPu && command === SnaCommand.ActivatePu) return this.#activate(piu);
    if (!this.isActive) {
      this.#statistics.count('communicationChecks');
      throw new Rejection(Sense.PuNotActive, 'A request came before ACTPU');
    }
    if (isForPu) return this.#request(piu, command);
    const lu = this.luAt(piu.destination) as LineLu | undefined;
    if (!lu) throw new Rejection(Sense.UnknownDestination, 'There is no LU at that address');
    lu.receive(piu);
  }

  #activate(request: Piu): void {
    checkProfiles(request);
    this.#deactivate('host');
    this.isActive = true;
    this.#send({ ...responseTo(request), ru: ACTPU_RESPONSE });
    this.#activated();
  }

  #deactivate(cause: 'host' | 'link'): void {
    this.isActive = false;
    this.#sequence = 0;
    for (const lu of this.#lus) lu.deactivate(cause);
  }

  #request(request: Piu, command: number | undefined): void {
    if (command === SnaCommand.DeactivatePu) {
      this.#deactivate('host');
      return this.#send(responseTo(request));
    }
    if (categoryOf(request) !== RuCategory.Data) throw new Rejection(Sense.FunctionNotSupported, 'Not a PU command');
    const ru = this.#statistics.answer(request.ru);
    if (wantsResponse(request)) this.#send(responseTo(request));
    this.#sequence = nextSequence(this.#sequence);
    const addresses = { destination: SSCP_ADDRESS, origin: PU_ADDRESS };
    this.#send({ ...addresses, expedited: false, sequence: this.#sequence, rh: commandHeader(RuCategory.Data), ru });
  }

  #send(piu: Piu): void {
    if (hasFlag(piu, Rh.Response) && hasFlag(piu, Rh.SenseIncluded)) this.#statistics.count('snaErrors');
    this.waiting.push(...lineSegments(piu));
  }
}
