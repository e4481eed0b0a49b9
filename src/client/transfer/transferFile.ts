// Runs one file transfer on a terminal, from the caller's file to the host's final message. It is loaded on first use.

import { waitUntil } from '../../base/waitUntil.ts';
import { DEFAULT_DDM_BUFFER_SIZE } from '../../protocol/datastream/ddm.ts';
import type { CodePage } from '../../protocol/ebcdic/CodePage.ts';
import type { Download, TransferProgress, TransferResult } from './types.ts';
import { TransferState, TransferError } from './TransferState.ts';
import { commandFor } from './command.ts';
import { FileTransfer } from './FileTransfer.ts';
import { withoutPassword } from './hostFile.ts';
import { checkRequest, MAX_FILE_BYTES, FILE_TOO_LARGE, type TransferRequest } from './request.ts';
import { decodeText, encodeText } from './text.ts';
import { snapshotOf, rowsOf, statusOf } from '../port/snapshot.ts';
import type { Terminal } from '../port/Terminal.ts';
import { describeInhibit } from '../port/statusMessages.ts';

export { TransferError };

export interface TransferControl {
  /** How long the host may be silent. The default is 30,000. */
  readonly silenceMs?: number;
  /** How long the host may take to begin once it has unlocked the keyboard. The default is 10,000. */
  readonly startMs?: number;
  readonly signal?: AbortSignal;
  onProgress?(progress: TransferProgress): void;
  /**
   * Takes the blocks of a long binary download as they gather, and the result then has only the rest. Storing them while
   * the host sends more keeps the file out of memory, and saves a tenth of the time on a fast network.
   */
  takeBlocks?(blocks: Uint8Array[]): void;
}

/** Time is counted in ticks, so that a computer's sleep is not mistaken for the host's silence. */
const TICK_MS = 100;
const TimeoutMs = { Silence: 30_000, Start: 10_000, Cancel: 5000 } as const;

const BATCH_BYTES = 1024 * 1024;

/** The screen messages with which TSO, CMS, CICS and IND$FILE itself refuse a transfer. */
const REFUSAL = /\b(?:IKJ5650\dI|IKJ56621I|UNKNOWN CP\/CMS COMMAND|DFHAC200\d|TRANS[1-9]\d)\b/i;
const MAX_QUOTED_LINES = 3;

const cancelled = (): TransferError => new TransferError('cancelled', 'The transfer was cancelled');
const inhibitReasonOf = (terminal: Terminal): string | undefined => describeInhibit(statusOf(terminal));
const linesOf = (terminal: Terminal): string[] =>
  rowsOf(snapshotOf(terminal)).map((row) => row.trim().replace(/ +/g, ' '));

async function bytesToUpload(request: TransferRequest, codePage: CodePage): Promise<Uint8Array | undefined> {
  if (request.direction === 'download') return undefined;
  const file = request.data instanceof ArrayBuffer ? new Uint8Array(request.data) : request.data;
  if (typeof file !== 'string' && !(file instanceof Uint8Array))
    throw new RangeError('The data must be a Uint8Array, an ArrayBuffer or a string');
  if (file.length > MAX_FILE_BYTES) throw new RangeError(FILE_TOO_LARGE);
  if (request.mode !== 'binary') return encodeText(file, codePage, request);
  return typeof file === 'string' ? new TextEncoder().encode(file) : file;
}

/** Watches a running transfer: reports its progress, and decides when it has ended or failed. */
class TransferMonitor {
  readonly #terminal: Terminal;
  readonly #transfer: FileTransfer;
  readonly #state: TransferState;
  readonly #request: TransferRequest;
  readonly #control: TransferControl;
  /** The screen before the command, and the host's records as they were last counted. */
  readonly #before: readonly string[];
  #records = 0;
  #silentMs = 0;
  #cancelledMs = 0;
  #reportedBytes: number | undefined;

  constructor(
    terminal: Terminal,
    transfer: FileTransfer,
    state: TransferState,
    request: TransferRequest,
    control: TransferControl,
  ) {
    this.#terminal = terminal;
    this.#transfer = transfer;
    this.#state = state;
    this.#request = request;
    this.#control = control;
    this.#before = linesOf(terminal);
  }

  /** Lets the transfer send its command, and resolves to the host's message. Rejects with a TransferError. */
  async run(): Promise<string> {
    const { logical } = this.#terminal;
    const { signal } = this.#control;
    const cancel = (): void => {
      this.#state.abortReason ??= cancelled();
    };
    let result: string | TransferError | undefined;
    this.#reportProgress();
    const ended = waitUntil(this, () => {
      this.#passOnBlocks();
      result = this.#result();
      return result !== undefined;
    });
    signal?.addEventListener('abort', cancel);
    logical.resume();
    logical.notifyChange();
    await ended;
    signal?.removeEventListener('abort', cancel);
    this.#reportProgress();
    if (typeof result !== 'string') throw result;
    return result;
  }

  /** Calls `listener` at each tick, and whenever the terminal may have changed. */
  subscribe(listener: () => void): () => void {
    const { port } = this.#terminal;
    const onTick = (): void => {
      cancelTick = port.clock.after(TICK_MS, onTick);
      this.#tick();
      listener();
    };
    let cancelTick = port.clock.after(TICK_MS, onTick);
    const unsubscribe = port.subscribe(listener);
    return () => {
      cancelTick();
      unsubscribe();
    };
  }

  #passOnBlocks(): void {
    if (this.#request.mode === 'binary' && this.#state.heldBytes >= BATCH_BYTES)
      this.#control.takeBlocks?.(this.#state.takeBlocks());
  }

  #reportProgress(): void {
    const { direction, hostFile } = this.#request;
    const { bytes, outgoing } = this.#state;
    if (bytes === this.#reportedBytes) return;
    this.#reportedBytes = bytes;
    this.#control.onProgress?.({ direction, hostFile, bytes, total: outgoing?.length });
  }

  #tick(): void {
    if (this.#terminal.port.interruptedUntil === undefined) this.#silentMs += TICK_MS;
    if (this.#control.signal?.aborted) this.#cancelledMs += TICK_MS;
    this.#reportProgress();
  }

  /** Returns the host's message or the failure, or undefined while the transfer is still running. */
  #result(): string | TransferError | undefined {
    const terminal = this.#terminal;
    const transfer = this.#transfer;
    const state = this.#state;
    const { connection, display, logical } = terminal;
    const { signal, silenceMs = TimeoutMs.Silence, startMs = TimeoutMs.Start } = this.#control;
    if (transfer.records !== this.#records) {
      this.#records = transfer.records;
      this.#silentMs = 0;
    }
    if (state.result !== undefined) return state.result;
    if (connection.state !== 'connected')
      return this.#failure('closed', `The host was lost (${inhibitReasonOf(terminal)})`);
    if (display.check) return this.#failure('transfer', `The transfer was stopped (${inhibitReasonOf(terminal)})`);
    if (display.transfer !== transfer) return this.#failure('transfer', 'The transfer was interrupted');
    if (signal?.aborted && (!transfer.hasSentCommand || this.#cancelledMs >= TimeoutMs.Cancel)) return cancelled();

    const isIdle = !state.protocol && display.lock === 'none' && logical.attachment.maySend && this.#silentMs > 0;
    if (isIdle && (this.#silentMs >= startMs || this.#newLines.some((line) => REFUSAL.test(line))))
      return this.#failure('transfer', 'The host did not begin the transfer');
    if (this.#silentMs < silenceMs) return undefined;
    return this.#failure('timeout', `The host was silent for ${silenceMs / 1000} s`);
  }

  /** The lines that the host has written since the command, except its echo of the command. */
  get #newLines(): string[] {
    const old = [...this.#before];
    return linesOf(this.#terminal).filter((line) => {
      const at = old.indexOf(line);
      if (at >= 0) old.splice(at, 1);
      return at < 0 && line !== '' && !/\S (?:PUT|GET) \S/.test(line);
    });
  }

  #failure(code: TransferError['code'], reason: string): TransferError {
    const newLines = this.#newLines;
    const refusals = newLines.filter((line) => REFUSAL.test(line));
    const quoted = (refusals.length > 0 ? refusals : newLines).slice(-MAX_QUOTED_LINES).join(' / ');
    return new TransferError(code, quoted ? `${reason}. The screen says: ${quoted}` : reason);
  }
}

/**
 * Starts at once, so the keyboard must be unlocked. Rejects with a RangeError before anything is sent, or with a
 * TransferError.
 */
export async function transferFile(
  terminal: Terminal,
  request: TransferRequest,
  control: TransferControl = {},
): Promise<TransferResult | Download> {
  const { display, logical, port } = terminal;
  const { codePage } = display.settings;
  const inhibitReason = inhibitReasonOf(terminal);
  checkRequest(request);
  if (control.signal?.aborted) throw cancelled();
  if (inhibitReason) throw new TransferError('inhibited', `The keyboard is not free (${inhibitReason})`);
  if (logical.attachment.owner !== 'application' || display.nvt)
    throw new TransferError('inhibited', 'No 3270 application has the screen. Log on first');
  const command = commandFor(request, codePage);
  const transfer = new FileTransfer(display, request.bufferSize ?? DEFAULT_DDM_BUFFER_SIZE);
  display.transfer = transfer;
  let state: TransferState | undefined;
  let message: string | undefined;
  try {
    port.notify();
    state = new TransferState(await bytesToUpload(request, codePage));
    if (control.signal?.aborted) throw cancelled();
    transfer.load(command, state);
    message = await new TransferMonitor(terminal, transfer, state, request, control).run();
  } finally {
    if (transfer.hasSentCommand) {
      const name = withoutPassword(request.hostFile);
      const outcome = { bytes: state?.bytes ?? 0, isComplete: message !== undefined };
      port.audit({ kind: request.direction, terminal: logical.index, name, ...outcome });
    }
    transfer.releaseKeyboard();
    logical.resume();
    logical.notifyChange();
  }

  const isText = request.mode !== 'binary';
  const isSplit = isText && request.crlf !== false && message.startsWith('TRANS04');
  const warning = isSplit ? 'The host split the lines that were longer than its records' : undefined;
  const result = { message, bytes: state.bytes, protocol: state.protocol ?? 'structured-fields', warning };
  if (request.direction === 'upload') return result;
  const data = state.takeIncoming();
  return { ...result, ...(isText ? await decodeText(data, codePage, request) : { data }) };
}
