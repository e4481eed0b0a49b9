// Decides when the next checkpoint may be made, and so when messages leave for the gateway. Flow control holds back a
// host while they wait, which leaves the processor free for the operator. Attention keys never wait.

/** After a burst, there is one checkpoint in two frames, since a page cannot paint faster. */
const PACE_MS = 33;
const BURST = 8;

/** How long after a key its character has been painted. */
export const AFTER_PAINT_MS = 17;
/** The operator counts as typing for this long after a key. */
const TYPING_MS = 250;
/** The terminals behind the active one count as busy once they have changed in this many checkpoints in a row. */
const BUSY_CHANGES = 3;

export class CheckpointPacer {
  #isUrgent = false;
  /** The time at which a full burst is allowed again. */
  #busyUntil = 0;
  #changesBehind = 0;
  #typingUntil = 0;
  /** When the first key since the last checkpoint will have been painted. */
  #paintedAt: number | undefined;

  noteKey(now: number): void {
    this.#typingUntil = now + TYPING_MS;
    this.#paintedAt ??= now + AFTER_PAINT_MS;
  }

  /** An attention key is among the messages that are held back. */
  noteAttention(): void {
    this.#isUrgent = true;
    this.#typingUntil = 0;
  }

  /** `hasChangedBehind` says whether a screen other than the active one had changed. */
  noteCheckpoint(now: number, hasChangedBehind: boolean): void {
    this.#isUrgent = false;
    this.#changesBehind = hasChangedBehind ? this.#changesBehind + 1 : 0;
    this.#paintedAt = undefined;
    this.#busyUntil = Math.min(Math.max(now, this.#busyUntil), now + BURST * PACE_MS) + PACE_MS;
  }

  /**
   * While the operator types, busy terminals behind get one turn for each key, just after it has been painted. Their
   * work is then over before the next key comes, and a key takes no longer than if they were quiet.
   */
  delayMs(now: number): number {
    if (this.#isUrgent) return 0;
    const afterKey = this.#changesBehind >= BUSY_CHANGES ? (this.#paintedAt ?? this.#typingUntil) : 0;
    return Math.max(0, afterKey - now, this.#busyUntil - BURST * PACE_MS - now);
  }
}
