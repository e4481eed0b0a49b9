// What a control unit on a BSC line and one on an SDLC line share: terminals at numbered addresses, which are told
// whether the line is working. It has no socket. Its line tells it what arrives, and gives it a function to send with.

import type { Clock } from '../../base/clock.ts';
import { CommunicationCheck, LineCheck } from '../../protocol/coax/checks.ts';
import { LoadedMatrix } from '../copy/LoadedMatrix.ts';
import type { HostLink, HostLinkInfo, HostLinkRequest, HostListener } from '../host/HostLink.ts';
import { addressesOf, addressOn, addressRule, luNameOf, type AddressRange } from './addresses.ts';
import { LineTerminal, type TerminalHandler } from './LineTerminal.ts';

/** How long a host may leave the station alone after the line connects, and later. A slow poll comes every 10 s. */
const SILENCE_MS = { first: 3000, later: 30_000 } as const;

/** A line that is just coming up does not show its new terminal a check. */
const FIRST_CHECK_MS = 1500;

const FAILURES: Readonly<Record<number, string>> = {
  [LineCheck.NotPolled]: 'The line is connected, but the host does not poll this control unit',
  [LineCheck.Inactive]: 'The host polls this control unit, but has not activated it',
};

interface Member {
  readonly terminal: LineTerminal;
  /** Until the line has first worked for this terminal: the function that cancels its timers. */
  stopWaiting?: () => void;
}

export type ClusterTerms = AddressRange & Pick<HostLinkInfo, 'protocol' | 'systemRequest' | 'carriesPius'>;

export abstract class Cluster {
  /** The LineCheck that the terminals show, or undefined while the line works. */
  check: number | undefined = LineCheck.Down;
  /** How many transmissions were damaged, refused or left unanswered. */
  errors = 0;
  /** Called when a terminal has left, or `check` has changed. */
  onChange: (() => void) | undefined;
  protected readonly clock: Clock;
  readonly #terms: ClusterTerms;
  readonly #members = new Map<number, Member>();
  readonly #matrix = new LoadedMatrix();
  #downReason = 'The line is not connected yet';
  #lastHeard = -Infinity;
  #cancelSilenceTimer: (() => void) | undefined;

  constructor(terms: ClusterTerms, clock: Clock) {
    this.#terms = terms;
    this.clock = clock;
  }

  /** Whether the host has yet to take something that a terminal has sent. */
  abstract get hasUnsent(): boolean;
  /** Whether the host has activated the station. */
  protected abstract get isActive(): boolean;
  protected abstract join(address: number, terminal: LineTerminal): TerminalHandler;
  protected abstract connectionLost(): void;

  get terminals(): number {
    return this.#members.size;
  }

  /** Why the line does not work, if it does not. */
  get failure(): string | undefined {
    return this.check === undefined ? undefined : (FAILURES[this.check] ?? this.#downReason);
  }

  /** The link closes if the line has not worked within `timeoutMs`. Once it has, the link outlasts any failure. */
  attach(request: HostLinkRequest, listener: HostListener, timeoutMs: number): HostLink {
    const terminal = new LineTerminal(request, listener, this.clock);
    const address = this.#addressFor(request);
    if (typeof address === 'string') {
      terminal.end(CommunicationCheck.Rejected, address);
      return terminal;
    }
    const timers = [
      this.clock.after(FIRST_CHECK_MS, () => terminal.emit({ kind: 'reminder', check: this.check })),
      this.clock.after(timeoutMs, () => terminal.end(this.check ?? LineCheck.Down, this.failure ?? '')),
    ];
    const member: Member = { terminal, stopWaiting: () => timers.forEach((cancel) => cancel()) };
    const handler = this.join(address, terminal);
    this.#members.set(address, member);
    terminal.handler = {
      ...handler,
      left: () => {
        member.stopWaiting?.();
        this.#members.delete(address);
        handler.left();
        this.onChange?.();
      },
    };
    if (this.check === undefined) this.#tell(address, member);
    return terminal;
  }

  /** The line counts as down until the host speaks, since some hosts take a call and then drop it. */
  connected(): void {
    this.#watchSilence(SILENCE_MS.first);
  }

  disconnected(reason: string): void {
    this.#cancelSilenceTimer?.();
    this.#downReason = reason;
    this.#lastHeard = -Infinity;
    this.#setCheck(LineCheck.Down);
    this.connectionLost();
  }

  /** Ends the station's timers. */
  stop(): void {
    this.disconnected('The line is closed');
  }

  /** Call this for each transmission that is meant for this station, and whenever `isActive` changes. */
  protected heard(): void {
    this.#lastHeard = this.clock.now();
    if (this.check === LineCheck.NotPolled) this.#watchSilence(SILENCE_MS.later);
    this.#setCheck(this.isActive ? undefined : LineCheck.Inactive);
  }

  /** Called when the host has fallen silent. */
  protected timedOut(): void {
    this.errors++;
  }

  protected get allTerminals(): LineTerminal[] {
    return Array.from(this.#members.values(), ({ terminal }) => terminal);
  }

  /** Returns the reason in place of an address that cannot be had. */
  #addressFor({ luName, reservedLus, printer, nonSna }: HostLinkRequest): number | string {
    if (nonSna && this.#terms.carriesPius) return 'An SDLC line needs the sna attachment';
    if (printer?.associate) return "A line has no associated printers. Give the printer's address as its LU name";
    if (luName === undefined) {
      const isFree = (address: number): boolean => !this.#members.has(address) && !reservedLus?.has(luNameOf(address));
      return addressesOf(this.#terms).find(isFree) ?? 'Every address on the line is in use';
    }
    const address = addressOn(this.#terms, luName);
    if (address === undefined) return addressRule(this.#terms);
    return this.#members.has(address) ? `The address ${luNameOf(address)} is in use` : address;
  }

  #watchSilence(delayMs: number): void {
    this.#cancelSilenceTimer?.();
    this.#cancelSilenceTimer = this.clock.after(delayMs, () => {
      const left = this.#lastHeard + SILENCE_MS.later - this.clock.now();
      if (left > 0) return this.#watchSilence(left);
      this.timedOut();
      this.#setCheck(LineCheck.NotPolled);
    });
  }

  #setCheck(check: number | undefined): void {
    if (check === this.check) return;
    this.check = check;
    for (const [address, member] of this.#members) this.#tell(address, member);
    this.onChange?.();
  }

  #tell(address: number, member: Member): void {
    const { terminal, stopWaiting } = member;
    const { firstAddress, addresses: _count, ...terms } = this.#terms;
    if (stopWaiting && this.check !== undefined) return;
    if (stopWaiting) {
      const cluster = { device: address - firstAddress, matrix: this.#matrix };
      stopWaiting();
      member.stopWaiting = undefined;
      terminal.emit({ kind: 'ready', terms: { ...terms, tls: 'none', luName: luNameOf(address), cluster } });
    }
    terminal.emit({ kind: 'reminder', check: this.check });
    if (stopWaiting) terminal.handler?.started?.();
  }
}
