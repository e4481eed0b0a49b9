// Passes a printer's output to its sink in order, and knows when all of it is stored. Like a printer that is out of
// paper, it waits for as long as the sink refuses.

import type { Clock } from '../../base/clock.ts';
import type { JobPiece, PrintSink } from './PrintSink.ts';

/** The wait doubles with each refusal. */
const RETRY_MS = { first: 500, longest: 10_000 } as const;

export class PrintQueue {
  /** Why the sink is refusing the output. */
  error: string | undefined;
  readonly #sink: PrintSink;
  readonly #clock: Clock;
  readonly #changed: () => void;
  /** The sink has the first piece. Each piece has the tasks that wait for it to be stored. */
  readonly #queue: { piece: JobPiece; readonly tasks: (() => void)[] }[] = [];

  /** `changed` is called after each answer from the sink. */
  constructor(sink: PrintSink, clock: Clock, changed: () => void) {
    this.#sink = sink;
    this.#clock = clock;
    this.#changed = changed;
  }

  get isFlushed(): boolean {
    return this.#queue.length === 0;
  }

  get localCopy(): Promise<void> | undefined {
    return this.#sink.localCopy?.();
  }

  /** Pieces of one job that wait together are merged. */
  add(piece: JobPiece): void {
    const waiting = this.#queue.length > 1 && !piece.first ? this.#queue.at(-1) : undefined;
    if (waiting) waiting.piece = { ...piece, first: waiting.piece.first, lines: waiting.piece.lines + piece.lines };
    else if (this.#queue.push({ piece, tasks: [] }) === 1) void this.#write();
  }

  /** Calls `task` once all that has been added is stored. */
  whenFlushed(task: () => void): void {
    if (this.isFlushed) task();
    else this.#queue.at(-1)?.tasks.push(task);
  }

  async #write(wait: number = RETRY_MS.first): Promise<void> {
    try {
      await this.#sink(this.#queue[0].piece);
    } catch (error) {
      this.error = error instanceof Error ? error.message : String(error);
      this.#clock.after(wait, () => void this.#write(Math.min(2 * wait, RETRY_MS.longest)));
      return this.#changed();
    }
    this.error = undefined;
    const [{ tasks }] = this.#queue.splice(0, 1);
    if (!this.isFlushed) void this.#write();
    for (const task of tasks) task();
    this.#changed();
  }
}
