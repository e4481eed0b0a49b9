// One screen in the page: its text, the marks over it, and the keyboard and mouse that work it.

import { MAX_TYPE_AHEAD } from '../../../device/Keyboard.ts';
import { isKeyOf, type Keystroke } from '../../../device/keys.ts';
import { withoutSymbols, type ScreenSnapshot } from '../../../client/port/snapshot.ts';
import type { Action } from '../../../client/settings/actions.ts';
import type { Keymap } from '../../../client/settings/keymap.ts';
import type { Preferences } from '../../../client/settings/preferences.ts';
import { areaBetween, cellAt, textIn, type Area } from './area.ts';
import { copy, putOnClipboard, readClipboard, type ClipboardData } from './clipboard.ts';
import { createInput } from './input.ts';
import { hasInput, inputAt } from './fields.ts';
import { Marks } from './Marks.ts';
import { Painter } from './Painter.ts';
import { listenToPointer } from './pointer.ts';
import { Selection } from './Selection.ts';
import { tableIn } from './table.ts';

export interface ScreenListener {
  keymap(): Keymap;
  preferences(): Preferences;
  strokes(strokes: readonly Keystroke[]): void;
  action(action: Action): void;
  notice(text: string): void;
  /** Whether a key would act at once. */
  isReady(): boolean;
  /** Opens the context menu at a point of the window. */
  menu(x: number, y: number): void;
}

const DIRECTIONS = { SelectLeft: [0, -1], SelectRight: [0, 1], SelectUp: [-1, 0], SelectDown: [1, 0] } as const;

type CopyCommand = 'Copy' | 'Cut' | 'CopyAppend' | 'CopyTable';

/** The commands that a screen carries out itself. */
export type ScreenCommand = CopyCommand | 'Paste' | 'SelectAll' | keyof typeof DIRECTIONS;

const RIGHT_BUTTON = 2;

/** What any of the page's screens last copied. A page cannot read the clipboard without asking. */
let lastCopied: string | undefined;

export class ScreenView {
  readonly input: HTMLInputElement;
  readonly #listener: ScreenListener;
  readonly #listeners = new AbortController();
  readonly #painter: Painter;
  readonly #marks: Marks;
  readonly #selection = new Selection((area) => this.#marks.mark('selection', area));
  #snapshot: ScreenSnapshot | undefined;
  #graphics: Promise<(snapshot: ScreenSnapshot) => void> | undefined;

  constructor(container: HTMLElement, listener: ScreenListener) {
    const { signal } = this.#listeners;
    const element = container.appendChild(Object.assign(document.createElement('div'), { className: 'sheet' }));
    this.#listener = listener;
    this.#painter = new Painter(container, element, listener.preferences(), signal);
    this.input = createInput(
      {
        ...listener,
        mode: () => this.#snapshot?.mode,
        hasSelection: () => this.#selection.area !== undefined,
        paste: (text) => this.#paste(text),
        action: (action) => this.#act(action),
        copy: (event) =>
          this.#copy(event.type === 'cut' ? 'Cut' : 'Copy', (data) => {
            putOnClipboard(event, data);
            return true;
          }),
      },
      signal,
    );
    this.#marks = new Marks(this.input);
    this.#painter.addOverlay(this.#marks.element);
    listenToPointer(this.#marks.element, this.#selection, {
      ...listener,
      snapshot: () => this.#snapshot,
      hover: (area) => this.#marks.mark('hotspot', area),
    });
    container.addEventListener('mousedown', (event) => this.#takeFocus(event), { signal, capture: true });
    signal.addEventListener('abort', () => element.remove());
  }

  show(snapshot: ScreenSnapshot, insert: boolean): void {
    const before = this.#snapshot;
    const { area } = this.#selection;
    this.#marks.element.toggleAttribute('data-insert', insert);
    if (snapshot === before) return;
    // A selection outlasts a host's write, such as a clock, that leaves its own text alone.
    if (area && (before?.columns !== snapshot.columns || textIn(before, area) !== textIn(snapshot, area)))
      this.deselect();
    this.#snapshot = snapshot;
    const text = withoutSymbols(snapshot);
    this.#painter.show(text);
    this.#marks.show(text);
    if (snapshot.graphics ?? snapshot.partitions ?? this.#graphics) void this.#drawGraphics(snapshot);
    if (this.#painter.overflows && before?.cursor !== snapshot.cursor) this.#marks.revealCursor();
    this.#marks.mark('hotspot', undefined);
    // This switches off input methods and a touch keyboard's suggestions, which would show a password and learn it.
    const type = snapshot.mode === 'character' || inputAt(snapshot, snapshot.cursor)?.hidden ? 'password' : 'text';
    if (this.input.type !== type) this.input.type = type;
  }

  setPreferences(preferences: Preferences): void {
    this.#painter.setPreferences(preferences);
  }

  deselect(): void {
    this.#selection.set(undefined);
  }

  run(command: ScreenCommand): void {
    const snapshot = this.#snapshot;
    if (!snapshot) return;
    if (command === 'Paste')
      readClipboard().then(
        (text) => this.#paste(text),
        (error: Error) => this.#listener.notice(error.message),
      );
    else if (command === 'SelectAll')
      this.#selection.set([cellAt(snapshot, 0), cellAt(snapshot, snapshot.text.length - 1)]);
    else if (isKeyOf(DIRECTIONS, command))
      this.#selection.extendBy(snapshot, DIRECTIONS[command][0], DIRECTIONS[command][1]);
    else this.#copy(command, (data) => copy(data, this.input));
  }

  dispose(): void {
    this.#listeners.abort();
  }

  async #drawGraphics(snapshot: ScreenSnapshot): Promise<void> {
    this.#graphics ??= import('./graphicsLayer.ts').then(({ addGraphicsLayer }) =>
      addGraphicsLayer(this.#marks.element),
    );
    try {
      (await this.#graphics)(snapshot);
    } catch {
      this.#listener.notice('The code that draws symbols and outlines could not be loaded. Reload the page');
    }
  }

  /** The selection, if it has an input position to edit. */
  get #editedArea(): Area | undefined {
    const snapshot = this.#snapshot;
    const { area } = this.#selection;
    return snapshot && area && !snapshot.mode && hasInput(snapshot, area) ? area : undefined;
  }

  #act(action: Action): void {
    const area = this.#editedArea;
    if (area && (action === 'Delete' || action === 'Backspace')) this.#listener.strokes([{ kind: 'erase', ...area }]);
    else this.#listener.action(action);
  }

  /** Copies the selection, or the whole screen if nothing is selected. Cut erases only what `put` has taken. */
  #copy(command: CopyCommand, put: (data: ClipboardData) => boolean): void {
    const snapshot = this.#snapshot;
    const selected = this.#selection.area;
    if (!snapshot) return;
    const area = selected ?? areaBetween(cellAt(snapshot, 0), cellAt(snapshot, snapshot.text.length - 1));
    const before = command === 'CopyAppend' && lastCopied !== undefined ? `${lastCopied}\n` : '';
    const data = command === 'CopyTable' ? tableIn(snapshot, area) : { 'text/plain': before + textIn(snapshot, area) };
    if (!put(data)) return this.#listener.notice('The browser did not let the page copy');
    lastCopied = data['text/plain'];
    this.deselect();
    const report = before ? 'Appended to what you last copied' : 'Copied. There was nothing to append to';
    this.#listener.notice(command === 'CopyAppend' ? report : ''); // any other copy makes an earlier report untrue
    if (command === 'Cut' && selected) this.#listener.strokes([{ kind: 'erase', ...selected }]);
  }

  #paste(text: string): void {
    const area = this.#editedArea;
    this.deselect();
    if (text.length > MAX_TYPE_AHEAD)
      this.#listener.notice(`Nothing was pasted: the limit is ${MAX_TYPE_AHEAD} characters`);
    else if (text !== '') this.#listener.strokes([{ kind: 'paste', text, area }]);
  }

  /**
   * With Shift, the right button opens the browser's own menu. For that to offer Copy and Paste, it has to open on an
   * input element with something selected.
   */
  #takeFocus(event: MouseEvent): void {
    const { input } = this;
    event.preventDefault();
    input.focus({ preventScroll: true });
    if (event.button !== RIGHT_BUTTON || !event.shiftKey) return;
    input.value = ' ';
    input.select();
    input.toggleAttribute('data-menu', true);
    for (const type of ['contextmenu', 'blur'])
      input.addEventListener(type, () => setTimeout(() => input.toggleAttribute('data-menu', false)), { once: true });
  }
}
