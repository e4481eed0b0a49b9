// Which requests the gateway answers. A browser on this network will send one for any page that it has open.

import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import type { Settings } from './config.ts';

const urlOf = (text: string): URL | undefined => (URL.canParse(text) ? new URL(text) : undefined);

export class Guard {
  readonly #origins: readonly string[];
  readonly #names: ReadonlySet<string>;

  constructor({ listen, allowOrigins }: Settings) {
    this.#origins = allowOrigins;
    this.#names = new Set([
      'localhost',
      listen.host.toLowerCase(),
      ...allowOrigins.map((origin) => new URL(origin).hostname),
    ]);
  }

  /** A name that nobody configured may be a stranger's, pointed here by DNS rebinding. An address cannot be. */
  acceptsHost({ host = '' }: IncomingHttpHeaders): boolean {
    const name = /^[^/@?#\\]+$/.test(host) ? urlOf(`http://${host}`)?.hostname : undefined;
    return name !== undefined && (this.#names.has(name) || isIP(name.replace(/^\[|\]$/g, '')) !== 0);
  }

  /** Browsers always send Origin with a WebSocket, so a request without one comes from a program. */
  acceptsOrigin({ origin, host }: IncomingHttpHeaders): boolean {
    if (origin === undefined || this.#origins.includes(origin)) return true;
    const url = urlOf(origin);
    return url?.origin === origin && /^https?:$/.test(url.protocol) && url.host === host?.toLowerCase();
  }

  headersFor(request: IncomingHttpHeaders): Record<string, string> {
    const policy = [
      "default-src 'self'",
      "worker-src 'self' blob:",
      'object-src blob:', // a PDF that the page has made inherits this policy in its own tab
      "base-uri 'none'",
      `frame-ancestors ${["'self'", ...this.#origins].join(' ')}`,
    ];
    const { origin } = request;
    return {
      'Content-Security-Policy': policy.join('; '),
      'X-Content-Type-Options': 'nosniff',
      'Referrer-Policy': 'no-referrer',
      Vary: 'Origin',
      ...(origin !== undefined && this.#origins.includes(origin) ? { 'Access-Control-Allow-Origin': origin } : {}),
    };
  }
}
