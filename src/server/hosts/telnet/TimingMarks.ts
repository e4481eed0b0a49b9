// Holds back the answer to a timing mark (RFC 860) until the records before it have had their responses.

import { Option, Telnet } from './codes.ts';
import { frameCommand, type TelnetToken } from './framing.ts';

export class TimingMarks {
  readonly #write: (bytes: Uint8Array) => void;
  /** The sequence number of the last record that awaits a response. Responses come in order. */
  #awaited: number | undefined;
  #isHeld = false;

  constructor(write: (bytes: Uint8Array) => void) {
    this.#write = write;
  }

  noteRequest(sequence: number): void {
    if (!this.#isHeld) this.#awaited = sequence;
  }

  noteResponse(sequence: number): void {
    if (sequence === this.#awaited) this.#release();
  }

  /** Returns true if this is a timing mark that will be answered later. A second one ends the wait for the first. */
  holds(token: TelnetToken): boolean {
    if (token.kind !== 'option' || token.verb !== Telnet.Do || token.option !== Option.TimingMark) return false;
    if (this.#isHeld) this.#release();
    this.#isHeld = this.#awaited !== undefined;
    return this.#isHeld;
  }

  #release(): void {
    if (this.#isHeld) this.#write(frameCommand(Telnet.Wont, Option.TimingMark));
    this.#isHeld = false;
    this.#awaited = undefined;
  }
}
