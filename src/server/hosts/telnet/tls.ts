// TLS to a host: the authorities to trust, and the client certificate to present.

import type { KeyObject } from 'node:crypto';
import { isIP, type Socket } from 'node:net';
import type { SecureContext, TLSSocket } from 'node:tls';
import { decoderFor } from '../../../base/text.ts';
import { nodeCrypto, nodeTls } from './nodeTls.ts';
import { policyOptions, type TlsPolicy } from './tlsPolicy.ts';

export type Pem = string | Uint8Array;

export interface TlsSettings extends TlsPolicy {
  /** False to take any certificate. */
  readonly verifyCertificate?: boolean;
  /** The authorities to trust, in place of those of Node.js. */
  readonly ca?: Pem;
  /** A client certificate, followed by any intermediate ones. */
  readonly cert?: Pem;
  /** Its private key, unless `cert` holds that too. */
  readonly key?: Pem;
  readonly passphrase?: string;
  /** The name to ask for and to find in the host's certificate, if it is not the one connected to. */
  readonly servername?: string;
  /** True to take a trusted certificate whatever name it is for. */
  readonly anyName?: boolean;
}

const CERTIFICATE = /-----BEGIN (?:TRUSTED )?CERTIFICATE-----[^-]*-----END (?:TRUSTED )?CERTIFICATE-----/g;

const textOf = (pem: Pem): string => (typeof pem === 'string' ? pem : decoderFor(pem).decode(pem));

/** Node.js passes over what it cannot read, and would then trust nobody without saying why. */
function certificatesIn(pem: Pem, what: string): string[] {
  const blocks = textOf(pem).match(CERTIFICATE);
  if (!blocks) throw new RangeError(`The ${what} is not a certificate in PEM format`);
  try {
    return blocks.map((block) => new (nodeCrypto().X509Certificate)(block).toString());
  } catch (cause) {
    throw new RangeError(`The ${what} is damaged`, { cause });
  }
}

function keyIn(pem: Pem, passphrase: string | undefined): KeyObject {
  const key = textOf(pem).replace(/^\ufeff/, '');
  if (!key.includes('PRIVATE KEY-----')) throw new RangeError('The client certificate has no key in PEM format');
  try {
    return nodeCrypto().createPrivateKey({ key, passphrase: passphrase ?? '' });
  } catch (cause) {
    const locked = passphrase === undefined ? 'needs a passphrase' : 'does not open with that passphrase';
    throw new RangeError(`The client certificate's key ${key.includes('ENCRYPTED') ? locked : 'is damaged'}`, {
      cause,
    });
  }
}

function identity({ cert, key, passphrase }: TlsSettings): { cert?: string; key?: string | Buffer } {
  if (cert === undefined && key !== undefined) throw new RangeError('There is a key, but no client certificate');
  if (cert === undefined) return {};
  const chain = certificatesIn(cert, 'client certificate');
  const secret = keyIn(key ?? cert, passphrase);
  if (!new (nodeCrypto().X509Certificate)(chain[0]).checkPrivateKey(secret))
    throw new RangeError("The key is not the client certificate's");
  return { cert: chain.join(''), key: secret.export({ type: 'pkcs8', format: 'pem' }) };
}

const contexts = new WeakMap<TlsSettings, SecureContext>();

/**
 * Returns the context, which is cached for each settings object. Throws RangeError for a certificate, key or cipher that
 * cannot be used.
 */
export function secureContextFor(settings: TlsSettings): SecureContext {
  let context = contexts.get(settings);
  if (context) return context;
  const ca = settings.ca === undefined ? undefined : certificatesIn(settings.ca, 'CA certificate');
  const options = { ca, ...identity(settings), ...policyOptions(settings) };
  try {
    context = nodeTls().createSecureContext(options);
  } catch (cause) {
    const { code = '' } = cause as NodeJS.ErrnoException;
    const what = code.includes('CIPHER') || settings.cert === undefined ? 'list of ciphers' : 'client certificate';
    throw new RangeError(`The ${what} cannot be used (${code})`, { cause });
  }
  contexts.set(settings, context);
  return context;
}

/** Begins the handshake on a connected socket. Throws RangeError as `secureContextFor` does. */
export function startTlsHandshake(socket: Socket, settings: TlsSettings & { readonly host: string }): TLSSocket {
  const host = settings.servername ?? settings.host;
  return nodeTls().connect({
    socket,
    host,
    servername: isIP(host) ? undefined : host,
    secureContext: secureContextFor(settings),
    rejectUnauthorized: settings.verifyCertificate !== false,
    ...(settings.anyName && { checkServerIdentity: () => undefined }),
  });
}
