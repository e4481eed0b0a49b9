// A proxy through which a host is reached, as users write it.

import { formatAddress, parseAddress, type Address } from './address.ts';

/**
 * The names and default ports are s3270's. `socks4` and `socks5` look the host's name up here, and the others leave
 * that to the proxy.
 */
export const PROXY_PORTS = {
  passthru: 3514,
  http: 3128,
  telnet: undefined,
  socks4: 1080,
  socks4a: 1080,
  socks5: 1080,
  socks5d: 1080,
} as const;

/** These proxies take a line of text with the host's address, and no credentials. */
export const isTextProxy = (type: string): boolean => type === 'passthru' || type === 'telnet';

export interface ProxyCredentials {
  readonly user: string;
  readonly password: string;
}

export interface ProxySettings extends Address {
  readonly type: keyof typeof PROXY_PORTS;
  readonly credentials?: ProxyCredentials;
}

/** SOCKS 5 gives the length of each in one byte (RFC 1929). */
const MAX_SOCKS_CREDENTIAL_BYTES = 255;

const PROXY = /^([a-z\d]+):(\/\/)?(?:(.*)@)?([^@/]*)\/?$/is;
const SYNTAX = `A proxy is written TYPE:HOST[:PORT], and its type is one of ${Object.keys(PROXY_PORTS).join(', ')}`;

const isProxyType = (name: string): name is ProxySettings['type'] => Object.hasOwn(PROXY_PORTS, name);

function parseCredentials(text: string, type: ProxySettings['type'], isInUrl: boolean): ProxyCredentials {
  let parts = text.split(/:(.*)/s, 2);
  try {
    if (isInUrl) parts = parts.map(decodeURIComponent);
  } catch {
    throw new RangeError("In a URL, write each % of the proxy's credentials as %25");
  }
  const [user, password = ''] = parts;
  if (!user || /\p{Cc}/u.test(user + password)) {
    throw new RangeError("The proxy's credentials are written USER:PASSWORD, on one line");
  }
  if (isTextProxy(type)) throw new RangeError(`A ${type} proxy takes no credentials`);
  if (password && type.startsWith('socks4')) throw new RangeError('SOCKS 4 takes a user, and no password');
  if (type !== 'http' && parts.some((part) => Buffer.byteLength(part) > MAX_SOCKS_CREDENTIAL_BYTES)) {
    throw new RangeError(`SOCKS 5 takes a user and a password of up to ${MAX_SOCKS_CREDENTIAL_BYTES} bytes each`);
  }
  return { user, password };
}

function proxyAddress(text: string, defaultPort: number | undefined): Address | undefined {
  try {
    const address = parseAddress(text, defaultPort);
    return address.port === 0 ? undefined : address;
  } catch {
    return undefined;
  }
}

/**
 * Takes TYPE:[USER:PASSWORD@]HOST[:PORT], or the same as a URL. `credentials` serves if the text has none. Throws a
 * RangeError that never quotes the text, since any part of a mistyped one may be a password.
 */
export function parseProxy(text: string, credentials?: string): ProxySettings {
  if (/\s/.test(text.trim().replace(/^.*@/s, '')))
    throw new RangeError('Proxy specification contains invalid characters');
  const [, name = '', slashes, own, rest] = PROXY.exec(text.trim()) ?? [];
  const type = name.toLowerCase().replace(/^socks5h$/, 'socks5d');
  if (!isProxyType(type)) throw new RangeError(SYNTAX);
  const address = proxyAddress(rest, PROXY_PORTS[type]);
  if (!address) throw new RangeError(SYNTAX);
  if (own !== undefined) return { type, ...address, credentials: parseCredentials(own, type, slashes !== undefined) };
  if (credentials === undefined) return { type, ...address };
  return { type, ...address, credentials: parseCredentials(credentials, type, false) };
}

/** Leaves the credentials out. */
export const formatProxy = (proxy: ProxySettings): string => `${proxy.type}:${formatAddress(proxy)}`;

/** Takes what `parseProxy` has accepted. */
export const withoutPassword = (text: string): string => text.replace(/^([^:]*:[^:]*):.*@/s, '$1:[not shown]@');
