// Records the operator's input as a macro. The recorder sees a key when the key takes effect, not when it is pressed,
// so it knows which field a key that was typed ahead has gone into.

import { isHidden } from '../../../protocol/datastream/CellBuffer.ts';
import type { Screen } from '../../../protocol/datastream/Screen.ts';
import type { Keystroke } from '../../../device/keys.ts';
import { fieldsOf, locate } from '../../api/fields.ts';
import { snapshotOf, type ScreenSnapshot } from '../../port/snapshot.ts';
import type { Terminal } from '../../port/Terminal.ts';
import { MAX_STEPS, type InputStep } from '../../settings/macro.ts';
import { waitTextFor } from './waitText.ts';
import { isInHiddenField } from './MacroPlayer.ts';

/** The terminal's state just before a keystroke. */
interface Before {
  readonly snapshot: ScreenSnapshot;
  /** Whether the cursor was in a non-display field. */
  readonly hidden: boolean;
  readonly codes: ReadonlyMap<Screen, Uint8Array>;
  readonly attentions: number;
}

export class MacroRecorder {
  readonly #steps: InputStep[] = [];
  readonly #terminal: Terminal;
  /** The screen on which the last attention key was pressed. It is cleared at the operator's next keystroke. */
  #sentFrom: ScreenSnapshot | undefined;
  /**
   * A password is being typed. The macro must not rely on the cursor's position, which depends on the password's
   * length.
   */
  #inPassword = false;

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
    terminal.keyboard.observer = (stroke) => this.#watch(stroke);
  }

  stop(): InputStep[] {
    this.#terminal.keyboard.observer = undefined;
    this.#addWait(snapshotOf(this.#terminal));
    return this.#steps;
  }

  get isFull(): boolean {
    return this.#steps.length >= MAX_STEPS;
  }

  /** Returns the function to call once the keystroke has been carried out. */
  #watch(stroke: Keystroke): (() => void) | undefined {
    const terminal = this.#terminal;
    const { display, keyboard } = terminal;
    const snapshot = snapshotOf(terminal);
    const hidden = isInHiddenField(terminal);
    const codes = new Map(display.area.screens.map((screen) => [screen, screen.codes.slice()]));
    const { attentions, inhibit } = keyboard;
    // A mistake is not recorded, and so neither is the Reset that follows it.
    if (stroke.kind === 'stripe' || (stroke.kind === 'key' && stroke.key === 'Reset' && inhibit !== 'system'))
      return undefined;
    const nvtReplay = display.nvt?.terminal?.replayOf(stroke);
    if (nvtReplay) return () => this.#recordNvt(nvtReplay, snapshot, attentions);
    return () => this.#record(stroke, { snapshot, hidden, codes, attentions });
  }

  #recordNvt(replay: readonly (Keystroke | 'password')[], before: ScreenSnapshot, attentions: number): void {
    this.#addWait(before);
    this.#sentFrom = this.#terminal.keyboard.attentions === attentions ? undefined : before;
    for (const part of replay) {
      if (part === 'password') this.#add({ verb: part });
      else if (part.kind === 'character') this.#addCharacter(part.character);
      else if (part.kind === 'paste') this.#add({ verb: 'paste', text: part.text });
      else if (part.kind === 'key') this.#add({ verb: 'key', key: part.key });
    }
  }

  #record(
    stroke: Exclude<Keystroke, { kind: 'stripe' }>,
    { snapshot: before, hidden, codes, attentions }: Before,
  ): void {
    const { keyboard } = this.#terminal;
    this.#addWait(before);
    const sent = keyboard.attentions !== attentions;
    this.#sentFrom = sent ? before : undefined;

    const pointed = stroke.kind === 'move' || stroke.kind === 'pen';
    if (this.#inPassword && !hidden && !sent && !pointed) this.#moveTo(before.cursor);
    if (!hidden || sent || pointed) this.#inPassword = false;

    if (
      stroke.kind === 'erase' ||
      (stroke.kind === 'paste' && (stroke.area || before.partitions || before.inputs.some((input) => input.hidden)))
    )
      this.#addChanges(codes);
    else if (stroke.kind === 'character' && hidden) this.#addPassword();
    else if (this.#inPassword) return;
    else if (stroke.kind === 'character') this.#addCharacter(stroke.character);
    else if (stroke.kind === 'paste') this.#add({ verb: 'paste', text: stroke.text });
    else if (stroke.kind === 'key') this.#add({ verb: 'key', key: stroke.key });
    else this.#add({ verb: stroke.kind, row: stroke.row + 1, column: stroke.column + 1 });
  }

  #add(step: InputStep): void {
    if (step.verb === 'move' && this.#steps.at(-1)?.verb === 'move') this.#steps.pop();
    if (!this.isFull) this.#steps.push(step);
  }

  #addWait(screen: ScreenSnapshot): void {
    const text = this.#sentFrom && waitTextFor(screen, this.#sentFrom);
    if (text) this.#add({ verb: 'wait', text });
  }

  #addCharacter(character: string): void {
    const last = this.#steps.at(-1);
    if (last?.verb === 'type' && !this.isFull) this.#steps.splice(-1, 1, { verb: 'type', text: last.text + character });
    else this.#add({ verb: 'type', text: character });
  }

  #addPassword(): void {
    if (!this.#inPassword) this.#add({ verb: 'password' });
    this.#inPassword = true;
  }

  #moveTo(address: number): void {
    const { columns } = this.#terminal.display.wholeScreen;
    this.#add({ verb: 'move', row: Math.trunc(address / columns) + 1, column: (address % columns) + 1 });
  }

  /** A paste may run on into a non-display field, so it is recorded as what each field now shows. */
  #addChanges(before: Before['codes']): void {
    const { display } = this.#terminal;
    for (const { row, column, length, text, hidden } of fieldsOf(display)) {
      const start = (row - 1) * display.wholeScreen.columns + column - 1;
      const { screen, address } = locate(display, start);
      const addresses = Array.from({ length }, (_, offset) => screen.step(address, offset));
      if (addresses.every((at) => screen.codes[at] === before.get(screen)?.[at])) continue;
      this.#moveTo(start);
      this.#add({ verb: 'key', key: 'EraseEOF' });
      if (hidden) this.#add({ verb: 'password' });
      else if (text !== '') this.#add({ verb: 'type', text });
    }
    this.#inPassword = isHidden(display.screen.attributeAt(display.screen.cursor));
    if (!this.#inPassword) this.#moveTo(display.wholeScreen.cursor);
  }
}
