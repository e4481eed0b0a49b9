// Parses s3270's host syntax, [PREFIX:]...[LU[,LU]...@]NAME[:PORT][=ACCEPT], and combines it with the script's
// settings.

import { unescape } from 'node:querystring';
import { findModel } from '../../protocol/datastream/model.ts';
import { isLineAddress, parseHostAddresses } from '../../server/hosts/address.ts';
import { parseProxy, type ProxySettings } from '../../server/hosts/proxy.ts';
import type { RawInputMode } from '../../server/hosts/telnet/NvtMode.ts';
import type { HostTarget } from '../../server/hosts/telnet/TelnetLink.ts';
import { tlsSettings } from './certificates.ts';
import { VerbatimError } from './parse.ts';
import { environment, tlsPolicy } from './reach.ts';
import { DEFAULT_SETTINGS, oversizeModel, type SettingName, type Settings } from './settings.ts';

/** s3270's default. */
export const DEFAULT_MODEL = '4';

const Prefix = {
  LineMode: 'A',
  NoLogin: 'C',
  Tls: 'L',
  NoTn3270e: 'N',
  Passthru: 'P',
  NotExtended: 'S',
  /** It is about when s3270 frees the keyboard, which here is at the host's first write in any case. */
  BindLock: 'B',
  Unverified: 'Y',
  NoTelnet: 'T',
} as const;

export const PREFIXES = Object.values(Prefix).join('');

const TLS_PORT = 992;
const LARGEST_3279 = 3;

export interface HostName {
  /** In capitals. */
  readonly prefixes: string;
  /** To be tried in turn. Undefined asks for any. */
  readonly luNames: readonly (string | undefined)[];
  /** With its port, if it has one. */
  readonly address: string;
  readonly accept: string | undefined;
  /** From a URI, in place of the setting. */
  readonly user?: string;
}

const URI = /^(tn3270|telnet)(s?):\/\/(?:([^/?@]*)@)?([^/?#]+)\/?(?:\?([^#]*))?$/is;
const URI_KEYS = ['lu', 'accepthostname', 'verifyhostcert', 'waitoutput'];

/** Takes the parts of a URI (RFC 6270 and RFC 4248), with s3270's queries. Throws RangeError. */
function parseUri([, scheme, secure, user, address, query = '']: RegExpExecArray): HostName {
  const values = new Map(
    [...new URLSearchParams(query.replaceAll('?', '&'))].map(([key, value]) => [key.toLowerCase(), value]),
  );
  const unknown = [...values.keys()].find((key) => !URI_KEYS.includes(key));
  if (unknown !== undefined) throw new RangeError(`URI error: it takes ${URI_KEYS.join(', ')}, and not "${unknown}"`);
  const isOff = (key: string): boolean => values.get(key)?.toLowerCase() === 'false';
  const prefixes = [
    scheme.toLowerCase() === 'telnet' && Prefix.LineMode,
    secure && Prefix.Tls,
    isOff('verifyhostcert') && Prefix.Unverified,
    isOff('waitoutput') && Prefix.NoLogin,
  ];
  const luNames = (values.get('lu') ?? '').split(',').map((name) => name || undefined);
  return {
    prefixes: prefixes.filter(Boolean).join(''),
    luNames,
    address,
    accept: values.get('accepthostname'),
    user: user && unescape(user),
  };
}

/** Throws RangeError or ActionError. */
export function parseHostName(text: string): HostName {
  if (/\p{Cc}/u.test(text.trim())) throw new VerbatimError('Hostname syntax error: contains invalid characters');
  const uri = URI.exec(text.trim());
  if (uri) return parseUri(uri);
  if (/^\s*(?:tn3270|telnet)s?:\/\//i.test(text))
    throw new RangeError('URI error: write SCHEME://[USER@]HOST[:PORT][?KEY=VALUE]');
  let prefixes = '';
  const withoutPrefixes = (part: string): string =>
    part.replace(/^(?:[a-z]:(?!\d+(?:=|$))|tls:\/\/)+/i, (found) => {
      prefixes += found
        .replace(/tls:\/\//gi, Prefix.Tls)
        .replaceAll(':', '')
        .toUpperCase();
      return '';
    });
  const rest = withoutPrefixes(text.trim());
  const at = rest.lastIndexOf('@');
  const place = withoutPrefixes(rest.slice(at + 1));
  const [address, accept] = isLineAddress(place) ? [place] : place.split(/=(.*)/s);
  const unsupported = [...prefixes].find((letter) => !PREFIXES.includes(letter));
  if (unsupported) throw new RangeError(`The prefix ${unsupported}: is not supported`);
  const luNames = rest.slice(0, Math.max(at, 0)).split(',');
  return { prefixes, luNames: luNames.map((name) => name || undefined), address, accept };
}

export const wantsTls = ({ prefixes }: HostName): boolean => prefixes.includes(Prefix.Tls);
export const hasNoLogin = ({ prefixes }: HostName): boolean => prefixes.includes(Prefix.NoLogin);

/** The model to connect with, if one has been set. */
export const modelOf = ({ model, oversize }: Settings): string | undefined =>
  oversize ? oversizeModel(oversize) : model || undefined;

export const isMonochrome = ({ model }: Settings): boolean => model.includes('3278');

/** Returns the name of the model, as a 3278 or as a 3279. */
function typeName(settings: Settings, prefixes: string, model: string, family: number): string {
  const { number } = findModel(model);
  const isExtended = settings.extendedDataStream && !prefixes.includes(Prefix.NotExtended);
  return number === undefined ? 'IBM-DYNAMIC' : `IBM-${family}-${number}${isExtended ? '-E' : ''}`;
}

/** What a plain TN3270 host is told. No 3279 was larger than model 3, so a larger model is a 3278 unless asked. */
export function terminalName(settings: Settings, prefixes = '', model = modelOf(settings) ?? DEFAULT_MODEL): string {
  const is3279 =
    !isMonochrome(settings) && (settings.wrongTerminalName || (findModel(model).number ?? 0) <= LARGEST_3279);
  return settings.termName || typeName(settings, prefixes, model, is3279 ? 3279 : 3278);
}

function proxyFor({ prefixes }: HostName, { proxy }: Settings): ProxySettings | undefined {
  if (prefixes.includes(Prefix.Passthru))
    return parseProxy(`passthru:${process.env.INTERNET_HOST ?? 'internet-gateway'}`);
  return proxy ? parseProxy(proxy) : undefined;
}

/** Throws RangeError. */
export function directTarget(name: HostName, settings: Settings): HostTarget {
  const { prefixes, address, accept = settings.acceptHostname } = name;
  const { preferIpv4, preferIpv6 } = settings;
  const withPort = (given: string): string =>
    settings.port && !/:\d+$/.test(given) ? `${given}:${settings.port}` : given;
  const isTls = wantsTls(name) || (settings.tls992 && withPort(address).endsWith(`:${TLS_PORT}`));
  const inFull = (given: string): string => `${isTls ? 'tls://' : ''}${withPort(given)}`;
  const fallbacks = settings.fallbacks.split(/[\s,]+/).filter(Boolean);
  const connectTimeoutMs = settings.connectTimeout * 1000 || undefined;
  const proxy = proxyFor(name, settings);
  if (isLineAddress(address)) {
    if (wantsTls(name) || proxy) throw new RangeError('A line has no TLS and no proxy');
    return { ...parseHostAddresses([address, ...fallbacks]), connectTimeoutMs };
  }
  const verifyHostCert = settings.verifyHostCert && !prefixes.includes(Prefix.Unverified);
  const hasNoTelnet = prefixes.includes(Prefix.NoTelnet);
  return {
    ...parseHostAddresses([address, ...fallbacks].map(inFull)),
    ...tlsSettings({ ...settings, acceptHostname: accept, verifyHostCert }),
    ...tlsPolicy(settings),
    proxy,
    family: preferIpv4 === preferIpv6 ? undefined : preferIpv4 ? 4 : 6,
    environment: environment({ ...settings, user: name.user ?? settings.user }),
    startTls: settings.startTls ? 'offered' : undefined,
    tn3270e: !prefixes.includes(Prefix.NoTn3270e),
    contentionResolution: settings.contentionResolution,
    ordersTimingMarks: true,
    attnBreakOnly: settings.attnBreakOnly,
    terminalType: terminalName(settings, prefixes),
    deviceType: typeName(settings, prefixes, modelOf(settings) ?? DEFAULT_MODEL, 3278),
    lineMode: prefixes.includes(Prefix.LineMode) || settings.nvtMode || undefined,
    withoutTelnet: hasNoTelnet ? (settings.noTelnetInputMode as RawInputMode) : undefined,
    connectTimeoutMs,
    keepAliveMs: settings.nopSeconds * 1000 || undefined,
  };
}

// prettier-ignore
const GATEWAY_ONLY_SETTINGS: readonly SettingName[] = [
  'acceptHostname', 'caDir', 'caFile', 'certFile', 'chainFile', 'keyFile', 'termName', 'devName', 'fallbacks', 'proxy',
  'tlsCiphers', 'tlsLegacyRenegotiation', 'tlsMaxProtocol', 'tlsMinProtocol', 'tlsSecurityLevel', 'user',
  'contentionResolution', 'attnBreakOnly', 'extendedDataStream', 'nvtMode', 'preferIpv4', 'preferIpv6',
  'wrongTerminalName',
];

/**
 * Returns the name of a gateway's host. A TCP port is dropped, since libraries add one to any name. Throws RangeError
 * for a setting that only the gateway can decide.
 */
export function nameAtGateway({ prefixes, address, accept }: HostName, settings: Settings): string {
  const { NoTn3270e, NotExtended, LineMode, NoTelnet, Passthru } = Prefix;
  const prefix = [NoTn3270e, NotExtended, LineMode, NoTelnet, Passthru].find((letter) => prefixes.includes(letter));
  const asked =
    GATEWAY_ONLY_SETTINGS.find((name) => settings[name] !== DEFAULT_SETTINGS[name]) ??
    (prefix && `${prefix}:`) ??
    (accept && `=${accept}`);
  if (asked) throw new RangeError(`${asked} does not apply through a gateway, which has its own settings for a host`);
  return address.replace(/:\d+$/, '');
}
