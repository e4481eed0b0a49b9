// Keeps the lines of a gateway's hosts open, also while no terminal uses them, and reports their state.

import type { LineState } from '../../../protocol/admin/state.ts';
import { formatHostAddress } from '../../hosts/address.ts';
import { holdLine, type LineAddress, type LineHold } from '../../hosts/line/Line.ts';
import type { HostSettings } from '../config/hosts.ts';
import type { Telemetry } from './Telemetry.ts';

/** How often a line whose settings a reload has changed is checked for terminals that still have the old ones. */
const RETRY_MS = 3000;

interface HeldLine {
  readonly address: LineAddress;
  hold?: LineHold;
  /** Why the line cannot be held yet. */
  refusal?: string;
  retry?: NodeJS.Timeout;
  /** The check that was last logged. Undefined means that the line was working. */
  logged?: number | 'nothing';
}

export class GatewayLines {
  readonly #telemetry: Telemetry;
  /** By the host's name. */
  #lines = new Map<string, HeldLine>();
  #isClosed = false;

  constructor(telemetry: Telemetry) {
    this.#telemetry = telemetry;
    const readings = (read: (state: LineState) => number) => (): [{ host: string }, number][] =>
      Array.from(this.#lines, ([host, line]) => [{ host }, read(stateOf(line))]);
    const { metrics } = telemetry;
    metrics.watch(
      'line_up',
      '1 while a BSC or SDLC line works',
      ['host'],
      readings(({ failure }) => Number(!failure)),
    );
    metrics.watch(
      'line_errors_total',
      'Transmissions on a line that were damaged, refused or left unanswered',
      ['host'],
      readings(({ errors }) => errors),
    );
  }

  stateOf(host: string): LineState | undefined {
    const line = this.#lines.get(host);
    return line && stateOf(line);
  }

  /** A line whose address has not changed stays connected. */
  load(hosts: readonly HostSettings[]): void {
    const before = this.#lines;
    this.#lines = new Map();
    for (const { offer, target } of this.#isClosed ? [] : hosts) {
      if (!target.line) continue;
      const kept = before.get(offer.name);
      const isSame = kept && formatHostAddress({ ...kept.address, tls: false }) === formatHostAddress(target);
      if (isSame) before.delete(offer.name);
      this.#lines.set(offer.name, isSame ? kept : { address: { ...target, line: target.line }, logged: 'nothing' });
    }
    for (const { hold, retry } of before.values()) {
      clearTimeout(retry);
      hold?.release();
    }
    for (const [host, line] of this.#lines) if (!line.hold && !line.retry) this.#hold(host, line);
  }

  /** Each line then closes when its last terminal has left. */
  close(): void {
    this.#isClosed = true;
    this.load([]);
  }

  #hold(host: string, line: HeldLine): void {
    try {
      line.hold = holdLine(line.address, () => this.#report(host, line));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      line.refusal = error.message;
      line.retry = setTimeout(() => this.#hold(host, line), RETRY_MS);
    }
  }

  #report(host: string, line: HeldLine): void {
    const { log, alerts } = this.#telemetry;
    const { check, failure } = line.hold?.cluster ?? {};
    const before = line.logged;
    line.logged = check;
    if (check === undefined && before !== undefined) log.info({ host }, 'line up');
    if (check === undefined || check === before) return;
    log.warn({ host, check, reason: failure }, 'line down');
    if (before === undefined) alerts.add({ kind: 'host', code: check, text: `The line is down. ${failure}`, host });
  }
}

function stateOf({ hold, refusal }: HeldLine): LineState {
  const { failure, terminals, errors } = hold?.cluster ?? { failure: refusal, terminals: 0, errors: 0 };
  return { failure, terminals, errors };
}
