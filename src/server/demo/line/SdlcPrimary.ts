// The primary station of an SDLC line with one secondary. As NCP does, it sends its I-frames and then polls with RR.

import { NO_BYTES } from '../../../base/bytes.ts';
import type { Clock } from '../../../base/clock.ts';
import { decodeControl, encodeControl, encodeFrames, FrameReader, isNumbered } from '../../../protocol/sdlc/frames.ts';
import type { Frame } from '../../../protocol/sdlc/frames.ts';
import { FrameWindow } from '../../../protocol/sdlc/FrameWindow.ts';
import type { LineHostOptions } from './lineHost.ts';

const ANSWER_MS = 1000;
/** After this many polls in a row without an answer, the link is started again. */
const MAX_TIMEOUTS = 30;

export interface PrimaryOptions extends LineHostOptions {
  readonly address: number;
  readonly clock: Clock;
}

export interface LinkUser {
  /** The secondary has accepted SNRM. Nothing from before is still on its way. */
  linkStarted(): void;
  received(segment: Uint8Array): void;
}

export class SdlcPrimary {
  readonly #options: PrimaryOptions;
  readonly #user: LinkUser;
  readonly #reader = new FrameReader();
  /** Undefined until the secondary is in normal response mode. */
  #window: FrameWindow | undefined;
  #waiting: Uint8Array[] = [];
  #isSecondaryBusy = false;
  #awaitsAnswer = false;
  #hadInformation = false;
  #timeouts = 0;
  #cancelTimer: () => void;

  constructor(options: PrimaryOptions, user: LinkUser) {
    this.#options = options;
    this.#user = user;
    this.#cancelTimer = options.clock.after(0, () => this.#poll());
  }

  send(segments: readonly Uint8Array[]): void {
    this.#waiting.push(...segments);
    if (!this.#awaitsAnswer) this.#pollAfter(0);
  }

  receive(chunk: Uint8Array): void {
    for (const frame of this.#reader.read(chunk)) if (frame?.address === this.#options.address) this.#receive(frame);
  }

  /** Starts the link again with SNRM. */
  restart(): void {
    this.#window = undefined;
  }

  stop(): void {
    this.#cancelTimer();
  }

  #receive({ control, information }: Frame): void {
    const { type, endsTurn, sent, received } = decodeControl(control);
    const window = this.#window;
    if (!window && type === 'UA') {
      this.#window = new FrameWindow();
      this.#waiting = [];
      this.#user.linkStarted();
    } else if (window && isNumbered(type) && window.confirm(received)) {
      this.#isSecondaryBusy = type === 'RNR';
      this.#hadInformation ||= type === 'I';
      if (type === 'I' && window.accept(sent)) this.#user.received(information);
    } else if (type === 'DM' || type === 'FRMR') this.restart();
    if (!endsTurn) return;
    const hasWork = this.#window && (this.#hadInformation || (this.#waiting.length > 0 && !this.#isSecondaryBusy));
    this.#awaitsAnswer = false;
    this.#timeouts = 0;
    this.#pollAfter(hasWork ? 0 : this.#options.pollMs);
  }

  #pollAfter(milliseconds: number): void {
    this.#cancelTimer();
    this.#cancelTimer = this.#options.clock.after(milliseconds, () => this.#poll());
  }

  #poll(): void {
    const { address, write } = this.#options;
    if (this.#awaitsAnswer && ++this.#timeouts >= MAX_TIMEOUTS) this.restart();
    const window = this.#window;
    this.#awaitsAnswer = true;
    this.#hadInformation = false;
    this.#pollAfter(ANSWER_MS);
    if (!window)
      return write(
        encodeFrames([{ address, control: encodeControl('SNRM', { endsTurn: true }), information: NO_BYTES }]),
      );
    const frames = this.#isSecondaryBusy ? [] : window.informationFrames(address, this.#waiting);
    write(encodeFrames([...frames, window.lastFrame(address, 'RR')]));
  }
}
