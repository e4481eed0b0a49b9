// The public types of a session. They are the same in a page, in Playwright and in Node.js.

import type { Download, DownloadOptions, TransferProgress, TransferResult, UploadOptions } from '../transfer/types.ts';

export type * from '../transfer/types.ts';

type Digit = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;

/** The name of a key on the 3270 keyboard. Letter case matters. The program function keys are `PF1` to `PF24`. */
// prettier-ignore
export type Key =
  | 'Enter' | 'Clear' | 'PA1' | 'PA2' | 'PA3' | `PF${Digit}` | `PF1${0 | Digit}` | `PF2${0 | 1 | 2 | 3 | 4}`
  | 'Attn' | 'SysReq' | 'CursorSelect' | 'Reset' | 'Print' | 'Ident' | 'DeviceCancel' | 'LoadMatrix'
  | 'ClearPartition' | 'JumpPartition' | 'ScrollUp' | 'ScrollDown' | 'ZoomPartition'
  | 'Tab' | 'BackTab' | 'NewLine' | 'Home' | 'FieldEnd' | 'Left' | 'Right' | 'Up' | 'Down' | 'Left2' | 'Right2'
  | 'WordLeft' | 'WordRight' | 'Insert' | 'Delete' | 'Backspace' | 'DeleteWord' | 'DeleteWordLeft' | 'DeleteField'
  | 'EraseEOF' | 'EraseInput' | 'Dup' | 'FieldMark' | 'Undo' | 'Redo'
  | `Color${'Blue' | 'Red' | 'Pink' | 'Green' | 'Turquoise' | 'Yellow' | 'White' | 'Inherit'}`
  | `Highlight${'Blink' | 'Reverse' | 'Underscore' | 'Inherit'}`;

/** A place on the screen. */
export interface Position {
  /** The row, from 1 at the top to the screen's number of rows. */
  readonly row: number;
  /** The column, from 1 at the left to the screen's number of columns. */
  readonly column: number;
}

/** A rectangle that lies wholly on the screen. For example, `{ row: 24 }` is all of row 24. */
export interface Region {
  /** The top row, counted from 1. */
  readonly row: number;
  /** The leftmost column, counted from 1. The default is 1. */
  readonly column?: number;
  /** The number of rows, at least 1. The default is 1. */
  readonly rows?: number;
  /** The number of columns, at least 1. By default the region reaches the right edge. */
  readonly columns?: number;
}

/** A field of a formatted screen. Its `row` and `column` are those of its first character. */
export interface Field extends Position {
  /** The number of positions, 0 or more. A double-byte character takes two. A field may span several rows. */
  readonly length: number;
  /** The field's text, without trailing blanks. It is always empty for a hidden field. */
  readonly text: string;
  /** Whether the host forbids typing in the field. */
  readonly protected: boolean;
  /** Whether this is a non-display field, such as one for a password. */
  readonly hidden: boolean;
  /** Whether the host has marked the field as numeric. */
  readonly numeric: boolean;
  /** Whether the field is shown brighter than normal. */
  readonly intensified: boolean;
  /** Whether the field's modified data tag is set, so that Enter would send the field to the host. */
  readonly modified: boolean;
  /**
   * The color of the first position: "black", "blue", "red", "pink", "green", "turquoise", "yellow", "white",
   * "deep-blue", "orange", "purple", "pale-green", "pale-turquoise", "grey" or "bright-white".
   */
  readonly color: string;
  /** The highlighting of the first position. */
  readonly highlight: 'none' | 'blink' | 'reverse' | 'underscore';
  /** The ID of the field's partition, if the host has created partitions. */
  readonly partition?: number;
}

/** A part of the display that the host has given a buffer of its own. Its position is that of its top left corner. */
export interface Partition extends Position {
  /** The number that the host has given it, from 0 to 126. */
  readonly id: number;
  /** Whether it has the cursor. */
  readonly active: boolean;
  /** The number of rows that it takes on the display. */
  readonly rows: number;
  /** The number of columns that it takes on the display. */
  readonly columns: number;
  /** The first row of `text` that is shown, from 1. */
  readonly firstRow: number;
  /** All its rows, including those that are scrolled out of view, without trailing blanks. */
  readonly text: string;
}

/** The state of the terminal and of its connection to the host. */
export interface Status {
  /**
   * The state of the host connection. It is `idle` if none is wanted, and `closed` if it failed or was lost.
   */
  readonly connection: 'idle' | 'connecting' | 'connected' | 'closed';
  /**
   * Whether the keyboard takes input. If it is `waiting`, the host will unlock it. If it is `inhibited`, you must act:
   * press Reset, or connect again.
   */
  readonly keyboard: 'ready' | 'waiting' | 'inhibited';
  /** The status line's message about the keyboard, such as "Ready". The wording may change between releases. */
  readonly message: string;
  /** The name of the host, or undefined while the connection is `idle`. */
  readonly host: string | undefined;
  /** The name of the terminal's logical unit (LU), or undefined if it is not connected or the host has named none. */
  readonly luName: string | undefined;
  /** Whether the terminal is connected and the connection to the host uses TLS. */
  readonly tls: boolean;
  /**
   * `3270` is full-screen mode. In `line` mode the terminal edits a line until Enter. In `character` mode it sends each
   * key to the host.
   */
  readonly mode: '3270' | 'line' | 'character';
  /** Whether typed characters are inserted, and do not overwrite. */
  readonly insert: boolean;
  /** The number of rows that the screen has now. The host can change it. */
  readonly rows: number;
  /** The number of columns that the screen has now. The host can change it. */
  readonly columns: number;
  /** The number of the EBCDIC code page in use, such as 37. */
  readonly codePage: number;
}

/** A finished print job: a copy of the screen, or output from the host. */
export interface PrintJob {
  /** "Screen copy", or the names of the host and the LU that printed the job. */
  readonly title: string;
  /** The printed text. A line feed ends a line, and a form feed ends a page. */
  readonly text: string;
  /**
   * Present if the host sent transparent data, such as PCL, which `text` lacks. It is the whole job for a raw printer:
   * that data unchanged, with the text around it in UTF-8.
   */
  readonly raw?: Uint8Array;
}

/** The events of `Session.on`, each with the value that its listeners receive. */
export interface SessionEvents {
  /** The screen's text has changed to this. If screens follow each other very quickly, some are skipped. */
  readonly screen: string;
  /** The status has changed to this. */
  readonly status: Status;
  /** A print job is complete. */
  readonly print: PrintJob;
  /** A file transfer has begun or made progress. The event occurs up to ten times a second. */
  readonly transfer: TransferProgress;
}

/** The options of every method that may wait. */
export interface WaitOptions {
  /** How many milliseconds to wait before rejecting, from 0 to `Infinity`. The default is 30,000. */
  readonly timeout?: number;
}

/** The options of the methods that wait until the host has finished writing. */
export interface SettleOptions extends WaitOptions {
  /**
   * How many milliseconds the host must be silent, with the keyboard unlocked, to count as finished. It is 0 or more,
   * and the default is 300.
   */
  readonly quiet?: number;
}

/** The options of `waitForText`. */
export interface TextOptions extends SettleOptions {
  /** The part of the screen to search. The default is the whole screen. */
  readonly region?: Region;
  /**
   * If true, text that is left over from before the last attention key never matches, however long the host is silent.
   * The default is true in line mode and false otherwise.
   */
  readonly fresh?: boolean;
}

/** The options of the methods that look for a label, a heading or a row by its text. */
export interface LabelOptions extends WaitOptions {
  /** If true, letter case and blanks must match, and a label must be given whole. The default is false. */
  readonly exact?: boolean;
  /** The part of the screen to look in. The default is the whole screen. */
  readonly region?: Region;
  /** Which of several matches to take, counted from 1 in reading order. By default several matches are an error. */
  readonly occurrence?: number;
}

/** The options of `fillRow`. `timeout` limits the wait for each page, and not for the whole list. */
export interface RowOptions extends LabelOptions, SettleOptions {
  /** The key that shows the list's next page, such as "PF8". By default only the present page is read. */
  readonly nextPage?: Key;
  /** The most pages to read, at least 1. A longer list is an error. The default is 1,000. */
  readonly maxPages?: number;
}

/** The options of `list`. */
export interface ListOptions extends RowOptions {
  /** The headings of the columns to return. By default all are returned, divided by how their values line up. */
  readonly columns?: readonly string[];
}

/** A row of a list. Each key is a column's heading, and its value is the text under it, without outer blanks. */
export type ListRow = Readonly<Record<string, string>>;

/** The error with which a session's methods reject. Its message gives the cause and shows the screen. */
export interface SessionError extends Error {
  /** Always "SessionError". */
  readonly name: 'SessionError';
  /**
   * The kind of failure:
   * - `timeout`: the wait took too long.
   * - `inhibited`: the keyboard is locked and the host will not unlock it, or it refused the input.
   * - `closed`: the connection has ended.
   * - `invalid`: an argument is wrong, or a label stands for several fields.
   * - `transfer`: the host refused a file transfer or broke it off.
   * - `cancelled`: a file transfer was cancelled.
   */
  readonly code: 'timeout' | 'inhibited' | 'closed' | 'invalid' | 'transfer' | 'cancelled';
  /** The screen at the moment of the failure, as `text()` returns it. */
  readonly screen: string;
}

/**
 * A terminal that a program drives. The methods that give input act in the order in which they were called, each once
 * the keyboard is unlocked. A method that fails rejects with a `SessionError`.
 */
export interface Session {
  /**
   * Returns the screen's text, with one line for each row, at full width. Non-display fields are blank.
   * @param region The part of the screen to read. The default is the whole screen.
   */
  text(region?: Region): Promise<string>;
  /** Returns the screen's fields from the top. An unformatted screen has none. */
  fields(): Promise<Field[]>;
  /** Returns the partitions that the host has created. An ordinary screen has none. */
  partitions(): Promise<Partition[]>;
  /**
   * Waits for a field, whether protected or not, and returns it.
   * @param target The field's label, or a position in the field.
   * @param options How to match the label, and how long to wait for the field.
   */
  field(target: string | RegExp | Position, options?: LabelOptions): Promise<Field>;
  /**
   * Waits for a list and for the host to finish writing, and returns the list's rows.
   * @param heading The heading of any one of the list's columns.
   * @param options Which columns to read, and the key that turns to the next page.
   */
  list(heading: string | RegExp, options?: ListOptions): Promise<ListRow[]>;
  /** Returns a picture of the screen, as the text of an SVG file. Non-display fields are blank. */
  screenshot(): Promise<string>;
  /** Returns the position of the cursor. */
  cursor(): Promise<Position>;
  /** Returns the state of the terminal and of its connection. */
  status(): Promise<Status>;

  /**
   * Types characters at the cursor.
   * @param text The characters. If the code page lacks one of them, none is typed.
   * @param options How long to wait for the keyboard.
   */
  type(text: string, options?: WaitOptions): Promise<void>;
  /**
   * Waits for an input field, and replaces its contents.
   * @param target The field's label, or a position in the field.
   * @param text The new contents, which must fit the field.
   * @param options How to match the label, and how long to wait for the keyboard and the field.
   */
  fill(target: string | RegExp | Position, text: string, options?: LabelOptions): Promise<void>;
  /**
   * Finds a row of a list, and fills its selection field.
   * @param row Whole words of the row, or a pattern.
   * @param text What to type in the selection field, such as "S".
   * @param options How to match the row, and the key that turns to the next page.
   */
  fillRow(row: string | RegExp, text: string, options?: RowOptions): Promise<void>;
  /**
   * Pastes text at the cursor as an operator would. Rejects if any of it is left out.
   * @param text The text, which may contain line ends and tabs.
   * @param options How long to wait for the keyboard.
   */
  paste(text: string, options?: WaitOptions): Promise<void>;
  /**
   * Presses a key, and does not wait for the host's answer. Reset, Attn and SysReq do not wait for the keyboard.
   * @param key The name of the key.
   * @param options How long to wait for the keyboard.
   */
  press(key: Key, options?: WaitOptions): Promise<void>;
  /**
   * Moves the cursor.
   * @param position The new position, which must be on the screen.
   * @param options How long to wait for the keyboard.
   */
  moveTo(position: Position, options?: WaitOptions): Promise<void>;
  /**
   * Passes a card through the magnetic stripe reader, which sends its data to the host at once.
   * @param data The characters on the card's stripe.
   * @param options How long to wait for the keyboard.
   */
  swipe(data: string, options?: WaitOptions): Promise<void>;

  /**
   * Sends a file to the host. Once the host has finished writing, it types the IND$FILE command into the cursor's
   * field. It resolves when the host reports that the transfer is complete.
   * @param data The file's contents, up to 256 MiB.
   * @param hostFile The file's name on the host, such as "NOTES.TEXT" on TSO or "NOTES TEXT A" on CMS.
   * @param options The transfer's options. `timeout` limits each wait for the host, and not the whole transfer.
   */
  upload(
    data: Uint8Array | ArrayBuffer | string,
    hostFile: string,
    options?: UploadOptions & SettleOptions,
  ): Promise<TransferResult>;
  /**
   * Fetches a file of up to 256 MiB from the host. It starts and ends as `upload` does.
   * @param hostFile The file's name on the host.
   * @param options The transfer's options. `timeout` limits each wait for the host, and not the whole transfer.
   */
  download(hostFile: string, options?: DownloadOptions & SettleOptions): Promise<Download>;
  /** Cancels the running transfer and any that are queued. They reject with the code `cancelled`. */
  cancelTransfer(): Promise<void>;

  /**
   * Waits for text to appear on the screen, and returns what matched. Text that was already there at the last attention
   * key, and that the host has not erased since, matches only once the host has finished writing.
   * @param text The exact text, or a pattern.
   * @param options Where to search, how long to wait, and whether text that is left over may match.
   */
  waitForText(text: string | RegExp, options?: TextOptions): Promise<string>;
  /**
   * Waits for whichever of several texts appears, as `waitForText` does for one, and returns that text's name. If several are new at once, the first wins.
   * @param screens A name for each text or pattern, as in `{ menu: 'Option', refused: 'not valid' }`.
   * @param options Where to search, how long to wait, and whether text that is left over may match.
   */
  waitForAny<Name extends string>(
    screens: Readonly<Record<Name, string | RegExp>>,
    options?: TextOptions,
  ): Promise<Name>;
  /**
   * Waits until the keyboard is unlocked and the host has finished writing.
   * @param options How long to wait, and how long the host must be silent.
   */
  waitForKeyboard(options?: SettleOptions): Promise<void>;

  /**
   * Adds a listener, and returns a function that removes it. A `screen` or `status` listener first receives the present
   * value.
   * @param name The name of the event.
   * @param listener The function to call with the event's value.
   */
  on<Name extends keyof SessionEvents>(name: Name, listener: (event: SessionEvents[Name]) => void): () => void;
}
