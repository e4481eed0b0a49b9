// A host, as the configuration file gives it.

import * as z from 'zod';
import { RtmDefinition, type RtmDefinitionName } from '../../../protocol/coax/responseTime.ts';
import type { ResponseTimeSettings } from '../../../protocol/coax/responseTimeSettings.ts';
import { FEATURES, findModel, isPrinterModel, PRINTER_MODEL } from '../../../protocol/datastream/model.ts';
import { BSC_TERMS } from '../../../controller/bsc/BscStation.ts';
import { addressIn, addressOn, addressRule, luNameOf } from '../../../controller/line/addresses.ts';
import { SDLC_TERMS } from '../../../controller/sdlc/SdlcStation.ts';
import { parseHostAddresses } from '../../hosts/address.ts';
import { lineKeyOf } from '../../hosts/line/Line.ts';
import { canShareLine } from '../../hosts/line/lineAddress.ts';
import { parseProxy, type ProxySettings } from '../../hosts/proxy.ts';
import { targetFor } from '../../hosts/targetFor.ts';
import { parseTerminalType } from '../../hosts/telnet/Negotiation.ts';
import type { HostTarget } from '../../hosts/telnet/TelnetLink.ts';
import { HIGHEST_SECURITY_LEVEL, TLS_VERSIONS } from '../../hosts/telnet/tlsPolicy.ts';
import type { HostOffer } from '../../../protocol/tunnel/control.ts';
import { LU_NAME, LU_NAME_RULE } from '../../../protocol/tunnel/controlSchemas.ts';
import type { Grant } from '../access/identity.ts';
import type { ExternalValueSchemas } from './files.ts';
import { Allow, integerBetween, CodePageName, LuName, orIssue, parsedBy, oneOf } from './values.ts';

/** The monitor counts no further. */
const LONGEST_BOUNDARY_S = 1638;
const LONGEST_RANGE = 10_000;
const HOUR_S = 3600;

/** In a pool: whatever name the terminal asks for, or the host's choice. */
export const ANY_LU = '*';

export interface LuPool {
  /** In capitals, as hosts compare them. */
  readonly names: ReadonlySet<string>;
  readonly printers: boolean;
  readonly shared: boolean;
  readonly allow?: Grant;
}

export interface HostSettings {
  readonly offer: HostOffer;
  readonly target: HostTarget;
  /** What differs from the gateway's. */
  readonly responseTimes?: Partial<ResponseTimeSettings>;
  readonly allow?: Grant;
  /** Without these, a terminal may ask for any LU. */
  readonly luPools?: readonly LuPool[];
}

export const findHost = (hosts: readonly HostSettings[], name: string): HostSettings | undefined =>
  hosts.find(({ offer }) => offer.name.toLowerCase() === name.toLowerCase());

/** A host may be offered under several names, such as one for its printers, and has the same LUs under each. */
export const endpointOf = ({ target }: HostSettings): string =>
  [target.host, target.port, ...(target.line ? [target.line.station] : [])].join(' ').toLowerCase();

/** On a line, all names that end with one address are the same LU, so they are compared and granted under one name. */
export function luNameAt<Name extends string | undefined>(
  { target }: Pick<HostSettings, 'target'>,
  name: Name,
): Name | string {
  const address = target.line && name !== undefined ? addressIn(name) : undefined;
  return address === undefined ? name : luNameOf(address);
}

/** Throws RangeError for a name that is no address on the host's line. */
function checkLineNames({ line }: HostTarget, names: readonly (string | undefined)[]): void {
  if (!line) return;
  const terms = line.protocol === 'BSC' ? BSC_TERMS : SDLC_TERMS;
  const bad = names.find((name) => name !== undefined && name !== ANY_LU && addressOn(terms, name) === undefined);
  if (bad !== undefined) throw new RangeError(`${bad}: ${addressRule(terms)}`);
}

/** Returns the problem, if two hosts are on one line and do not agree on its settings. */
export function findLineClash(hosts: readonly HostSettings[]): string | undefined {
  for (const { offer, target } of hosts) {
    const { line } = target;
    const clashes = ({ target: other }: HostSettings): boolean =>
      line !== undefined &&
      other.line !== undefined &&
      lineKeyOf(other) === lineKeyOf(target) &&
      !canShareLine(line, other.line);
    const other = line && hosts.find(clashes);
    if (other) return `hosts: ${offer.name} and ${other.offer.name} are on one line, with different settings for it`;
  }
  return undefined;
}

const Boundary = z
  .number()
  .positive()
  .max(LONGEST_BOUNDARY_S)
  .refine(
    (seconds) => Number.isInteger(Number((seconds * 10).toFixed(6))),
    'A boundary is in whole tenths of a second',
  );

export const ResponseTimes = z
  .strictObject({
    definition: z.enum(Object.keys(RtmDefinition) as RtmDefinitionName[]).exactOptional(),
    boundaries: z
      .array(Boundary)
      .length(4, 'Give four boundaries, in seconds')
      .refine((all) => all.every((one, at) => at === 0 || one > all[at - 1]), 'Each boundary must be above the last')
      .transform((all) => all.map((seconds) => Math.round(seconds * 1000)))
      .exactOptional(),
    display: z.boolean().exactOptional(),
  })
  .describe('The response time monitor');

/** A name, or a range such as TCP[001-250]. */
function parseLuNames(text: string): string[] {
  const [, before, first = '', last, after] = /^([^[]*)\[(\d+)-(\d+)\](.*)$/.exec(text) ?? [];
  const count = Number(last) - Number(first) + 1;
  if (count < 1 || count > LONGEST_RANGE) throw new RangeError(`A range rises, and has up to ${LONGEST_RANGE} names`);
  const numbered = (_: unknown, at: number): string =>
    before + String(Number(first) + at).padStart(first.length, '0') + after;
  const names = first ? Array.from({ length: count }, numbered) : [text];
  if (text === ANY_LU || names.every((name) => LU_NAME.test(name))) return names.map((name) => name.toUpperCase());
  throw new RangeError(`${LU_NAME_RULE}, and a range is written as TCP[001-250]`);
}

const Pool = z.strictObject({
  names: z
    .array(parsedBy(parseLuNames))
    .min(1, 'Give at least one name')
    .transform((lists) => new Set(lists.flat()))
    .describe(`Names, ranges such as TCP[001-250], or ${ANY_LU} for any`),
  printers: z.boolean().default(false).describe('They are for printers, and not for displays'),
  shared: z.boolean().default(false).describe("Each is a pool of the host's own, which many may ask for at once"),
  allow: Allow,
});

const milliseconds = (least: number): z.ZodOptional<z.ZodType<number>> =>
  integerBetween(least, HOUR_S)
    .transform((seconds) => seconds * 1000)
    .optional();

const Addresses = z
  .union([z.string(), z.number(), z.array(z.string())], 'Write an address in double quotes, or a list of them in [ ]')
  .transform(
    orIssue((given) => {
      const addresses = [given].flat().map(String);
      parseHostAddresses(addresses);
      return addresses;
    }),
  )
  .describe('[tls://]HOST[:PORT], a list of them to try in order, or a line: bsc://HOST:PORT or sdlc://HOST:PORT');

/** Takes "1.2", and the number 1.2 and OpenSSL's "TLSv1.2" as well. */
const TlsVersion = parsedBy((text) => {
  const number = text.replace(/^TLS ?v?/i, '').replace(/^1$/, '1.0');
  const version = TLS_VERSIONS.find((known) => known === number);
  if (!version) throw new RangeError(`Use one of ${TLS_VERSIONS.join(', ')}`);
  return version;
}).meta({ examples: [...TLS_VERSIONS] });

/** Throws RangeError. */
function proxyOf(text: string | undefined, credentials: string | undefined): ProxySettings | undefined {
  if (text?.includes('@')) {
    throw new RangeError('A secret does not belong in this file. Move the user and password to "proxyCredentials"');
  }
  if (text === undefined && credentials !== undefined)
    throw new RangeError('It has "proxyCredentials", but no "proxy"');
  return text === undefined ? undefined : parseProxy(text, credentials);
}

export const hostSchema = ({ FileText, Secret }: ExternalValueSchemas): z.ZodType<HostSettings> =>
  z
    .strictObject({
      name: z.string().regex(/^[\p{L}\d][\p{L}\d._-]{0,39}$/u, 'A name has 1 to 40 letters, digits or . _ -'),
      address: Addresses,
      description: z.string().max(100, 'Shorten it to 100 characters').optional(),
      model: parsedBy((name) => (isPrinterModel(name) ? PRINTER_MODEL : findModel(name).name)).optional(),
      codePage: CodePageName.optional(),
      luName: LuName.optional(),
      numericLock: z.boolean().optional(),
      features: z
        .array(oneOf(...FEATURES))
        .optional()
        .describe('What a 3290 offers, for the other models too'),
      responseTimes: ResponseTimes.optional(),
      allow: Allow,
      luPools: z.array(Pool).optional().describe('The LUs that the gateway hands out, and to whom'),
      startTls: oneOf('offered', 'required').optional(),
      verifyCertificate: z.boolean().optional(),
      ca: FileText.optional().describe('A PEM file of the authorities to trust'),
      cert: FileText.optional().describe('A PEM file with a client certificate'),
      key: FileText.optional().describe('A PEM file with its key'),
      passphrase: Secret.optional(),
      serverName: z
        .string()
        .min(1)
        .optional()
        .describe("The name in the host's certificate, if not that of its address"),
      minTlsVersion: TlsVersion.optional(),
      maxTlsVersion: TlsVersion.optional(),
      ciphers: z.string().optional().describe("A cipher list in OpenSSL's format"),
      securityLevel: integerBetween(0, HIGHEST_SECURITY_LEVEL).optional().describe("OpenSSL's security level"),
      legacyRenegotiation: z.boolean().optional().describe('Accept a host that lacks secure renegotiation'),
      proxy: z
        .string()
        .optional()
        .describe('TYPE://HOST:PORT, where the type is http, socks4, socks4a, socks5, socks5d, passthru or telnet'),
      proxyCredentials: Secret.optional(),
      deviceName: z.string().optional().describe('DEVNAME, for a host that asks by NEW-ENVIRON'),
      telnetUser: z.string().optional().describe('USER, for a host that asks by NEW-ENVIRON'),
      contentionResolution: z.boolean().optional().describe("False: do not ask for TN3270E's contention resolution"),
      attnBreakOnly: z.boolean().optional().describe('True: over plain TN3270, Attn sends BREAK without PA1'),
      connectSeconds: milliseconds(1),
      keepAliveSeconds: milliseconds(0),
      lineMode: z.boolean().optional().describe('True: also if the host says nothing first. False: never'),
      terminalType: parsedBy(parseTerminalType).optional().describe("In place of the model's, such as xterm"),
    })
    .transform(
      orIssue((host): HostSettings => {
        const { name, description, model, codePage, luName, numericLock, features, ...rest } = host;
        const { address, responseTimes, allow, luPools, ...link } = rest;
        const { proxy, proxyCredentials, connectSeconds, keepAliveSeconds, ...same } = link;
        const renamed = { connectTimeoutMs: connectSeconds, keepAliveMs: keepAliveSeconds };
        const target = targetFor(address, { ...same, ...renamed, codePage, proxy: proxyOf(proxy, proxyCredentials) });
        const tls = target.tls || host.startTls === 'required';
        checkLineNames(target, [luName, ...(luPools ?? []).flatMap(({ names }) => [...names])]);
        const named = <Name extends string | undefined>(given: Name): Name | string => luNameAt({ target }, given);
        const pools = luPools?.map((pool) => ({ ...pool, names: new Set([...pool.names].map(named)) }));
        const offer = { name, description, tls, model, codePage, luName: named(luName), numericLock, features };
        return { offer, target, responseTimes, allow, luPools: pools };
      }),
    );
