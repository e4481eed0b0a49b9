// Passes PIUs between a host that speaks SNA itself and one LU. The host does its own binding, bracketing and pacing.

import type { Piu } from '../../protocol/sna/piu.ts';
import type { HostBridge, LuPath } from '../host/HostBridge.ts';
import type { HostData, HostLink } from '../host/HostLink.ts';

export interface PassThroughPath extends LuPath {
  readonly isPrinter: boolean;
  /** Tells the device that the host has activated or deactivated the LU. What is sent next goes in another program. */
  setActive(isActive: boolean): void;
}

export class PiuBridge implements HostBridge {
  readonly isBusy = false;
  readonly #path: PassThroughPath;
  readonly #link: HostLink;
  /** How many deactivations the device has yet to learn of. Until it has, what it sends belongs to an ended session. */
  #deactivations = 0;

  constructor(path: PassThroughPath, link: HostLink) {
    this.#path = path;
    this.#link = link;
  }

  /** The destination is overwritten, so that a link can reach no terminal but its own. */
  fromHost(event: HostData): void {
    if (event.kind === 'piu') this.#path.send({ ...event.piu, destination: this.#path.address });
    if (event.kind !== 'activation') return;
    this.#path.setActive(event.isActive);
    if (event.isActive) return;
    this.#deactivations++;
    this.#path.afterwards(() => this.#deactivations--);
  }

  fromDevice(piu: Piu): void {
    if (this.#deactivations === 0) this.#link.send({ kind: 'piu', piu });
  }

  /** A display keeps its session over a reload. A printer cannot, so the host sees it go off and on. */
  deviceLost(): readonly HostData[] {
    if (this.#path.isPrinter) this.#link.send({ kind: 'power-cycle' });
    return [];
  }

  machineCheck(): void {
    this.#link.send({ kind: 'machine-check' });
  }
}
