// The controller's side of local copy for one port (DFT §9): its printer assignment, and its one queued request.

import { PrinterAssignment, AssignmentKind, CopyOrigin, PrinterFault } from '../../protocol/coax/localCopy.ts';
import { AsyncEvent, Request, UnitStatus } from '../../protocol/coax/tca.ts';
import type { GatewayMessage } from '../../protocol/tunnel/control.ts';
import { InterfaceViolation } from '../InterfaceViolation.ts';
import { CopyAttempt, type CopyContext } from './CopyAttempt.ts';
import type { ClusterPlace } from './LoadedMatrix.ts';
import type { PrinterMatrix } from './PrinterMatrix.ts';
import { PrinterError, type Printer } from './Printer.ts';
import { PrinterHold } from './PrinterHold.ts';
import type { PrinterClaim } from './PrinterPool.ts';

const EVENTS: readonly number[] = [
  AsyncEvent.Copy,
  AsyncEvent.CancelCopy,
  AsyncEvent.AssignPrinter,
  AsyncEvent.FreePrinter,
];

interface CopyRequest {
  readonly forHost: boolean;
  /** The printers of its class that failed before they had printed anything. */
  readonly failed: Set<Printer>;
  claim?: PrinterClaim;
  run?: CopyAttempt;
  hasReportedBusy?: boolean;
}

export interface LocalCopyContext extends CopyContext {
  send(message: GatewayMessage): void;
}

export class LocalCopy {
  readonly #context: LocalCopyContext;
  readonly #matrix: PrinterMatrix;
  readonly #hold: PrinterHold;
  /**
   * The assigned printer or class, which is kept over a power-off. It is undefined until the device is first online.
   */
  #assignment: number | undefined;
  #stopWatching: (() => void) | undefined;
  #stopFollowing: (() => void) | undefined;
  /** The request in the queue, and the one before it while its last block is printing. */
  #queued: CopyRequest | undefined;
  #printing: CopyRequest | undefined;

  constructor(context: LocalCopyContext, matrix: PrinterMatrix) {
    this.#context = context;
    this.#matrix = matrix;
    this.#hold = new PrinterHold(context, matrix.pool);
  }

  get #number(): number {
    return this.#assignment ?? PrinterAssignment.None;
  }

  /** A terminal has come online (DFT §9.3). */
  online(): void {
    if (this.#stopWatching) return;
    this.#stopWatching = this.#matrix.pool.watch(() => this.#context.handle(() => this.#reassign(true)));
    this.#reassign(false);
  }

  /** Follows the matrix that a host loads for a line, or with no `place` only the gateway's own. */
  follow(place: ClusterPlace | undefined): void {
    const { usable } = this.#matrix;
    if (place === this.#matrix.place) return;
    this.#stopFollowing?.();
    this.#stopFollowing = place?.matrix.watch(() => this.#context.handle(() => this.#matrixLoaded()));
    this.#matrix.place = place;
    if (this.#matrix.usable.length !== usable.length || place?.matrix.isLoaded) this.#matrixLoaded();
  }

  #matrixLoaded(): void {
    if (this.#stopWatching) this.#reassign(true);
  }

  /** The device has been reset, or the link has closed. */
  reset(): void {
    this.#stopWatching?.();
    this.#printing?.run?.stop();
    this.#stopWatching = undefined;
    this.follow(undefined);
    this.#printing = undefined;
    this.#dequeue();
    this.#hold.release();
  }

  /** Throws InterfaceViolation. */
  handleEvent(event: number, parameter: number): void {
    if (!EVENTS.includes(event)) throw new InterfaceViolation();
    if (!this.#matrix.isConfigured && !this.#queued)
      this.#sendStatus(UnitStatus.CopyNotConfigured, PrinterAssignment.None);
    else if (event === AsyncEvent.Copy) this.#enqueue(parameter === CopyOrigin.Host);
    else if (event === AsyncEvent.CancelCopy) this.#cancel();
    else if (event === AsyncEvent.AssignPrinter) this.#readNumber();
    else this.#hold.release();
  }

  /** Checks the assignment against the printer matrix, and tells the device (DFT §9.10.2). */
  #reassign(changed: boolean): void {
    const matrix = this.#matrix;
    const fallback = matrix.defaultAssignment;
    const present = this.#number;
    const printers = matrix.usable.map((printer) => ({
      number: printer.number,
      name: printer.name,
      classes: [...matrix.classesOf(printer)],
    }));
    if (changed || printers.length > 0) this.#context.send({ type: 'printers', printers });
    if (fallback === PrinterAssignment.None && this.#assignment === undefined) return;
    const wasAssigned = changed && present !== PrinterAssignment.None && fallback !== PrinterAssignment.None;
    this.#assignment =
      matrix.candidates(present).length > 0 ? present : wasAssigned ? PrinterAssignment.Open : fallback;
    this.#sendStatus(UnitStatus.PrinterAssigned, this.#number, AssignmentKind.Unasked);
  }

  /** Reads the printer number that the operator has entered (DFT §9.4). */
  #readNumber(): void {
    if (this.#queued?.run || this.#printing) throw new InterfaceViolation();
    this.#context.port.request(Request.ReadPrinterNumber, undefined, 0, ({ aborted, parameter: number }) => {
      const matrix = this.#matrix;
      if (aborted) return;
      if (number !== PrinterAssignment.Open && matrix.candidates(number).length === 0) {
        return this.#sendStatus(
          matrix.exists(number) ? UnitStatus.PrinterNotAllowed : UnitStatus.InvalidPrinter,
          number,
        );
      }
      this.#assignment = number === PrinterAssignment.Open ? matrix.defaultAssignment : number;
      this.#sendStatus(UnitStatus.PrinterAssigned);
    });
  }

  #enqueue(forHost: boolean): void {
    if (this.#queued) throw new InterfaceViolation();
    this.#queued = { forHost, failed: new Set() };
    this.#sendStatus(UnitStatus.CopyQueued);
    if (!this.#printing) this.#allocate(this.#queued);
  }

  /** Cancels the operator's copy (DFT §9.10.5). If WCTL is on its way, the device refuses it. */
  #cancel(): void {
    if (this.#queued?.forHost) throw new InterfaceViolation();
    if (!this.#queued?.run?.started) this.#dequeue();
    this.#sendStatus(UnitStatus.PrinterAssigned);
  }

  #dequeue(): void {
    const request = this.#queued;
    this.#queued = undefined;
    this.#matrix.pool.withdraw(request?.claim);
    request?.run?.stop();
  }

  #candidatesFor({ failed }: CopyRequest): readonly Printer[] {
    return this.#matrix.candidates(this.#number).filter((printer) => !failed.has(printer));
  }

  #allocate(request: CopyRequest): void {
    const granted = (printer: Printer): void => void this.#print(request, printer);
    const held = this.#hold.take(this.#candidatesFor(request));
    if (held) return granted(held);
    request.claim = {
      user: 'copy',
      candidates: () => this.#candidatesFor(request),
      granted,
      waiting: (cause) => cause !== 'copy' && this.#context.handle(() => this.#unavailable(request, cause)),
    };
    this.#matrix.pool.claim(request.claim);
  }

  /** Tells the device that no printer is allowed, or that hosts are using all of them (DFT §9.10.4.1). */
  #unavailable(request: CopyRequest, cause: 'none' | 'host'): void {
    if (cause === 'none' || request.forHost) this.#dequeue();
    if (cause === 'none') return this.#sendStatus(UnitStatus.PrinterNotAllowed);
    if (!request.hasReportedBusy) this.#sendStatus(UnitStatus.PrinterBusy);
    request.hasReportedBusy = true;
    if (request.forHost) this.#hold.request(() => this.#matrix.candidates(this.#number));
  }

  async #print(request: CopyRequest, printer: Printer): Promise<void> {
    const run = new CopyAttempt(this.#context, printer, (handedOver) => {
      if (this.#queued === request) {
        this.#queued = undefined;
        this.#printing = handedOver ? request : undefined;
      }
    });
    request.run = run;
    const outcome = await run
      .run()
      .catch((error: unknown) => (error instanceof Error ? error : new Error(String(error))));
    this.#matrix.pool.release(printer);
    this.#context.handle(() => {
      if (outcome instanceof Error && !(outcome instanceof PrinterError)) throw outcome;
      if (this.#queued !== request && this.#printing !== request) return;
      this.#printing = undefined;
      if (outcome instanceof PrinterError) return this.#failed(request, run, outcome);
      if (outcome) this.#sendStatus(UnitStatus.PrintComplete, printer.number);
      if (this.#queued) this.#allocate(this.#queued);
    });
  }

  /** A second request is dropped with the first, and gets no status of its own (DFT §9.5.1). */
  #failed(request: CopyRequest, { printer, started }: CopyAttempt, { fault, message }: PrinterError): void {
    request.failed.add(printer);
    request.run = undefined;
    if (!started && this.#candidatesFor(request).length > 0) return this.#allocate(request);
    this.#dequeue();
    this.#context.send({ type: 'printFault', reason: message });
    this.#sendStatus(UnitStatus.PrinterBroken, printer.number, fault);
    if (fault === PrinterFault.InterventionRequired) this.#hold.watch(printer, request.forHost);
  }

  #sendStatus(status: number, number = this.#number, third = 0): void {
    this.#context.port.sendStatus(undefined, status, number, third);
  }
}
