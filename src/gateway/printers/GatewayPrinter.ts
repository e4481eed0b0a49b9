// A configured printer: its jobs become PDF or text, and go to a spool folder or a command.

import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { BlockList, isIP } from 'node:net';
import type { Logger } from 'pino';
import { ByteWriter } from '../../bytes/bytes.ts';
import { PrinterFault } from '../../coax/copy.ts';
import { ALL_FEATURES, PRINT_BUFFER_BYTES } from '../../controller/copy/browserPrinter.ts';
import { PrinterError, type Printer, type PrinterMode, type PrintJob } from '../../controller/copy/Printer.ts';
import { pagesOf } from '../../scs/pages.ts';
import { plainText } from '../../scs/Paper.ts';
import type { FontName } from '../../scs/pdf.ts';
import { prepareForScs, printScs } from '../../scs/printScs.ts';
import { Rejection } from '../../sna/codes.ts';
import { runCommand } from './runCommand.ts';
import type { PrinterSettings } from './settings.ts';
import { SpoolFolder } from './SpoolFolder.ts';

const FONTS: Readonly<Record<FontName, string>> = {
  mono: 'dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf',
  hebrew: 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf',
  thai: '@fontsource/noto-sans-thai/files/noto-sans-thai-thai-400-normal.woff',
};

export const loadFont = (name: FontName): Promise<Uint8Array> =>
  readFile(createRequire(import.meta.url).resolve(FONTS[name]));

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

/** A copy is one screen. Whatever prints more pages than this is not one. */
const MAX_COPY_PAGES = 20;

export class GatewayPrinter implements Printer {
  readonly features = ALL_FEATURES;
  readonly bufferSize = PRINT_BUFFER_BYTES;
  readonly log: Logger;
  /** Only the number stays the same. */
  settings: PrinterSettings;

  constructor(settings: PrinterSettings, log: Logger) {
    this.settings = settings;
    this.log = log.child({ printer: settings.number });
  }

  get number(): number {
    return this.settings.number;
  }

  get name(): string {
    return this.settings.name;
  }

  get mode(): PrinterMode {
    return this.settings.mode;
  }

  get classes(): readonly number[] {
    return this.settings.classes;
  }

  get columns(): number {
    return this.settings.columns;
  }

  get spool(): SpoolFolder | undefined {
    const { spool, spoolMegabytes } = this.settings;
    return spool === undefined ? undefined : new SpoolFolder(spool, spoolMegabytes * 1e6);
  }

  allows(client: string): boolean {
    if (!this.settings.clients) return true;
    const clients = new BlockList();
    for (const { address, prefix } of this.settings.clients) clients.addSubnet(address, prefix, familyOf(address));
    return isIP(client) !== 0 && clients.check(client, familyOf(client));
  }

  async open(): Promise<PrintJob> {
    if (!this.settings.command) await this.spool?.checkRoom();
    const scs = new ByteWriter();
    return {
      write: async (block) => void scs.bytes(block),
      end: async () => this.deliver(await interpret(scs.take()), 'Screen copy', SpoolFolder.newName(this.number)),
    };
  }

  /** Rejects with a PrinterError. */
  async deliver(printed: string, title: string, name: string): Promise<void> {
    const { format, paper, command } = this.settings;
    try {
      const contents =
        format === 'pdf'
          ? await (await import('../../scs/pdf.ts')).toPdf(printed, { title, paper, loadFont })
          : Buffer.from(plainText(printed));
      await (command
        ? runCommand(command, contents)
        : this.spool?.add(`${name}.${format === 'pdf' ? 'pdf' : 'txt'}`, contents));
      this.log.info({ job: name, bytes: contents.length }, 'printed');
    } catch (error) {
      const known = error instanceof PrinterError;
      this.log.error(
        { job: name, reason: (error as Error).message, detail: known ? String(error.cause ?? '') : undefined },
        'printer failed',
      );
      throw known
        ? error
        : new PrinterError(PrinterFault.EquipmentCheck, 'The job could not be made', { cause: error });
    }
  }
}

async function interpret(scs: Uint8Array): Promise<string> {
  await prepareForScs(scs);
  try {
    const printed = printScs(scs);
    if (pagesOf(printed).length <= MAX_COPY_PAGES) return printed;
  } catch (error) {
    throw error instanceof Rejection ? new PrinterError(PrinterFault.DataCheck, error.message) : error;
  }
  throw new PrinterError(PrinterFault.DataCheck, `The copy is longer than ${MAX_COPY_PAGES} pages`);
}
