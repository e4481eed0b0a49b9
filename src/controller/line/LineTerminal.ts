// The host link of one terminal on a shared line. It passes the terminal's input to the line's station, and keeps the
// station's events until the terminal's controller takes them.

import type { Clock } from '../../base/clock.ts';
import { CommunicationCheck } from '../../protocol/coax/checks.ts';
import type { HostEvent, HostInput, HostLink, HostLinkRequest, HostListener } from '../host/HostLink.ts';

/** A line cannot be paused for one terminal, so a terminal that falls this far behind is switched off. */
const MAX_WAITING_BYTES = 2 * 1024 * 1024;
const EVENT_BYTES = 200;

/** What a terminal needs of its station. */
export interface TerminalHandler {
  /** The terminal has been told that the line works, for the first time. */
  started?(): void;
  input(input: HostInput): void;
  left(): void;
}

export class LineTerminal implements HostLink {
  readonly isPrinter: boolean;
  handler: TerminalHandler | undefined;
  readonly #request: HostLinkRequest;
  readonly #clock: Clock;
  #listener: HostListener | undefined;
  #waiting: HostEvent[] = [];
  #waitingBytes = 0;
  #isPaused = false;

  constructor(request: HostLinkRequest, listener: HostListener, clock: Clock) {
    this.isPrinter = request.printer !== undefined;
    this.#request = request;
    this.#listener = listener;
    this.#clock = clock;
  }

  send(input: HostInput): boolean {
    this.handler?.input(input);
    return true;
  }

  setPaused(paused: boolean): void {
    if (this.#isPaused && !paused) this.#deliverSoon();
    this.#isPaused = paused;
  }

  close(): void {
    this.#listener = undefined;
    this.#leave();
  }

  emit(event: HostEvent): void {
    this.#waitingBytes +=
      EVENT_BYTES + ('data' in event ? event.data.length : 'piu' in event ? event.piu.ru.length : 0);
    if (this.#waiting.push(event) === 1) this.#deliverSoon();
    if (this.handler && this.#waitingBytes > MAX_WAITING_BYTES)
      this.end(CommunicationCheck.Closed, 'The terminal fell too far behind its host');
  }

  /** Takes the terminal off the line, and tells it why. */
  end(check: number, reason: string): void {
    this.#leave();
    this.emit({ kind: 'closed', check, reason });
  }

  /** `describe` is called only while somebody traces the terminal. */
  trace(inbound: boolean, describe: () => string): void {
    const { tracer } = this.#request;
    if (tracer?.isOn) this.#clock.soon(() => this.#listener && tracer.add(inbound, describe()));
  }

  #leave(): void {
    const { handler } = this;
    this.handler = undefined;
    handler?.left();
  }

  #deliverSoon(): void {
    this.#clock.soon(() => {
      if (this.#isPaused || this.#waiting.length === 0) return;
      const events = this.#waiting;
      this.#waiting = [];
      this.#waitingBytes = 0;
      this.#listener?.(events);
    });
  }
}
