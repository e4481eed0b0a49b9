// The TIP's limits on retries after consecutive errors (CDC §12.1).

const LIMITS = {
  /** A NAK, or a block with a wrong CRC. */
  damage: 15,
  /** An ENQ, a time-out or an answer that makes no sense. */
  timeout: 7,
  /** A block that ends with ENQ, or the wrong ACK. */
  sequence: 3,
} as const;
const MIXED_LIMIT = 31;

type ErrorKind = keyof typeof LIMITS;

export class Retries {
  #errors: ErrorKind[] = [];

  /** Counts an error, and returns whether another try is allowed. */
  allow(kind: ErrorKind): boolean {
    this.#errors.push(kind);
    const run = this.#errors.length - 1 - this.#errors.findLastIndex((error) => error !== kind);
    return run <= LIMITS[kind] && this.#errors.length <= MIXED_LIMIT;
  }

  reset(): void {
    this.#errors = [];
  }
}
