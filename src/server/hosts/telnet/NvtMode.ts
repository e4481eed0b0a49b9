// Tracks whether a connection is in line mode (NVT), and turns the host's text into events.

import { ByteWriter } from '../../../base/bytes.ts';
import type { HostNvtText } from '../../../controller/host/HostLink.ts';
import { NvtSignal } from '../../../protocol/sna/envelope.ts';
import { Telnet } from './codes.ts';

/**
 * Many 3270 hosts send a banner first, and keys that are typed ahead are meant for the screen after it. So line mode
 * begins when the host has stopped negotiating for this long: after text, and without any.
 */
export const NVT_DELAY_MS = { text: 300, silent: 2000, withoutTelnet: 1 } as const;

/** Text that is longer than this is not taken for a banner. */
const MAX_HELD_BYTES = 16 * 1024;

export class NvtMode {
  isOn = false;
  #hostEchoes = false;
  readonly #held = new ByteWriter();

  get hasText(): boolean {
    return this.#held.length > 0;
  }

  get isOverBannerLimit(): boolean {
    return this.#held.length > MAX_HELD_BYTES;
  }

  /**
   * A Unix host sends IAC DM as TCP urgent data, and Node.js cannot keep the IAC in the stream. The DM that is left
   * begins no character that Unicode has.
   */
  hold(text: Uint8Array): void {
    if (this.isOverBannerLimit && !this.isOn) return;
    this.#held.bytes(text.includes(Telnet.DataMark) ? text.filter((byte) => byte !== Telnet.DataMark) : text);
  }

  begin(hostEchoes: boolean): HostNvtText {
    this.isOn = true;
    this.#hostEchoes = hostEchoes;
    return { kind: 'text', data: this.#held.take(), hostEchoes };
  }

  /** Returns an event if line mode is on, and there is new text or the echo option has changed. */
  takeEvent(hostEchoes: boolean): HostNvtText | undefined {
    return this.isOn && (this.hasText || hostEchoes !== this.#hostEchoes) ? this.begin(hostEchoes) : undefined;
  }

  end(): void {
    this.isOn = false;
    this.#held.take();
  }
}

const COMMANDS: ReadonlyMap<number, number> = new Map([
  [NvtSignal.Interrupt, Telnet.InterruptProcess],
  [NvtSignal.Break, Telnet.Break],
]);

/** Splits a terminal's input into runs of text, none of which holds IAC, and the Telnet commands between them. */
export function splitNvtInput(input: Uint8Array): (Uint8Array | number)[] {
  const parts: (Uint8Array | number)[] = [];
  for (let start = 0, at = 0; at <= input.length; at++) {
    const command = COMMANDS.get(input[at]);
    if (command === undefined && at < input.length) continue;
    if (at > start) parts.push(input.subarray(start, at));
    if (command !== undefined) parts.push(command);
    start = at + 1;
  }
  return parts;
}

const CARRIAGE_RETURN = 0x0d;

/** In binary a carriage return stands alone (RFC 856). */
export const withoutPadding = (text: Uint8Array): Uint8Array =>
  text.filter((byte, at) => byte !== 0 || text[at - 1] !== CARRIAGE_RETURN);

/** A line at a time, a character at a time, or that with a line feed after each carriage return. */
export const RAW_INPUT_MODES = ['line', 'character', 'characterCrLf'] as const;
export type RawInputMode = (typeof RAW_INPUT_MODES)[number];

const LINE_FEED = 0x0a;
/** The control characters for which line mode sends a Telnet command. */
const Control = { Interrupt: 0x03, Quit: 0x1c } as const;

/** Returns the bytes that a host without Telnet gets for a part of the input. */
export function rawInput(part: Uint8Array | number, mode: RawInputMode): Uint8Array {
  if (typeof part === 'number') return Uint8Array.of(part === Telnet.Break ? Control.Quit : Control.Interrupt);
  if (mode !== 'characterCrLf') return part;
  return part.map((byte, at) => (byte === 0 && part[at - 1] === CARRIAGE_RETURN ? LINE_FEED : byte));
}
