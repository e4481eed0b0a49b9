// The addresses of hosts and of listeners, as users write them.

import { formatLineSettings, parseLineSettings, type LineSettings } from './line/lineAddress.ts';

export interface Address {
  readonly host: string;
  readonly port: number;
}

const ADDRESS = /^(?:\[([0-9a-f:.]+)\]|([a-z0-9_][a-z0-9_.-]*))(?::(\d{1,5}))?$/i;
const HIGHEST_PORT = 65535;
const MAX_ADDRESSES = 16;

/** Takes HOST:PORT or [IPv6]:PORT; the port may be left out if there is a default. Throws RangeError. */
export function parseAddress(text: string, defaultPort?: number): Address {
  const match = ADDRESS.exec(text.trim());
  const port = match?.[3] === undefined ? defaultPort : Number(match[3]);
  if (!match || port === undefined || port > HIGHEST_PORT) {
    throw new RangeError(
      `${JSON.stringify(text)} is not an address. Write HOST:PORT, with a port up to ${HIGHEST_PORT}`,
    );
  }
  return { host: match[1] ?? match[2], port };
}

export const formatAddress = ({ host, port }: Address): string => `${host.includes(':') ? `[${host}]` : host}:${port}`;

export interface HostAddress extends Address {
  readonly tls: boolean;
  /** Present for a BSC or SDLC line. Any other host is reached by Telnet. */
  readonly line?: LineSettings;
}

const TLS_SCHEME = /^tls:\/\//i;
const LINE_ADDRESS = /^(bsc|sdlc):\/\/([^?]*?)\/?(?:\?(.*))?$/is;
const DEFAULT_PORTS = { telnet: 23, tls: 992 } as const;

export const isLineAddress = (text: string): boolean => LINE_ADDRESS.test(text.trim());

/** Takes a host's addresses, in the order in which they are tried. Throws RangeError. */
export function parseHostAddresses(texts: readonly string[]): HostAddress & { readonly fallbacks?: Address[] } {
  if (texts.length === 0 || texts.length > MAX_ADDRESSES)
    throw new RangeError(`A host has 1 to ${MAX_ADDRESSES} addresses`);
  const [first, ...others] = texts.map(parseHostAddress);
  if (others.length > 0 && [first, ...others].some(({ line }) => line)) throw new RangeError('A line has one address');
  if (others.some(({ tls }) => tls !== first.tls)) {
    throw new RangeError("Write tls:// before all of a host's addresses, or before none");
  }
  return others.length === 0 ? first : { ...first, fallbacks: others.map(({ host, port }) => ({ host, port })) };
}

/** Takes [tls://]HOST[:PORT], or a line's bsc://HOST:PORT?… or sdlc://HOST:PORT?…. Throws RangeError. */
export function parseHostAddress(text: string): HostAddress {
  const trimmed = text.trim();
  const [, scheme, place, query = ''] = LINE_ADDRESS.exec(trimmed) ?? [];
  const tls = TLS_SCHEME.test(trimmed);
  const address = scheme
    ? parseAddress(place)
    : parseAddress(trimmed.replace(TLS_SCHEME, ''), tls ? DEFAULT_PORTS.tls : DEFAULT_PORTS.telnet);
  if (address.port === 0) throw new RangeError(`${JSON.stringify(text)} has port 0, on which no host listens`);
  if (!scheme) return { ...address, tls };
  return { ...address, tls, line: parseLineSettings(scheme.toLowerCase() === 'bsc' ? 'BSC' : 'SDLC', query) };
}

export function formatHostAddress(address: HostAddress): string {
  const { tls, line } = address;
  if (line) return `${line.protocol.toLowerCase()}://${formatAddress(address)}?${formatLineSettings(line)}`;
  return (tls ? 'tls://' : '') + formatAddress(address);
}
