// Loads the gateway's configuration, from a file and from the command line.

import { dirname, resolve } from 'node:path';
import * as z from 'zod';
import type { Address } from '../../hosts/address.ts';
import type { Grant } from '../access/identity.ts';
import { isLoopback } from '../access/Subnets.ts';
import { validate, ConfigError } from './validate.ts';
import { externalValueSchemas, readJson } from './files.ts';
import { findHost, findLineClash, hostSchema, type HostSettings } from './hosts.ts';
import { limitsFrom, type Limits } from './limits.ts';
import { CONFIG_VERSION, DEFAULT_LISTEN, fileSchema, Listen, Name, Origin, type ConfigFile } from './schema.ts';
import { tokensSchema, type TokenSettings } from './signIn.ts';
import { findPrintingProblem, type PRINTING_KEYS, type PrintingSettings } from '../printers/settings.ts';

/** Even with the longest names and descriptions, the list of this many hosts fits one message of the tunnel. */
const MAX_HOSTS = 250;

type TransformedKey = '$schema' | 'version' | 'allowAnonymous' | 'listen' | 'limits' | keyof typeof PRINTING_KEYS;

/** The configuration file's keys, except those that loadConfig drops or transforms. */
export interface GatewayConfig extends Readonly<Omit<ConfigFile, TransformedKey>> {
  readonly listen: Address;
  readonly limits: Limits;
  readonly printing: PrintingSettings;
}

export interface ServeFlags {
  readonly config?: string;
  readonly listen?: string;
  readonly name?: string;
  readonly host?: readonly string[];
  readonly allowOrigin?: readonly string[];
  readonly allowAnonymous?: boolean;
}

/** The name of the host that is served when there is no other. */
export const DEMO_HOST = 'demo';

/** Throws ConfigError. */
function readConfig(path: string): unknown {
  try {
    return readJson(path);
  } catch (cause) {
    throw cause instanceof RangeError ? new ConfigError(cause.message, { cause }) : cause;
  }
}

/** systemd names the folders of a unit's StateDirectory in this variable. */
function defaultKeptAssets(): string | undefined {
  const state = process.env.STATE_DIRECTORY?.split(':')[0];
  return state ? resolve(state, 'assets') : undefined;
}

function hostFromFlag(flag: string): HostSettings {
  const at = flag.indexOf('=');
  if (at < 0) throw new ConfigError(`--host ${flag}: Write NAME=HOST:PORT, or NAME=tls://HOST:PORT`);
  const host = { name: flag.slice(0, at), address: flag.slice(at + 1) };
  return validate(hostSchema(externalValueSchemas('')), host, `--host ${flag}`);
}

/** Lists every grant, with the path of its key in the file. */
export function listGrants({ admin, hosts, printing }: GatewayConfig): [key: string, grant: Grant][] {
  const all: [string, Grant | undefined][] = [
    ['admin', admin],
    ...hosts.flatMap(({ allow, luPools = [] }, at): typeof all => [
      [`hosts[${at}].allow`, allow],
      ...luPools.map((pool, place): (typeof all)[0] => [`hosts[${at}].luPools[${place}].allow`, pool.allow]),
    ]),
    ...printing.printers.map(({ allow }, at): (typeof all)[0] => [`printers[${at}].allow`, allow]),
  ];
  return all.filter((entry): entry is [string, Grant] => entry[1] !== undefined);
}

/** Checks the rules that involve several keys. Returns the first problem, which starts with the key's path. */
function findProblem(settings: GatewayConfig): string | undefined {
  const { hosts, signIn, publicUrl, printing } = settings;
  if (hosts.length > MAX_HOSTS) return `hosts: There are ${hosts.length}, and the limit is ${MAX_HOSTS}`;
  const duplicate = hosts.find((host) => findHost(hosts, host.offer.name) !== host);
  if (duplicate) return `hosts: Two hosts are named ${duplicate.offer.name}. Give each its own name`;
  const { name, gateways } = settings;
  if (name && gateways.length > 0 && !gateways.includes(name)) return `gateways: Add this gateway's own name, ${name}`;
  const key = listGrants(settings)[0]?.[0] ?? (settings.userSettings && 'userSettings');
  if (key && !signIn) return `${key}: Without sign-in the gateway knows no users or groups. Add "signIn"`;
  if (signIn?.oidc && !publicUrl) return 'publicUrl: OpenID Connect needs it. Add the address that operators open';
  const clash = findLineClash(hosts);
  if (clash) return clash;
  if (signIn && publicUrl?.protocol === 'http:' && !isLoopback(publicUrl.hostname)) {
    return 'publicUrl: A sign-in would cross the network in clear. Use https://';
  }
  const hostNames = hosts.length > 0 ? hosts.map(({ offer }) => offer.name.toLowerCase()) : [DEMO_HOST];
  return findPrintingProblem(printing, hostNames);
}

/** Flags add hosts and origins to the file's, and replace its address and name. Throws ConfigError. */
export function loadConfig(flags: ServeFlags): GatewayConfig {
  const source = flags.config ?? 'The command line';
  const folder = dirname(flags.config ?? '');
  const json = flags.config === undefined ? { version: CONFIG_VERSION } : readConfig(flags.config);
  const { $schema: _schema, version: _version, allowAnonymous, ...keys } = validate(fileSchema(folder), json, source);
  const { printers, browserPrinter, defaultPrinter, ...file } = keys;
  const listen =
    flags.listen === undefined ? (file.listen ?? DEFAULT_LISTEN) : validate(Listen, flags.listen, '--listen');
  const exposedHost = [listen.host, file.publicUrl?.hostname].find((host) => host !== undefined && !isLoopback(host));
  if (exposedHost && !file.signIn && !flags.allowAnonymous && !allowAnonymous) {
    throw new ConfigError(
      `${source}: Anyone who reaches ${exposedHost} could reach the hosts, since there is no "signIn". ` +
        'Add --allow-anonymous if that is what you want',
    );
  }
  const limits = limitsFrom(file.limits, !exposedHost && !file.signIn && file.proxies.length === 0);
  const origins = (flags.allowOrigin ?? []).map((origin) => validate(Origin, origin, '--allow-origin'));
  const settings: GatewayConfig = {
    ...file,
    name: flags.name === undefined ? file.name : validate(Name, flags.name, '--name'),
    listen,
    limits,
    userSettings: file.userSettings && resolve(folder, file.userSettings),
    keptAssets: file.keptAssets ? resolve(folder, file.keptAssets) : defaultKeptAssets(),
    allowOrigins: [...file.allowOrigins, ...origins],
    hosts: [...file.hosts, ...(flags.host ?? []).map(hostFromFlag)].map((host) => ({
      ...host,
      target: { ...host.target, maxRecordBytes: limits.recordBytes },
    })),
    printing: {
      printers: printers.map(({ spool, ...printer }) => ({ ...printer, spool: spool && resolve(folder, spool) })),
      browserPrinter,
      defaultPrinter,
    },
  };
  const problem = findProblem(settings);
  if (problem) throw new ConfigError(`${source}: ${problem}`);
  return settings;
}

/** Reads only signIn.tokens, so that whoever makes tokens needs none of the other secrets. Throws ConfigError. */
export function loadTokenSettings(path: string): TokenSettings {
  const File = z.object({
    signIn: z.object({ tokens: tokensSchema(externalValueSchemas(dirname(path))) }).prefault({} as never),
  });
  return validate(File, readConfig(path), path).signIn.tokens;
}
