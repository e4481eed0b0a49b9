// Tracks when the host last wrote and what the screen held at the last attention key. A host may answer in several
// writes, and may unlock the keyboard before the last of them.

import { visibleText } from '../../protocol/datastream/visible.ts';
import type { Terminal } from '../port/Terminal.ts';
import { linesIn, matchesIn } from './regions.ts';
import type { TextOptions } from './types.ts';

export const DEFAULT_QUIET_MS = 300;

interface SearchResult {
  /** What matched, preferably in new text. It is empty if nothing did. */
  readonly match: string;
  /** Whether the match is not left over from before the last key. */
  readonly isNew: boolean;
  /** The result of a `Condition` that waits for the text. */
  readonly isFinal: boolean | number;
}

export class HostActivity {
  readonly #terminal: Terminal;
  #attentions: number;
  #writes: number;
  #lastWrite: number;
  /** The screen at the last attention key, and how often it had been erased by then. */
  #atLastAttention: { readonly text: string; readonly erasures: number; readonly scrolled: number } | undefined;

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
    this.#attentions = terminal.keyboard.attentions;
    this.#writes = terminal.display.writes;
    this.#lastWrite = terminal.port.clock.now();
  }

  /** The screen's text at the last attention key, unless it has since been erased. In line mode it scrolls too. */
  get staleText(): string | undefined {
    const saved = this.#atLastAttention;
    const { erasures, wholeScreen: screen } = this.#terminal.display;
    if (saved?.erasures !== erasures) return undefined;
    return saved.text.slice(((screen.nvt?.scrolled ?? 0) - saved.scrolled) * screen.columns).padEnd(saved.text.length);
  }

  /** A `Condition` that holds once the keyboard is unlocked and the host has been silent for `quiet` milliseconds. */
  isSettled(quiet: number): boolean | number {
    const remaining = this.#lastWrite + quiet - this.#terminal.port.clock.now();
    return !this.#terminal.keyboard.inhibit && (remaining <= 0 || remaining);
  }

  /** Looks for text on the screen. Text that is left over from before the last key counts once the host is done. */
  search(wanted: string | RegExp, { region, fresh, quiet = DEFAULT_QUIET_MS }: TextOptions = {}): SearchResult {
    const { visibleScreen, wholeScreen: screen, settings, nvt } = this.#terminal.display;
    const matches = matchesIn(linesIn(visibleText(visibleScreen, settings.codePage), screen, region), wanted);
    if (matches.length === 0) return { match: '', isNew: false, isFinal: false };
    const { staleText } = this;
    const before = staleText === undefined ? '' : linesIn(staleText, screen, region);
    const newMatch = matches.find(([at, text]) => !before.startsWith(text, at));
    const isFinal = newMatch !== undefined || (!(fresh ?? nvt) && this.isSettled(quiet));
    return { match: (newMatch ?? matches[0])[1], isNew: newMatch !== undefined, isFinal };
  }

  /** Call this whenever the terminal may have changed. */
  update(): void {
    const { keyboard, display } = this.#terminal;
    if (keyboard.attentions === this.#attentions && display.writes === this.#writes) return;
    if (keyboard.attentions !== this.#attentions)
      this.#atLastAttention = {
        text: visibleText(display.visibleScreen, display.settings.codePage),
        erasures: display.erasures,
        scrolled: display.screen.nvt?.scrolled ?? 0,
      };
    this.#attentions = keyboard.attentions;
    this.#writes = display.writes;
    this.#lastWrite = this.#terminal.port.clock.now();
  }
}
