// The numbering of I-frames, which is the same at both ends of a link (PTS §6.2.1). A frame is kept until the other end
// has confirmed it, and is sent again in each turn until then.

import { NO_BYTES } from '../../base/bytes.ts';
import { encodeControl, MODULUS, WINDOW, type Frame } from './frames.ts';

export class FrameWindow {
  /** N(R): the number of the next frame that is expected. */
  received = 0;
  /** The number of the oldest frame that is not confirmed. */
  #confirmed = 0;
  #unconfirmed: Uint8Array[] = [];

  /** N(S) of the next new frame. */
  get sent(): number {
    return (this.#confirmed + this.#unconfirmed.length) % MODULUS;
  }

  /** The information of the frames that have been sent and not confirmed. */
  get unconfirmed(): readonly Uint8Array[] {
    return this.#unconfirmed;
  }

  /** Takes an I-frame's N(S). Returns false if the frame is out of sequence, and must be discarded. */
  accept(sent: number): boolean {
    if (sent !== this.received) return false;
    this.received = (sent + 1) % MODULUS;
    return true;
  }

  /** Takes the other end's N(R). Returns false if that confirms a frame that was never sent. */
  confirm(received: number): boolean {
    const count = (received - this.#confirmed + MODULUS) % MODULUS;
    if (count > this.#unconfirmed.length) return false;
    this.#unconfirmed.splice(0, count);
    this.#confirmed = received;
    return true;
  }

  /** Returns the I-frames of one turn. New ones are taken from `waiting`, for as long as the window has room. */
  informationFrames(address: number, waiting: Uint8Array[]): Frame[] {
    this.#unconfirmed.push(...waiting.splice(0, WINDOW - this.#unconfirmed.length));
    return this.#unconfirmed.map((information, at) => {
      const control = encodeControl('I', { sent: (this.#confirmed + at) % MODULUS, received: this.received });
      return { address, control, information };
    });
  }

  /** Returns the frame that ends a turn, with the poll or the final bit. */
  lastFrame(address: number, type: 'RR' | 'RNR'): Frame {
    return {
      address,
      control: encodeControl(type, { endsTurn: true, received: this.received }),
      information: NO_BYTES,
    };
  }
}
