// The host's end of an SDLC line: an SSCP that activates the control unit and its LUs, and an application that logs each
// terminal on by itself. It tries a BIND on every free LU from time to time, since a 3274 need not say when one is on.

import { FIRST_LU, LU_COUNT } from '../../../controller/sdlc/PhysicalUnit.ts';
import { lineSegments } from '../../../protocol/sdlc/segmenting.ts';
import {
  commandHeader,
  hasFlag,
  PU_ADDRESS,
  responseTo,
  Rh,
  RuCategory,
  SnaCommand,
  SSCP_ADDRESS,
  wantsDefiniteResponse,
  type Piu,
} from '../../../protocol/sna/piu.ts';
import { originOf, SegmentAssembler, SegmentError } from '../../../protocol/sna/segments.ts';
import { HostLu } from './HostLu.ts';
import type { LineApplication, LineHost } from './lineHost.ts';
import { SdlcPrimary, type PrimaryOptions } from './SdlcPrimary.ts';

export const SDLC_POLL_MS = 25;
const BIND_RETRY_MS = 500;

/** A cold start, with FM profile 0 and TS profile 1. ACTPU ends with the SSCP's identity. */
const ACTPU = Uint8Array.of(SnaCommand.ActivatePu, 0x01, 0x01, 0x05, 0x00, 0x00, 0x00, 0x00, 0x01);
const ACTLU = Uint8Array.of(SnaCommand.ActivateLu, 0x01, 0x01);

export interface SnaHostOptions extends PrimaryOptions {
  /** The address that is bound as a printer, if any is. */
  readonly printer?: number;
}

export class SnaHost implements LineHost {
  readonly #options: SnaHostOptions;
  readonly #application: LineApplication;
  readonly #link: SdlcPrimary;
  readonly #lus = new Map<number, HostLu>();
  readonly #segments = new Map<number, SegmentAssembler>();
  #cancelTimer: (() => void) | undefined;

  constructor(options: SnaHostOptions, application: LineApplication) {
    this.#options = options;
    this.#application = application;
    this.#link = new SdlcPrimary(options, {
      linkStarted: () => this.#start(),
      received: (segment) => this.#receiveSegment(segment),
    });
    this.#bindFreeLus();
  }

  receive(chunk: Uint8Array): void {
    this.#link.receive(chunk);
  }

  send(address: number, record: Uint8Array): void {
    this.#lus.get(address)?.send(record);
  }

  endJob(address: number): void {
    this.#lus.get(address)?.endJob();
  }

  stop(): void {
    this.#cancelTimer?.();
    this.#link.stop();
  }

  #start(): void {
    for (const lu of this.#lus.values()) lu.reset();
    this.#lus.clear();
    this.#segments.clear();
    this.#activate(PU_ADDRESS, ACTPU);
  }

  #bindFreeLus(): void {
    for (const lu of this.#lus.values()) lu.bindIfFree();
    this.#cancelTimer = this.#options.clock.after(BIND_RETRY_MS, () => this.#bindFreeLus());
  }

  #activate(destination: number, ru: Uint8Array): void {
    const rh = commandHeader(RuCategory.SessionControl);
    this.#send({ expedited: true, destination, origin: SSCP_ADDRESS, sequence: 1, rh, ru });
  }

  #send(piu: Piu): void {
    this.#link.send(lineSegments(piu));
  }

  #receiveSegment(segment: Uint8Array): void {
    const segments = this.#segments.get(originOf(segment)) ?? new SegmentAssembler();
    this.#segments.set(originOf(segment), segments);
    try {
      const piu = segments.add(segment);
      if (piu) this.#receive(piu);
    } catch (error) {
      if (!(error instanceof SegmentError)) throw error;
      this.#link.restart();
    }
  }

  #receive(piu: Piu): void {
    const isResponse = hasFlag(piu, Rh.Response);
    const accepted = isResponse && piu.expedited && !hasFlag(piu, Rh.Exception) ? piu.ru[0] : undefined;
    if (!isResponse && wantsDefiniteResponse(piu)) this.#send(responseTo(piu));
    if (accepted === SnaCommand.ActivatePu)
      for (let address = FIRST_LU; address < FIRST_LU + LU_COUNT; address++) this.#activate(address, ACTLU);
    else if (accepted === SnaCommand.ActivateLu) this.#addLu(piu.origin);
    else this.#lus.get(piu.origin)?.receive(piu);
  }

  #addLu(address: number): void {
    const isPrinter = address === this.#options.printer;
    const lu = new HostLu(address, isPrinter, (piu) => this.#send(piu), this.#application);
    this.#lus.set(address, lu);
    lu.bindIfFree();
  }
}
