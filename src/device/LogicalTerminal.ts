import { NO_TERMINAL } from '../coax/tca.ts';
import { Display } from './Display.ts';
import { Keyboard, type KeyResult } from './Keyboard.ts';
import type { Keystroke } from './keys.ts';
import { LogicalUnit } from './sna/LogicalUnit.ts';

/** A change of state is pending until the controller acknowledges it (DFT §1.4.4). */
export type Presence = 'offline' | 'going-online' | 'online' | 'going-offline';

/** One of the device's five sessions, each with a screen and keyboard state of its own. */
export class LogicalTerminal {
  /** Its place in CULTA, from 0. */
  readonly index: number;
  readonly display = new Display();
  readonly unit = new LogicalUnit(this.display);
  readonly keyboard = new Keyboard(this.display, this.unit);
  /** Its address as the host knows it, or NO_TERMINAL if the controller has given it none. */
  address: number = NO_TERMINAL;
  presence: Presence = 'offline';
  /** What the operator wants: to be offline, online, or online after first going offline. */
  wish: 'offline' | 'online' | 'afresh' = 'offline';
  readonly #afterKey: () => void;

  constructor(index: number, afterKey: () => void) {
    this.index = index;
    this.#afterKey = afterKey;
  }

  /** Whether the controller may address it. */
  get isOnline(): boolean {
    return this.presence === 'online' || this.presence === 'going-offline';
  }

  press(stroke: Keystroke): KeyResult {
    const result = this.keyboard.press(stroke);
    this.#afterKey();
    return result;
  }
}
