// All that an operator can see of a terminal at one moment, as plain data that can leave the worker.

import { visibleLooks, visibleText } from '../datastream/picture.ts';
import type { Owner } from '../device/Attachment.ts';
import type { CopyNews } from '../device/copy/Copier.ts';
import type { Check } from '../device/Display.ts';
import type { Inhibit } from '../device/Keyboard.ts';
import type { PrinterOffer } from '../tunnel/control.ts';
import type { Port } from './Port.ts';
import type { Connection, Terminal } from './Terminal.ts';

export interface Picture {
  readonly rows: number;
  readonly columns: number;
  /** One UTF-16 unit for each position, row after row. A non-display field is blank. */
  readonly text: string;
  readonly looks: Uint16Array;
  readonly cursor: number;
}

export interface Status {
  readonly connection: Connection;
  /** While the link is being resumed: when that will be too late, in milliseconds since 1970. */
  readonly interruptedUntil: number | undefined;
  readonly owner: Owner;
  readonly inhibit: Inhibit | undefined;
  readonly check: Check | undefined;
  readonly insert: boolean;
  readonly typedAhead: number;
  readonly refused: number;
  /** How often the alarm has sounded. */
  readonly alarms: number;
  readonly model: string;
  readonly codePage: number;
  /** The last transactions in ticks, oldest first; or why there are none to see. */
  readonly responseTimes: readonly number[] | 'off' | 'not-authorised';
  readonly transactions: number;
  /** Undefined for a display. */
  readonly printer: { readonly printing: boolean; readonly trouble?: string; readonly associate?: string } | undefined;
}

/** Local copy, which belongs to the device and not to one terminal. */
export interface CopyStatus {
  readonly assignment: number | undefined;
  readonly printers: readonly PrinterOffer[];
  readonly news: CopyNews | undefined;
  /** The gateway's words for why a printer is broken. */
  readonly fault: string | undefined;
  readonly outstanding: number;
  /** What has been typed since the Ident key. */
  readonly digits: string | undefined;
}

export function pictureOf({ display: { screen, settings } }: Terminal): Picture {
  const { rows, columns, cursor } = screen;
  return { rows, columns, cursor, text: visibleText(screen, settings.codePage), looks: visibleLooks(screen) };
}

export function statusOf({ connection, display, keyboard, logical, isPrinter, associate, port }: Terminal): Status {
  const { timer, printer } = logical;
  const { inhibit, insert, typedAhead, refused } = keyboard;
  return {
    connection,
    interruptedUntil: port.interruptedUntil,
    owner: logical.unit.owner,
    inhibit,
    check: display.check ?? display.pastCheck,
    insert,
    typedAhead,
    refused,
    alarms: display.alarms,
    model: display.settings.model.name,
    codePage: display.settings.codePage.info.number,
    responseTimes: !timer.enabled ? 'off' : timer.authorised ? timer.times : 'not-authorised',
    transactions: timer.count,
    printer: isPrinter
      ? { printing: printer?.isPrinting === true, trouble: printer?.outfeed.trouble, associate }
      : undefined,
  };
}

export function copyStatusOf({ device: { copier }, printers, printFault }: Port): CopyStatus {
  const { assignment, news, outstanding, choice } = copier;
  return { assignment, printers, news, fault: printFault, outstanding, digits: choice.digits };
}

export function rowsOf({ text, rows, columns }: Pick<Picture, 'text' | 'rows' | 'columns'>): string[] {
  return Array.from({ length: rows }, (_, row) => text.slice(row * columns, (row + 1) * columns));
}
