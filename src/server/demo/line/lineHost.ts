// The interface between the host's end of a line and the application behind it.

export interface LineApplication {
  /** A terminal has been switched on at this address, or has become ready again. */
  ready(address: number): void;
  received(address: number, record: Uint8Array): void;
  /** The terminal has taken, or refused, the oldest record that was sent to it. */
  answered?(address: number, isTaken: boolean): void;
  /** The operator has come back from the SSCP, to an empty screen. */
  screenLost?(address: number): void;
  /** The terminal is gone or has failed, and what was waiting for it has been dropped. */
  lost(address: number): void;
}

/** The host's end of a line. It has no socket. */
export interface LineHost {
  /** Takes bytes from the line. */
  receive(chunk: Uint8Array): void;
  /** `isScs` marks an SNA character string for a printer. */
  send(address: number, record: Uint8Array, isScs?: boolean): void;
  /** Ends a printer's job, where the line has a way to say so. */
  endJob(address: number): void;
  stop(): void;
}

export interface LineHostOptions {
  /** The time between polls on an idle line. */
  readonly pollMs: number;
  write(bytes: Uint8Array): void;
}
