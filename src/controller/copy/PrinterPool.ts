// The printers that all ports share, and the queue for them: first come, first served.

import type { Printer } from './Printer.ts';

export interface PrinterClaim {
  readonly user: 'copy' | 'host';
  /** Returns the acceptable printers, best first. It is called again whenever the pool changes. */
  candidates(): readonly Printer[];
  /** The printer is the claimant's until it releases it. */
  granted(printer: Printer): void;
  /**
   * Called whenever the pool changes while the claim waits: there is no candidate, hosts have them all, or a copy has
   * one.
   */
  waiting?(cause: 'none' | 'host' | 'copy'): void;
}

export class PrinterPool {
  #printers: readonly Printer[];
  readonly #users = new Map<Printer, PrinterClaim['user']>();
  readonly #claims = new Set<PrinterClaim>();
  readonly #watchers = new Set<() => void>();

  constructor(printers: readonly Printer[] = []) {
    this.#printers = printers;
  }

  get printers(): readonly Printer[] {
    return this.#printers;
  }

  /** Loads a new matrix. What is printing goes on (PTS §4.4). */
  replace(printers: readonly Printer[]): void {
    this.#printers = printers;
    this.#dispatch();
    for (const watcher of this.#watchers) watcher();
  }

  /** Calls `watcher` after each new matrix, until the function that this returns is called. */
  watch(watcher: () => void): () => void {
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }

  /** The claim may be granted before this returns. */
  claim(claim: PrinterClaim): void {
    this.#claims.add(claim);
    this.#consider(claim);
  }

  /** Returns undefined unless a copy has the printer. Otherwise it resolves after the copies that wait for it now. */
  copiesDone(printer: Printer): Promise<void> | undefined {
    if (this.#users.get(printer) !== 'copy') return undefined;
    const granted = new Promise((resolve) =>
      this.claim({ user: 'host', candidates: () => [printer], granted: resolve }),
    );
    return granted.then(() => this.release(printer));
  }

  withdraw(claim: PrinterClaim | undefined): void {
    if (claim) this.#claims.delete(claim);
  }

  release(printer: Printer): void {
    this.#users.delete(printer);
    this.#dispatch();
  }

  #dispatch(): void {
    for (const claim of this.#claims) this.#consider(claim);
  }

  #consider(claim: PrinterClaim): void {
    const candidates = claim.candidates();
    const free = candidates.find((printer) => !this.#users.has(printer));
    if (free) {
      this.#claims.delete(claim);
      this.#users.set(free, claim.user);
      claim.granted(free);
    } else if (candidates.length === 0) claim.waiting?.('none');
    else claim.waiting?.(candidates.every((printer) => this.#users.get(printer) === 'host') ? 'host' : 'copy');
  }
}
