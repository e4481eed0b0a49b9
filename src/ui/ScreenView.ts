// A picture on an xterm.js terminal, as large as its container allows.

import { Terminal } from '@xterm/xterm';
import { toAnsi } from '../session/ansi.ts';
import type { Picture } from '../session/snapshot.ts';
import { BOLD, CELL_WIDTH, FONT_FAMILY } from './fonts.ts';
import { catchInput, type InputListener } from './input.ts';
import { THEME } from './theme.ts';

/** Narrower cells than this are not kept to whole pixels: too much of a small window would go unused. */
const SMALLEST_WHOLE_CELL = 6;

const ruler = document.createElement('canvas').getContext('2d');

/** As xterm.js will work it out. */
function rowHeight(fontSize: number): number {
  if (!ruler) return fontSize;
  ruler.font = `${fontSize}px ${FONT_FAMILY}`;
  const { fontBoundingBoxAscent, fontBoundingBoxDescent } = ruler.measureText('W');
  return Math.ceil((fontBoundingBoxAscent + fontBoundingBoxDescent) * devicePixelRatio) / devicePixelRatio;
}

export class ScreenView {
  readonly #container: HTMLElement;
  readonly #xterm = new Terminal({
    fontFamily: FONT_FAMILY,
    fontWeightBold: BOLD,
    theme: THEME,
    scrollback: 0,
    drawBoldTextInBrightColors: false,
    cursorInactiveStyle: 'outline',
    cursorWidth: 2,
  });
  readonly #resizes = new ResizeObserver(() => this.#fit());
  readonly #listeners = new AbortController();
  #shown: Picture | undefined;
  /** The newest picture that came while xterm.js was still taking in another. */
  #next: Picture | undefined;
  #writing = false;

  constructor(container: HTMLElement, listener: InputListener) {
    const xterm = this.#xterm;
    const { signal } = this.#listeners;
    const element = container.appendChild(document.createElement('div'));
    this.#container = container;
    xterm.open(element);
    xterm.attachCustomWheelEventHandler(() => false);
    if (xterm.textarea) {
      xterm.textarea.setAttribute('aria-label', '3270 terminal');
      catchInput(element, xterm.textarea, listener);
    }
    element.addEventListener('mouseup', (event) => this.#clicked(event, listener));
    container.addEventListener('mousedown', (event) => this.#keepFocus(event), { signal });
    document.fonts.addEventListener('loadingdone', () => this.#measureAgain(), { signal });
    window.addEventListener('resize', () => this.#fit(), { signal }); // zooming changes the size of a pixel
    signal.addEventListener('abort', () => element.remove());
    this.#resizes.observe(container);
  }

  show(picture: Picture, insert: boolean): void {
    this.#xterm.options.cursorStyle = insert ? 'bar' : 'block';
    this.#next = picture === this.#shown ? undefined : picture;
    this.#write();
  }

  focus(): void {
    this.#xterm.focus();
  }

  dispose(): void {
    this.#next = undefined;
    this.#listeners.abort();
    this.#resizes.disconnect();
    this.#xterm.dispose();
  }

  #write(): void {
    const [picture, shown, xterm] = [this.#next, this.#shown, this.#xterm];
    if (!picture || this.#writing) return;
    if (picture.rows !== xterm.rows || picture.columns !== xterm.cols) {
      xterm.resize(picture.columns, picture.rows);
      xterm.reset(); // resizing reflows the old lines, which can leave the view scrolled
      this.#fit();
    }
    // After input xterm.js takes in a write at once, and not after a timer, which can cost a frame. Input ends a selection.
    if (picture.text !== shown?.text || !xterm.hasSelection()) xterm.input('');
    [this.#shown, this.#next, this.#writing] = [picture, undefined, true];
    xterm.write(toAnsi(picture, shown), () => {
      this.#writing = false;
      this.#write();
    });
  }

  /** Text is crisp, and lines join, when a cell is a whole number of the display's pixels wide. */
  #fit(): void {
    const { clientWidth, clientHeight } = this.#container;
    const { cols, rows, options } = this.#xterm;
    if (clientWidth === 0 || clientHeight === 0) return;
    const sizeFor = (pixels: number): number => pixels / devicePixelRatio / CELL_WIDTH;
    let pixels = Math.floor((clientWidth / cols) * devicePixelRatio * 4) / 4;
    if (pixels >= SMALLEST_WHOLE_CELL) pixels = Math.floor(pixels);
    while (pixels > 1 && rowHeight(sizeFor(pixels)) * rows > clientHeight) {
      pixels -= pixels > SMALLEST_WHOLE_CELL ? 1 : 1 / 4;
    }
    options.fontSize = sizeFor(Math.max(pixels, 1));
  }

  /** xterm.js measures characters once for each font setting, and may have done so before the font arrived. */
  #measureAgain(): void {
    this.#xterm.options.fontFamily = 'monospace';
    this.#xterm.options.fontFamily = FONT_FAMILY;
    this.#fit();
  }

  #keepFocus(event: MouseEvent): void {
    if (event.target !== this.#container) return;
    event.preventDefault();
    this.focus();
  }

  #clicked({ button, clientX, clientY }: MouseEvent, listener: InputListener): void {
    const xterm = this.#xterm;
    const box = xterm.element?.querySelector('.xterm-screen')?.getBoundingClientRect();
    if (button !== 0 || !box || xterm.hasSelection()) return;
    const cell = (offset: number, size: number, count: number): number =>
      Math.max(0, Math.trunc((offset / size) * count));
    const [row, column] = [
      cell(clientY - box.top, box.height, xterm.rows),
      cell(clientX - box.left, box.width, xterm.cols),
    ];
    listener.strokes([{ kind: 'move', row, column }]);
  }
}
