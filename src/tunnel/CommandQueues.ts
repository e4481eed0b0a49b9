// The work of a 3274's Device Cluster Adapter: it plays command queues on the cable and retries them (DFT §4.6).

import { halfword } from '../coax/tca.ts';
import { Command, commandFrame, dataFrame, frame, StatusWord, unframe, unframeData } from '../coax/words.ts';
import type { Cable } from '../coax/words.ts';

/** The first try and 31 more (DFT §1.2.1). */
const TRIES = 32;

/** No try of a command queue got a sound answer. */
export class Silence extends Error {}

const READ_DATA = Uint16Array.of(commandFrame(Command.ReadData));
const READ_MULTIPLE = Uint16Array.of(commandFrame(Command.ReadMultiple));
const CLEAN = frame(StatusWord.Clean);

function retry<T>(attempt: () => T | undefined): T {
  for (let tries = 0; tries < TRIES; tries++) {
    const result = attempt();
    if (result !== undefined) return result;
  }
  throw new Silence();
}

/** A queue that loads the address counter, with room for `more` frames after that. */
function addressed(address: number, more: number): Uint16Array {
  const [high, low] = halfword(address);
  const frames = new Uint16Array(4 + more);
  frames[0] = commandFrame(Command.LoadAddressHigh);
  frames[1] = dataFrame(high);
  frames[2] = commandFrame(Command.LoadAddressLow);
  frames[3] = dataFrame(low);
  return frames;
}

/** Each method throws Silence once its retries are used up. Each queue loads its own address, so a retry is safe. */
export class CommandQueues {
  readonly #cable: Cable;

  constructor(cable: Cable) {
    this.#cable = cable;
  }

  /** Gives the words of the answer. */
  send(words: readonly number[]): number[] {
    const frames = Uint16Array.from(words, frame);
    return retry(() => {
      const answer = Array.from(this.#cable.transmit(frames) ?? [], unframe);
      return answer.length > 0 && answer.every((word) => word !== undefined) ? answer : undefined;
    });
  }

  write(address: number, bytes: ArrayLike<number>): void {
    const frames = addressed(address, 1 + bytes.length);
    frames[4] = commandFrame(Command.WriteData);
    for (let at = 0; at < bytes.length; at++) frames[5 + at] = dataFrame(bytes[at]);
    retry(() => this.#accepted(frames) || undefined);
  }

  read(address: number, count: number): Uint8Array {
    return retry(() => (this.#accepted(addressed(address, 0)) ? this.#readOn(count) : undefined));
  }

  #accepted(frames: Uint16Array): boolean {
    return this.#cable.transmit(frames)?.[0] === CLEAN;
  }

  #readOn(count: number): Uint8Array | undefined {
    const bytes = new Uint8Array(count);
    for (let length = 0; length < count;) {
      const answer = this.#cable.transmit(count - length === 1 ? READ_DATA : READ_MULTIPLE);
      if (!answer?.length) return undefined;
      for (let at = 0; at < answer.length && length < count; at++) {
        const byte = unframeData(answer[at]);
        if (byte === undefined) return undefined;
        bytes[length++] = byte;
      }
    }
    return bytes;
  }
}
