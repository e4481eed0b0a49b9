// The one interface through which the controller meets a host. A link serves one terminal, though several links may
// share a line. It carries either records, around which the controller makes up the SNA, or PIUs, which pass through.

import type { Model } from '../../protocol/datastream/model.ts';
import type { Piu } from '../../protocol/sna/piu.ts';
import type { Connected, HostProtocol } from '../../protocol/tunnel/control.ts';
import type { ClusterPlace } from '../copy/LoadedMatrix.ts';

export interface HostLink {
  /** Returns false if the input is NVT text and the host has left line mode (NVT). */
  send(input: HostInput): boolean;
  /** Stops or resumes this link's events. Events that have been read from the host already may still come. */
  setPaused(paused: boolean): void;
  /** No event follows this call. */
  close(): void;
}

export interface HostLinkRequest {
  readonly host: string;
  readonly model: Model;
  readonly luName: string | undefined;
  /** The terminal has a channel or BSC attachment, so the link may send it only records, bids and ends of jobs. */
  readonly nonSna?: boolean;
  /** Present for a printer. `associate` is the LU of the display that the printer belongs to. */
  readonly printer?: { readonly associate: string | undefined };
  /** The LUs that a line must pass over when it chooses one. */
  readonly reservedLus?: ReadonlySet<string>;
  readonly tracer?: LineTracer;
}

/** Takes descriptions of the traffic on a line that concerns one terminal. */
export interface LineTracer {
  readonly isOn: boolean;
  add(inbound: boolean, text: string): void;
}

/** Receives the events that arrived together. */
export type HostListener = (events: readonly HostEvent[]) => void;

/** Never calls `listener` before it returns. */
export type OpenHostLink = (request: HostLinkRequest, listener: HostListener) => HostLink;

/** What a link can do. The controller acts on the capabilities, and only reports `protocol`, `tls` and `luName`. */
export interface HostLinkInfo extends Pick<Connected, 'tls' | 'luName'> {
  readonly protocol: HostProtocol;
  /** The link carries PIUs, and not records. The host then activates the LU itself. */
  readonly carriesPius?: boolean;
  readonly cluster?: ClusterPlace;
  /** What the SysReq key does: switch between the application and the SSCP, send a test request, or nothing. */
  readonly systemRequest: 'switch-owner' | 'test-request' | 'unavailable';
  /** The host has confirmed `luName`. Otherwise it is only the name that was asked for. */
  readonly isLuConfirmed?: boolean;
  /** A record link sends `bind` and `unbind` events when an application's session begins and ends. */
  readonly binds?: boolean;
  /** A record link says whose turn it is to send. Otherwise the terminal may send whenever its keyboard is unlocked. */
  readonly resolvesContention?: boolean;
}

export interface HostRecord {
  readonly kind: 'record';
  readonly data: Uint8Array;
  /** The data is an SNA character string for a printer, and not a 3270 record. */
  readonly isScs?: boolean;
  /** The link's number for the record, which a response repeats. */
  readonly sequence: number;
  /** When the link wants a response. */
  readonly response: 'never' | 'on-error' | 'always';
  /** The host has more to send before the terminal may send. */
  readonly keepsTurn?: boolean;
  /** The keyboard is to be restored, whatever the record's WCC says. */
  readonly restoresKeyboard?: boolean;
}

/** Starts or continues line mode (NVT), which lasts until the host sends 3270 data. The UTF-8 text may be empty. */
export interface HostNvtText {
  readonly kind: 'text';
  readonly data: Uint8Array;
  readonly hostEchoes: boolean;
}

/** The last event of a link. `check` is a CommunicationCheck. */
export interface HostClosed {
  readonly kind: 'closed';
  readonly check: number;
  readonly reason: string;
  /** More about the cause, which names the host. A gateway logs it, and does not tell its operators. */
  readonly detail?: string;
}

/** What a PIU link carries, in both directions. The link puts its line's LU address in inbound PIUs. */
export interface HostPiu {
  readonly kind: 'piu';
  readonly piu: Piu;
}

/** What a host sends to a terminal. */
export type HostData =
  | HostRecord
  | HostNvtText
  | { readonly kind: 'sscp'; readonly data: Uint8Array }
  | { readonly kind: 'bind'; readonly image: Uint8Array }
  | { readonly kind: 'unbind' }
  | { readonly kind: 'end-of-job' }
  | { readonly kind: 'bid'; readonly sequence: number }
  | { readonly kind: 'activation'; readonly isActive: boolean }
  | HostPiu;

/** A shared line's state. `check` is a LineCheck. A reminder lasts until one comes without a check. */
export type LineEvent =
  | { readonly kind: 'reminder'; readonly check: number | undefined }
  | { readonly kind: 'check'; readonly check: number };

/** `ready` comes before any data, and on a record link activates the LU. It comes again if the host starts afresh. */
export type HostEvent = { readonly kind: 'ready'; readonly terms: HostLinkInfo } | HostData | LineEvent | HostClosed;

export type RecordResponse = 'done' | 'command-reject' | 'intervention-required' | 'operation-check';

/** What a terminal sends to a host. */
export type HostInput =
  /** A 3270 record, a message to the SSCP, or NVT text, which is UTF-8 mixed with `NvtSignal`s. */
  | { readonly kind: 'record' | 'sscp' | 'text'; readonly data: Uint8Array }
  | { readonly kind: 'response'; readonly sequence: number; readonly response: RecordResponse }
  /** The device no longer needs the intervention that a response reported. */
  | { readonly kind: 'condition-cleared' }
  | { readonly kind: 'attention' | 'system-request' }
  /** Only for a PIU link: the device has lost its sessions, or has been disconnected for a fault. */
  | { readonly kind: 'power-cycle' | 'machine-check' }
  | HostPiu;
