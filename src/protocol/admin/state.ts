// What the gateway tells its admin page. Times are milliseconds since 1970.

import type { Connected, ErrorLog, HostProtocol } from '../tunnel/control.ts';

/** The longest message that an administrator can send to operators. */
export const MAX_MESSAGE_LENGTH = 200;

/** One terminal's session with its host. The protocol, TLS and LU name are known once it has connected. */
export interface HostSessionStatus extends Partial<Pick<Connected, 'tls' | 'luName'>> {
  readonly protocol?: HostProtocol;
  readonly terminal: number;
  readonly host: string;
  readonly isPrinter: boolean;
  readonly state: 'connecting' | 'connected' | 'closed';
}

export interface PortState {
  readonly id: string;
  readonly gateway?: string;
  readonly user?: string;
  readonly client: string;
  readonly opened: number;
  readonly idleSeconds: number;
  readonly isHeld: boolean;
  readonly queuedBytes: number;
  readonly terminals: readonly HostSessionStatus[];
  readonly errors: ErrorLog;
}

export interface PrinterState {
  readonly number: number;
  readonly name: string;
  readonly mode: string;
  readonly host?: string;
  readonly luName?: string;
  readonly session?: string;
  readonly printed: number;
  readonly failures: number;
  /** Why the last job failed. */
  readonly trouble?: string;
}

export interface HostTimes {
  /** In milliseconds. Each is the longest time that its counter takes; the fifth counter takes the rest. */
  readonly boundaries: readonly number[];
  readonly counters: readonly number[];
  /** The last hour, oldest first. `total` is in milliseconds. */
  readonly minutes: readonly { readonly count: number; readonly total: number }[];
}

/** How the latest connection to a host went. */
export interface HostHealthState {
  readonly time: number;
  readonly failure?: string;
}

/** A control unit on a BSC or SDLC line. */
export interface LineState {
  /** Why the line does not work. Undefined while it does. */
  readonly failure?: string;
  readonly terminals: number;
  /** How many transmissions were damaged, refused or left unanswered. */
  readonly errors: number;
}

export interface HostState {
  readonly name: string;
  readonly address: string;
  readonly terminals: number;
  readonly times: HostTimes;
  readonly line?: LineState;
}

export type AlertKind =
  'machine check' | 'device error' | 'program check' | 'host' | 'printer' | 'access' | 'limit' | 'gateway';

export interface Alert {
  readonly kind: AlertKind;
  readonly code?: number;
  readonly text: string;
  readonly user?: string;
  readonly host?: string;
  readonly port?: string;
  readonly client?: string;
}

/** A repeated alert is counted, and keeps the time, coax port and client of its latest occurrence. */
export interface LoggedAlert extends Alert {
  readonly id: number;
  readonly time: number;
  readonly count: number;
}

export type Totals = Readonly<Record<'ports' | 'held' | 'terminals' | 'users' | 'memoryBytes', number>>;

/** One process of a gateway. A gateway has several while those that an upgrade has replaced still have coax ports. */
export interface ProcessSummary {
  readonly name?: string;
  readonly pid: number;
  readonly version: string;
  readonly started: number;
  readonly phase: 'ready' | 'draining' | 'replaced';
  readonly totals: Totals;
  readonly hosts: readonly { readonly name: string; readonly terminals: number; readonly health?: HostHealthState }[];
}

/** What one process tells another, which may be of another release. */
export interface ProcessState extends ProcessSummary {
  readonly found: number;
  readonly ports: readonly PortState[];
}

export interface GatewayState {
  readonly name?: string;
  readonly gateways: readonly string[];
  readonly user?: string;
  readonly started: number;
  readonly isDraining: boolean;
  readonly canReload: boolean;
  readonly totals: Totals;
  /** Those of all gateways that share state and have answered, with this one first. */
  readonly processes: readonly ProcessSummary[];
  /** Undefined if the configuration names no store. */
  readonly isStoreAvailable?: boolean;
  /** What operators are being shown. */
  readonly message?: string;
  /** How many coax ports of all those processes match the search. `ports` holds the newest of them. */
  readonly found: number;
  readonly ports: readonly PortState[];
  readonly hosts: readonly HostState[];
  readonly printers: readonly PrinterState[];
  /** How many alerts of each kind there have been. */
  readonly errors: Readonly<Record<AlertKind, number>>;
  readonly alerts: readonly LoggedAlert[];
}
