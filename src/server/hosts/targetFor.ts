// The settings for reaching a host that a gateway's configuration and `connect()` have in common, under the same names.

import { parseHostAddresses } from './address.ts';
import type { ProxySettings } from './proxy.ts';
import { codePageVariables, parseVariable, type Environment } from './telnet/NewEnviron.ts';
import type { StartTlsPolicy } from './telnet/StartTls.ts';
import type { HostTarget } from './telnet/TelnetLink.ts';
import { secureContextFor, type TlsSettings } from './telnet/tls.ts';

export interface ReachSettings extends Omit<TlsSettings, 'servername' | 'anyName' | 'settingNames'> {
  readonly serverName?: string;
  readonly startTls?: StartTlsPolicy;
  readonly proxy?: ProxySettings;
  readonly deviceName?: string;
  readonly telnetUser?: string;
  readonly codePage?: string;
}

// prettier-ignore
const NEEDS_TLS = [
  'ca', 'cert', 'key', 'serverName', 'minTlsVersion', 'maxTlsVersion', 'ciphers', 'securityLevel', 'legacyRenegotiation',
] as const;

// prettier-ignore
const TELNET_ONLY = [
  ...NEEDS_TLS, 'startTls', 'proxy', 'deviceName', 'telnetUser', 'terminalType', 'contentionResolution', 'attnBreakOnly',
  'lineMode', 'verifyCertificate',
] as const;

function environmentOf({ deviceName, telnetUser, codePage }: ReachSettings): Environment | undefined {
  if (deviceName === undefined && telnetUser === undefined) return undefined;
  return {
    user: telnetUser === undefined ? undefined : parseVariable(telnetUser, 'telnetUser'),
    deviceName: deviceName === undefined ? undefined : parseVariable(deviceName, 'deviceName'),
    ...(codePage !== undefined && codePageVariables(codePage)),
  };
}

/**
 * The rest of `settings` passes into the target as it is. Throws RangeError, also for settings that would not protect
 * the connection as they seem to.
 */
export function targetFor(addresses: readonly string[], settings: ReachSettings & Partial<HostTarget>): HostTarget {
  const { serverName, deviceName: _name, telnetUser: _user, codePage: _page, ...same } = settings;
  const target = {
    ...same,
    ...parseHostAddresses(addresses),
    servername: serverName,
    environment: environmentOf(settings),
  };
  const inapplicable = target.line && TELNET_ONLY.find((name) => settings[name] !== undefined);
  if (inapplicable) throw new RangeError(`"${inapplicable}" is for Telnet hosts, and does not apply to a line`);
  const unused = NEEDS_TLS.find((name) => settings[name] !== undefined);
  if (target.tls && target.startTls) throw new RangeError('Use either tls:// in its address, or "startTls"');
  if (target.tls || target.startTls) secureContextFor(target);
  else if (unused) {
    throw new RangeError(
      `It has settings for TLS. Put tls:// in its address, or add "startTls": "required", for "${unused}" to apply`,
    );
  }
  return target;
}
