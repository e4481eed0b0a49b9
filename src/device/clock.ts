/** When the device's processor gets to run. */
export interface Clock {
  /** After the present transmission, and before any outside event. */
  soon(task: () => void): void;
  /** Gives a function that cancels it. */
  after(milliseconds: number, task: () => void): () => void;
}

export const systemClock: Clock = {
  soon: (task) => queueMicrotask(task),
  after(milliseconds, task) {
    const timer = setTimeout(task, milliseconds);
    return () => clearTimeout(timer);
  },
};
