// The gateway's printers, kept in step with its settings.

import type { Logger } from 'pino';
import type { PrintingOptions } from '../../controller/copy/Matrix.ts';
import { PrinterPool } from '../../controller/copy/PrinterPool.ts';
import type { ConnectHost } from '../../controller/Host.ts';
import type { HostOffer } from '../../tunnel/control.ts';
import { GatewayPrinter } from './GatewayPrinter.ts';
import { startHostPrinting } from './HostPrinting.ts';
import type { PrinterSettings, PrintingSettings } from './settings.ts';

const sessionOf = ({ host, luName, codePage }: PrinterSettings): string => JSON.stringify([host, luName, codePage]);

export class PrintRoom {
  readonly #pool = new PrinterPool();
  readonly #hosts: readonly HostOffer[];
  readonly #connect: (log: Logger) => ConnectHost;
  readonly #log: Logger;
  #settings: PrintingSettings = { printers: [], browserPrinter: false };
  /** Each printer, with the function that ends its host's session if it has one. */
  #printers = new Map<GatewayPrinter, (() => void) | undefined>();

  constructor(hosts: readonly HostOffer[], connect: (log: Logger) => ConnectHost, log: Logger) {
    this.#hosts = hosts;
    this.#connect = connect;
    this.#log = log;
  }

  /** A printer keeps its queue, and its host's session unless that is to be another. Throws RangeError, and then changes nothing. */
  load(settings: PrintingSettings): void {
    const before = this.#printers;
    const hosts = settings.printers.map((one) => this.#hostOf(one));
    this.#printers = new Map();
    settings.printers.forEach((one, at) => {
      const printer =
        [...before.keys()].find(({ number }) => number === one.number) ?? new GatewayPrinter(one, this.#log);
      const kept = sessionOf(printer.settings) === sessionOf(one) ? before.get(printer) : undefined;
      if (!kept) before.get(printer)?.();
      before.delete(printer);
      printer.settings = one;
      const host = hosts[at];
      this.#printers.set(
        printer,
        kept ?? (host && startHostPrinting(printer, this.#pool, host, this.#connect(printer.log))),
      );
    });
    for (const stop of before.values()) stop?.();
    this.#settings = settings;
    this.#pool.replace([...this.#printers.keys()]);
  }

  /** The matrix for a port whose client has this IP address. */
  optionsFor(client: string): PrintingOptions {
    return {
      pool: this.#pool,
      allows: (printer) => printer instanceof GatewayPrinter && printer.allows(client),
      allowsBrowser: () => this.#settings.browserPrinter,
      preferred: () => this.#settings.defaultPrinter,
    };
  }

  close(): void {
    for (const stop of this.#printers.values()) stop?.();
  }

  #hostOf({ host: name }: PrinterSettings): HostOffer | undefined {
    const host = this.#hosts.find((offer) => offer.name.toLowerCase() === name?.toLowerCase());
    if (name !== undefined && !host)
      throw new RangeError(`The host ${name} is new, and needs a restart of the gateway`);
    return host;
  }
}
