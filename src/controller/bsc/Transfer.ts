// A control unit in text mode (CDC §5), which lasts from a poll or a selection until either end sends EOT.

import type { Clock } from '../../base/clock.ts';
import type { Received } from '../../protocol/bsc/BscReader.ts';
import type { Framing, Transmission } from '../../protocol/bsc/transmissions.ts';
import type { BscDevice, Message } from './BscDevice.ts';

export interface Transfer {
  /** The device that the transfer is about at present. */
  readonly device: BscDevice;
  receive(received: Received): void;
  /** The host has sent EOT or an address, or the line has failed. */
  end(cause: 'host' | 'line'): void;
}

/** What a transfer needs of its station. */
export interface TransferContext {
  readonly unit: number;
  readonly framing: Framing;
  readonly clock: Clock;
  readonly devices: readonly BscDevice[];
  /** Sending EOT ends the transfer. */
  send(transmission: Transmission): void;
  countError(): void;
  /** The station becomes the sender, as it does for the answer to a read. */
  reply(message: Message): void;
  /** The host becomes the sender: it has answered a device's text with a write (DFT §12.2.1). */
  converse(device: BscDevice, received: Received): void;
}
