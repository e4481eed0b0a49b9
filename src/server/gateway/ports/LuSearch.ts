// Finds the LU for one host link, and holds its lease. After each refusal by the host, it decides what to ask for next.

import { setTimeout as sleep } from 'node:timers/promises';
import type { HostLinkRequest } from '../../../controller/host/HostLink.ts';
import type { Requester } from '../access/identity.ts';
import { isLoopback } from '../access/Subnets.ts';
import { endpointOf, findHost, luNameAt, type HostSettings } from '../config/hosts.ts';
import type { GatewayConfig } from '../config/load.ts';
import { limitKeyOf } from '../operations/Telemetry.ts';
import type { GatewayGroup } from '../shared/GatewayGroup.ts';
import { LuInUse, LuRefusal, type LuAllocator, type LuLease } from './LuAllocator.ts';

/** How many of a pool's LUs are tried. A host refuses those that it has given to somebody else. */
const MAX_TRIES = 32;
/** A host takes a while to free an LU whose connection has closed. These are the waits before each further try. */
const RETRY_MS = [50, 250, 1000, 3000];

export interface LuSearchServices {
  /** The current configuration, which a reload replaces. */
  readonly settings: GatewayConfig;
  readonly lus: LuAllocator;
  readonly group: GatewayGroup;
}

export class LuSearch {
  readonly #services: LuSearchServices;
  readonly #host: HostSettings;
  readonly #request: HostLinkRequest;
  /** A gateway's own printer has none. */
  readonly #requester: Requester | undefined;
  #tried: (string | undefined)[] = [];
  #lease: LuLease | undefined;
  /** The waits that are left, once the user's own held terminal has been ended for its LU. */
  #retries: number[] | undefined;
  #isClosed = false;

  constructor(services: LuSearchServices, host: HostSettings, request: HostLinkRequest, requester?: Requester) {
    this.#services = services;
    this.#host = host;
    this.#request = request;
    this.#requester = requester;
  }

  /** Returns the LU to ask the host for. Undefined leaves the choice to the host. Rejects with a LuRefusal. */
  async next(): Promise<string | undefined> {
    this.#release();
    for (;;) {
      try {
        return await this.#takeUntried();
      } catch (error) {
        if (!(error instanceof LuInUse) || !(await this.#makeRoom())) throw error;
        this.#tried = [];
      }
    }
  }

  /** The host has accepted the connection, and may have named another LU than the one that was asked for. */
  confirm(luName: string | undefined, isConfirmed = false): void {
    this.#lease?.confirm(luName, isConfirmed ? this.#account : undefined);
  }

  close(): void {
    this.#isClosed = true;
    this.#release();
  }

  /** The LUs that a terminal gets only by asking for them: those of pools, and those of the gateway's printers. */
  get reservedLus(): ReadonlySet<string> {
    const pools = this.#aliases.flatMap(({ luPools = [] }) => luPools);
    return new Set([...pools.flatMap(({ names }) => [...names]), ...this.#printerLus]);
  }

  get #aliases(): HostSettings[] {
    return this.#services.settings.hosts.filter((one) => endpointOf(one) === endpointOf(this.#host));
  }

  /** Whoever had the LU of one of the gateway's printers would get its jobs. */
  get #printerLus(): string[] {
    const aliases = this.#aliases;
    return this.#services.settings.printing.printers
      .filter((printer) => findHost(aliases, printer.host ?? ''))
      .flatMap(({ luName }) => luNameAt(this.#host, luName)?.toUpperCase() ?? []);
  }

  get #account(): string {
    return this.#requester ? limitKeyOf(this.#requester) : 'gateway';
  }

  /** A device repeats the `luName` of the host's offer, which is only a default for a host with pools. */
  get #chosenLu(): string | undefined {
    const { luName } = this.#request;
    return this.#host.luPools && luName === this.#host.offer.luName ? undefined : luName;
  }

  #release(): void {
    this.#lease?.release();
    this.#lease = undefined;
  }

  async #takeUntried(): Promise<string | undefined> {
    const untried = this.#candidates().filter((name) => !this.#tried.includes(name));
    // A retry starts at random, since the LUs next to one in use are likely to be in use too. A line refuses at once.
    const start = this.#tried.length > 0 && !this.#host.target.line ? Math.floor(Math.random() * untried.length) : 0;
    const names = this.#tried.length < MAX_TRIES ? [...untried.slice(start), ...untried.slice(0, start)] : [];
    this.#lease = await this.#services.lus.lease(this.#host, names, this.#requester !== undefined);
    if (!this.#lease) throw new LuInUse(this.#chosenLu, this.#request);
    const { luName } = this.#lease;
    this.#tried.push(luName);
    if (this.#isClosed) this.#release();
    return luName;
  }

  /** Throws LuRefusal. */
  #candidates(): (string | undefined)[] {
    const { lus } = this.#services;
    const host = this.#host;
    if (!this.#requester) return [this.#request.luName];
    const reserved = this.#printerLus;
    const names = lus
      .candidates(host, this.#request, { user: this.#requester.user, account: this.#account })
      .filter((name) => !reserved.includes(name?.toUpperCase() ?? ''));
    if (names.length === 0) throw new LuRefusal("That LU belongs to one of the gateway's printers");
    return names;
  }

  /** Ends the user's own held terminal that has the LU, and waits for the host. Returns whether to try again. */
  async #makeRoom(): Promise<boolean> {
    const { settings, group } = this.#services;
    const requester = this.#requester;
    const luName = this.#chosenLu;
    // Without sign-in an address stands for a user, and only the gateway's own machine is sure to be one person.
    const isOnePerson = requester?.user || (requester && isLoopback(requester.client) && !settings.publicUrl);
    if (!isOnePerson || this.#isClosed || this.#request.printer?.associate || !(luName || this.#host.luPools))
      return false;
    const isPrinter = this.#request.printer !== undefined;
    const held = { account: this.#account, endpoint: endpointOf(this.#host), luName, isPrinter };
    this.#retries ??= (await group.endHeld(held)) ? [...RETRY_MS] : [];
    const wait = this.#retries.shift();
    if (wait !== undefined) await sleep(wait);
    return wait !== undefined && !this.#isClosed;
  }
}
