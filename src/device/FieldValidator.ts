// Field validation: mandatory fill, mandatory entry and trigger fields (GA23-0059, chapter 4).

import { isModified, isProtected } from '../protocol/datastream/CellBuffer.ts';
import { Aid, Validation } from '../protocol/datastream/codes.ts';
import type { Screen } from '../protocol/datastream/Screen.ts';
import type { UsableArea } from '../protocol/datastream/UsableArea.ts';
import { Ebcdic } from '../protocol/ebcdic/codes.ts';
import type { ValidationError } from './inhibit.ts';

/** These keys send no fields, so that the operator can always leave a screen. */
const UNCHECKED_AIDS: readonly number[] = [Aid.Clear, Aid.ClearPartition, Aid.PA1, Aid.PA2, Aid.PA3, Aid.TestRequest];

interface Place {
  readonly screen: Screen;
  readonly cursor: number;
}

export const placeOfCursor = ({ active }: UsableArea): Place => ({ screen: active, cursor: active.cursor });

function goTo(area: UsableArea, { screen, cursor }: Place): void {
  area.active = screen;
  screen.cursor = cursor;
}

/** DUP stands for the rest of the field. */
function isFilled(screen: Screen, field: number): boolean {
  const length = screen.lengthFrom(screen.step(field));
  const codes = Array.from({ length }, (_, offset) => screen.codes[screen.step(field, 1 + offset)]);
  return codes.includes(Ebcdic.Duplicate) || !codes.includes(Ebcdic.Null);
}

export class FieldValidator {
  /** The field that the operator has changed and not yet left, and how often a host had written by then. */
  #primed: { readonly screen: Screen; readonly field: number; readonly writes: number } | undefined;
  /** While the host checks a trigger field: where the cursor is held, and where it was going. */
  #held: { readonly from: Place; readonly to: Place } | undefined;
  readonly #display: { readonly area: UsableArea; readonly writes: number };

  constructor(display: { readonly area: UsableArea; readonly writes: number }) {
    this.#display = display;
  }

  /** Notes an edit at this address of the active partition. */
  prime(address: number): void {
    const { area, writes } = this.#display;
    const screen = area.active;
    if (!screen.features.includes('validation')) return;
    const field = screen.fieldAt(address);
    this.#primed = screen.validationOf(field) ? { screen, field, writes } : undefined;
  }

  /**
   * Call it after a key, with the cursor's place before that. If the cursor may not leave its field yet, it is put
   * back. Returns the error then, or the trigger field to send.
   */
  checkLeaving(from: Place): ValidationError | number | undefined {
    const { area } = this.#display;
    const { screen } = from;
    const field = this.#primedField(screen);
    if (field === undefined) return undefined;
    const to = placeOfCursor(area);
    if (to.screen === screen && screen.fieldAt(to.cursor) === field && to.cursor !== field) return undefined;
    if (this.#lacksFill(screen)) {
      goTo(area, from);
      return 'mandatory-fill';
    }
    this.#primed = undefined;
    if (!(screen.validationOf(field) & Validation.Trigger)) return undefined;
    this.#held = { from, to };
    goTo(area, from);
    return field;
  }

  /** Call it before an AID is sent. For a missing entry, it moves the cursor to that field. */
  checkSending(aid: number): ValidationError | undefined {
    const screen = this.#display.area.active;
    if (!screen.features.includes('validation')) return undefined;
    const lacksEntry = (field: number): boolean =>
      (screen.validationOf(field) & Validation.MandatoryEntry) !== 0 &&
      !isProtected(screen.attributes[field]) &&
      !isModified(screen.attributes[field]);
    const isChecked = !UNCHECKED_AIDS.includes(aid);
    if (isChecked && this.#lacksFill(screen)) return 'mandatory-fill';
    const missing = isChecked ? screen.fields().find(lacksEntry) : undefined;
    this.#primed = undefined;
    if (missing === undefined) return undefined;
    screen.cursor = screen.step(missing);
    return 'mandatory-entry';
  }

  /** The host has accepted a trigger field. The cursor goes on, unless the host has placed it or replaced the screen. */
  release(isAccepted: boolean): void {
    const { area } = this.#display;
    const { from, to } = this.#held ?? {};
    this.#held = undefined;
    if (!isAccepted || !from || !to || area.active !== from.screen || area.active.cursor !== from.cursor) return;
    if (area.screens.includes(to.screen) && to.cursor < to.screen.positions) goTo(area, to);
  }

  /** A write, or Erase Input, ends the priming. */
  #primedField(screen: Screen): number | undefined {
    const primed = this.#primed;
    const holds = primed?.screen === screen && primed.writes === this.#display.writes;
    return holds && isModified(screen.attributes[primed.field]) ? primed.field : undefined;
  }

  #lacksFill(screen: Screen): boolean {
    const field = this.#primedField(screen);
    return (
      field !== undefined && (screen.validationOf(field) & Validation.MandatoryFill) !== 0 && !isFilled(screen, field)
    );
  }
}
