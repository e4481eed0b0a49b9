// The gateway's settings, from a file and from the command line.

import { readFileSync, statSync } from 'node:fs';
import { BlockList, isIP } from 'node:net';
import { dirname, resolve } from 'node:path';
import * as z from 'zod';
import { decoderFor } from '../bytes/text.ts';
import { Definition, type DefinitionName } from '../coax/responseTime.ts';
import type { ResponseTimeSettings } from '../controller/ResponseTimeMonitor.ts';
import { findModel, isPrinterModel, PRINTER_MODEL } from '../datastream/model.ts';
import { findCodePage } from '../ebcdic/CodePage.ts';
import { parseSettings, SETTINGS_VERSION, type Settings as PageSettings } from '../settings/settings.ts';
import { parseAddress, parseHostAddress, type Address } from '../telnet/address.ts';
import type { HostTarget } from '../telnet/TelnetConnection.ts';
import { LU_NAME, LU_NAME_RULE, type HostOffer } from '../tunnel/control.ts';
import { DEFAULT_HOLD, type HoldSettings } from '../tunnel/PortKeeper.ts';
import { parsedBy } from './parsedBy.ts';
import { PRINTING_KEYS, problemIn, type PrintingSettings } from './printers/settings.ts';

const CONFIG_VERSION = 1;
const MAX_FILE_BYTES = 1024 * 1024;
/** With the longest names and descriptions, the list of them still fits one message of the tunnel. */
const MAX_HOSTS = 250;
/** The monitor counts no further. */
const LONGEST_BOUNDARY_S = 1638;
const LONGEST_DEFAULTS = 40_000;
const LONGEST_HOLD_S = 7 * 24 * 3600;
const DEFAULT_LISTEN: Address = { host: '127.0.0.1', port: 8327 };

export interface HostSettings {
  readonly offer: HostOffer;
  readonly target: HostTarget;
  /** What differs from the gateway's. */
  readonly responseTimes?: Partial<ResponseTimeSettings>;
}

export interface Settings {
  readonly listen: Address;
  readonly hosts: readonly HostSettings[];
  readonly allowOrigins: readonly string[];
  /** What differs from the defaults. */
  readonly responseTimes?: Partial<ResponseTimeSettings>;
  readonly printing: PrintingSettings;
  readonly hold: HoldSettings;
  /** For the page, beneath each operator's own settings. */
  readonly defaults?: PageSettings;
}

export interface Flags {
  readonly config?: string;
  readonly listen?: string;
  readonly host?: readonly string[];
  readonly allowOrigin?: readonly string[];
  readonly allowAnonymous?: boolean;
}

/** The name of the host that is served when there is no other. */
export const DEMO_HOST = 'demo';

export class ConfigError extends Error {}

function parseOrigin(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.href !== `${url.origin}/` || url.host.includes('*')) {
    throw new RangeError(`"${text}" is not an origin. Write it as https://intranet.example, with no path or wildcard`);
  }
  return url.origin;
}

const Boundary = z
  .number()
  .positive()
  .max(LONGEST_BOUNDARY_S)
  .refine(
    (seconds) => Number.isInteger(Number((seconds * 10).toFixed(6))),
    'A boundary is in whole tenths of a second',
  );

const ResponseTimes = z.strictObject({
  definition: z.enum(Object.keys(Definition) as DefinitionName[]).exactOptional(),
  boundaries: z
    .array(Boundary)
    .length(4, 'Give four boundaries, in seconds')
    .refine((all) => all.every((one, at) => at === 0 || one > all[at - 1]), 'Each boundary must be above the last')
    .transform((all) => all.map((seconds) => Math.round(seconds * 1000)))
    .exactOptional(),
  display: z.boolean().exactOptional(),
});

const Host = z
  .strictObject({
    name: z.string().regex(/^[\p{L}\d][\p{L}\d._-]{0,39}$/u, 'A name has 1 to 40 letters, digits or . _ -'),
    address: parsedBy(parseHostAddress),
    description: z.string().max(100).optional(),
    verifyCertificate: z.boolean().optional(),
    model: parsedBy((name) => (isPrinterModel(name) ? PRINTER_MODEL : findModel(name).name)).optional(),
    codePage: parsedBy((name) => String(findCodePage(name).info.number)).optional(),
    luName: z.string().regex(LU_NAME, LU_NAME_RULE).optional(),
    numericLock: z.boolean().optional(),
    responseTimes: ResponseTimes.optional(),
  })
  .transform(({ address, verifyCertificate, responseTimes, ...offer }): HostSettings => ({
    offer: { ...offer, tls: address.tls },
    target: { ...address, verifyCertificate },
    responseTimes,
  }));

const Listen = parsedBy((text) => parseAddress(/^\d+$/.test(text) ? `${DEFAULT_LISTEN.host}:${text}` : text));
const Origin = parsedBy(parseOrigin);

/** An exported settings file can be pasted in whole. */
const Defaults = z.record(z.string(), z.unknown()).transform((value, context) => {
  try {
    const text = JSON.stringify({ version: SETTINGS_VERSION, ...value });
    if (text.length > LONGEST_DEFAULTS) throw new RangeError(`They are longer than ${LONGEST_DEFAULTS} characters`);
    return parseSettings(text);
  } catch (error) {
    context.addIssue((error as RangeError).message);
    return z.NEVER;
  }
});

const File = z.strictObject({
  version: z.literal(
    CONFIG_VERSION,
    `This release reads version ${CONFIG_VERSION}. Write "version": ${CONFIG_VERSION}`,
  ),
  listen: Listen.optional(),
  allowOrigins: z.array(Origin).default([]),
  allowAnonymous: z.boolean().default(false),
  hosts: z.array(Host).default([]),
  responseTimes: ResponseTimes.optional(),
  hold: z
    .strictObject({
      seconds: z.int().min(0).max(LONGEST_HOLD_S).default(DEFAULT_HOLD.seconds),
      megabytes: z.number().positive().default(DEFAULT_HOLD.megabytes),
    })
    .default(DEFAULT_HOLD),
  defaults: Defaults.optional(),
  ...PRINTING_KEYS,
});

function check<T>(schema: z.ZodType<T>, value: unknown, source: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new ConfigError(`${source}: ${path.length > 0 ? `${z.core.toDotPath(path)}: ` : ''}${message}`);
}

function readJson(file: string): unknown {
  let text: string;
  try {
    const stats = statSync(file);
    if (stats.isDirectory()) throw new Error('it is a folder');
    if (stats.size > MAX_FILE_BYTES) throw new Error(`it is larger than ${MAX_FILE_BYTES} bytes`);
    const bytes = readFileSync(file);
    text = decoderFor(bytes, true).decode(bytes);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const known = {
      ENOENT: 'there is no such file',
      ERR_ENCODING_INVALID_ENCODED_DATA: 'it is not UTF-8 or UTF-16 text',
    };
    throw new ConfigError(`${file} cannot be read: ${known[code as keyof typeof known] ?? message}`);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const line = (at: string): string => `in line ${text.slice(0, Number(at)).split('\n').length}`;
    const cause = (error as Error).message.replace(/in JSON at position (\d+).*/, (_, at: string) => line(at));
    throw new ConfigError(`${file} is not JSON: ${text.trim() ? cause.replace(/\p{Cc}+/gu, ' ') : 'it is empty'}`);
  }
}

function hostFromFlag(flag: string): HostSettings {
  const at = flag.indexOf('=');
  if (at < 0) throw new ConfigError(`--host ${flag}: Write NAME=HOST:PORT, or NAME=tls://HOST:PORT`);
  return check(Host, { name: flag.slice(0, at), address: flag.slice(at + 1) }, `--host ${flag}`);
}

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export const isLoopback = (host: string): boolean =>
  isIP(host) ? LOOPBACK.check(host, isIP(host) === 6 ? 'ipv6' : 'ipv4') : host.toLowerCase() === 'localhost';

/** Flags add hosts and origins to the file's, and replace its address. Throws ConfigError. */
export function loadSettings(flags: Flags): Settings {
  const file = check(
    File,
    flags.config === undefined ? { version: CONFIG_VERSION } : readJson(flags.config),
    `${flags.config}`,
  );
  const listen = flags.listen === undefined ? (file.listen ?? DEFAULT_LISTEN) : check(Listen, flags.listen, '--listen');
  if (!isLoopback(listen.host) && !flags.allowAnonymous && !file.allowAnonymous) {
    throw new ConfigError(
      `On ${listen.host}, anyone who can reach this machine could reach its hosts, since the gateway has no sign-in. ` +
        'Add --allow-anonymous if that is what you want',
    );
  }
  const hosts = [...file.hosts, ...(flags.host ?? []).map(hostFromFlag)];
  if (hosts.length > MAX_HOSTS) throw new ConfigError(`There are ${hosts.length} hosts, and the limit is ${MAX_HOSTS}`);
  const names = hosts.map(({ offer }) => offer.name.toLowerCase());
  const twice = hosts.find((_, at) => names.indexOf(names[at]) !== at);
  if (twice) throw new ConfigError(`Two hosts are named ${twice.offer.name}. Give each its own name`);
  const origins = (flags.allowOrigin ?? []).map((origin) => check(Origin, origin, '--allow-origin'));
  const { browserPrinter, defaultPrinter, responseTimes } = file;
  const printers = file.printers.map(({ spool, ...printer }) => ({
    ...printer,
    spool: spool && resolve(dirname(flags.config ?? ''), spool),
  }));
  const printing = { printers, browserPrinter, defaultPrinter };
  const problem = problemIn(printing, names.length > 0 ? names : [DEMO_HOST]);
  if (problem) throw new ConfigError(`${flags.config}: ${problem}`);
  return {
    listen,
    hosts,
    allowOrigins: [...file.allowOrigins, ...origins],
    responseTimes,
    printing,
    hold: file.hold,
    defaults: file.defaults,
  };
}
