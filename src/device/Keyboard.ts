// A logical terminal's keyboard. It decides whether a key acts, is typed ahead or is refused.

import { attributeKeysInForce, type AttributeKey } from '../protocol/datastream/attributeSelection.ts';
import { CURSOR_KEYS } from '../protocol/datastream/editing.ts';
import type { Attachment } from './Attachment.ts';
import type { Copier } from './copy/Copier.ts';
import { ScreenCopy } from './copy/ScreenCopy.ts';
import type { Display } from './Display.ts';
import type { Inhibit, OperatorError } from './inhibit.ts';
import { KeyHandler } from './KeyHandler.ts';
import { isKeyOf, type EditPreferences, type KeyName, type KeyResult, type Keystroke } from './keys.ts';
import type { ResponseTimer } from './ResponseTimer.ts';

export const MAX_TYPE_AHEAD = 65536;

export type { Inhibit, KeyResult };

/** What the five keyboards share. */
export interface KeyboardContext {
  readonly copier: Copier;
  preferences(): EditPreferences;
}

/** Besides Reset, any cursor movement ends an operator error, and so do Undo and Redo. */
function endsError(stroke: Keystroke): boolean {
  if (stroke.kind !== 'key') return stroke.kind === 'move' || stroke.kind === 'pen';
  return isKeyOf(CURSOR_KEYS, stroke.key) || stroke.key === 'Undo' || stroke.key === 'Redo';
}

/** These keys change only what is shown, so they need not wait for the host. */
const VIEW_KEYS: readonly (KeyName | undefined)[] = ['ScrollUp', 'ScrollDown', 'ZoomPartition'];

export class Keyboard {
  insert = false;
  /** How many keys have been refused since the keyboard was last free, so that none is lost unnoticed. */
  refused = 0;
  /** How many keys have gone to a host. */
  attentions = 0;
  /** What the last paste left out, until the next key. */
  pasteReport: string | undefined;
  /** The end of the last paste, if the screen ended before it. */
  pasteRest: string | undefined;
  /** Called before a stroke acts. The function that it returns is called afterwards, unless the stroke is refused. */
  observer: ((stroke: Keystroke) => (() => void) | undefined) | undefined;
  /** Hands the printer matrix on the screen to the controller. Returns false if there is none. */
  loadMatrix: (() => boolean) | undefined;
  readonly #display: Display;
  readonly #terminal: { readonly attachment: Attachment };
  readonly #copier: Copier;
  readonly #handler: KeyHandler;
  readonly #timer: ResponseTimer;
  #error: OperatorError | undefined;
  #typeAhead: Keystroke[] = [];

  constructor(
    display: Display,
    terminal: { readonly attachment: Attachment },
    { copier, preferences }: KeyboardContext,
    timer: ResponseTimer,
  ) {
    this.#handler = new KeyHandler(display, terminal, this, preferences, timer);
    this.#copier = copier;
    this.#timer = timer;
    this.#display = display;
    this.#terminal = terminal;
    display.onRestore = () => {
      this.#handler.handleRestore();
      this.endError();
    };
  }

  get typedAhead(): number {
    return this.#typeAhead.length;
  }

  /** The attribute selection keys that apply to what is typed next. */
  get attributeKeys(): AttributeKey[] {
    return this.#terminal.attachment.owner === 'application' ? attributeKeysInForce(this.#display.screen) : [];
  }

  get inhibit(): Inhibit | undefined {
    const { owner, maySend } = this.#terminal.attachment;
    const { check, lock, secured, transfer } = this.#display;
    if (secured) return 'locked';
    if (check) return 'check';
    if (this.#error) return this.#error;
    if (owner === 'none' || owner === 'unowned') return 'no-session';
    if (transfer) return 'transfer';
    if (!maySend || lock === 'write') return 'waiting';
    return lock === 'restore' ? 'system' : undefined;
  }

  press(stroke: Keystroke): KeyResult {
    const key = stroke.kind === 'key' ? stroke.key : undefined;
    const { attachment } = this.#terminal;
    this.pasteReport = undefined;
    if (this.#display.secured) return this.#refuse(1);
    if (this.#copier.selection.handleKey(this, stroke)) return 'done';
    if (key === 'Ident') return this.#beginIdent();
    if (key === 'DeviceCancel') return this.#cancelCopies();
    // After an AID key the operator means to print the host's answer, so Print is then typed ahead.
    if (key === 'Print' && this.#typeAhead.length === 0 && this.inhibit !== 'waiting')
      return this.#act(stroke, () => this.#print());
    if (key === 'Reset') return this.#act(stroke, () => this.#reset());
    if (key === 'Attn') return this.#act(stroke, () => this.#interrupt(attachment.attention()));
    if (key === 'SysReq' && !attachment.hasTestRequest)
      return this.#act(stroke, () => this.#interrupt(attachment.systemRequest()));

    if (this.#error && this.#error !== 'type-ahead-full' && endsError(stroke)) this.endError();
    if (this.#display.check || this.#error) return this.#refuse(1);
    if (!this.inhibit || (VIEW_KEYS.includes(key) && this.#typeAhead.length === 0)) return this.#act(stroke);
    if (this.#typeAhead.length === MAX_TYPE_AHEAD) return this.#fail('type-ahead-full');
    this.#typeAhead.push(stroke);
    return 'queued';
  }

  /** Plays the keys that were typed ahead, for as long as the keyboard stays free. */
  resume(): void {
    if (this.#display.transfer) this.#continueTransfer();
    const strokes = this.#typeAhead;
    let played = 0;
    while (played < strokes.length && !this.inhibit) {
      if (this.#act(strokes[played++]) !== 'refused') continue;
      // The keys after a mistake were meant for another place, and an Enter among them would send the mistake.
      this.refused += strokes.length - played;
      played = strokes.length;
    }
    if (played > 0) this.#typeAhead = strokes.slice(played);
  }

  /** Discards type-ahead and modes, so that keys that were meant for one connection never reach the next. */
  discardInput(): void {
    this.#display.transfer = undefined;
    this.pasteReport = undefined;
    this.pasteRest = undefined;
    this.#display.edits.clear();
    this.#endModes();
    this.refused = this.#typeAhead.length;
    this.#typeAhead = [];
  }

  /** Ends an operator error, and changes nothing else. */
  endError(): void {
    if (this.#error) this.refused = 0;
    this.#error = undefined;
  }

  /** Locking discards the keys that were typed ahead. */
  setSecurityKey(locked: boolean): void {
    const display = this.#display;
    if (locked === display.secured) return;
    display.secured = locked;
    display.revision++;
    if (!locked) return;
    this.endError();
    this.refused += this.#typeAhead.length;
    this.#typeAhead = [];
    this.pasteReport = undefined;
  }

  /** Sends a file transfer's next AID. The operator did not press it, so its response time is not measured. */
  #continueTransfer(): void {
    const { transfer, lock, check } = this.#display;
    const aid = lock === 'none' && !check && this.#terminal.attachment.maySend ? transfer?.nextAid() : undefined;
    if (aid !== undefined) this.#handler.sendAid(aid, false);
  }

  #reset(): KeyResult {
    this.#typeAhead = [];
    this.#endModes();
    this.refused = 0;
    if (this.#display.transfer) return 'done'; // Reset must not disturb a transfer's lock or its pending AID
    this.#display.reset();
    this.#timer.abort();
    if (this.#copier.outstanding === 0) this.#copier.lastEvent = undefined;
    this.#terminal.attachment.requestTurn();
    return 'done';
  }

  /** Attn and SysReq act at once, even on a locked keyboard, and discard the keys that were typed ahead. */
  #interrupt(available: boolean): KeyResult {
    if (!available) return this.#fail('unavailable');
    this.attentions++;
    this.discardInput();
    return 'done';
  }

  #print(): KeyResult {
    return this.#copier.print({ copy: new ScreenCopy(this.#display) }) ? 'done' : this.#refuse(1);
  }

  #beginIdent(): KeyResult {
    if (!this.#copier.isIdle) return this.#fail('unavailable');
    this.#copier.selection.begin(this);
    return 'done';
  }

  #cancelCopies(): KeyResult {
    const strokes = this.#typeAhead;
    this.#typeAhead = strokes.filter((stroke) => stroke.kind !== 'key' || stroke.key !== 'Print');
    this.#copier.cancel(strokes.length - this.#typeAhead.length);
    return 'done';
  }

  #endModes(): void {
    this.#handler.validator.release(false);
    this.insert = false;
    this.endError();
  }

  #fail(error: OperatorError): KeyResult {
    if (!this.#display.check) this.#error = error;
    const dropped = this.#typeAhead.length;
    if (error === 'type-ahead-full') this.#typeAhead = [];
    return this.#refuse(error === 'type-ahead-full' ? 1 + dropped : 1);
  }

  #refuse(keys: number): KeyResult {
    this.refused += keys;
    this.#display.alarms++;
    return 'refused';
  }

  #act(stroke: Keystroke, act = (): KeyResult => this.#perform(stroke)): KeyResult {
    const after = this.observer?.(stroke);
    const result = act();
    if (result === 'done') after?.();
    return result;
  }

  #perform(stroke: Keystroke): KeyResult {
    this.refused = 0;
    this.#display.revision++;
    if (stroke.kind === 'key' && stroke.key === 'Print') return this.#print();
    const outcome = this.#handler.perform(stroke);
    if (outcome === 'incomplete') return this.#refuse(0);
    return outcome === 'done' || outcome === 'queued' || outcome === 'refused' ? outcome : this.#fail(outcome);
  }
}
