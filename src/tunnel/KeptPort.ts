// The gateway's end of a link, with or without a wire.

import { NO_BYTES } from '../bytes/bytes.ts';
import { Ledger, PROBE } from './Ledger.ts';
import { TunnelError, type Link, type LinkListener, type Message } from './link.ts';
import {
  CloseCode,
  endsLink,
  newToken,
  randomHex,
  type Claim,
  type Greeting,
  type Wire,
  type WireListener,
} from './wire.ts';

/** Far more than the terminals' windows allow. Only a device that asks and never acknowledges gets here. */
const MAX_UNACKNOWLEDGED = { messages: 16_384, bytes: 16 * 1024 * 1024 } as const;

/** What uses a port. */
export interface Tenant extends LinkListener {
  /** Whether there is a host connection to keep. */
  readonly isInUse: boolean;
  /** What waits in it for the device. */
  readonly queuedBytes: number;
}

export interface PortOwner {
  readonly holdSeconds: number;
  cut(port: KeptPort): void;
  ended(port: KeptPort, reason: string): void;
}

export class KeptPort implements Link {
  token = newToken();
  tenant: Tenant | undefined;
  readonly #key = randomHex(32);
  readonly #ledger = new Ledger();
  readonly #owner: PortOwner;
  #wire: Wire | undefined;
  #ended = false;

  constructor(owner: PortOwner) {
    this.#owner = owner;
  }

  get queuedBytes(): number {
    return this.#ledger.bytes + (this.tenant?.queuedBytes ?? 0);
  }

  /** False for a claimant that has missed something which cannot be sent again, or that is behind another. */
  honours({ received, sent }: Claim): boolean {
    const ledger = this.#ledger;
    return received >= ledger.acknowledged && received <= ledger.sent && sent >= ledger.received;
  }

  /** `received` is no acknowledgement: after a reload the device's end may claim less than it did after a cut. */
  attach(wire: Wire, received: number): WireListener {
    const [ledger, before] = [this.#ledger, this.#wire];
    const { holdSeconds } = this.#owner;
    this.#wire = wire;
    before?.close(CloseCode.Replaced, 'Another page has taken over these terminals');
    wire.send(
      JSON.stringify({
        type: 'link',
        token: this.token,
        key: this.#key,
        received: ledger.received,
        holdSeconds,
      } satisfies Greeting),
    );
    for (const message of ledger.unacknowledged.slice(received - ledger.acknowledged)) this.#transmit(message);
    return {
      message: (message) => this.#wire === wire && this.#receive(message),
      closed: (code) => {
        if (this.#wire !== wire) return;
        this.#wire = undefined;
        if (endsLink(code)) this.end(code, 'The terminal was closed');
        else this.#owner.cut(this);
      },
    };
  }

  send(message: Message): void {
    const ledger = this.#ledger;
    if (this.#ended) return;
    if (ledger.bytes > MAX_UNACKNOWLEDGED.bytes || ledger.unacknowledged.length >= MAX_UNACKNOWLEDGED.messages) {
      return this.close('The device does not keep up');
    }
    ledger.add(message);
    this.#transmit(message);
  }

  close(reason: string): void {
    this.end(CloseCode.Refused, reason);
  }

  end(code: number, reason: string): void {
    if (this.#ended) return;
    const wire = this.#wire;
    [this.#ended, this.#wire] = [true, undefined];
    wire?.close(code, reason);
    this.tenant?.closed(reason);
    this.#owner.ended(this, reason);
  }

  #transmit(message: Message): void {
    this.#wire?.send(this.#ledger.wrap(message, this.#ledger.received));
  }

  #receive(wrapped: Message): void {
    if (typeof wrapped !== 'string' && wrapped.length === PROBE.length) return this.#transmit(NO_BYTES);
    try {
      const message = this.#ledger.unwrap(wrapped);
      if (message !== undefined) this.tenant?.message(message);
      if (this.#ledger.owes(this.#ledger.received)) this.#transmit(NO_BYTES);
    } catch (error) {
      if (!(error instanceof TunnelError)) throw error;
      this.close(error.message);
    }
  }
}
