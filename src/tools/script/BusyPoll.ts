// Keeps the event loop polling, instead of sleeping, while both the host and the caller answer within a millisecond.
// Waking a process takes longer than such an answer, above all in a virtual machine. Against a host on loopback this
// raises a script's rate by half. With a slower host the waits are long, and the process sleeps as usual.

import { availableParallelism } from 'node:os';
import { once } from '../../base/once.ts';
import { SpareCore } from './SpareCore.ts';

const SHORT_WAIT_MS = 1;

/** A short wait adds 1 to the score. A transaction with a slow host has a few short waits too, so a long one costs more. */
const Score = { ToPoll: 16, Highest: 32, CostOfLongWait: 8 } as const;

export interface BusyPollSystem {
  now(): number;
  processorMs(): number;
  /** Calls back once the event loop has looked for input, without waiting for any. */
  afterPoll(callback: () => void): void;
  /** With a single core, polling would take the processor from whoever is about to answer. */
  hasSeveralCores(): boolean;
}

const NODE_JS: BusyPollSystem = {
  now: () => performance.now(),
  processorMs() {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1000;
  },
  afterPoll: setImmediate,
  hasSeveralCores: once(() => availableParallelism() > 1),
};

export class BusyPoll {
  readonly #system: BusyPollSystem;
  readonly #core: SpareCore;
  #state: 'sleeping' | 'working' | 'polling' = 'sleeping';
  #waitingSince = -Infinity;
  #lastPoll = 0;
  #score = 0;

  constructor(system: BusyPollSystem = NODE_JS) {
    this.#system = system;
    this.#core = new SpareCore(system.processorMs);
  }

  /** Call this whenever something arrives that the process has waited for. */
  noteInput(): void {
    if (this.#state === 'working') return;
    const now = this.#system.now();
    const wasShort = now - this.#waitingSince < SHORT_WAIT_MS;
    this.#score = wasShort ? Math.min(this.#score + 1, Score.Highest) : Math.max(this.#score - Score.CostOfLongWait, 0);
    if (this.#state === 'sleeping') {
      this.#core.noteSleep(now - this.#lastPoll);
      this.#system.afterPoll(this.#decide);
    }
    this.#state = 'working';
  }

  readonly #decide = (): void => {
    const system = this.#system;
    const now = system.now();
    if (this.#state === 'working') this.#waitingSince = now;
    const expectsInput = this.#score >= Score.ToPoll && now - this.#waitingSince < SHORT_WAIT_MS;
    const polls = expectsInput && system.hasSeveralCores() && this.#core.isFree(now);
    this.#lastPoll = now;
    this.#state = polls ? 'polling' : 'sleeping';
    if (polls) system.afterPoll(this.#decide);
  };
}
