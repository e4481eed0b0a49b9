// What the worker offers the page: one terminal on a port of its own.

import { MAX_TYPE_AHEAD } from '../device/Keyboard.ts';
import type { Keystroke } from '../device/keys.ts';
import { Port, type LinkState } from '../session/Port.ts';
import { createSession, type Session } from '../session/Session.ts';
import { pictureOf, statusOf, type Picture, type Status } from '../session/snapshot.ts';
import type { ConnectOptions, Terminal } from '../session/Terminal.ts';
import type { OpenLink } from '../tunnel/link.ts';

export interface View {
  readonly link: LinkState;
  readonly picture: Picture;
  readonly status: Status;
  /** Why the options that were given cannot be used. */
  readonly problem: string | undefined;
}

/** Without a host, the gateway's only one is meant. If it has several, the terminal waits to be given one. */
export type Target = Partial<ConnectOptions>;

export class TerminalService {
  readonly session: Session;
  readonly #terminal: Terminal;
  readonly #show: (view: View) => Promise<void> | void;
  /** A target without a host, and what has been typed for it, until the gateway has named its hosts. */
  #undecided: { readonly target: Target; strokes: Keystroke[] } | undefined;
  #problem: string | undefined;
  #painting: 'idle' | 'busy' | 'outdated' = 'idle';

  /** `show` is not called again until it has resolved, so a page that is behind gets only the newest view. */
  constructor(openLink: OpenLink, show: (view: View) => Promise<void> | void) {
    const port = new Port(openLink);
    this.#terminal = port.terminals[0];
    this.#show = show;
    this.session = createSession(this.#terminal);
    port.subscribe(() => {
      this.#decide();
      this.#publish();
    });
  }

  connect({ host, ...options }: Target): void {
    const terminal = this.#terminal;
    this.#problem = this.#undecided = undefined;
    try {
      if (host !== undefined) return terminal.connect({ ...options, host });
      this.#undecided = { target: options, strokes: [] };
      terminal.port.revive();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.#problem = error.message;
    }
    terminal.disconnect();
  }

  disconnect(): void {
    this.#undecided = undefined;
    this.#terminal.disconnect();
  }

  /** Strokes that come together, such as a paste, stop at the first that is refused. */
  press(strokes: readonly Keystroke[]): void {
    if (this.#undecided) {
      this.#undecided.strokes = this.#undecided.strokes.concat(strokes).slice(0, MAX_TYPE_AHEAD + 1);
      return;
    }
    this.#terminal.pressAll(strokes);
  }

  #decide(): void {
    const [undecided, link] = [this.#undecided, this.#terminal.port.state];
    if (!undecided || link.name === 'opening') return;
    this.#undecided = undefined;
    if (link.name !== 'open' || link.hosts.length !== 1) return;
    this.connect({ ...undecided.target, host: link.hosts[0].name });
    this.press(undecided.strokes);
  }

  #publish(): void {
    if (this.#painting === 'idle') void this.#paint();
    else this.#painting = 'outdated';
  }

  async #paint(): Promise<void> {
    const terminal = this.#terminal;
    this.#painting = 'busy';
    await Promise.resolve(); // what else changes in this turn goes into the same view
    do {
      this.#painting = 'busy';
      const [picture, status] = [pictureOf(terminal), statusOf(terminal)];
      await this.#show({ link: terminal.port.state, picture, status, problem: this.#problem });
    } while ((this.#painting as string) === 'outdated');
    this.#painting = 'idle';
  }
}
