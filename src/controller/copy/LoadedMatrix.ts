// The printer authorization matrix that a host has loaded for the terminals of one line (PTS §4.3).

import type { PrinterDescriptor } from '../../protocol/tunnel/control.ts';

export class LoadedMatrix {
  readonly #descriptors = new Map<number, PrinterDescriptor>();
  readonly #watchers = new Set<() => void>();

  get isLoaded(): boolean {
    return this.#descriptors.size > 0;
  }

  descriptorOf(printer: number): PrinterDescriptor | undefined {
    return this.#descriptors.get(printer);
  }

  /** A printer that is not among `descriptors` keeps the descriptor that it has. */
  load(descriptors: readonly PrinterDescriptor[]): void {
    for (const descriptor of descriptors) this.#descriptors.set(descriptor.printer, descriptor);
    for (const watcher of this.#watchers) watcher();
  }

  /** Calls `watcher` after each load, until the function that this returns is called. */
  watch(watcher: () => void): () => void {
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }
}

/** A terminal's place on a line. Devices are numbered from 0, whatever the line's first address is. */
export interface ClusterPlace {
  readonly device: number;
  readonly matrix: LoadedMatrix;
}
