// Tracks whether the next bytes of a host's write are single-byte or DBCS, and checks its Shift Out and Shift In.

import { Ebcdic } from '../ebcdic/codes.ts';
import { CharacterSet } from './codes.ts';
import { DataStreamError } from './DataStreamError.ts';
import { isDbcsField, shiftOutBefore } from './dbcs.ts';
import type { Style } from './CellBuffer.ts';
import type { Screen } from './Screen.ts';

type Mode = 'single' | 'field' | 'shifted';

export const dbcsError = (reason: string): DataStreamError => new DataStreamError('order', reason);

export class ShiftState {
  readonly #screen: Screen;
  /** Undefined after the buffer address has jumped. It is then worked out from the screen when it is next needed. */
  #mode: Mode | undefined;

  constructor(screen: Screen) {
    this.#screen = screen;
  }

  invalidate(): void {
    this.#mode = undefined;
  }

  /** Throws DataStreamError if `address` is in the middle of a double-byte character. */
  expectsPairs(address: number, style: Style): boolean {
    return this.#modeAt(address) !== 'single' || style.characterSet === CharacterSet.DoubleByte;
  }

  /** Throws DataStreamError for a shift that is out of place. */
  shift(address: number, code: number): void {
    const mode = this.#modeAt(address);
    const out = code === Ebcdic.ShiftOut;
    if (mode === 'field') throw dbcsError('A double-byte field cannot hold Shift Out or Shift In');
    if (out === (mode === 'shifted')) throw dbcsError('Shift Out and Shift In do not alternate');
    this.#mode = out ? 'shifted' : 'single';
  }

  #modeAt(address: number): Mode {
    if (this.#mode) return this.#mode;
    const screen = this.#screen;
    const field = screen.fieldAt(screen.step(address, -1));
    const wholeField = isDbcsField(screen, field);
    const opening = wholeField ? field : shiftOutBefore(screen, address);
    if (opening >= 0 && screen.distance(opening, address) % 2 === 0) {
      throw dbcsError('A write begins in the middle of a double-byte character');
    }
    this.#mode = wholeField ? 'field' : opening >= 0 ? 'shifted' : 'single';
    return this.#mode;
  }
}
