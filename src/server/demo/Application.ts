import type { ScreenSize } from '../../protocol/sna/bind.ts';
import { FileStore } from './files/FileStore.ts';
import { logonPage, menuPage } from './menu.ts';
import { showMessage, type Exchange, type Message, type Page, type AppSession } from './page.ts';
import { Panel } from './Panel.ts';
import { openingStock, type Item } from './stock.ts';

/** The demo application. It answers each inbound 3270 record with an outbound one. */
export class Application {
  readonly #session: AppSession;
  #page: Page;
  #shown: Panel | undefined;
  #exchange: Exchange<Page> | undefined;

  constructor(size: ScreenSize, luName: string, printer: AppSession['printer'], files = new FileStore()) {
    this.#session = { size, luName, printer, files, stock: openingStock(), user: '', orders: 0 };
    this.#page = logonPage(this.#session);
  }

  get stock(): readonly Item[] {
    return this.#session.stock;
  }

  draw(message?: Message): Uint8Array {
    this.abortTransfer();
    this.#shown = this.#page.draw();
    return (message ? showMessage(this.#shown, message) : this.#shown).toRecord();
  }

  /** Returns the record to send, 'nvt' to enter line mode, or undefined when the operator disconnects. */
  answer(record: Uint8Array): Uint8Array | 'nvt' | undefined {
    if (this.#exchange) return this.#advance(this.#exchange.next(record));
    const reply = this.#shown?.read(record);
    if (!reply?.key || reply.key === 'Clear') return this.draw();
    const next = this.#page.answer(reply);
    if (next === 'disconnect') return undefined;
    if (next === 'nvt') return next;
    if (!next)
      return showMessage(new Panel(this.#session.size), { text: `${reply.key} does nothing here.` }).toUpdate();
    if ('next' in next) {
      this.#exchange = next;
      return this.#advance(next.next());
    }
    this.#page = next;
    return this.draw();
  }

  attention(): Uint8Array {
    if (this.#session.user) this.#page = menuPage(this.#session);
    return this.draw({ text: 'You pressed Attn.', isSuccess: true });
  }

  /** Ends any file transfer that is in progress. */
  abortTransfer(): void {
    this.#exchange?.return(this.#page);
    this.#exchange = undefined;
  }

  #advance(step: IteratorResult<Uint8Array, Page>): Uint8Array {
    if (!step.done) return step.value;
    this.#page = step.value;
    return this.draw();
  }
}
