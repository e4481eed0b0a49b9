// `dft3270 serve`.

import { fileURLToPath } from 'node:url';
import { destination, pino, stdTimeFunctions } from 'pino';
import { version } from '../../../package.json';
import { startDemoHost } from '../../server/demo/server.ts';
import { DEMO_HOST, loadConfig, type ServeFlags, type GatewayConfig } from '../../server/gateway/config/load.ts';
import type { HostSettings } from '../../server/gateway/config/hosts.ts';
import { checkReadiness, findReadinessProblems } from '../../server/gateway/config/readiness.ts';
import { configWarnings } from '../../server/gateway/config/summary.ts';
import { Gateway, type GatewayOptions } from '../../server/gateway/Gateway.ts';
import { MemoryStore } from '../../server/gateway/shared/MemoryStore.ts';
import { findSupervisor } from '../../server/gateway/upgrade/supervised.ts';
import { formatAddress, type Address } from '../../server/hosts/address.ts';
import { GatewayService } from './GatewayService.ts';

/** These two are relative to the built command. */
const ASSETS = '../web';
const RENDER_WORKER = './renderWorker.js';
const STDERR = 2;

const LISTEN_ERRORS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'another program is using that port',
  EACCES: 'this user may not use that port',
  EADDRNOTAVAIL: 'this machine does not have that address',
  ENOTFOUND: 'that name is not known',
};

/** Waits for a server to start, and explains the cause if it cannot listen. */
export async function awaitListening<T>(address: Address, start: Promise<T>): Promise<T> {
  try {
    return await start;
  } catch (error) {
    const { code = '', syscall } = error as NodeJS.ErrnoException;
    if (syscall !== 'listen' && syscall !== 'getaddrinfo') throw error;
    const cause = LISTEN_ERRORS[code] ?? code;
    throw new Error(`Cannot listen on ${formatAddress(address)}: ${cause}. Choose another with --listen`, {
      cause: error,
    });
  }
}

export function stopOnSignal(...servers: ({ close(): Promise<void> } | undefined)[]): void {
  const stop = async (): Promise<never> => {
    for (const server of servers) await server?.close();
    process.exit(0);
  };
  process.once('SIGINT', stop).once('SIGTERM', stop);
}

const demoSettings = (address: Address): HostSettings => ({
  offer: { name: DEMO_HOST, description: 'A small application to try the terminal on', tls: false },
  target: { ...address, tls: false },
});

export async function serve(flags: ServeFlags & { readonly upgradeOnReload?: boolean }): Promise<void> {
  const supervisor = await findSupervisor();
  const config = loadConfig(flags);
  // A first start goes on, since one printer's fault must not keep every operator out. An upgrade has a way back.
  if (supervisor?.listener) checkReadiness(config);
  const demo = config.hosts.length === 0 ? await startDemoHost({ host: '127.0.0.1', port: 0 }) : undefined;
  const withDemo = (settings: GatewayConfig): GatewayConfig =>
    demo && settings.hosts.length === 0 ? { ...settings, hosts: [demoSettings(demo.address)] } : settings;
  const log = pino(
    { base: config.name ? { gateway: config.name } : undefined, timestamp: stdTimeFunctions.isoTime },
    destination({ dest: STDERR, sync: true }),
  );
  const store = supervisor ? undefined : new MemoryStore();
  const options: GatewayOptions = {
    assets: fileURLToPath(new URL(ASSETS, import.meta.url)),
    renderWorker: new URL(RENDER_WORKER, import.meta.url),
    log,
    joinStore: supervisor?.joinStore ?? store?.join,
    listener: supervisor?.listener ?? supervisor?.tcpPort,
    relayFolder: supervisor?.folder,
    reread: flags.config === undefined ? undefined : () => withDemo(loadConfig(flags)),
  };
  const gateway = await awaitListening(config.listen, Gateway.start(withDemo(config), options));
  const service = new GatewayService({
    gateway,
    store,
    canReload: options.reread !== undefined,
    upgradesOnReload: flags.upgradeOnReload === true,
    async close() {
      await gateway.close();
      await demo?.close();
    },
  });
  for (const warning of [...configWarnings(config), ...findReadinessProblems(config)])
    log.warn({ warning }, 'configuration warning');
  const hosts = demo ? 'the demo host' : config.hosts.map(({ offer }) => offer.name).join(', ');
  log.info({ url: gateway.url, version, process: process.pid }, 'started');
  if (supervisor) await supervisor.ready(service);
  else console.log(`dft3270 is serving ${hosts} at ${gateway.url}`);
}
