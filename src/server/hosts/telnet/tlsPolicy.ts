// Which versions and ciphers of TLS a host may use, and which setting to change when an old host needs more.

import type { SecureContextOptions } from 'node:tls';
import { nodeCrypto, nodeTls } from './nodeTls.ts';

export const TLS_VERSIONS = ['1.0', '1.1', '1.2', '1.3'] as const;
export type TlsVersion = (typeof TLS_VERSIONS)[number];

export const HIGHEST_SECURITY_LEVEL = 5;

/** What is left out is as Node.js has it, which is TLS 1.2 or later. */
interface Choices {
  readonly minTlsVersion?: TlsVersion;
  readonly maxTlsVersion?: TlsVersion;
  /** A cipher list in OpenSSL's format. */
  readonly ciphers?: string;
  /** OpenSSL's security level, which sets the weakest key and signature that are accepted. */
  readonly securityLevel?: number;
  /** True to accept a host that lacks secure renegotiation (RFC 5746). */
  readonly legacyRenegotiation?: boolean;
}

export interface TlsPolicy extends Choices {
  /** What the user calls these settings, if not by the names above. Messages use them. */
  readonly settingNames?: Readonly<Record<keyof Choices, string>>;
}

const nameOf = ({ settingNames }: TlsPolicy, setting: keyof Choices): string => settingNames?.[setting] ?? setting;

const NODE_VERSIONS = { '1.0': 'TLSv1', '1.1': 'TLSv1.1', '1.2': 'TLSv1.2', '1.3': 'TLSv1.3' } as const;

const entriesOf = (ciphers: string): string[] => ciphers.split(/[:,\s]+/).filter(Boolean);
const addsCiphers = (entry: string): boolean => !/^[!+@-]/.test(entry);
const isTls13Suite = (entry: string): boolean => entry.startsWith('TLS_');

/** A connection without a certificate or without encryption must not pass for TLS. */
const NEVER = '!aNULL:!eNULL';

/** OpenSSL passes over a name that it does not know, which would hide a typing error. */
function isKnown(entry: string): boolean {
  if (isTls13Suite(entry))
    return /^TLS_(?:AES|CHACHA20)_/.test(entry) && nodeTls().getCiphers().includes(entry.toLowerCase());
  try {
    nodeTls().createSecureContext({ ciphers: `${entry}:${NEVER}`, ca: [] });
    return true;
  } catch {
    return false;
  }
}

function cipherOptions(policy: TlsPolicy): SecureContextOptions {
  const { ciphers, securityLevel } = policy;
  const level = securityLevel === undefined ? [] : [`@SECLEVEL=${securityLevel}`];
  if (ciphers === undefined)
    return level.length > 0 ? { ciphers: [nodeTls().DEFAULT_CIPHERS, ...level].join(':') } : {};
  const entries = entriesOf(ciphers);
  const added = entries.filter(addsCiphers);
  const unknown = added.find((entry) => !isKnown(entry));
  if (unknown !== undefined || added.length === 0) {
    const problem = unknown === undefined ? 'names no cipher' : `has ${unknown}, which this Node.js cannot use`;
    throw new RangeError(`${nameOf(policy, 'ciphers')} ${problem}. Use OpenSSL's names, such as AES256-SHA`);
  }
  if (!added.every(isTls13Suite)) return { ciphers: [...entries, NEVER, ...level].join(':') };
  // The security level is part of the list for TLS 1.2, which must not be empty.
  return { ciphers: [...entries, 'HIGH', ...level].join(':'), minVersion: 'TLSv1.3' };
}

/** Throws RangeError. */
export function policyOptions(policy: TlsPolicy): SecureContextOptions {
  const { minTlsVersion, maxTlsVersion, legacyRenegotiation } = policy;
  const options = {
    minVersion: minTlsVersion ? NODE_VERSIONS[minTlsVersion] : nodeTls().DEFAULT_MIN_VERSION,
    maxVersion: maxTlsVersion ? NODE_VERSIONS[maxTlsVersion] : nodeTls().DEFAULT_MAX_VERSION,
    secureOptions: legacyRenegotiation ? nodeCrypto().constants.SSL_OP_LEGACY_SERVER_CONNECT : undefined,
    ...cipherOptions(policy),
  };
  if (options.minVersion <= options.maxVersion) return options;
  const [lowest, highest, ciphers] = (['minTlsVersion', 'maxTlsVersion', 'ciphers'] as const).map((setting) =>
    nameOf(policy, setting),
  );
  throw new RangeError(`${highest} is below ${options.minVersion}, the lowest that ${lowest} and ${ciphers} allow`);
}

/** OpenSSL's errors, by code or by message, for a key or a signature that is below the security level. */
const BELOW_SECURITY_LEVEL =
  /LEGACY_SIGALG|WRONG_SIGNATURE_TYPE|NO_SUITABLE_SIGNATURE|NO_PROTOCOLS_AVAILABLE|KEY_TOO_SMALL|too[ _]weak/i;

/** Says why a handshake has failed, if one of the settings would mend that. */
export function explainPolicyError(code: string, message: string, policy: TlsPolicy): string | undefined {
  const level = nameOf(policy, 'securityLevel');
  if (code.endsWith('UNSAFE_LEGACY_RENEGOTIATION_DISABLED')) {
    return `The host's TLS lacks secure renegotiation. It needs the setting ${nameOf(policy, 'legacyRenegotiation')}`;
  }
  if (BELOW_SECURITY_LEVEL.test(`${code} ${message}`)) {
    return `A key or signature of this TLS connection is too weak. It needs a lower ${level}`;
  }
  if (!/UNSUPPORTED_PROTOCOL$|ALERT_PROTOCOL_VERSION$/.test(code)) return undefined;
  const newer = policy.maxTlsVersion ? `, and a new one a higher ${nameOf(policy, 'maxTlsVersion')}` : '';
  const older = `An old host needs a lower ${nameOf(policy, 'minTlsVersion')}, with ${level} 0 below TLS 1.2`;
  return `The host's version of TLS is not allowed. ${older}${newer}`;
}

/** For a host that ends a handshake without saying which part of it was unacceptable. */
export const oldHostAdvice = (policy: TlsPolicy): string =>
  `An old host may need the setting ${nameOf(policy, 'ciphers')}, ${nameOf(policy, 'minTlsVersion')} or ` +
  nameOf(policy, 'securityLevel');

/** Forward secrecy and authenticated encryption. */
const STRONG_CIPHER = /^(?:TLS_|(?:EC)?DHE[-+].*(?:GCM|CHACHA20))/;
const STRONG_SECURITY_LEVEL = 2;

/** Says what each weakened setting lets through. */
export function weaknessesOf(policy: TlsPolicy): string[] {
  const { minTlsVersion = '1.2', ciphers = '', securityLevel = STRONG_SECURITY_LEVEL, legacyRenegotiation } = policy;
  const weak = entriesOf(ciphers).filter((entry) =>
    addsCiphers(entry) ? !STRONG_CIPHER.test(entry) : /^@SECLEVEL=[01]$/.test(entry),
  );
  return [
    minTlsVersion < '1.2' && `"minTlsVersion" allows TLS ${minTlsVersion}, which is obsolete`,
    weak.length > 0 && `"ciphers" has ${weak.join(', ')}, which may allow weak ciphers`,
    securityLevel < STRONG_SECURITY_LEVEL && `"securityLevel" ${securityLevel} allows short keys`,
    legacyRenegotiation === true && '"legacyRenegotiation" lets an attacker put data at the start of a session',
  ].filter((weakness) => weakness !== false);
}
