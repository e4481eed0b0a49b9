// What every page of the demo application has in common.

import { Color } from '../../protocol/datastream/codes.ts';
import type { ScreenSize } from '../../protocol/sna/bind.ts';
import type { FileStore } from './files/FileStore.ts';
import { Panel, type Reply } from './Panel.ts';
import type { PrintRecords, Spooler } from './Spooler.ts';
import type { Item } from './stock.ts';

/** The application's state for one display's connection. */
export interface AppSession {
  readonly size: ScreenSize;
  readonly luName: string;
  readonly stock: Item[];
  readonly files: FileStore;
  /** This display's printer. */
  readonly printer: { readonly name: string; submit(job: PrintRecords): ReturnType<Spooler['submit']> };
  user: string;
  orders: number;
}

/** An exchange of several records. It yields each host record, and is resumed with the terminal's answer. */
export type Exchange<Result> = Generator<Uint8Array, Result, Uint8Array>;

/**
 * One page of the application. `answer` returns the next page, or an exchange that ends in that page. It may also
 * return 'disconnect', 'nvt' to enter line mode, or undefined for a key that the page does not use.
 */
export interface Page {
  draw(): Panel;
  answer(reply: Reply): Page | Exchange<Page> | 'disconnect' | 'nvt' | undefined;
}

export interface Message {
  readonly text: string;
  /** The name of the input field that is invalid. */
  readonly field?: string;
  readonly isSuccess?: boolean;
}

export const Styles = {
  heading: { color: Color.NeutralWhite, bright: true },
  hint: { color: Color.Blue },
  accent: { color: Color.Yellow },
  data: { color: Color.Green },
} as const;

export function showMessage(panel: Panel, { text, isSuccess }: Message): Panel {
  panel.alarm = !isSuccess;
  const color = isSuccess ? Color.Green : Color.Red;
  return panel.text(panel.size.rows - 2, 3, text.padEnd(77), { color, bright: true });
}

/** Makes a panel with the title at the top and the keys at the bottom. */
export function framedPanel({ size, user, luName }: AppSession, title: string, keys: string, message?: Message): Panel {
  const { rows, columns } = size;
  const who = `${user}  ${luName}`.trim();
  const rule = '─'.repeat(columns - 2);
  const panel = new Panel(size)
    .text(1, 3, 'SPICE WAREHOUSE', Styles.accent)
    .centered(1, title, Styles.heading)
    .text(1, columns - who.length - 1, who, Styles.hint)
    .text(2, 2, rule, Styles.hint)
    .text(rows - 1, 2, rule, Styles.hint)
    .text(rows, 3, keys);
  return message ? showMessage(panel, message) : panel;
}
