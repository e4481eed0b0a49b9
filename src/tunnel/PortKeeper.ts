// A gateway's ports. One whose wire is cut is held, with its hosts, until it is claimed or its time or the room runs out.

import { systemClock, type Clock } from '../coax/clock.ts';
import { KeptPort, type PortOwner, type Tenant } from './KeptPort.ts';
import type { Link } from './link.ts';
import { CloseCode, type Claim, type Wire, type WireListener } from './wire.ts';

export interface HoldSettings {
  readonly seconds: number;
  readonly megabytes: number;
}

export const DEFAULT_HOLD: HoldSettings = { seconds: 300, megabytes: 256 };

/** What a held port counts for, besides its queues. */
export const PORT_BYTES = 100_000;
/** A port without a host connection may have been about to make one. */
const UNUSED_SECONDS = 15;
const SWEEP_MS = 1000;

export type PortNews = 'held' | 'resumed' | 'refused' | 'ended';

/** Makes what uses a new port. `rename` gives the port the token that its device has chosen. */
export type Admit = (link: Link, rename: (token: string) => void) => Tenant;

interface Entry {
  readonly port: KeptPort;
  tell(news: PortNews, reason?: string): void;
}

const UNHEARD: WireListener = { message: () => undefined, closed: () => undefined };

export class PortKeeper {
  readonly #hold: HoldSettings;
  readonly #clock: Clock;
  readonly #byToken = new Map<string, Entry>();
  /** When each held port's time runs out. */
  readonly #held = new Map<KeptPort, number>();
  readonly #owner: PortOwner;
  #cancelSweep: (() => void) | undefined;

  constructor(hold: HoldSettings = DEFAULT_HOLD, clock: Clock = systemClock) {
    this.#hold = hold;
    this.#clock = clock;
    this.#owner = {
      holdSeconds: hold.seconds,
      cut: (port) => this.#cut(port),
      ended: (port, reason) => {
        this.#byToken.get(port.token)?.tell('ended', reason);
        this.#byToken.delete(port.token);
        this.#held.delete(port);
      },
    };
  }

  /** `tell` hears what becomes of the port, until another wire resumes it. */
  accept(wire: Wire, claim: Claim | undefined, admit: Admit, tell: Entry['tell']): WireListener {
    if (claim) return this.#resume(wire, claim, tell);
    const port = new KeptPort(this.#owner);
    const listener = port.attach(wire, 0);
    this.#byToken.set(port.token, { port, tell });
    port.tenant = admit(port, (token) => this.#rename(port, token));
    return listener;
  }

  close(reason: string): void {
    this.#cancelSweep?.();
    for (const { port } of this.#byToken.values()) port.end(CloseCode.Stopped, reason);
  }

  #resume(wire: Wire, claim: Claim, tell: Entry['tell']): WireListener {
    const port = claim.tokens.map((token) => this.#byToken.get(token)?.port).find(Boolean);
    if (!port?.honours(claim)) {
      tell('refused');
      wire.close(CloseCode.Gone, 'The gateway no longer has these terminals');
      return UNHEARD;
    }
    this.#held.delete(port);
    this.#byToken.set(port.token, { port, tell });
    tell('resumed');
    return port.attach(wire, claim.received);
  }

  #rename(port: KeptPort, token: string): void {
    const entry = this.#byToken.get(port.token);
    if (!entry || this.#byToken.has(token)) return port.close('That token is in use');
    this.#byToken.delete(port.token);
    this.#byToken.set((port.token = token), entry);
  }

  #cut(port: KeptPort): void {
    const seconds = Math.min(this.#hold.seconds, port.tenant?.isInUse ? Infinity : UNUSED_SECONDS);
    if (seconds === 0) return port.end(CloseCode.Gone, 'The link was lost');
    this.#held.set(port, this.#clock.now() + seconds * 1000);
    this.#byToken.get(port.token)?.tell('held');
    this.#cancelSweep ??= this.#clock.after(SWEEP_MS, () => this.#sweep());
  }

  /** Past the limit the largest ports go first, and among equals the oldest. */
  #sweep(): void {
    const now = this.#clock.now();
    for (const [port, deadline] of this.#held) if (deadline <= now) port.end(CloseCode.Gone, 'Its time ran out');
    const sizes = Array.from(this.#held.keys(), (port) => ({ port, bytes: PORT_BYTES + port.queuedBytes }));
    let excess = sizes.reduce((sum, { bytes }) => sum + bytes, -this.#hold.megabytes * 1e6);
    for (const { port, bytes } of excess > 0 ? sizes.sort((a, b) => b.bytes - a.bytes) : []) {
      if (excess > 0) port.end(CloseCode.Gone, 'There was no more room to hold it');
      excess -= bytes;
    }
    this.#cancelSweep = this.#held.size > 0 ? this.#clock.after(SWEEP_MS, () => this.#sweep()) : undefined;
  }
}
