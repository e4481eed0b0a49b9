// Parses s3270's host syntax, [PREFIX:]...[LU[,LU]...@]NAME[:PORT][=ACCEPT], and combines it with the script's
// settings.

import { findModel } from '../../protocol/datastream/model.ts';
import { isLineAddress, parseHostAddresses } from '../../server/hosts/address.ts';
import { parseProxy } from '../../server/hosts/proxy.ts';
import { terminalType } from '../../server/hosts/telnet/Negotiation.ts';
import type { HostTarget } from '../../server/hosts/telnet/TelnetLink.ts';
import { tlsSettings } from './certificates.ts';
import { environment, tlsPolicy } from './reach.ts';
import { DEFAULT_SETTINGS, oversizeModel, type SettingName, type Settings } from './settings.ts';

/** s3270's default. */
export const DEFAULT_MODEL = '4';

const Prefix = { Tls: 'L', Unverified: 'Y', NoTn3270e: 'N', NotExtended: 'S', NoLogin: 'C', LineMode: 'A' } as const;

/** B: is about when s3270 frees the keyboard, which here is at the host's first write in any case. */
export const PREFIXES = `B${Object.values(Prefix).join('')}`;

export interface HostName {
  /** In capitals. */
  readonly prefixes: string;
  /** To be tried in turn. Undefined asks for any. */
  readonly luNames: readonly (string | undefined)[];
  /** With its port, if it has one. */
  readonly address: string;
  readonly accept: string | undefined;
}

/** Throws RangeError. */
export function parseHostName(text: string): HostName {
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

/** What a plain TN3270 host is told. A model that is named in full is given as it is named. */
export function terminalName(settings: Settings, prefixes = '', model = modelOf(settings) ?? DEFAULT_MODEL): string {
  const named = /327[89]-\d/.exec(settings.oversize ? '' : settings.model);
  const own = terminalType({ model: findModel(model) }, false, named ? `IBM-${named[0]}-E` : undefined);
  return settings.termName || (prefixes.includes(Prefix.NotExtended) ? own.replace(/-E$/, '') : own);
}

/** Throws RangeError. */
export function directTarget(name: HostName, settings: Settings): HostTarget {
  const { prefixes, address, accept = settings.acceptHostname } = name;
  const inFull = (given: string): string =>
    `${wantsTls(name) ? 'tls://' : ''}${given}${settings.port && !/:\d+$/.test(given) ? `:${settings.port}` : ''}`;
  const fallbacks = settings.fallbacks.split(/[\s,]+/).filter(Boolean);
  const connectTimeoutMs = settings.connectTimeout * 1000 || undefined;
  if (isLineAddress(address)) {
    if (wantsTls(name) || settings.proxy) throw new RangeError('A line has no TLS and no proxy');
    return { ...parseHostAddresses([address, ...fallbacks]), connectTimeoutMs };
  }
  const verifyHostCert = settings.verifyHostCert && !prefixes.includes(Prefix.Unverified);
  return {
    ...parseHostAddresses([address, ...fallbacks].map(inFull)),
    ...tlsSettings({ ...settings, acceptHostname: accept, verifyHostCert }),
    ...tlsPolicy(settings),
    proxy: settings.proxy ? parseProxy(settings.proxy) : undefined,
    environment: environment(settings),
    startTls: settings.startTls ? 'offered' : undefined,
    tn3270e: !prefixes.includes(Prefix.NoTn3270e) && !prefixes.includes(Prefix.NotExtended),
    contentionResolution: settings.contentionResolution,
    attnBreakOnly: settings.attnBreakOnly,
    terminalType: terminalName(settings, prefixes),
    lineMode: prefixes.includes(Prefix.LineMode) || undefined,
    connectTimeoutMs,
    keepAliveMs: settings.nopSeconds * 1000 || undefined,
  };
}

// prettier-ignore
const GATEWAY_ONLY_SETTINGS: readonly SettingName[] = [
  'acceptHostname', 'caDir', 'caFile', 'certFile', 'chainFile', 'keyFile', 'termName', 'devName', 'fallbacks', 'proxy',
  'tlsCiphers', 'tlsLegacyRenegotiation', 'tlsMaxProtocol', 'tlsMinProtocol', 'tlsSecurityLevel', 'user',
  'contentionResolution', 'attnBreakOnly',
];

/**
 * Returns the name of a gateway's host. A TCP port is dropped, since libraries add one to any name. Throws RangeError
 * for a setting that only the gateway can decide.
 */
export function nameAtGateway({ prefixes, address, accept }: HostName, settings: Settings): string {
  const prefix = [Prefix.NoTn3270e, Prefix.NotExtended, Prefix.LineMode].find((letter) => prefixes.includes(letter));
  const asked =
    GATEWAY_ONLY_SETTINGS.find((name) => settings[name] !== DEFAULT_SETTINGS[name]) ??
    (prefix && `${prefix}:`) ??
    (accept && `=${accept}`);
  if (asked) throw new RangeError(`${asked} does not apply through a gateway, which has its own settings for a host`);
  return address.replace(/:\d+$/, '');
}
