// Runs a session's calls in order, lets them wait for the terminal, and turns their failures into SessionErrors.

import type { Condition } from '../../base/waitUntil.ts';
import { visibleText } from '../../protocol/datastream/visible.ts';
import type { Keystroke } from '../../device/keys.ts';
import type { Terminal } from '../port/Terminal.ts';
import { DEFAULT_QUIET_MS, HostActivity } from './HostActivity.ts';
import { Miss } from './labels/choose.ts';
import { linesIn } from './regions.ts';
import { sessionError } from './remote.ts';
import { publicStatus } from './status.ts';
import type { Region, SessionError, SettleOptions, WaitOptions } from './types.ts';

export const DEFAULT_TIMEOUT_MS = 30_000;

const KEYBOARD_LOCKED = new Miss('The keyboard did not come free');
const HOST_WRITING = new Miss('The host did not finish writing');

export class CallQueue {
  readonly activity: HostActivity;
  readonly #terminal: Terminal;
  #lastInput: Promise<unknown> = Promise.resolve();

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
    this.activity = new HostActivity(terminal);
    terminal.port.subscribe(() => this.activity.update());
  }

  get #isClosed(): boolean {
    return this.#terminal.connection.state === 'closed' || this.#terminal.port.state.name === 'closed';
  }

  text(region?: Region): string {
    const { visibleScreen, settings } = this.#terminal.display;
    return linesIn(visibleText(visibleScreen, settings.codePage), visibleScreen, region);
  }

  /** Unless `includesCause`, the status line's message is added to the problem. */
  fail(code: SessionError['code'], miss: string | Miss, includesCause = code === 'invalid'): never {
    const { problem, list } = typeof miss === 'string' ? new Miss(miss) : miss;
    const { port, keyboard } = this.#terminal;
    const screen = this.text();
    const cause =
      port.state.name === 'closed' ? port.state.reason : (keyboard.pasteReport ?? publicStatus(this.#terminal).message);
    const candidates = list ? `The candidates are:\n${list}` : '';
    const message = `${problem}${includesCause ? '' : ` (${cause})`}. ${candidates}The screen was:\n${screen}`;
    throw sessionError({ message, code, screen });
  }

  /** Runs `work` now. Any other error becomes a SessionError with the code `invalid`, since a bad argument causes it. */
  async run<T>(work: () => T | Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      if ((error as Error).name === 'SessionError') throw error;
      return this.fail('invalid', (error as Error).message);
    }
  }

  /** Runs `work` after all the input that was requested before it. */
  afterInput<T>(work: () => T | Promise<T>): Promise<T> {
    return this.#lastInput.then(() => this.run(work));
  }

  /** The same for work that gives input, so that later calls wait for it too. */
  enqueue<T>(work: () => T | Promise<T>): Promise<T> {
    const result = this.afterInput(work);
    this.#lastInput = result.catch(() => undefined);
    return result;
  }

  async wait(
    condition: Condition,
    describe: () => string | Miss,
    { timeout = DEFAULT_TIMEOUT_MS }: WaitOptions = {},
  ): Promise<void> {
    if (!(timeout >= 0)) throw new RangeError('A timeout is a number of milliseconds');
    const held = await this.#terminal.until(
      () => condition() || (this.#isClosed && this.fail('closed', describe())),
      timeout,
    );
    if (!held) this.fail('timeout', describe());
  }

  /** Waits until `look` finds something. An ambiguous text fails as soon as the host has finished writing. */
  async find<T>(look: () => T | Miss, options?: WaitOptions): Promise<T> {
    let found: T | Miss = HOST_WRITING;
    const isFound = (): boolean | number => {
      found = look();
      if (!(found instanceof Miss)) return true;
      const isFinal = found.isAmbiguous && this.activity.isSettled(DEFAULT_QUIET_MS);
      return isFinal === true ? this.fail('invalid', found) : isFinal;
    };
    await this.wait(isFound, () => found as Miss, options);
    return found as T;
  }

  /** The same, but it looks only while the keyboard is unlocked and the host has finished writing. */
  async findWhenSettled<T>(look: () => T | Miss, options: SettleOptions = {}): Promise<T> {
    const { quiet = DEFAULT_QUIET_MS } = options;
    let found: T | Miss = KEYBOARD_LOCKED;
    const isFound = (): boolean | number => {
      const isReady = this.isKeyboardReady();
      const isSettled = isReady && this.activity.isSettled(quiet);
      found = isSettled === true ? look() : isReady ? HOST_WRITING : KEYBOARD_LOCKED;
      if (!(found instanceof Miss)) return true;
      return found.isAmbiguous ? this.fail('invalid', found) : isSettled !== true && isSettled;
    };
    await this.wait(isFound, () => found as Miss, options);
    return found as T;
  }

  /** Throws if the keyboard is locked for a reason that the host will not clear. */
  isKeyboardReady(): boolean {
    const state = publicStatus(this.#terminal).keyboard;
    if (state === 'inhibited' && this.#terminal.connection.state === 'connected')
      this.fail('inhibited', 'The keyboard is inhibited');
    return state === 'ready';
  }

  pressNow(strokes: readonly Keystroke[]): void {
    if (!this.#terminal.pressAll(strokes))
      this.fail(this.#isClosed ? 'closed' : 'inhibited', 'The keyboard refused the input');
  }

  /** Presses what `strokes` returns, as soon as the keyboard is unlocked and that is not a miss. */
  async pressWhenReady(strokes: () => Keystroke[] | Miss, options?: WaitOptions): Promise<void> {
    const look = (): Keystroke[] | Miss => (this.isKeyboardReady() ? strokes() : KEYBOARD_LOCKED);
    const deadline = Date.now() + (options?.timeout ?? DEFAULT_TIMEOUT_MS);
    for (let timeout = options?.timeout; ; timeout = Math.max(0, deadline - Date.now())) {
      await this.find(look, { timeout });
      const made = look(); // the host may have written again since the wait ended
      if (!(made instanceof Miss)) return this.pressNow(made);
    }
  }
}
