// A host's session with a printer in system or shared mode. The gateway runs a device of its own for it, as a 3287.

import { setTimeout as sleep } from 'node:timers/promises';
import { Controller } from '../../../controller/Controller.ts';
import type { PrinterPool } from '../../../controller/copy/PrinterPool.ts';
import type { OpenHostLink } from '../../../controller/host/HostLink.ts';
import { PRINTER_MODEL } from '../../../protocol/datastream/model.ts';
import type { PrintSink } from '../../../device/printer/PrintSink.ts';
import { SHEET_LINES } from '../../../protocol/scs/pages.ts';
import { rawBytes } from '../../../protocol/scs/raw.ts';
import { DevicePort } from '../../../client/port/DevicePort.ts';
import type { HostOffer } from '../../../protocol/tunnel/control.ts';
import { memoryLink } from '../../../protocol/tunnel/link.ts';
import type { GatewayPrinter } from './GatewayPrinter.ts';
import { SpoolFolder } from './SpoolFolder.ts';

/** The wait doubles for as long as the host stays away. */
const RECONNECT_MS = { first: 1000, longest: 60_000 } as const;

/** A session counts as idle when it has no job, and its host has sent nothing for this long. */
const IDLE_MS = 1000;

export interface HostPrinting {
  close(): void;
  closeWhenIdle(): Promise<void>;
}

function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** Until a job has ended and been delivered, what it has printed so far is in the spool folder as NAME.part. */
function printSinkFor(printer: GatewayPrinter, pool: PrinterPool, title: string): PrintSink {
  let job: { readonly name: string; printed: string; bytes: number; forms: number; lines: number } | undefined;
  let lastError: string | undefined;
  const print: PrintSink = async ({ lines, tail, notes, last }) => {
    if (!job) {
      await printer.checkRoom();
      await new Promise((granted) => pool.claim({ user: 'host', candidates: () => [printer], granted }));
      job = { name: SpoolFolder.newName(printer.number), printed: '', bytes: 0, forms: 0, lines: 0 };
    }
    const counts = { forms: job.forms + countOf('\f', lines), lines: job.lines + countOf('\n', lines) };
    printer.checkPages(Math.max(counts.forms, counts.lines / SHEET_LINES));
    const { lineEnd } = printer.settings;
    const partFile = `${job.name}.part`;
    if (((await printer.spool?.sizeOf(partFile)) ?? 0) < job.bytes) job.bytes = 0; // somebody has emptied the folder
    const finished = rawBytes(job.bytes === 0 ? job.printed + lines : lines, lineEnd);
    await printer.spool?.writeFrom(partFile, job.bytes, Buffer.concat([finished, rawBytes(tail, lineEnd)]));
    if (!last)
      return void Object.assign(job, counts, { printed: job.printed + lines, bytes: job.bytes + finished.length });
    await printer.deliver(job.printed + lines, title, job.name);
    await printer.spool?.remove(partFile);
    if (notes.length > 0) printer.log.warn({ job: job.name, notes }, 'job had faults');
    job = undefined;
    pool.release(printer);
  };
  return async (piece) => {
    try {
      await print(piece);
      lastError = undefined;
    } catch (error) {
      const reason = (error as Error).message;
      if (reason !== lastError) printer.log.error({ reason }, 'host job is waiting');
      lastError = reason;
      throw error;
    }
  };
}

/** Keeps the session up until it is closed. */
export function startHostPrinting(
  printer: GatewayPrinter,
  pool: PrinterPool,
  host: HostOffer,
  connect: OpenHostLink,
): HostPrinting {
  const { luName, codePage = host.codePage } = printer.settings;
  const title = [host.name, luName].filter(Boolean).join(' ');
  const link = memoryLink((end) => new Controller(end, { hosts: [], connect }));
  let hasJob = false;
  let lastActivity = 0;
  const port = new DevicePort(link, {
    printSinkFor() {
      const sink = printSinkFor(printer, pool, title);
      const watched: PrintSink = async (piece) => {
        hasJob = true;
        await sink(piece);
        hasJob = !piece.last;
      };
      return Object.assign(watched, { localCopy: () => pool.copiesDone(printer) });
    },
  });
  const [terminal] = port.terminals;
  let timer: NodeJS.Timeout | undefined;
  let wait: number = RECONNECT_MS.first;
  const dial = (): void => {
    timer = undefined;
    terminal.connect({ host: host.name, model: PRINTER_MODEL, luName, codePage });
  };
  const unsubscribe = port.subscribe(() => {
    const { connection } = terminal;
    if (connection.state === 'connected') lastActivity = performance.now();
    printer.session = connection.state === 'closed' ? connection.reason : connection.state;
    if (connection.state === 'connected') wait = RECONNECT_MS.first;
    if (connection.state !== 'closed' || timer) return;
    timer = setTimeout(dial, wait);
    wait = Math.min(2 * wait, RECONNECT_MS.longest);
  });
  dial();
  let isClosed = false;
  const close = (): void => {
    isClosed = true;
    unsubscribe();
    clearTimeout(timer);
    port.close();
  };
  const isBusy = (): boolean => !isClosed && (hasJob || performance.now() - lastActivity < IDLE_MS);
  return {
    close,
    async closeWhenIdle() {
      while (isBusy()) await sleep(IDLE_MS / 4);
      close();
    },
  };
}
