// A host link as the gateway opens it: checked against the user's grants and limits, given an LU, and recorded in the
// audit log.

import type { Logger } from 'pino';
import { CommunicationCheck } from '../../../protocol/coax/checks.ts';
import { carriesData } from '../../../protocol/sna/piu.ts';
import type {
  HostClosed,
  HostEvent,
  HostInput,
  HostLink,
  HostLinkRequest,
  HostListener,
} from '../../../controller/host/HostLink.ts';
import { openHostLink } from '../../hosts/factory.ts';
import { explainRefusal, isGranted, type Requester } from '../access/identity.ts';
import type { RateLimit } from '../access/RateLimit.ts';
import { findHost, endpointOf, luNameAt, type HostSettings } from '../config/hosts.ts';
import type { HostHealth } from '../operations/HostHealth.ts';
import { limitKeyOf, type RefusalCause, type Telemetry } from '../operations/Telemetry.ts';
import type { HeldTerminal } from '../shared/GatewayGroup.ts';
import type { SharedLimits } from '../shared/SharedLimits.ts';
import { LuRefusal } from './LuAllocator.ts';
import { LuSearch, type LuSearchServices } from './LuSearch.ts';

export interface HostLinkServices extends LuSearchServices {
  readonly telemetry: Telemetry;
  readonly hostRate: RateLimit;
  readonly limits: SharedLimits;
  readonly hostHealth: HostHealth;
}

/** A coax port or, without a `requester`, one of the gateway's own printers. */
export interface HostLinkOwner {
  readonly id?: string;
  readonly requester?: Requester;
  readonly log: Logger;
  readonly hostLinks?: Set<AuditedHostLink>;
  /** Its operator has sent something to a host. */
  recordActivity?(): void;
}

/** A reason may go on to quote the host, and what a host shows stays out of the log. */
const withoutHostText = (reason: string): string => reason.split('. It said: ', 1)[0];

/** A terminal sends responses and status by itself, so they do not show that its operator is present. */
const AUTOMATIC: readonly HostInput['kind'][] = ['response', 'condition-cleared', 'power-cycle', 'machine-check'];

const isFromOperator = (input: HostInput): boolean =>
  input.kind === 'piu' ? carriesData(input.piu) : !AUTOMATIC.includes(input.kind);

export class AuditedHostLink implements HostLink {
  readonly #services: HostLinkServices;
  readonly #owner: HostLinkOwner;
  readonly #request: HostLinkRequest;
  #listener: HostListener | undefined;
  #host: HostSettings | undefined;
  #link: HostLink | undefined;
  #search: LuSearch | undefined;
  #isPaused = false;
  #connected: { readonly at: number; readonly luName: string | undefined } | undefined;

  constructor(services: HostLinkServices, owner: HostLinkOwner, request: HostLinkRequest, listener: HostListener) {
    this.#services = services;
    this.#owner = owner;
    this.#request = request;
    this.#listener = listener;
    owner.hostLinks?.add(this);
    owner.recordActivity?.();
    this.#start().catch((error: unknown) => this.#fail(error));
  }

  get isPrinter(): boolean {
    return this.#request.printer !== undefined;
  }

  hasLu({ endpoint, luName, isPrinter }: HeldTerminal): boolean {
    const own = this.#connected?.luName;
    if (!own || !this.#host || endpointOf(this.#host) !== endpoint) return false;
    return luName === undefined ? this.isPrinter === isPrinter : luName.toUpperCase() === own.toUpperCase();
  }

  send(input: HostInput): boolean {
    if (!this.isPrinter && isFromOperator(input)) this.#owner.recordActivity?.();
    return this.#link?.send(input) === true;
  }

  setPaused(paused: boolean): void {
    this.#isPaused = paused;
    this.#link?.setPaused(paused);
  }

  close(): void {
    this.#finish(undefined);
  }

  /** Closes the link from the gateway's side. The operator sees `reason`. */
  disconnect(reason: string): void {
    const listener = this.#listener;
    const closed = { kind: 'closed', check: CommunicationCheck.NotAllowed, reason } as const;
    this.#finish(closed);
    listener?.([closed]);
  }

  async #start(): Promise<void> {
    const { settings, hostRate, limits } = this.#services;
    const { requester } = this.#owner;
    const account = requester && limitKeyOf(requester);
    const name = this.#request.host;
    const host = findHost(settings.hosts, name);
    if (account && !(hostRate.take(account) && (await limits.takeConnection(`hosts ${account}`)))) {
      const { connectionsPerMinute } = settings.limits;
      return this.#refuse('limit', `The limit of ${connectionsPerMinute} host connections a minute is reached`);
    }
    if (!host) {
      const reason = `The gateway has no host named ${JSON.stringify(name)}`;
      return this.#refuse('request', reason, CommunicationCheck.UnknownHost);
    }
    if (requester && !isGranted(host.allow, requester.user)) {
      const reason = explainRefusal(`You have not been granted the host ${host.offer.name}`, requester.user);
      return this.#refuse('grant', reason);
    }
    if (!this.#listener) return;
    this.#search = new LuSearch(
      this.#services,
      host,
      { ...this.#request, luName: luNameAt(host, this.#request.luName) },
      requester,
    );
    this.#open(host, await this.#search.next());
  }

  #fail(error: unknown): void {
    if (error instanceof LuRefusal) return this.#refuse('grant', error.message);
    this.#owner.log.error(error, 'port failed');
    this.disconnect('The gateway had an internal error');
  }

  #open(host: HostSettings, luName: string | undefined): void {
    if (!this.#listener) return;
    this.#host = host;
    this.#link = openHostLink(
      host.target,
      { ...this.#request, luName, reservedLus: host.target.line && this.#search?.reservedLus },
      (events) => this.#handleHostEvents(events),
      (address, { check, reason, detail }) => {
        const fields = { host: host.offer.name, address, check, reason: withoutHostText(reason), detail };
        this.#owner.log.warn(fields, 'host address failed');
      },
    );
    if (this.#isPaused) this.#link.setPaused(true);
  }

  /** If there is no other LU to ask for, the operator gets the host's own refusal. */
  async #tryAnotherLu(host: HostSettings, search: LuSearch, refusal: HostClosed): Promise<void> {
    try {
      this.#open(host, await search.next());
    } catch (error) {
      if (!(error instanceof LuRefusal)) throw error;
      this.#deliver([refusal]);
    }
  }

  #handleHostEvents(events: readonly HostEvent[]): void {
    const [first] = events;
    if (
      first?.kind === 'closed' &&
      first.check === CommunicationCheck.Rejected &&
      !this.#connected &&
      this.#host &&
      this.#search
    )
      this.#tryAnotherLu(this.#host, this.#search, first).catch((error: unknown) => this.#fail(error));
    else this.#deliver(events);
  }

  #deliver(events: readonly HostEvent[]): void {
    const listener = this.#listener;
    if (!listener) return;
    for (const event of events) {
      if (event.kind === 'ready' && !this.#connected) {
        const { luName, isLuConfirmed, protocol, tls } = event.terms;
        this.#connected = { at: performance.now(), luName };
        this.#search?.confirm(luName, isLuConfirmed);
        this.#count('connected');
        this.#owner.log.info(
          { host: this.#host?.offer.name, luName, protocol, tls, isPrinter: this.isPrinter },
          'host connected',
        );
      } else if (event.kind === 'closed') {
        this.#alert(event);
        this.#finish(event);
      }
    }
    listener(events);
  }

  /** Raises an alert, unless the host has closed an established link, which is only a logoff. */
  #alert({ check, reason }: HostClosed): void {
    const { id: port, requester } = this.#owner;
    if (!this.#connected)
      this.#count('failed', check === CommunicationCheck.Rejected ? undefined : withoutHostText(reason));
    else if (check === CommunicationCheck.Closed) return;
    const place = { host: this.#host?.offer.name, port, client: requester?.client };
    this.#services.telemetry.alerts.add({ kind: 'host', code: check, text: withoutHostText(reason), ...place });
  }

  #count(outcome: 'connected' | 'failed', hostFailure?: string): void {
    const host = this.#host?.offer.name ?? '';
    this.#services.telemetry.metrics.connections.inc({ host, outcome });
    this.#services.hostHealth.record(host, hostFailure);
  }

  #refuse(cause: RefusalCause, reason: string, check: number = CommunicationCheck.NotAllowed): void {
    const { id: port, requester } = this.#owner;
    const { host, luName } = this.#request;
    if (requester)
      this.#services.telemetry.recordRefusal('host refused', requester, { cause, reason, host, luName, port });
    setImmediate(() => this.#listener?.([{ kind: 'closed', check, reason }]));
  }

  #finish(closed: HostClosed | undefined): void {
    const host = this.#host?.offer.name;
    const connected = this.#connected;
    if (!this.#listener) return;
    this.#listener = undefined;
    this.#link?.close();
    this.#search?.close();
    this.#owner.hostLinks?.delete(this);
    if (!connected && !(closed && host)) return;
    const seconds = connected && Math.round((performance.now() - connected.at) / 1000);
    const reason = closed ? withoutHostText(closed.reason) : 'The terminal or its port was closed';
    const cause = { check: closed?.check, reason, detail: closed?.detail };
    this.#owner.log.info({ host, luName: connected?.luName, seconds, ...cause }, 'host closed');
  }
}
