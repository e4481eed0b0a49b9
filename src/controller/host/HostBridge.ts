// A bridge converts between what a host link carries and what one terminal's attachment expects.

import type { Piu } from '../../protocol/sna/piu.ts';
import type { NonSnaEvent } from '../nonsna/NonSnaPort.ts';
import type { HostData, HostLinkInfo } from './HostLink.ts';

export interface HostBridge {
  /** Whether the bridge is waiting for the device, and can take no more from the host yet. */
  readonly isBusy: boolean;
  /** Whether the device may still refuse a record. The link's `ready` and `closed` events wait until it cannot. */
  readonly hasPendingRecords?: boolean;
  /** The LU has just been activated, and so has no session. */
  start?(terms: HostLinkInfo): void;
  fromHost(event: HostData): void;
  /** Takes a PIU from a terminal with the SNA attachment. */
  fromDevice?(piu: Piu): void;
  /** Takes an event from a terminal with a channel or BSC attachment. Throws InterfaceViolation. */
  fromNonSnaDevice?(event: NonSnaEvent): void;
  /** The device has been replaced. Returns the events that must be sent again to the next device. */
  deviceLost?(): readonly HostData[];
  /** The coax port is about to disconnect the device for a fault. */
  machineCheck?(): void;
}

/** The path to one LU of the device. */
export interface LuPath {
  readonly address: number;
  send(piu: Piu): void;
  /** Calls `task` when the device has taken, and answered, all that was sent so far. */
  afterwards(task: () => void): void;
}
