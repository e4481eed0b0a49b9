// Reads and writes the device's buffer over the coax cable for ProgramRunner. As a 3274's Device Cluster Adapter does,
// it sends each sequence of commands (a command queue) until it gets a valid response (DFT §4.6).

import {
  Command,
  commandFrame,
  dataFrame,
  frame,
  frameBytes,
  NOT_DATA,
  StatusWord,
  unframe,
  unframeBytes,
  unframeData,
} from '../coax/words.ts';
import type { Cable } from '../coax/words.ts';

/** The first try and 31 more (DFT §1.2.1). */
const TRIES = 32;

/** No try of a command queue got a valid response. */
export class NoResponseError extends Error {}

const READ_DATA = Uint16Array.of(commandFrame(Command.ReadData));
const READ_MULTIPLE = Uint16Array.of(commandFrame(Command.ReadMultiple));
const SHORTEST_RUN = 16;
const LONGEST_TRANSFER = 65535;
const CLEAN = frame(StatusWord.Clean);

// Every queue that loads the address counter is built here, since a transaction has dozens of them.
//
//   | load high | data | load low | data | a command | its data |
const ADDRESS_FRAMES = 4;
const QUEUE = new Uint16Array(ADDRESS_FRAMES + 1 + LONGEST_TRANSFER);
QUEUE.set([commandFrame(Command.LoadAddressHigh), 0, commandFrame(Command.LoadAddressLow)]);
const SHORT_QUEUES = Array.from({ length: 16 }, (_, length) => QUEUE.subarray(0, length));
/** A new array for each long read would cost more than the read. */
const READ_BYTES = new Uint8Array(LONGEST_TRANSFER);
const ONE_WORD = new Uint16Array(1);

/** Returns a queue that loads `address`, with room for `more` frames. It is valid until the next call. */
function queueFor(address: number, more: number): Uint16Array {
  QUEUE[1] = dataFrame(address >> 8);
  QUEUE[3] = dataFrame(address % 256);
  return SHORT_QUEUES[ADDRESS_FRAMES + more] ?? QUEUE.subarray(0, ADDRESS_FRAMES + more);
}

/** Each method throws NoResponseError after its last try. Each queue loads its own address, so a retry is safe. */
export class CoaxDriver {
  readonly #cable: Cable;

  constructor(cable: Cable) {
    this.#cable = cable;
  }

  /** Sends the words as one transmission, and returns the words of the response. */
  send(words: readonly number[]): number[] {
    const frames = words.length === 1 ? ONE_WORD : new Uint16Array(words.length);
    for (let at = 0; at < words.length; at++) frames[at] = frame(words[at]);
    for (let tries = 0; tries < TRIES; tries++) {
      const answer = this.#cable.transmit(frames) ?? [];
      const received: number[] = [];
      for (let at = 0; at < answer.length; at++) {
        const word = unframe(answer[at]);
        if (word !== undefined) received.push(word);
      }
      if (received.length > 0 && received.length === answer.length) return received;
    }
    throw new NoResponseError();
  }

  write(address: number, bytes: Uint8Array): void {
    const frames = queueFor(address, 1 + bytes.length);
    QUEUE[ADDRESS_FRAMES] = commandFrame(Command.WriteData);
    frameBytes(bytes, frames, ADDRESS_FRAMES + 1);
    for (let tries = 0; tries < TRIES; tries++) if (this.#accepted(frames)) return;
    throw new NoResponseError();
  }

  /** The address and the read are one transmission. */
  readByte(address: number): number {
    const frames = queueFor(address, 1);
    QUEUE[ADDRESS_FRAMES] = READ_DATA[0];
    for (let tries = 0; tries < TRIES; tries++) {
      const byte = unframeData(this.#cable.transmit(frames)?.[0] ?? 0);
      if (byte !== NOT_DATA) return byte;
    }
    throw new NoResponseError();
  }

  /** The bytes are valid until the next call. */
  read(address: number, count: number): Uint8Array {
    const bytes = READ_BYTES.subarray(0, count);
    for (let tries = 0; tries < TRIES; tries++) {
      if (this.#accepted(queueFor(address, 0)) && this.#readInto(bytes)) return bytes;
    }
    throw new NoResponseError();
  }

  #accepted(frames: Uint16Array): boolean {
    return this.#cable.transmit(frames)?.[0] === CLEAN;
  }

  #readInto(bytes: Uint8Array): boolean {
    const run = bytes.length < SHORTEST_RUN ? undefined : this.#cable.readRun?.(bytes.length);
    if (run) return unframeBytes(run, 0, bytes.length, bytes, 0) === bytes.length;
    for (let length = 0; length < bytes.length;) {
      const answer = this.#cable.transmit(bytes.length - length === 1 ? READ_DATA : READ_MULTIPLE);
      if (!answer?.length) return false;
      const count = Math.min(answer.length, bytes.length - length);
      if (unframeBytes(answer, 0, count, bytes, length) < count) return false;
      length += count;
    }
    return true;
  }
}
