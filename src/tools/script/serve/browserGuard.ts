// Keeps web pages away from the REST interface, which performs actions on a mere GET.

import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { isLoopback } from './sockets.ts';

/** A page's own name can be made to lead here (DNS rebinding), so only this machine's names are served. */
function isOwnName(host: string, listeningOn: string): boolean {
  const name = host.replace(/:\d+$/, '').toLowerCase();
  if (isLoopback(listeningOn) || isLoopback(name)) return isLoopback(name);
  return (
    isIP(name.replace(/^\[|\]$/g, '')) !== 0 || [listeningOn, hostname()].some((own) => own.toLowerCase() === name)
  );
}

/** A browser sends no fetch metadata to a plain HTTP address beyond loopback, but no page can change this header. */
const BROWSER = /^Mozilla\/.*(?:Gecko|AppleWebKit|Trident)/;

/**
 * Returns why a request is refused, if it is. A browser may only read, and only from its address bar. It may not
 * perform actions even so, since a link in a mail can be redirected here and then looks the same.
 */
export function refusalOf(headers: IncomingHttpHeaders, listeningOn: string, onlyReads: boolean): string | undefined {
  const { host, origin, referer, 'sec-fetch-site': site, 'user-agent': agent = '' } = headers;
  if (host !== undefined && !isOwnName(host, listeningOn)) return 'The Host header does not name this machine';
  if (origin !== undefined || referer !== undefined || (site ?? 'none') !== 'none')
    return 'A web page may not use this port';
  if (!onlyReads && (site !== undefined || BROWSER.test(agent))) return 'A browser may not perform actions';
  return undefined;
}
