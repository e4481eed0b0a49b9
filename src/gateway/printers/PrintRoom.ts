// The gateway's printers, kept in step with its settings.

import { isDeepStrictEqual } from 'node:util';
import type { Logger } from 'pino';
import type { PrintingOptions } from '../../controller/copy/Matrix.ts';
import { PrinterPool } from '../../controller/copy/PrinterPool.ts';
import type { ConnectHost } from '../../controller/Host.ts';
import type { HostOffer } from '../../tunnel/control.ts';
import { GatewayPrinter } from './GatewayPrinter.ts';
import { startHostPrinting } from './HostPrinting.ts';
import type { PrintingSettings } from './settings.ts';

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

  /** A printer whose settings are as they were keeps its queue and its host. Throws RangeError, and then changes nothing. */
  load(settings: PrintingSettings): void {
    const before = this.#printers;
    const printers = settings.printers.map(
      (one) =>
        [...before.keys()].find((printer) => isDeepStrictEqual(printer.settings, one)) ??
        new GatewayPrinter(one, this.#log),
    );
    const hosts = printers.map((printer) => this.#hostOf(printer));
    for (const [printer, stop] of before) if (!printers.includes(printer)) stop?.();
    this.#printers = new Map(
      printers.map((printer, at) => {
        const host = hosts[at];
        return [
          printer,
          before.get(printer) ?? (host && startHostPrinting(printer, this.#pool, host, this.#connect(printer.log))),
        ];
      }),
    );
    this.#settings = settings;
    this.#pool.replace(printers);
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

  #hostOf({ settings: { host: name } }: GatewayPrinter): HostOffer | undefined {
    const host = this.#hosts.find((offer) => offer.name.toLowerCase() === name?.toLowerCase());
    if (name !== undefined && !host)
      throw new RangeError(`The host ${name} is new, and needs a restart of the gateway`);
    return host;
  }
}
