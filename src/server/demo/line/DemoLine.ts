// The demo application for all the terminals of one line. The line's last address is the printer of all its displays.

import { luNameOf } from '../../../controller/line/addresses.ts';
import { Aid } from '../../../protocol/datastream/codes.ts';
import { STANDARD_SIZE } from '../../../protocol/sna/bind.ts';
import { Application } from '../Application.ts';
import type { FileStore } from '../files/FileStore.ts';
import { LineDesk } from '../LineDesk.ts';
import { parseScreenSize, QUERY_SIZE } from '../screenSize.ts';
import { Spooler } from '../Spooler.ts';
import type { LineApplication, LineHost } from './lineHost.ts';
import { PagedMode } from './PagedMode.ts';

interface Display {
  /** Undefined until the terminal has told its size. */
  application?: Application;
  desk?: PagedMode;
}

export class DemoLine implements LineApplication {
  readonly host: LineHost;
  readonly #printer: number;
  readonly #files: FileStore;
  readonly #spooler = new Spooler();
  readonly #displays = new Map<number, Display>();

  constructor(makeHost: (application: LineApplication) => LineHost, printer: number, files: FileStore) {
    this.#printer = printer;
    this.#files = files;
    this.host = makeHost(this);
  }

  ready(address: number): void {
    this.lost(address);
    if (address === this.#printer) {
      return this.#spooler.attach(luNameOf(address), (job) => {
        for (const record of job) this.host.send(address, record, true);
        this.host.endJob(address);
      });
    }
    this.#displays.set(address, {});
    this.host.send(address, QUERY_SIZE);
  }

  received(address: number, record: Uint8Array): void {
    const display = this.#displays.get(address);
    const isStale = !display?.application && record[0] !== Aid.StructuredField;
    if (display && !isStale) this.host.send(address, this.#answer(address, display, record));
  }

  screenLost(address: number): void {
    const { application, desk } = this.#displays.get(address) ?? {};
    const screen = (desk ?? application)?.draw();
    if (screen) this.host.send(address, screen);
  }

  lost(address: number): void {
    this.#spooler.detach(luNameOf(address));
    this.#displays.get(address)?.application?.abortTransfer();
    this.#displays.delete(address);
  }

  stop(): void {
    this.host.stop();
    for (const address of this.#displays.keys()) this.lost(address);
  }

  /** A terminal cannot be disconnected from a line, so it gets the logon screen again. */
  #answer(address: number, display: Display, record: Uint8Array): Uint8Array {
    const { application, desk } = display;
    if (!application) {
      const printer = luNameOf(this.#printer);
      const size = parseScreenSize(record) ?? STANDARD_SIZE;
      const print = { name: printer, submit: this.#spooler.submit.bind(this.#spooler, printer) };
      display.application = new Application(size, luNameOf(address), print, this.#files);
      return display.application.draw();
    }
    const answer = desk ? desk.answer(record) : application.answer(record);
    if (answer === undefined) display.desk = undefined;
    if (answer !== 'nvt') return answer ?? application.draw();
    display.desk = new PagedMode(new LineDesk(application.stock));
    return display.desk.nextPage();
  }
}
