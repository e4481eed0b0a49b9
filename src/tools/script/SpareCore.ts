// Tells whether a process can keep a core busy without taking it from others, such as tests that run beside it. A
// process that is awake and gets less than a whole core is sharing one.

const SAMPLE_MS = 50;
const LEAST_SHARE = 0.8;
/** The pause before the next sample doubles for as long as the core is shared. */
const PauseMs = { First: 50, Longest: 3200 } as const;

export class SpareCore {
  readonly #processorMs: () => number;
  /** When the sample began, moved on by the time that the process has slept since. */
  #sample: { start: number; readonly processorMs: number } | undefined;
  #pauseMs = 0;
  #pausedUntil = 0;

  /** `processorMs` returns the processor time that this process has used. */
  constructor(processorMs: () => number) {
    this.#processorMs = processorMs;
  }

  noteSleep(ms: number): void {
    if (this.#sample) this.#sample.start += ms;
  }

  isFree(now: number): boolean {
    if (now < this.#pausedUntil) return false;
    const { start, processorMs } = (this.#sample ??= { start: now, processorMs: this.#processorMs() });
    if (now - start < SAMPLE_MS) return true;
    const isFree = this.#processorMs() - processorMs >= LEAST_SHARE * (now - start);
    this.#sample = undefined;
    this.#pauseMs = isFree ? 0 : Math.min(2 * this.#pauseMs || PauseMs.First, PauseMs.Longest);
    this.#pausedUntil = now + this.#pauseMs;
    return isFree;
  }
}
