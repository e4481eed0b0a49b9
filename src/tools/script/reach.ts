// Turns s3270's settings for old TLS, a proxy and NEW-ENVIRON into those of a host link.

import { DEFAULT_CODE_PAGE } from '../../protocol/ebcdic/lookup.ts';
import { codePageVariables, type Environment } from '../../server/hosts/telnet/NewEnviron.ts';
import {
  HIGHEST_SECURITY_LEVEL,
  TLS_VERSIONS,
  type TlsPolicy,
  type TlsVersion,
} from '../../server/hosts/telnet/tlsPolicy.ts';
import type { Settings } from './settings.ts';

const SETTING_NAMES = {
  minTlsVersion: 'tlsMinProtocol',
  maxTlsVersion: 'tlsMaxProtocol',
  ciphers: 'tlsCiphers',
  securityLevel: 'tlsSecurityLevel',
  legacyRenegotiation: 'tlsLegacyRenegotiation',
} as const;

/** Node.js has nothing older than TLS 1.0, so a minimum of SSL 3 means that. */
function tlsVersion(given: string, limit: 'minimum' | 'maximum'): TlsVersion | undefined {
  if (!given) return undefined;
  if (limit === 'minimum' && /^SSL3$/i.test(given)) return '1.0';
  const [isName, minor = '0'] = /^TLS1(?:[._](\d))?$/i.exec(given) ?? [];
  const version = TLS_VERSIONS.find((known) => isName && known === `1.${minor}`);
  if (version) return version;
  throw new RangeError(
    `TLS: Invalid ${limit} protocol '${given}'\nValid protocols are TLS1, TLS1.1, TLS1.2 and TLS1.3`,
  );
}

function securityLevel(given: string): number | undefined {
  if (!given) return undefined;
  if (/^\d+$/.test(given)) return Math.min(Number(given), HIGHEST_SECURITY_LEVEL);
  throw new RangeError(`Invalid tlsSecurityLevel: '${given}'. Use a number from 0 to ${HIGHEST_SECURITY_LEVEL}`);
}

/** As in s3270, these settings are checked only when they are used. Throws RangeError. */
export function tlsPolicy(settings: Settings): TlsPolicy {
  const minTlsVersion = tlsVersion(settings.tlsMinProtocol, 'minimum');
  const maxTlsVersion = tlsVersion(settings.tlsMaxProtocol, 'maximum');
  if (minTlsVersion && maxTlsVersion && minTlsVersion > maxTlsVersion) {
    throw new RangeError('TLS: Minimum protocol > maximum protocol');
  }
  return {
    minTlsVersion,
    maxTlsVersion,
    ciphers: settings.tlsCiphers || undefined,
    securityLevel: securityLevel(settings.tlsSecurityLevel),
    legacyRenegotiation: settings.tlsLegacyRenegotiation,
    settingNames: SETTING_NAMES,
  };
}

/** The variables that s3270 gives, with the same overrides from the process's environment. */
export function environment({ newEnviron, user, devName, codePage }: Settings): Environment | undefined {
  if (!newEnviron) return undefined;
  const { IBMAPPLID = 'None', CODEPAGE, CHARSET, KBDTYPE } = process.env;
  const own = codePageVariables(codePage || DEFAULT_CODE_PAGE);
  return {
    user,
    deviceName: devName || undefined,
    expressLogon: 'YES',
    applicationId: IBMAPPLID,
    codePage: CODEPAGE ?? own.codePage,
    characterSet: CHARSET ?? own.characterSet,
    keyboardType: KBDTYPE ?? own.keyboardType,
  };
}
