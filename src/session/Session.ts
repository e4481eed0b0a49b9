// The API for programs that drive a terminal.

import { APL } from '../ebcdic/apl.ts';
import { characters, KEY_NAMES, URGENT_KEYS, type KeyName, type Keystroke } from '../device/keys.ts';
import { fieldsOf, findInput, type Field, type Position } from './fields.ts';
import { pictureOf, rowsOf, statusOf } from './snapshot.ts';
import type { Terminal } from './Terminal.ts';
import { describeInhibit, hostWillEnd } from './words.ts';

export interface WaitOptions {
  /** Milliseconds to wait before rejecting. The default is 30,000. */
  readonly timeout?: number;
}

/** `type`, `press` and `fill` act in the order that they were called, each once the keyboard is free. */
export interface Session {
  /** The screen: a line for each row, at full width. Non-display fields are blank. */
  text(): Promise<string>;
  /** The screen's fields from the top; none if it is unformatted. */
  fields(): Promise<Field[]>;
  /** Types characters at the cursor. */
  type(text: string, options?: WaitOptions): Promise<void>;
  /** Presses a key, and does not wait for the host's answer. Reset, Attn and SysReq act at once. */
  press(key: KeyName, options?: WaitOptions): Promise<void>;
  /** Replaces the contents of the input field that follows a label, or that holds a position. */
  fill(target: string | Position, text: string, options?: WaitOptions): Promise<void>;
  /** Passes a card through the magnetic stripe reader, which sends its data at once. */
  swipe(data: string, options?: WaitOptions): Promise<void>;
  /** Resolves once `text()` includes this. */
  waitForText(text: string, options?: WaitOptions): Promise<void>;
}

const DEFAULT_TIMEOUT_MS = 30_000;

export function createSession(terminal: Terminal): Session {
  const screenText = (): string => rowsOf(pictureOf(terminal)).join('\n');
  const cause = (): string => describeInhibit(statusOf(terminal)) ?? 'Ready';
  const failure = (message: string): Error => new Error(`${message}. The screen was:\n${screenText()}`);
  const hasClosed = (): boolean => terminal.connection.state === 'closed';
  let lastAction: Promise<unknown> = Promise.resolve();

  function strike(strokes: readonly Keystroke[]): void {
    if (!terminal.pressAll(strokes)) throw failure(`The keyboard refused the input (${cause()})`);
  }

  function whenFree(strokes: () => Keystroke[], { timeout = DEFAULT_TIMEOUT_MS }: WaitOptions = {}): Promise<void> {
    const action = lastAction.then(async () => {
      const settled = (): boolean => hasClosed() || !hostWillEnd(terminal.keyboard.inhibit);
      if (!(await terminal.until(settled, timeout))) throw failure(`The keyboard stayed locked (${cause()})`);
      if (hasClosed()) throw failure(cause());
      strike(strokes());
    });
    lastAction = action.catch(() => undefined);
    return action;
  }

  /** Checked beforehand, so that text is never half entered for a character's sake. It may be a password. */
  function typeable(text: string): Keystroke[] {
    const { codePage } = terminal.display.settings;
    const at = [...text].findIndex((character) => (codePage.byte(character) ?? APL.byte(character)) === undefined);
    if (at >= 0) throw new RangeError(`Character ${at + 1} of the text is not in code page ${codePage.info.number}`);
    return characters(text);
  }

  function filling(target: string | Position, text: string): Keystroke[] {
    const { screen } = terminal.display;
    const [address, typed] = [findInput(terminal.display, target), typeable(text)];
    const room = screen.lengthFrom(address);
    if (typed.length > room)
      throw new RangeError(`The field holds ${room} characters, and the text has ${typed.length}`);
    const [row, column] = [Math.trunc(address / screen.columns), address % screen.columns];
    return [{ kind: 'move', row, column }, { kind: 'key', key: 'EraseEOF' }, ...typed];
  }

  return {
    text: async () => screenText(),
    fields: async () => fieldsOf(terminal.display),
    type: (text, options) => whenFree(() => typeable(text), options),
    fill: (target, text, options) => whenFree(() => filling(target, text), options),
    swipe: (data, options) => whenFree(() => [{ kind: 'stripe', data }], options),
    async press(key, options) {
      if (!KEY_NAMES.includes(key)) throw new RangeError(`Unknown key "${key}". Use one of ${KEY_NAMES.join(', ')}`);
      if (URGENT_KEYS.includes(key)) strike([{ kind: 'key', key }]);
      else await whenFree(() => [{ kind: 'key', key }], options);
    },
    async waitForText(text, { timeout = DEFAULT_TIMEOUT_MS } = {}) {
      let found = false;
      await terminal.until(() => (found = screenText().includes(text)) || hasClosed(), timeout);
      if (!found) throw failure(`${JSON.stringify(text)} did not appear (${cause()})`);
    },
  };
}
