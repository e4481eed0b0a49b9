// A logical terminal as an LU of type 1 or 3. A bracket is a job, and no request is answered before it is stored.

import { acceptPrinterBind, LuType, type SessionParameters } from '../../protocol/sna/bind.ts';
import { LuStatus, Rejection, Sense } from '../../protocol/sna/codes.ts';
import { hasFlag, Rh, type Piu } from '../../protocol/sna/piu.ts';
import type { Printer } from '../printer/Printer.ts';
import type { Execution, Presentation } from './ApplicationSession.ts';
import { withPacing, SecondaryLu, type LuContext } from './SecondaryLu.ts';

export class PrinterLu extends SecondaryLu {
  readonly printer: Printer;

  constructor(terminal: LuContext, printer: Printer) {
    super(terminal);
    this.printer = printer;
  }

  override deactivate(): void {
    super.deactivate();
    this.printer.endJob(false);
  }

  protected bind(ru: Uint8Array): SessionParameters {
    return acceptPrinterBind(ru);
  }

  protected presentation({ luType }: SessionParameters): Presentation {
    return {
      isAvailable: () => true,
      keyboardIsFree: () => false,
      defersBracket: (whenFree) => !this.usesAdditions && this.#awaitLocalCopy(whenFree),
      execute: (record) => (record.length === 0 ? {} : this.#print(record, luType)),
      sent: (data) => this.terminal.onRecord?.({ kind: 'inbound', data, screen: this.printer.buffer }),
      bracketEnded: () => {
        const fault = this.printer.endJob(true);
        if (fault) throw fault;
      },
    };
  }

  protected sessionReset(): void {
    this.printer.endJob(false);
  }

  protected fromSscp(piu: Piu): void {
    if (!hasFlag(piu, Rh.Response)) throw new Rejection(Sense.CategoryNotSupported, 'The SSCP sent data to a printer');
  }

  /** The pacing response waits too, which holds back a host that is faster than the sink. */
  protected answer(request: Piu, response: Piu | undefined): void {
    const { queue } = this.printer;
    const answer = withPacing(request, response);
    if (queue.isFlushed) {
      this.response = answer;
      return this.#returnDirection();
    }
    if (!answer && !this.#owesDirection) return;
    const respond = this.lateResponder();
    queue.whenFlushed(() => {
      respond(answer);
      if (queue.isFlushed) this.#returnDirection();
    });
  }

  /** A printer has no keys, so it gives the direction back (PTS §7.3.2). As an addition, it waits for SIGNAL. */
  get #owesDirection(): boolean {
    return !this.usesAdditions && this.session?.hasDirection === true;
  }

  #returnDirection(): void {
    if (this.#owesDirection) this.session?.sendLuStatus(LuStatus.NoInputMechanism);
  }

  /** Returns false if no local copy has the printer. */
  #awaitLocalCopy(whenFree: () => void): boolean {
    const { session } = this;
    const copied = this.printer.queue.localCopy;
    void copied?.then(() => {
      if (session === this.session) whenFree();
      this.terminal.notifyChange();
    });
    return copied !== undefined;
  }

  #print(data: Uint8Array, luType: number): Execution {
    const { printer, terminal } = this;
    if (luType !== LuType.ScsPrinter) return printer.printBuffer(data, terminal.onRecord);
    printer.printScs(data, terminal.onRecord);
    return {};
  }
}
