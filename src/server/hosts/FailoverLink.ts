// A link to a host that has several addresses. It tries them in order, and leaves those that are down until last.

import { CommunicationCheck } from '../../protocol/coax/checks.ts';
import type { HostClosed, HostEvent, HostInput, HostLink, HostListener } from '../../controller/host/HostLink.ts';
import { formatAddress, type Address } from './address.ts';
import { formatProxy } from './proxy.ts';
import type { HostTarget } from './telnet/TelnetLink.ts';

/** How long an address that was found down is left until last. */
export const DOWN_MS = 60_000;

/** Called for each of a host's several addresses that fails before the host is ready. */
export type AddressFailed = (address: string, closed: HostClosed) => void;

export interface AddressLink extends HostLink {
  /** The link has closed for a cause that any other terminal would meet at this address too. */
  readonly isHostDown: boolean;
}

/** When each address was found down. All the links of this process share it. */
const downSince = new Map<string, number>();

const keyOf = (target: HostTarget): string =>
  `${formatAddress(target)} ${target.tls} ${target.proxy ? formatProxy(target.proxy) : ''}`.toLowerCase();

const isRecent = (time = -Infinity): boolean => performance.now() - time < DOWN_MS;
const isDown = (target: HostTarget): boolean => isRecent(downSince.get(keyOf(target)));

function markDown(target: HostTarget): void {
  for (const [key, time] of downSince) if (!isRecent(time)) downSince.delete(key);
  downSince.set(keyOf(target), performance.now());
}

const targets = new WeakMap<HostTarget, readonly HostTarget[]>();

/** A target for each of a host's addresses, in order. They are kept, so that each makes its TLS context once. */
function targetsOf(target: HostTarget): readonly HostTarget[] {
  const at = ({ host, port }: Address): HostTarget => ({ ...target, host, port });
  const all = targets.get(target) ?? [target, ...(target.fallbacks ?? []).map(at)];
  targets.set(target, all);
  return all;
}

const NOT_REACHED: readonly number[] = [CommunicationCheck.Refused, CommunicationCheck.Unreachable];

type Open = (target: HostTarget, listener: HostListener) => AddressLink;

export class FailoverLink implements HostLink {
  readonly #open: Open;
  readonly #listener: HostListener;
  readonly #failed: AddressFailed | undefined;
  readonly #untried: HostTarget[];
  readonly #failures: HostClosed[] = [];
  #link: AddressLink;
  #hasBeenReady = false;

  constructor(target: HostTarget, open: Open, listener: HostListener, failed?: AddressFailed) {
    this.#open = open;
    this.#listener = listener;
    this.#failed = failed;
    this.#untried = targetsOf(target).toSorted((one, other) => Number(isDown(one)) - Number(isDown(other)));
    this.#link = this.#openNext();
  }

  send(input: HostInput): boolean {
    return this.#link.send(input);
  }

  setPaused(paused: boolean): void {
    this.#link.setPaused(paused);
  }

  close(): void {
    this.#link.close();
  }

  #openNext(): AddressLink {
    const [target] = this.#untried.splice(0, 1);
    return this.#open(target, (events) => this.#handleEvents(target, events));
  }

  /** A session is never moved, and a refused LU is the host's answer: another address might give the LU out twice. */
  #handleEvents(target: HostTarget, events: readonly HostEvent[]): void {
    const [first] = events;
    if (!this.#hasBeenReady && first.kind === 'closed' && first.check !== CommunicationCheck.Rejected) {
      return this.#failOver(target, first);
    }
    if (!this.#hasBeenReady) downSince.delete(keyOf(target));
    this.#hasBeenReady = true;
    this.#listener(events);
  }

  #failOver(target: HostTarget, closed: HostClosed): void {
    const failures = this.#failures;
    if (this.#link.isHostDown) markDown(target);
    failures.push(closed);
    this.#failed?.(formatAddress(target), closed);
    if (this.#untried.length > 0) {
      this.#link = this.#openNext();
      return;
    }
    // An address that answered says more about what to mend than one that is down.
    const told = failures.find(({ check }) => !NOT_REACHED.includes(check)) ?? failures[0];
    this.#listener([{ ...told, reason: `All ${failures.length} of the host's addresses failed. ${told.reason}` }]);
  }
}
