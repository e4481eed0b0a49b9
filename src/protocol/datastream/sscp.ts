// The character-coded messages of the SSCP-LU session (PTS §7.1.5.4, §7.1.5.5). A 3274 wraps to the top of the screen,
// and then sends old text as input. Here the screen scrolls, as in x3270.

import { ByteWriter } from '../../base/bytes.ts';
import { Ebcdic } from '../ebcdic/codes.ts';
import { Order } from './codes.ts';
import { defaultStyle, GRAPHIC_ESCAPE_SET, NO_FIELD, STYLE_TYPES } from './CellBuffer.ts';
import type { Screen } from './Screen.ts';

const LONGEST_INPUT = 256;

/** Keeps track of which part of the SSCP's screen is the operator's input. */
export class SscpDialog {
  inputStart = 0;
  /** Where the SSCP's next message goes, wherever the operator has moved the cursor. */
  #messageStart = 0;

  startInputAt(address: number): void {
    this.inputStart = address;
    this.#messageStart = address;
  }

  /**
   * Shows a message and leaves the cursor after it. Some hosts send a logon screen's orders here too: Start Field
   * becomes a space, and Set Buffer Address and Insert Cursor are ignored.
   */
  write(screen: Screen, message: Uint8Array): void {
    const plain = defaultStyle();
    const escaped = { ...plain, characterSet: GRAPHIC_ESCAPE_SET };
    const put = (code: number, style = plain): void => {
      screen.putCharacter(screen.cursor, code, style);
      if (++screen.cursor === screen.positions) this.#scroll(screen);
    };
    screen.cursor = this.#messageStart;
    for (let at = 0; at < message.length; at++) {
      const code = message[at];
      if (code === Ebcdic.NewLine) {
        do put(Ebcdic.Null);
        while (screen.cursor % screen.columns !== 0);
      } else if (code === Order.StartField) {
        put(Ebcdic.Space);
        at++;
      } else if (code === Order.GraphicEscape) {
        if (++at < message.length) put(Math.max(message[at], Ebcdic.Space), escaped);
      } else if (code === Order.SetBufferAddress) at += 2;
      else if (code !== Order.InsertCursor) put(code);
    }
    this.startInputAt(screen.cursor);
  }

  /** Handles Enter: returns the input, and starts a new line below all text, so that no old text becomes input. */
  takeInput(screen: Screen): Uint8Array {
    const input = new ByteWriter();
    for (let at = this.inputStart; at < screen.positions; at++) {
      if (screen.codes[at] === Ebcdic.Null) continue;
      const bytes = screen.isApl(at, NO_FIELD) ? [Order.GraphicEscape, screen.codes[at]] : [screen.codes[at]];
      if (input.length + bytes.length <= LONGEST_INPUT) input.bytes(bytes);
    }
    const lastText = screen.codes.subarray(0, screen.positions).findLastIndex((code) => code !== Ebcdic.Null);
    const last = Math.max(screen.cursor, lastText);
    screen.cursor = last - (last % screen.columns) + screen.columns;
    if (screen.cursor === screen.positions) this.#scroll(screen);
    this.startInputAt(screen.cursor);
    return input.take();
  }

  /**
   * Scrolls until an entry has room, and returns whether it scrolled. `enter` makes the entry and returns whether all of
   * it fitted, and each trial is undone.
   */
  makeRoom(screen: Screen, enter: () => boolean): boolean {
    const fits = (): boolean => {
      const before = screen.backup();
      const fitted = enter() && screen.cursor >= before.cursor;
      screen.revert(before);
      return fitted;
    };
    let scrolled = false;
    while (screen.cursor >= screen.columns && (!scrolled || this.inputStart >= screen.columns) && !fits()) {
      this.#scroll(screen);
      scrolled = true;
    }
    return scrolled;
  }

  #scroll(screen: Screen): void {
    const { columns, positions } = screen;
    const styles = [...STYLE_TYPES.values()].map((name) => screen[name]);
    for (const plane of [screen.codes, ...styles])
      plane.copyWithin(0, columns, positions).fill(0, positions - columns, positions);
    screen.cursor -= columns;
    this.inputStart = Math.max(this.inputStart - columns, 0);
    this.#messageStart = positions - columns;
  }
}
