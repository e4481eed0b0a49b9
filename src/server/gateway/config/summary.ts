// Describes a configuration for the administrator who is checking it.

import { formatAddress, formatHostAddress } from '../../hosts/address.ts';
import { formatProxy } from '../../hosts/proxy.ts';
import type { HostTarget } from '../../hosts/telnet/TelnetLink.ts';
import { weaknessesOf } from '../../hosts/telnet/tlsPolicy.ts';
import type { Grant } from '../access/identity.ts';
import { isLoopback } from '../access/Subnets.ts';
import type { GatewayConfig } from './load.ts';
import { ANY_LU, type LuPool } from './hosts.ts';

function describeGrant(grant: Grant | undefined): string {
  if (!grant) return 'everybody who gets in';
  const { users = [], groups = [] } = grant;
  return [...users.map((name) => `user ${name}`), ...groups.map((name) => `group ${name}`)].join(', ') || 'nobody';
}

function describePool({ names, printers, allow }: LuPool): string {
  const first = [...names][0];
  const count = names.size;
  const which = names.has(ANY_LU) ? 'Any' : count > 1 ? `${first} and ${count - 1} more` : first;
  return `  ${printers ? 'Printer LUs' : 'LUs'} ${which}: ${describeGrant(allow)}`;
}

function describeRoute(target: HostTarget): string {
  if (target.line) return formatHostAddress(target);
  const addresses = [target, ...(target.fallbacks ?? [])].map(formatAddress).join(' or ');
  return target.proxy ? `${addresses} through ${formatProxy(target.proxy)}` : addresses;
}

export function describeConfig(settings: GatewayConfig): string[] {
  const { listen, https, publicUrl, signIn, admin, hosts, printing, userSettings, sharedState } = settings;
  const methods = [
    signIn?.oidc && `OpenID Connect at ${signIn.oidc.issuer}`,
    signIn?.tokens && 'tokens',
    signIn?.header && `the header ${signIn.header.user}`,
  ];
  return [
    `Listens on ${formatAddress(listen)} with ${https ? 'HTTPS' : 'HTTP'}${publicUrl ? `, as ${publicUrl}` : ''}`,
    `Sign-in: ${methods.filter(Boolean).join(', ') || 'none'}`,
    ...(signIn?.oidc
      ? [`Register with the provider: ${publicUrl}auth/callback, and after sign-out ${publicUrl}auth/signed-out`]
      : []),
    ...(signIn ? [`Admin page: ${describeGrant(admin ?? {})}`] : []),
    ...(signIn ? [`Users' settings: ${userSettings ?? 'in their browsers only'}`] : []),
    ...(sharedState ? [`Shared state: ${sharedState.url}`] : []),
    ...(hosts.length === 0 ? ['No host, so the demo host is served'] : []),
    ...hosts.flatMap(({ offer, target, allow, luPools = [] }) => [
      `Host ${offer.name} at ${describeRoute(target)}${offer.tls ? ' with TLS' : ''}: ${describeGrant(allow)}`,
      ...luPools.map(describePool),
    ]),
    ...printing.printers.map(({ number, name, allow }) => `Printer ${number}, ${name}: ${describeGrant(allow)}`),
  ];
}

/** Lists the settings that work but may not be what the administrator meant. */
export function configWarnings(settings: GatewayConfig): string[] {
  const { listen, https, publicUrl, proxies, signIn, hosts, sharedState, name } = settings;
  const store = sharedState && new URL(sharedState.url);
  const isBehindProxy = publicUrl?.protocol === 'https:' && !https;
  return [
    !https && !isLoopback(listen.host) && `Screens and passwords reach ${formatAddress(listen)} in clear. Add "https"`,
    isBehindProxy &&
      proxies.length === 0 &&
      !signIn?.header &&
      'Every client will have the proxy\'s address. Add that to "proxies"',
    store !== undefined && name === undefined && 'Gateways that share state need names to tell them apart. Add "name"',
    store?.protocol === 'redis:' &&
      !isLoopback(store.hostname) &&
      `Users' names and administrators' actions reach ${store.host} in clear. Use rediss://`,
    ...hosts.map(
      ({ offer, target }) =>
        target.verifyCertificate === false && `The certificate of ${offer.name} is not verified. Give it a "ca"`,
    ),
    ...hosts.map(
      ({ offer, target }) =>
        target.line?.listens === true &&
        !isLoopback(target.host) &&
        `Anyone who reaches ${formatAddress(target)} can play the host ${offer.name}. Let a firewall admit only that host`,
    ),
    ...hosts.flatMap(({ offer, target }) => weaknessesOf(target).map((weakness) => `For ${offer.name}, ${weakness}`)),
  ].filter((warning) => warning !== false);
}
