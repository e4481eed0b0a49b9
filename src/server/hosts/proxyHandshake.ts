// Asks a proxy for a connection to a host. An error here repeats none of the proxy's words, which may name the host.

import type { Socket } from 'node:net';
import { CommunicationCheck } from '../../protocol/coax/checks.ts';
import { formatAddress, type Address } from './address.ts';
import { closedBy, explainNetworkError, type CloseReason } from './closeReasons.ts';
import { isTextProxy, type ProxySettings } from './proxy.ts';

const NOT_ALLOWED: CloseReason = [CommunicationCheck.Refused, 'The proxy does not allow a connection to the host'];
const UNREACHABLE: CloseReason = [CommunicationCheck.Unreachable, 'The proxy cannot reach the host'];

const refusedCredentials = ({ credentials }: ProxySettings): CloseReason => [
  CommunicationCheck.Refused,
  credentials ? 'The proxy refused the user and password' : 'The proxy needs a user and password',
];

const HttpStatus = { Ok: 200, FirstRedirect: 300, ProxyAuthenticationRequired: 407, FirstServerError: 500 } as const;

function explainStatus(status: number, proxy: ProxySettings): CloseReason | undefined {
  if (status >= HttpStatus.Ok && status < HttpStatus.FirstRedirect) return undefined;
  if (status === HttpStatus.ProxyAuthenticationRequired) return refusedCredentials(proxy);
  const [check, reason] = status >= HttpStatus.FirstServerError ? UNREACHABLE : NOT_ALLOWED;
  return [check, `${reason} (status ${status})`];
}

/** CONNECT (RFC 9110 §9.3.6), with Basic authentication (RFC 7617). */
async function httpConnect(socket: Socket, proxy: ProxySettings, host: Address): Promise<CloseReason | undefined> {
  const { request } = await import('node:http');
  const { credentials } = proxy;
  const path = formatAddress(host);
  const basic = credentials && Buffer.from(`${credentials.user}:${credentials.password}`).toString('base64');
  const headers = { Host: path, ...(basic && { 'Proxy-Authorization': `Basic ${basic}` }) };
  return new Promise((resolve) => {
    const connect = request({ method: 'CONNECT', path, headers, createConnection: () => socket });
    connect.removeHeader('Connection'); // Node.js would ask the proxy to close it
    connect
      .on('connect', ({ statusCode = 0 }, _, hostData) => {
        if (hostData.length > 0) socket.unshift(hostData);
        resolve(explainStatus(statusCode, proxy));
      })
      .on('error', ({ code = '' }: NodeJS.ErrnoException) =>
        resolve(explainNetworkError(code, 'proxy') ?? [CommunicationCheck.Protocol, 'The proxy does not speak HTTP']),
      )
      .end();
  });
}

const socksVersion = ({ type }: ProxySettings): 4 | 5 => (type.startsWith('socks4') ? 4 : 5);

/** The `socks` package tells its errors apart only by their messages. The first pattern that matches counts. */
function explainSocksError({ message }: Error, proxy: ProxySettings): CloseReason {
  const reasons: readonly (readonly [RegExp, CloseReason])[] = [
    [/authentication/i, refusedCredentials(proxy)],
    [/NotAllowed/, NOT_ALLOWED],
    [/ConnectionRefused/, [CommunicationCheck.Refused, "The host refused the proxy's connection"]],
    [/AddressNotSupported/, [CommunicationCheck.Refused, 'The proxy does not take this kind of address']],
    [/rejected connection/, UNREACHABLE],
    [/closed|ECONNRESET|EPIPE/, closedBy('proxy')],
  ];
  const found = reasons.find(([pattern]) => pattern.test(message));
  return found?.[1] ?? [CommunicationCheck.Protocol, `The proxy does not speak SOCKS ${socksVersion(proxy)}`];
}

/** SOCKS 4 and 4a, or SOCKS 5 (RFC 1928) with a user and password (RFC 1929). */
async function socksConnect(
  socket: Socket,
  proxy: ProxySettings,
  { host, port }: Address,
  timeout: number,
): Promise<CloseReason | undefined> {
  const { SocksClient } = await import('socks');
  const { lookup } = await import('node:dns/promises');
  // IPv4 comes first, since the proxy may lack IPv6. A name that is not known here is left to the proxy, as in s3270.
  const isLookedUp = proxy.type === 'socks5' || proxy.type === 'socks4';
  const options = { verbatim: false, family: proxy.type === 'socks4' ? 4 : 0 };
  const found = isLookedUp ? await lookup(host, options).catch(() => undefined) : undefined;
  const destination = { host: found?.address ?? host, port };
  const { user: userId, password } = proxy.credentials ?? {};
  const server = { type: socksVersion(proxy), host: proxy.host, port: proxy.port, userId, password } as const;
  try {
    await SocksClient.createConnection({
      command: 'connect',
      proxy: server,
      destination,
      existing_socket: socket,
      timeout,
    });
    return undefined;
  } catch (error) {
    return explainSocksError(error as Error, proxy);
  }
}

/**
 * `socket` is connected to the proxy. Resolves with the reason for a failure, or with nothing once the socket leads to
 * the host. The caller must then listen for data at once, and not resume the socket: what came with the proxy's answer
 * is delivered first.
 */
export function shakeHandsWithProxy(
  socket: Socket,
  proxy: ProxySettings,
  host: Address,
  timeoutMs: number,
): Promise<CloseReason | undefined> {
  if (isTextProxy(proxy.type)) {
    socket.write(`${proxy.type === 'telnet' ? 'connect ' : ''}${host.host} ${host.port}\r\n`);
    return Promise.resolve(undefined);
  }
  return proxy.type === 'http' ? httpConnect(socket, proxy, host) : socksConnect(socket, proxy, host, timeoutMs);
}
