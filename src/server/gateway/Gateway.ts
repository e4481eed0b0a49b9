// The gateway: a web server, its coax ports and its printers, under a configuration that can be reloaded.

import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { formatSettings } from '../../client/settings/settings.ts';
import type { Disk } from '../../controller/files/Disk.ts';
import type { GatewayState } from '../../protocol/admin/state.ts';
import { formatAddress } from '../hosts/address.ts';
import type { Requester } from './access/identity.ts';
import { RateLimit } from './access/RateLimit.ts';
import type { GatewayConfig } from './config/load.ts';
import { checkReadiness } from './config/readiness.ts';
import { checkReloadable } from './config/reloading.ts';
import { ConfigError } from './config/validate.ts';
import { createDisk, openUserFolder } from './files/disk.ts';
import type { UserFolder } from './files/UserFolder.ts';
import { requestListener } from './http/requests.ts';
import { Site } from './http/Site.ts';
import { CoaxUpgrades } from './http/CoaxUpgrades.ts';
import { WebServer } from './http/WebServer.ts';
import { CertificateWatch } from './operations/CertificateWatch.ts';
import { addGauges, gatewayState, processState } from './operations/gatewayState.ts';
import { GatewayLines } from './operations/GatewayLines.ts';
import { HostHealth } from './operations/HostHealth.ts';
import { HostResponseTimes } from './operations/HostResponseTimes.ts';
import { Telemetry } from './operations/Telemetry.ts';
import { AuditedHostLink } from './ports/AuditedHostLink.ts';
import type { PortServices } from './ports/GatewayPort.ts';
import { LuAllocator } from './ports/LuAllocator.ts';
import { PortRegistry } from './ports/PortRegistry.ts';
import { PrinterRegistry } from './printers/PrinterRegistry.ts';
import { GatewayGroup } from './shared/GatewayGroup.ts';
import { MemoryStore } from './shared/MemoryStore.ts';
import { openStore } from './shared/openStore.ts';
import { SharedLimits } from './shared/SharedLimits.ts';
import type { JoinStore } from './shared/SharedState.ts';
import { keepAssets } from './upgrade/keptAssets.ts';
import type { SocketHandle } from './upgrade/ProcessChannel.ts';

/** How long a process that an upgrade has replaced waits for downloads, once its coax ports have ended. */
const DOWNLOAD_GRACE_MS = 10_000;

export interface GatewayOptions {
  /** The folder of the built page. */
  readonly assets: string;
  readonly log: Logger;
  /** The built renderWorker.ts. Without it, print jobs are rendered on the main thread. */
  readonly renderWorker?: URL;
  /** The store for a configuration that names none. */
  readonly joinStore?: JoinStore;
  /** Where to listen, in place of the configuration's TCP port. */
  readonly listener?: SocketHandle | number;
  /** Where the private sockets of this gateway's processes are, if an upgrade has started this one. */
  readonly relayFolder?: string;
  /** Reads the configuration again. Throws ConfigError. */
  readonly reread?: () => GatewayConfig;
}

interface GatewayParts {
  readonly site: Site;
  readonly folder: UserFolder | undefined;
  readonly telemetry: Telemetry;
  readonly joinStore: JoinStore;
}

export class Gateway implements PortServices {
  readonly telemetry: Telemetry;
  readonly group: GatewayGroup;
  readonly lus: LuAllocator;
  readonly limits: SharedLimits;
  readonly hostRate = new RateLimit(() => this.settings.limits.connectionsPerMinute);
  readonly hostHealth = new HostHealth();
  readonly lines: GatewayLines;
  readonly printers: PrinterRegistry;
  readonly disk: Disk;
  readonly responseTimes: HostResponseTimes;
  readonly ports: PortRegistry;
  site: Site;
  readonly #server: WebServer;
  readonly #upgrades: CoaxUpgrades;
  readonly #certificates: CertificateWatch;
  readonly #reread: (() => GatewayConfig) | undefined;
  #stopKeepingAssets: (() => void) | undefined;

  /** Rejects if the address cannot be listened on. */
  static async start(settings: GatewayConfig, options: GatewayOptions): Promise<Gateway> {
    const { log, listener = settings.listen.port, joinStore = new MemoryStore().join } = options;
    const telemetry = new Telemetry(log);
    const store = await openStore(settings, telemetry, joinStore);
    const site = await Site.load(settings);
    const folder = await openUserFolder(settings);
    const gateway = new Gateway({ site, folder, telemetry, joinStore: store.join }, options);
    try {
      await store.started();
      await gateway.group.records.synchronize();
      await gateway.#keepAssets(options.assets);
      if (options.relayFolder) await gateway.openRelay(options.relayFolder);
      await gateway.#server.listen(typeof listener === 'number' ? { ...settings.listen, port: listener } : listener);
    } catch (error) {
      await gateway.#closeParts();
      throw error;
    }
    gateway.#apply();
    return gateway;
  }

  private constructor({ site, folder, telemetry, joinStore }: GatewayParts, options: GatewayOptions) {
    this.site = site;
    this.telemetry = telemetry;
    this.#reread = options.reread;
    this.disk = createDisk(folder, telemetry);
    this.lines = new GatewayLines(telemetry);
    this.responseTimes = new HostResponseTimes(telemetry.metrics);
    this.printers = new PrinterRegistry(
      (own) => (request, listener) => new AuditedHostLink(this, { log: own }, request, listener),
      telemetry,
      options.renderWorker,
    );
    this.ports = new PortRegistry(this);
    this.group = new GatewayGroup(joinStore, {
      state: (find) => processState(this.ports, this, find),
      endPort: (id) => this.ports.endByAdministrator(id),
      signOut: (user) => this.ports.signOut(user),
      reload: async (name) => name === this.settings.name && this.reload(),
      review: () => this.ports.review(),
      endHeld: (terminal) => this.ports.endHeld(terminal),
    });
    this.lus = new LuAllocator(this.group.state);
    this.limits = new SharedLimits(this.group.state, () => this.settings.limits);
    this.#certificates = new CertificateWatch(this);
    this.#upgrades = new CoaxUpgrades(this);
    addGauges(this.ports, this);
    this.#server = new WebServer(site.settings, telemetry, requestListener(this, options.assets), (upgrade) =>
      this.#upgrades.handle(upgrade),
    );
  }

  get settings(): GatewayConfig {
    return this.site.settings;
  }

  get tcpPort(): number {
    return this.#server.tcpPort;
  }

  /** The URL that the gateway listens on. Behind a proxy, this is not its public URL. */
  get url(): string {
    const { listen, https, publicUrl } = this.settings;
    const host = ['0.0.0.0', '::'].includes(listen.host) ? '127.0.0.1' : listen.host;
    return `${https ? 'https' : 'http'}://${formatAddress({ host, port: this.tcpPort })}${publicUrl?.pathname ?? '/'}`;
  }

  async state(find: string): Promise<Omit<GatewayState, 'user'>> {
    return { ...gatewayState(await this.group.states(find), this), canReload: this.#reread !== undefined };
  }

  /** Open connections go on: new hosts and grants apply to later ones. Returns the reason if the reload fails. */
  async reload(by?: Requester): Promise<string | undefined> {
    const { log, metrics, alerts } = this.telemetry;
    const who = { client: by?.client, user: by?.user?.name };
    try {
      if (!this.#reread) throw new ConfigError('The gateway was started without a configuration file');
      const settings = this.#reread();
      checkReloadable(this.settings, settings);
      checkReadiness(settings);
      this.site = await Site.load(settings);
    } catch (error) {
      const isConfigError = error instanceof ConfigError;
      const reason = isConfigError ? error.message : 'The gateway had an internal error';
      log.error({ ...who, reason, err: isConfigError ? undefined : error }, 'configuration not reloaded');
      metrics.reloads.inc({ outcome: 'failed' });
      alerts.add({ kind: 'gateway', text: `The configuration was not reloaded. ${reason}` });
      return reason;
    }
    this.#apply();
    log.info(who, 'configuration reloaded');
    metrics.reloads.inc({ outcome: 'reloaded' });
    return undefined;
  }

  /** Refuses new coax ports and notifies the operators. Resolves when they have left or their time is up. */
  async drain(): Promise<void> {
    this.telemetry.log.info({ ports: this.ports.all.length, seconds: this.settings.limits.drainSeconds }, 'draining');
    await this.ports.drain();
    if (!this.ports.isReplaced) await this.#upgrades.relay.othersEnded();
  }

  /** Lets this gateway's other processes reach this one through `folder`. */
  openRelay(folder: string): Promise<void> {
    return this.#upgrades.relay.open(folder);
  }

  get listener(): SocketHandle {
    return this.#server.handle;
  }

  /** Leaves new connections to the process that an upgrade has started. Resolves when this one's work has ended. */
  async retire(): Promise<void> {
    this.telemetry.log.info({ ports: this.ports.all.length }, 'replaced');
    const disconnected = this.#server.stopListening();
    this.lines.close();
    await Promise.all([this.ports.retire(), this.printers.retire()]);
    await Promise.race([disconnected, sleep(DOWNLOAD_GRACE_MS, undefined, { ref: false })]);
    // A connection from before the upgrade may have opened a coax port meanwhile.
    await this.ports.retire();
  }

  async close(): Promise<void> {
    await Promise.all([this.#closeParts(), this.#server.close()]);
  }

  #closeParts(): Promise<void> {
    this.printers.close();
    this.ports.close();
    this.lines.close();
    this.#certificates.close();
    this.#upgrades.relay.close();
    this.#stopKeepingAssets?.();
    return this.group.close();
  }

  async #keepAssets(assets: string): Promise<void> {
    const { keptAssets } = this.settings;
    if (keptAssets === undefined) return;
    try {
      this.#stopKeepingAssets = await keepAssets(join(assets, 'assets'), keptAssets);
    } catch (error) {
      const warning = `keptAssets: The page's files could not be kept (${(error as Error).message})`;
      this.telemetry.log.warn({ warning }, 'configuration warning');
    }
  }

  #apply(): void {
    const { settings } = this;
    this.#server.load(settings);
    this.#certificates.check();
    this.responseTimes.load(settings);
    this.disk.setSite(settings.defaults ? formatSettings(settings.defaults) : '');
    this.lines.load(settings.hosts);
    this.printers.load(settings.printing, settings.hosts);
    for (const { controller } of this.ports.all) controller.resendWelcome();
  }
}
