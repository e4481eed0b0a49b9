import type { ScreenSize } from '../sna/bind.ts';
import { logonPage, menuPage } from './menu.ts';
import { showMessage, type Message, type Page, type Visit } from './page.ts';
import { Panel } from './Panel.ts';
import { openingStock } from './stock.ts';

/** The demo application as records in and out. */
export class Application {
  readonly #visit: Visit;
  #page: Page;
  #shown: Panel | undefined;

  constructor(size: ScreenSize, luName: string, print: Visit['print']) {
    this.#visit = { size, luName, print, stock: openingStock(), user: '', orders: 0 };
    this.#page = logonPage(this.#visit);
  }

  draw(message?: Message): Uint8Array {
    this.#shown = this.#page.draw();
    return (message ? showMessage(this.#shown, message) : this.#shown).toRecord();
  }

  /** Undefined when the operator leaves. */
  answer(record: Uint8Array): Uint8Array | undefined {
    const reply = this.#shown?.read(record);
    if (!reply?.key || reply.key === 'Clear') return this.draw();
    const next = this.#page.answer(reply);
    if (next === 'leave') return undefined;
    if (!next) return showMessage(new Panel(this.#visit.size), { text: `${reply.key} does nothing here.` }).toUpdate();
    this.#page = next;
    return this.draw();
  }

  attention(): Uint8Array {
    if (this.#visit.user) this.#page = menuPage(this.#visit);
    return this.draw({ text: 'You pressed Attn.', good: true });
  }
}
