// One coax port as the gateway knows it: its user, its controller and its time limits.

import type { Logger } from 'pino';
import { ErrorType } from '../../../protocol/coax/tca.ts';
import { Controller } from '../../../controller/Controller.ts';
import type { DeviceError } from '../../../controller/ErrorCounters.ts';
import type { Disk } from '../../../controller/files/Disk.ts';
import type { HostOffer, AuditEvent } from '../../../protocol/tunnel/control.ts';
import type { ResumableLink } from '../../../protocol/tunnel/ResumableLink.ts';
import { TunnelError } from '../../../protocol/tunnel/link.ts';
import { CloseCode, randomHex } from '../../../protocol/tunnel/socket.ts';
import { isGranted, REVOKED, type User, type Requester } from '../access/identity.ts';
import { findHost } from '../config/hosts.ts';
import type { GatewayConfig } from '../config/load.ts';
import type { GatewayLines } from '../operations/GatewayLines.ts';
import type { HostResponseTimes } from '../operations/HostResponseTimes.ts';
import type { Alert, PortState } from '../../../protocol/admin/state.ts';
import type { PrinterRegistry } from '../printers/PrinterRegistry.ts';
import type { ReleasePort } from '../shared/SharedLimits.ts';
import type { GatewaySocket } from './CoaxSockets.ts';
import { AuditedHostLink, type HostLinkOwner, type HostLinkServices } from './AuditedHostLink.ts';

/** A host or a device can cause any number of errors. The counters have them all, but only this many are logged. */
const LOGGED_PER_MINUTE = 20;
const MINUTE_MS = 60_000;
/** How long before its end an operator is warned, unless that is more than half of the time. */
const WARNING_MS = { idle: MINUTE_MS, port: 5 * MINUTE_MS } as const;

const AUDIT_EVENTS = { upload: 'file uploaded', download: 'file downloaded', print: 'printed in browser' } as const;

export interface PortServices extends HostLinkServices {
  readonly lines: GatewayLines;
  readonly printers: PrinterRegistry;
  readonly disk: Disk;
  readonly responseTimes: HostResponseTimes;
}

export const offersFor = ({ hosts }: GatewayConfig, user: User | undefined): HostOffer[] =>
  hosts.filter(({ allow }) => isGranted(allow, user)).map(({ offer }) => offer);

const minutes = (count: number): string => `${count} minute${count === 1 ? '' : 's'}`;

/** Rounds up to minutes, so that a notice changes at most once a minute. */
export const formatTimeLeft = (milliseconds: number): string =>
  `within ${minutes(Math.max(1, Math.ceil(milliseconds / MINUTE_MS)))}`;

export class GatewayPort implements HostLinkOwner {
  /** Identifies the coax port in the log and on the admin page. Unlike the resume token, it gives no access. */
  readonly id = randomHex(6).toLowerCase();
  readonly link: ResumableLink;
  readonly controller: Controller;
  readonly hostLinks = new Set<AuditedHostLink>();
  requester: Requester;
  log: Logger;
  /** When its link was last cut. */
  cutAt = 0;
  socket: GatewaySocket | undefined;
  /** Gives back its place among its user's coax ports on all gateways. */
  releasePlace: ReleasePort | undefined;
  readonly #services: PortServices;
  readonly #opened = { wall: Date.now(), at: performance.now() };
  #lastInput = performance.now();
  #lastUse = performance.now();
  #errors = { minute: 0, count: 0 };

  constructor(link: ResumableLink, onReattach: (token: string) => void, requester: Requester, services: PortServices) {
    this.link = link;
    this.requester = requester;
    this.#services = services;
    this.log = this.#logFor(requester);
    this.log.info({ via: requester.user?.via }, 'port opened');
    const hosts = (): HostOffer[] => offersFor(services.settings, this.requester.user);
    this.controller = new Controller(link, {
      get hosts() {
        return hosts();
      },
      disk: services.disk,
      user: requester.user?.name,
      account: requester.user?.via === 'oidc' ? `${services.settings.publicUrl}auth/account` : undefined,
      connect: (request, listener) => new AuditedHostLink(services, this, request, listener),
      printing: services.printers.optionsFor(this),
      responseTimesFor: (host) => services.responseTimes.settingsFor(host),
      onResponseTime: (host, milliseconds) => services.responseTimes.add(host, milliseconds),
      onReattach,
      onMachineCheck: (code) => {
        this.#warn({ code }, 'machine check');
        this.#alert({ kind: 'machine check', code, text: 'The controller disconnected the device' });
      },
      onDeviceError: (error) => this.#deviceError(error),
      onAudit: (event) => this.#audit(event),
      onDump: (dump) => this.#warn({ dump }, 'dump'),
      onFailure: (error) => {
        if (error instanceof TunnelError) return;
        this.log.error(error, 'port failed');
        this.#alert({ kind: 'gateway', text: 'An internal error ended a port' });
      },
    });
  }

  /** The link and the socket hold the same messages, unless the device acknowledges what it has not read. */
  get queuedBytes(): number {
    return Math.max(this.link.queuedBytes, this.socket?.unsentBytes() ?? 0);
  }

  get state(): PortState {
    const { id, requester, link, controller } = this;
    return {
      id,
      user: requester.user?.name,
      client: requester.client,
      opened: this.#opened.wall,
      idleSeconds: Math.floor((performance.now() - this.#lastInput) / 1000),
      isHeld: link.isHeld,
      queuedBytes: this.queuedBytes,
      terminals: controller.terminals,
      errors: controller.errors,
    };
  }

  recordActivity(): void {
    this.#lastInput = performance.now();
  }

  /** The user is the same, but may have another address and other groups. */
  resumedBy(requester: Requester): void {
    const hasOtherGroups = String(requester.user?.groups) !== String(this.requester.user?.groups);
    this.requester = requester;
    this.log = this.#logFor(requester);
    if (hasOtherGroups) queueMicrotask(() => this.controller.resendWelcome()); // after the socket's greeting
  }

  /** The operator sees `reason`. */
  end(reason: string, code: number = CloseCode.Stopped): void {
    this.link.end(code, reason);
  }

  /** How long it has had no host connection. */
  unusedMs(now: number): number {
    if (this.controller.isInUse) this.#lastUse = now;
    return now - Math.max(this.#lastUse, this.#lastInput);
  }

  /** Applies revocations and the time limits, and shows `notice` or else a warning of them. A printer is never idle. */
  review(now: number, notice: string | undefined): void {
    const { records } = this.#services.group;
    const { user } = this.requester;
    if (user && records.isRevokedSince(user, Math.min(user.signedInAt ?? Infinity, this.#opened.wall)))
      return this.end(REVOKED, CloseCode.Denied);
    const { idleMinutes = Infinity, portMinutes = Infinity } = this.#services.settings.limits;
    const idleMs = idleMinutes * MINUTE_MS;
    const portMs = portMinutes * MINUTE_MS;
    const untilIdle = this.#lastInput + idleMs - now;
    const untilEnd = this.#opened.at + portMs - now;
    if (untilEnd <= 0) return this.end(`The gateway ends a connection after ${minutes(portMinutes)}`);
    let warning: string | undefined;
    if (untilIdle <= Math.min(WARNING_MS.idle, idleMs / 2)) {
      const displays = [...this.hostLinks].filter((hostLink) => !hostLink.isPrinter);
      const reason = `There was no input for ${minutes(idleMinutes)}`;
      if (untilIdle <= 0 && displays.length === this.hostLinks.size) return this.end(reason);
      if (untilIdle <= 0) for (const hostLink of displays) hostLink.disconnect(reason);
      else if (displays.length > 0)
        warning = `You will be disconnected ${formatTimeLeft(untilIdle)}, unless you send something to a host`;
    }
    if (untilEnd <= Math.min(WARNING_MS.port, portMs / 2))
      warning ??= `This connection ends ${formatTimeLeft(untilEnd)}. Finish your work and reconnect`;
    this.controller.notify([notice ?? warning, records.message].filter(Boolean).join('. ') || undefined);
  }

  #logFor({ client, user }: Requester): Logger {
    return this.#services.telemetry.log.child({ port: this.id, client, user: user?.name });
  }

  /** Only 6NN and 7NN make an alert, and a program check names its terminal (DFT §7.1). */
  #deviceError(error: DeviceError): void {
    const { type, code, terminal } = error;
    this.#warn(error, 'device error');
    if (code === undefined) return;
    if (type !== ErrorType.ProgramCheck)
      return this.#alert({ kind: 'device error', code, text: 'The device reports a fault of its own' });
    const session = this.controller.terminals.find((one) => one.terminal === terminal && one.state === 'connected');
    const text = `${session?.luName ?? `Terminal ${Number(terminal) + 1}`} refused what its host sent`;
    this.#alert({ kind: 'program check', code, text, host: session?.host });
  }

  /** The device reports these, and the gateway cannot verify them. */
  #audit({ type: _type, kind, terminal, ...details }: AuditEvent): void {
    const { host, luName } = this.controller.terminals.find((one) => one.terminal === terminal) ?? {};
    const known = findHost(this.#services.settings.hosts, host ?? '')?.offer.name;
    const entry = { host: known, luName, ...details, reportedBy: 'device' };
    this.#services.telemetry.recordReport(this.log, this.requester, AUDIT_EVENTS[kind], entry);
  }

  #alert(alert: Alert): void {
    const { client, user } = this.requester;
    this.#services.telemetry.alerts.add({ ...alert, port: this.id, client, user: user?.name });
  }

  #warn(details: object, message: string): void {
    const minute = Math.trunc(Date.now() / MINUTE_MS);
    if (this.#errors.minute !== minute) this.#errors = { minute, count: 0 };
    if (++this.#errors.count <= LOGGED_PER_MINUTE) this.log.warn(details, message);
  }
}
