// A display as an ASCII terminal: the host's text goes to xterm.js, and keys go to the line editor or to the host.

import { ByteWriter } from '../../base/bytes.ts';
import type { Screen } from '../../protocol/datastream/Screen.ts';
import type { TextGrid } from '../../protocol/datastream/TextGrid.ts';
import { DBCS_FILLER } from '../../protocol/ebcdic/DbcsSet.ts';
import { encodeEnvelopes, EnvelopeKind, NvtSignal, decodeEnvelopes } from '../../protocol/sna/envelope.ts';
import type { DisplayAttachment } from '../Attachment.ts';
import { keystrokesFor, type KeyName, type KeyResult, type Keystroke, type TextMode } from '../keys.ts';
import type { TracedRecord } from '../sna/SecondaryLu.ts';
import { Emulator } from './Emulator.ts';
import { EDITING_CONTROLS, LineEditor, MAX_LINE_LENGTH } from './LineEditor.ts';
import { NvtScreen } from './NvtScreen.ts';
import {
  Control,
  CSI,
  FUNCTION_KEYS,
  inApplicationForm,
  sanitizePaste,
  sequenceOf,
  inCaretNotation,
} from './sequences.ts';

const UTF_8 = new TextEncoder();

/** Replies to a host's queries are dropped while this many bytes are still unsent. */
const MAX_UNSENT_BYTES = 64 * 1024;
const MAX_TRANSCRIPT = 64 * 1024;

const SIGNALS: Readonly<Record<string, number>> = {
  [Control.Interrupt]: NvtSignal.Interrupt,
  [Control.Quit]: NvtSignal.Break,
};

/** In Telnet a carriage return that no line feed follows has a null after it (RFC 854). */
const withNulls = (text: string): string => text.replaceAll('\r', '\r\0');

type Page = Pick<TextGrid, 'rows' | 'columns' | 'text' | 'cellAttributes'> & {
  readonly cursor: number;
  readonly inputs: never[];
};

/** What an ASCII terminal needs of its logical terminal. */
export interface NvtContext {
  readonly display: { readonly screen: Screen; alarms: number; erasures: number; writes: number; revision: number };
  readonly keyboard: { refused: number; attentions: number };
  readonly attachment: Pick<DisplayAttachment, 'owner' | 'leaving' | 'sentSecret' | 'inbound' | 'send'>;
  readonly onRecord: ((record: TracedRecord) => void) | undefined;
}

export class AsciiTerminal {
  /** In `character` mode the host has taken over the echo, so whatever is typed may be a password. */
  mode: Exclude<TextMode, '3270'> = 'line';
  /** The most recent text that has been shown, with its controls. A reader may remove text from its start. */
  transcript = '';
  readonly #context: NvtContext;
  readonly #emulator: Emulator;
  readonly #editor = new LineEditor();
  readonly #decoder = new TextDecoder();
  /** In line mode: the next character goes into the line, even if it is one that edits. */
  #takesLiteral = false;
  #replies = '';
  #unsentBytes = 0;
  #lastReceivedAt = 0;
  /** In character mode: the text that has been typed since any other key, and the position at which that began. */
  #run = { text: '', start: 0 };

  constructor(context: NvtContext) {
    const { display } = context;
    this.#context = context;
    this.#emulator = new Emulator(display.screen, {
      reply: (text) => (this.#replies += text),
      bell: () => display.alarms++,
      erased: () => display.erasures++,
    });
  }

  receive(envelopes: Uint8Array): void {
    const context = this.#context;
    for (const [kind, bytes] of decodeEnvelopes(envelopes)) {
      if (kind === EnvelopeKind.Unsent) {
        this.#editor.insert(new TextDecoder().decode(bytes));
        continue;
      }
      this.mode = kind === EnvelopeKind.Character ? 'character' : 'line';
      if (this.mode === 'character') this.#send(withNulls(this.#editor.take()));
      context.onRecord?.({ kind: 'from-line', data: bytes });
      this.#show(this.#decoder.decode(bytes, { stream: true }));
      context.display.writes++;
    }
    if (context.attachment.inbound.isEmpty || this.#unsentBytes < MAX_UNSENT_BYTES) this.#send(this.#replies);
    this.#lastReceivedAt = Date.now();
    this.#replies = '';
    this.#updateScreen();
  }

  press(stroke: Keystroke): KeyResult {
    const fits = this.mode === 'line' ? this.#edit(stroke) : this.#forward(stroke);
    this.#updateScreen();
    if (fits) return 'done';
    this.#context.keyboard.refused++;
    this.#context.display.alarms++;
    return 'refused';
  }

  /** Returns a key's escape sequence in the form that the host has asked for. */
  inHostForm(sequence: string): string {
    return this.#emulator.modes.applicationCursorKeysMode ? inApplicationForm(sequence) : sequence;
  }

  /**
   * Returns what a macro must record to repeat this stroke. Text is recorded only once a key sends it, and as a
   * password unless it is on the screen by then.
   */
  replayOf(stroke: Keystroke): (Keystroke | 'password')[] {
    if (stroke.kind !== 'key' && stroke.kind !== 'character' && stroke.kind !== 'paste') return [];
    const text = stroke.kind === 'paste' ? sanitizePaste(stroke.text) : this.#textOf(stroke);
    if (stroke.kind === 'key' && (stroke.key === 'Attn' || stroke.key === 'Print')) return [stroke];
    if (this.mode === 'line' && stroke.kind === 'paste') return this.#linesSentBy(text);
    if (this.mode === 'line') {
      const sends = /[\r\n]/.test(text) || text === Control.EndOfFile;
      return sends ? [...keystrokesFor(this.#editor.text), stroke] : text in SIGNALS ? [stroke] : [];
    }
    if (this.#continuesRun(text)) return [];
    if (stroke.kind === 'paste') return ['password', ...keystrokesFor(text.endsWith('\n') ? '\r' : '')];
    return [...(this.#runIsShown() ? keystrokesFor(this.#run.text) : ['password' as const]), stroke];
  }

  pack(): Uint8Array {
    const kind = this.mode === 'line' ? EnvelopeKind.Line : EnvelopeKind.Character;
    const all = [
      ...encodeEnvelopes(kind, UTF_8.encode(this.#emulator.serialize())),
      ...encodeEnvelopes(EnvelopeKind.Unsent, UTF_8.encode(this.#editor.text)),
    ];
    return all.reduce((output, envelope) => output.bytes(envelope), new ByteWriter()).take();
  }

  /** Returns the scrollback and the screen as pages. Lines have no times, so all get that of the host's last text. */
  pages(): { readonly time: number; readonly snapshot: Page }[] {
    return this.#emulator
      .pages()
      .map(({ rows, columns, text, cellAttributes }) => ({
        time: this.#lastReceivedAt,
        snapshot: { rows, columns, text, cellAttributes, cursor: 0, inputs: [] },
      }))
      .filter(({ snapshot }) => snapshot.text.trim() !== '');
  }

  clearScrollback(): void {
    this.#emulator.clearScrollback();
  }

  /** Counts the characters of an unsent line as refused, so that they are not lost unnoticed. */
  end(): void {
    this.#context.keyboard.refused += this.#editor.length;
  }

  #textOf(stroke: Keystroke): string {
    const text = stroke.kind === 'key' ? sequenceOf(stroke.key) : stroke.kind === 'character' ? stroke.character : '';
    return this.inHostForm(text);
  }

  /** What follows a paste's last line break stays in the editor, and counts when that is sent. */
  #linesSentBy(text: string): Keystroke[] {
    const first = text.indexOf('\n');
    const last = text.lastIndexOf('\n');
    const { text: line, beforeCursor } = this.#editor;
    if (first < 0) return [];
    const firstLine = beforeCursor + text.slice(0, first) + line.slice(beforeCursor.length);
    return [...keystrokesFor(firstLine), { kind: 'paste', text: text.slice(first, last + 1) }];
  }

  /** Sends a stroke to the host in character mode. */
  #forward(stroke: Keystroke): true {
    const text = stroke.kind === 'paste' ? sanitizePaste(stroke.text).replaceAll('\n', '\r') : this.#textOf(stroke);
    const brackets = stroke.kind === 'paste' && this.#emulator.modes.bracketedPasteMode;
    const { text: before, start } = this.#run;
    if (!this.#continuesRun(text)) this.#run.text = '';
    else if (text === Control.Backspace) this.#run.text = [...before].slice(0, -1).join('');
    else this.#run = { text: (before + text).slice(0, MAX_LINE_LENGTH), start: before ? start : this.#position };
    if (text.includes('\r')) this.#context.keyboard.attentions++;
    this.#send(withNulls(brackets ? `${CSI}200~${text}${CSI}201~` : text));
    return true;
  }

  #continuesRun(text: string): boolean {
    return !/\p{Cc}/u.test(text) || (text === Control.Backspace && this.#run.text !== '');
  }

  /** The cursor's address, counting the lines that have left the top. */
  get #position(): number {
    const { row, column } = this.#emulator.cursor;
    return (this.#emulator.scrolled + row) * this.#context.display.screen.columns + column;
  }

  #runIsShown(): boolean {
    const { text, start } = this.#run;
    const screen = this.#emulator.screen();
    const top = this.#emulator.scrolled * screen.columns;
    return (
      text === '' ||
      screen.text.slice(Math.max(0, start - top), this.#position - top).replaceAll(DBCS_FILLER, '') === text
    );
  }

  /** Applies a stroke to the line editor. Returns false if the line is full. */
  #edit(stroke: Keystroke): boolean {
    const isLiteral = this.#takesLiteral;
    this.#takesLiteral = false;
    if (stroke.kind === 'key') return this.#editKey(stroke.key);
    if (stroke.kind === 'paste')
      return sanitizePaste(stroke.text)
        .split('\n')
        .every((line, at) => (at === 0 || this.#editKey('Enter')) && this.#editor.insert(line));
    if (stroke.kind !== 'character') return true;
    const { character } = stroke;
    if (isLiteral) return this.#editor.insert(character);
    this.#takesLiteral = character === Control.LiteralNext;
    // The line is always shown whole, so there is nothing to print again.
    if (this.#takesLiteral || character === Control.Reprint) return true;
    if (character in EDITING_CONTROLS) return this.#editKey(EDITING_CONTROLS[character]);
    if (!(character in SIGNALS) && character !== Control.EndOfFile) return this.#editor.insert(character);
    const line = this.#editor.take() + character;
    this.#show(inCaretNotation(line));
    this.#context.keyboard.attentions++;
    this.#send(character in SIGNALS ? Uint8Array.of(SIGNALS[character]) : line);
    return true;
  }

  #editKey(key: KeyName): boolean {
    if (key === 'Enter' || key === 'NewLine') {
      const line = this.#editor.take(true);
      this.#show(`${inCaretNotation(line)}\r\n`);
      this.#context.keyboard.attentions++;
      this.#send(`${line}\r\n`);
    } else if (key === 'Clear') this.#emulator.write(`${CSI}2J${CSI}H`, false);
    else this.#editor.edit(key);
    return this.#editor.insert(FUNCTION_KEYS[key] ?? '');
  }

  #show(text: string): void {
    this.#emulator.write(text, this.mode === 'line');
    this.transcript += text;
    if (this.transcript.length > 2 * MAX_TRANSCRIPT) this.transcript = this.transcript.slice(-MAX_TRANSCRIPT);
  }

  #send(input: string | Uint8Array): void {
    const { attachment, onRecord } = this.#context;
    const secret = this.mode === 'character';
    if (input.length === 0 || attachment.owner !== 'line' || attachment.leaving) return;
    const data = typeof input === 'string' ? UTF_8.encode(input) : input;
    this.#unsentBytes = (attachment.inbound.isEmpty ? 0 : this.#unsentBytes) + data.length;
    attachment.sentSecret ||= secret;
    onRecord?.({ kind: secret ? 'secret-to-line' : 'to-line', data });
    attachment.send(data);
  }

  #updateScreen(): void {
    const { display } = this.#context;
    const view = new NvtScreen(display.screen, this.#emulator, this.#editor);
    display.screen.nvt = view;
    display.screen.cursor = view.cursor;
    display.revision++;
  }
}
