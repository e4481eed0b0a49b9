// `dft3270 serve` and `dft3270 demo-host`.

import { fileURLToPath } from 'node:url';
import { destination, pino, type Logger } from 'pino';
import { startDemoHost } from '../demo/server.ts';
import { ConfigError, DEMO_HOST, loadSettings, type Flags, type HostSettings } from '../gateway/config.ts';
import { startGateway, type Gateway } from '../gateway/server.ts';
import { formatAddress, parseAddress, type Address } from '../telnet/address.ts';

/** Relative to the built command. */
const ASSETS = '../web';
const STDERR = 2;

const LISTEN_ERRORS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'another program is using that port',
  EACCES: 'this user may not use that port',
  EADDRNOTAVAIL: 'this machine does not have that address',
  ENOTFOUND: 'that name is not known',
};

export async function listening<T>(address: Address, start: Promise<T>): Promise<T> {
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

function reloadPrinters(flags: Flags, gateway: Gateway, log: Logger): void {
  try {
    gateway.loadPrinters(loadSettings(flags).printing);
    log.info('printers reloaded');
  } catch (error) {
    if (!(error instanceof ConfigError || error instanceof RangeError)) throw error;
    log.error({ reason: error.message }, 'printers not reloaded');
  }
}

export async function serve(flags: Flags): Promise<void> {
  const settings = loadSettings(flags);
  const demo = settings.hosts.length === 0 ? await startDemoHost({ host: '127.0.0.1', port: 0 }) : undefined;
  const hosts = demo ? [demoSettings(demo.address)] : settings.hosts;
  const assets = fileURLToPath(new URL(ASSETS, import.meta.url));
  const log = pino({ base: undefined }, destination({ dest: STDERR, sync: true }));
  const gateway = await listening(settings.listen, startGateway({ ...settings, hosts }, assets, log));
  stopOnSignal(gateway, demo);
  // Without a file there is nothing to read again, and a hang-up ends the gateway as it does other programs.
  if (flags.config !== undefined) process.on('SIGHUP', () => reloadPrinters(flags, gateway, log));
  console.log(
    `dft3270 is serving ${demo ? 'the demo host' : hosts.map(({ offer }) => offer.name).join(', ')} at ${gateway.url}`,
  );
}

export async function serveDemoHost(listen: string): Promise<void> {
  const address = parseAddress(listen);
  const demo = await listening(address, startDemoHost(address));
  stopOnSignal(demo);
  console.log(`The demo host is listening on ${formatAddress(demo.address)}`);
}
