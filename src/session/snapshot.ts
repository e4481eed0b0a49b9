// All that an operator can see of a terminal at one moment, as plain data that can leave the worker.

import { visibleLooks, visibleText } from '../datastream/picture.ts';
import type { Owner } from '../device/Attachment.ts';
import type { Check } from '../device/Display.ts';
import type { Inhibit } from '../device/Keyboard.ts';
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
}

export function pictureOf({ display: { screen, settings } }: Terminal): Picture {
  const { rows, columns, cursor } = screen;
  return { rows, columns, cursor, text: visibleText(screen, settings.codePage), looks: visibleLooks(screen) };
}

export function statusOf({ connection, display, keyboard, logical }: Terminal): Status {
  const { inhibit, insert, typedAhead, refused } = keyboard;
  return {
    connection,
    owner: logical.unit.owner,
    inhibit,
    check: display.check ?? display.pastCheck,
    insert,
    typedAhead,
    refused,
    alarms: display.alarms,
    model: display.settings.model.name,
    codePage: display.settings.codePage.info.number,
  };
}

export function rowsOf({ text, rows, columns }: Pick<Picture, 'text' | 'rows' | 'columns'>): string[] {
  return Array.from({ length: rows }, (_, row) => text.slice(row * columns, (row + 1) * columns));
}
