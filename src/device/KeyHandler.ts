// What each keystroke does to a display, once the keyboard has let it act.

import { ATTRIBUTE_KEYS, selectAttribute } from '../protocol/datastream/attributeSelection.ts';
import { NO_FIELD } from '../protocol/datastream/CellBuffer.ts';
import { Aid, AID_KEYS } from '../protocol/datastream/codes.ts';
import { eraseRectangle } from '../protocol/datastream/deletion.ts';
import {
  CURSOR_KEYS,
  EDIT_KEYS,
  typeCharacter,
  type EditError,
  type EditModes,
} from '../protocol/datastream/editing.ts';
import { readModified, readTrigger } from '../protocol/datastream/inbound.ts';
import { paste, type Rectangle } from '../protocol/datastream/paste.ts';
import { enterMagneticStripe, penDetects, selectField } from '../protocol/datastream/penAndStripe.ts';
import { revealCursor } from '../protocol/datastream/viewport.ts';
import type { Attachment } from './Attachment.ts';
import type { Display } from './Display.ts';
import { FieldValidator, placeOfCursor } from './FieldValidator.ts';
import type { OperatorError } from './inhibit.ts';
import { isKeyOf, type EditPreferences, type KeyName, type KeyResult, type Keystroke } from './keys.ts';
import { inPartition, PARTITION_KEYS } from './partitionKeys.ts';
import { pasteReportOf } from './pasteReport.ts';
import type { ResponseTimer } from './ResponseTimer.ts';
import { editSscpScreen } from './sscpEditing.ts';

/** An `incomplete` paste does not lock the keyboard, but counts as refused so that later keys are discarded. */
type Outcome = KeyResult | OperatorError | 'incomplete';

/** The part of a keyboard that keys change. */
interface KeyboardState {
  insert: boolean;
  attentions: number;
  pasteReport: string | undefined;
  pasteRest: string | undefined;
  readonly loadMatrix: (() => boolean) | undefined;
}

const needsField = (stroke: Keystroke): boolean =>
  stroke.kind === 'key' && (stroke.key === 'DeleteField' || stroke.key === 'DeleteWordLeft');

const isEdit = (stroke: Keystroke): boolean =>
  stroke.kind === 'key' ? isKeyOf(EDIT_KEYS, stroke.key) : stroke.kind !== 'move' && stroke.kind !== 'pen';

export class KeyHandler {
  readonly validator: FieldValidator;
  readonly #display: Display;
  readonly #terminal: { readonly attachment: Attachment };
  readonly #keyboard: KeyboardState;
  readonly #preferences: () => EditPreferences;
  readonly #timer: ResponseTimer;

  constructor(
    display: Display,
    terminal: { readonly attachment: Attachment },
    keyboard: KeyboardState,
    preferences: () => EditPreferences,
    timer: ResponseTimer,
  ) {
    this.validator = new FieldValidator(display);
    this.#display = display;
    this.#terminal = terminal;
    this.#keyboard = keyboard;
    this.#preferences = preferences;
    this.#timer = timer;
  }

  /** The host has restored the keyboard. */
  handleRestore(): void {
    this.#endInsert();
    this.validator.release(true);
    revealCursor(this.#display.screen);
  }

  perform(stroke: Keystroke): Outcome {
    const { area, nvt, edits } = this.#display;
    if (nvt?.terminal) return nvt.terminal.press(stroke);
    if (area.active.features.length === 0) return this.#performInPartition(stroke);
    const from = placeOfCursor(area);
    const local = area.explicit.length > 0 ? inPartition(area, stroke) : stroke;
    if (!local) return this.#beep();
    if (area.active !== from.screen) edits.clear();
    const outcome = area.active.viewport?.isProtected && isEdit(local) ? 'protected' : this.#performInPartition(local);
    if (outcome === 'done' && isEdit(local) && local.kind !== 'stripe')
      this.validator.prime(local.kind === 'character' || local.kind === 'key' ? from.cursor : area.active.cursor);
    const checked = this.validator.checkLeaving(from);
    if (area.active !== from.screen) edits.clear();
    revealCursor(area.active);
    if (typeof checked === 'number') this.#send(Aid.Trigger, readTrigger(area.active, checked), true);
    return typeof checked === 'string' ? checked : outcome;
  }

  sendAid(aid: number, timed = true): Outcome {
    const display = this.#display;
    const { attachment } = this.#terminal;
    const sscp = attachment.owner === 'sscp';
    if (sscp && aid !== Aid.Enter && aid !== Aid.Clear) return 'unavailable';
    if (aid === Aid.ClearPartition && !display.screen.features.includes('partitions')) return 'unavailable';
    const invalid = this.validator.checkSending(aid);
    if (invalid) return invalid;
    if (aid === Aid.Clear) display.erase();
    if (aid === Aid.ClearPartition) display.screen.erase();
    if (!sscp) return this.#send(aid, readModified(display.screen, aid), timed);
    this.#noteAttention();
    if (aid === Aid.Enter) attachment.send(display.takeSscpInput());
    return 'done';
  }

  #send(aid: number, record: Uint8Array, timed: boolean): 'done' {
    const display = this.#display;
    this.#noteAttention();
    this.#endInsert();
    display.area.resetAid();
    display.screen.aid = aid;
    display.lock = 'restore';
    if (timed) this.#timer.start();
    this.#terminal.attachment.send(record);
    return 'done';
  }

  #noteAttention(): void {
    this.#keyboard.attentions++;
    this.#display.edits.clear();
    this.#display.pastCheck = undefined;
  }

  /** An attention key and the host's answer end insert mode, unless the operator prefers it to stay. */
  #endInsert(): void {
    this.#keyboard.insert &&= this.#preferences().keepInsert === true;
  }

  /** The reply mode is the application's, and stays while the operator talks to the SSCP. */
  get #isInApplication(): boolean {
    return this.#terminal.attachment.owner === 'application';
  }

  get #modes(): EditModes {
    const { codePage, numericLock } = this.#display.settings;
    const { blankFill, underscoreFill, nullsToBlanks, upperCase, pasteWrap } = this.#preferences();
    const { insert } = this.#keyboard;
    const selectedAttributes = this.#isInApplication ? this.#display.screen.selectedAttributes : undefined;
    return {
      codePage,
      numericLock,
      insert,
      blankFill,
      underscoreFill,
      nullsToBlanks,
      upperCase,
      pasteWrap,
      selectedAttributes,
    };
  }

  /** Any place in the stroke is one of the active partition. */
  #performInPartition(stroke: Keystroke): Outcome {
    const display = this.#display;
    const { screen, edits } = display;
    if (stroke.kind !== 'character') edits.endTyping();
    if (needsField(stroke) && this.#preferences().deletesInFieldsOnly && screen.fieldAt(0) === NO_FIELD) return 'done';
    if (this.#terminal.attachment.owner === 'sscp' && editSscpScreen(display, stroke, this.#modes)) return 'done';
    switch (stroke.kind) {
      case 'key':
        return this.#pressKey(stroke.key);
      case 'character':
        if (screen.acceptsInput(screen.cursor)) display.noteTyping(screen.cursor);
        return this.#finishEdit(edits.type(screen, () => typeCharacter(screen, stroke.character, this.#modes)));
      case 'move':
        screen.cursor = screen.addressOf(stroke.row, stroke.column);
        return 'done';
      case 'pen':
        return this.#selectWithPen(screen.addressOf(stroke.row, stroke.column));
      case 'paste':
        return this.#paste(stroke.text, stroke.area);
      case 'stripe':
        return this.#readStripe(stroke.data);
      case 'erase': {
        const { top, left, bottom, right } = stroke;
        edits.step(screen, () => eraseRectangle(screen, screen.addressOf(top, left), screen.addressOf(bottom, right)));
        return this.#finishEdit(undefined);
      }
    }
  }

  #pressKey(key: KeyName): Outcome {
    const { area, screen, edits } = this.#display;
    if (isKeyOf(AID_KEYS, key)) return this.sendAid(AID_KEYS[key]);
    if (isKeyOf(EDIT_KEYS, key)) return this.#finishEdit(edits.step(screen, () => EDIT_KEYS[key](screen, this.#modes)));
    if (isKeyOf(ATTRIBUTE_KEYS, key))
      return this.#isInApplication && selectAttribute(screen, key) ? 'done' : 'not-selectable';
    if (key === 'Undo') return edits.undo(screen) ? 'done' : this.#beep();
    if (key === 'Redo') return edits.redo(screen) ? 'done' : this.#beep();
    if (key === 'LoadMatrix') return this.#keyboard.loadMatrix?.() ? 'done' : 'unavailable';
    if (key === 'CursorSelect') return this.#isInApplication ? (this.#select() ?? this.#beep()) : 'unavailable';
    if (key === 'SysReq') return this.sendAid(Aid.TestRequest);
    if (key === 'Insert') this.#keyboard.insert = !this.#keyboard.insert;
    if (isKeyOf(CURSOR_KEYS, key)) screen.cursor = CURSOR_KEYS[key](screen);
    if (isKeyOf(PARTITION_KEYS, key)) PARTITION_KEYS[key](area);
    return 'done';
  }

  #finishEdit(error: EditError | undefined): Outcome {
    if (!error) this.#terminal.attachment.claimInput();
    return error ?? 'done';
  }

  #beep(): 'done' {
    this.#display.alarms++;
    return 'done';
  }

  #paste(text: string, area: Rectangle | undefined): Outcome {
    const display = this.#display;
    const keyboard = this.#keyboard;
    const result = display.edits.step(display.screen, () => paste(display.screen, text, this.#modes, area));
    keyboard.pasteRest = result.rest;
    for (const field of result.hiddenFields) display.noteTyping(field);
    this.#terminal.attachment.claimInput();
    keyboard.pasteReport = pasteReportOf(result, display.settings.codePage.info.number);
    return keyboard.pasteReport === undefined ? 'done' : 'incomplete';
  }

  #readStripe(data: string): Outcome {
    const display = this.#display;
    const { cursor } = display.screen;
    if (!this.#isInApplication || data === '') return 'unavailable';
    const error = enterMagneticStripe(display.screen, data, display.settings.codePage);
    if (error) return error;
    display.noteTyping(cursor);
    return this.sendAid(Aid.MagneticStripe);
  }

  #selectWithPen(address: number): Outcome {
    const { screen } = this.#display;
    screen.cursor = address;
    return (this.#isInApplication && penDetects(screen, address) && this.#select()) || 'done';
  }

  /** Returns undefined if the field at the cursor cannot be selected. */
  #select(): Outcome | undefined {
    const { screen, edits } = this.#display;
    const selection = edits.step(screen, () => selectField(screen));
    if (typeof selection === 'number') return this.sendAid(selection);
    return selection === 'toggled' ? this.#finishEdit(undefined) : undefined;
  }
}
