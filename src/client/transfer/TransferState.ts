// The file being transferred and the transfer's progress. The DDM and CUT protocols share this.

import { NO_BYTES } from '../../base/bytes.ts';
import type { TransferResult } from './types.ts';
import { MAX_FILE_BYTES, FILE_TOO_LARGE } from './request.ts';

export class TransferError extends Error {
  readonly code: 'transfer' | 'cancelled' | 'timeout' | 'closed' | 'inhibited' | 'invalid';

  constructor(code: TransferError['code'], message: string) {
    super(message);
    this.code = code;
  }
}

export class TransferState {
  /** Undefined until the host has begun. */
  protocol: TransferResult['protocol'] | undefined;
  /** How many bytes have been sent or received. */
  bytes = 0;
  /** How many bytes of a download have not been taken yet. */
  heldBytes = 0;
  /** Why the host's next request will be refused. */
  abortReason: TransferError | undefined;
  /** The host's message after a success, or the error. It is undefined until the transfer ends. */
  result: string | TransferError | undefined;
  /** The bytes to upload; undefined for a download. */
  readonly outgoing: Uint8Array | undefined;
  readonly #incoming: Uint8Array[] = [];
  #refused = false;

  constructor(outgoing: Uint8Array | undefined) {
    this.outgoing = outgoing;
  }

  get unsent(): Uint8Array {
    return this.outgoing?.subarray(this.bytes) ?? NO_BYTES;
  }

  abort(reason: string): void {
    this.abortReason ??= new TransferError('transfer', reason);
  }

  /** Whether to grant the host's request. After a refusal the transfer has failed, whatever the host reports. */
  allows(request: 'open' | 'read' | 'write'): boolean {
    if (request === 'read' && !this.outgoing) this.abort('The host asked for a file, and was to send one');
    if (request === 'write' && this.outgoing) this.abort('The host sent a file, and was to take one');
    this.#refused = this.abortReason !== undefined;
    return !this.#refused;
  }

  /** Keeps a block of a download. Returns false if the block must be refused. */
  store(data: Uint8Array): boolean {
    if (this.bytes + data.length > MAX_FILE_BYTES) this.abort(FILE_TOO_LARGE);
    if (!this.allows('write')) return false;
    this.#incoming.push(data);
    this.bytes += data.length;
    this.heldBytes += data.length;
    return true;
  }

  takeBlocks(): Uint8Array[] {
    this.heldBytes = 0;
    return this.#incoming.splice(0);
  }

  takeIncoming(): Uint8Array {
    const whole = new Uint8Array(this.heldBytes);
    let at = 0;
    for (const part of this.takeBlocks()) {
      whole.set(part, at);
      at += part.length;
    }
    return whole;
  }

  /** Takes the host's final message, whose text ends at a dollar sign. */
  end(isComplete: boolean, text: string): void {
    const message = text.replace(/\$[^]*|[\p{C}\s]+/gu, ' ').trim();
    const { abortReason, outgoing, bytes } = this;
    const failure = (reason: string, code: TransferError['code'] = 'transfer'): TransferError =>
      new TransferError(code, message ? `${reason}. The host said: ${message}` : reason);
    if (abortReason && this.#refused) this.result = failure(abortReason.message, abortReason.code);
    else if (!isComplete) this.result = failure('The host ended the transfer');
    else if (this.unsent.length > 0) this.result = failure(`The host took only ${bytes} of ${outgoing?.length} bytes`);
    else this.result = message;
  }
}
