// The printer authorization matrix, as one coax port sees it (PTS §4).

import { BROWSER_PRINTER, PrinterAssignment } from '../../protocol/coax/localCopy.ts';
import type { ClusterPlace } from './LoadedMatrix.ts';
import type { Printer } from './Printer.ts';
import type { PrinterPool } from './PrinterPool.ts';

export interface PrintingOptions {
  readonly pool: PrinterPool;
  /** Whether this port may copy to a printer of the pool. */
  allows(printer: Printer): boolean;
  /** Whether a job may go to the operator's browser. */
  allowsBrowser(): boolean;
  /** The printer or class that a port starts with, if it may use that. Otherwise it is the first that it may use. */
  preferred(): number | undefined;
}

const FIRST_CLASS = 70;

export class PrinterMatrix {
  /** The port's own printer, once the device's end has said that it takes printouts. */
  browser: Printer | undefined;
  /** The port's place on a line. That line's matrix can take printers away and set their classes, but adds none. */
  place: ClusterPlace | undefined;
  readonly #options: PrintingOptions;

  constructor(options: PrintingOptions) {
    this.#options = options;
  }

  get pool(): PrinterPool {
    return this.#options.pool;
  }

  get isConfigured(): boolean {
    return this.#all.length > 0;
  }

  /** The printers that this port may copy to. */
  get usable(): readonly Printer[] {
    return this.#all
      .filter((printer) => printer === this.browser || (printer.mode !== 'system' && this.#options.allows(printer)))
      .filter((printer) => this.#lineAllows(printer));
  }

  get defaultAssignment(): number {
    const preferred = this.#options.preferred();
    return preferred !== undefined && this.candidates(preferred).length > 0
      ? preferred
      : (this.usable[0]?.number ?? PrinterAssignment.None);
  }

  get #all(): readonly Printer[] {
    return [...(this.browser && this.#options.allowsBrowser() ? [this.browser] : []), ...this.pool.printers];
  }

  classesOf(printer: Printer): readonly number[] {
    const loaded = this.place?.matrix.descriptorOf(printer.number)?.classes;
    return loaded === undefined
      ? printer.classes
      : [...loaded].flatMap((bit, at) => (bit === '1' ? [FIRST_CLASS + at] : []));
  }

  hasPrinter(number: number): boolean {
    return number === BROWSER_PRINTER || this.pool.printers.some((printer) => printer.number === number);
  }

  #lineAllows({ number }: Printer): boolean {
    const { place } = this;
    const descriptor = place?.matrix.descriptorOf(number);
    return !place || !descriptor || (descriptor.takesCopies && descriptor.sources[place.device] === '1');
  }

  #answersTo(printer: Printer, number: number): boolean {
    return printer.number === number || this.classesOf(printer).includes(number);
  }

  exists(number: number): boolean {
    return this.#all.some((printer) => this.#answersTo(printer, number));
  }

  /** The usable printers with this number, or in this class. */
  candidates(number: number): readonly Printer[] {
    return this.usable.filter((printer) => this.#answersTo(printer, number));
  }
}
