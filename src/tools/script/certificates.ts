// Turns s3270's TLS settings into those of a host link.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { nodeCrypto } from '../../server/hosts/telnet/nodeTls.ts';
import type { Pem, TlsSettings } from '../../server/hosts/telnet/tls.ts';
import { readBytes, readLines, withFile } from './files.ts';
import type { Settings } from './settings.ts';

/** In a CA folder, OpenSSL reads only the files with the names that `openssl rehash` creates. */
const HASHED_NAME = /^[\da-f]{8}\.\d+$/;

const isBinary = (type: string): boolean => type.toLowerCase() === 'asn1';

function authorities({ caFile, caDir }: Settings): Pem | undefined {
  const names = caDir ? withFile(caDir, (path) => readdirSync(path)).filter((name) => HASHED_NAME.test(name)) : [];
  const files = [...(caFile ? [caFile] : []), ...names.map((name) => join(caDir, name))];
  if (caDir && files.length === 0) throw new RangeError(`${caDir}: No certificate has a name from "openssl rehash"`);
  return files.length > 0 ? files.flatMap(readLines).join('\n') : undefined;
}

function certificate({ chainFile, certFile, certFileType }: Settings): Pem | undefined {
  if (!chainFile && !certFile) return undefined;
  const bytes = readBytes(chainFile || certFile);
  if (chainFile || !isBinary(certFileType)) return bytes;
  try {
    return new (nodeCrypto().X509Certificate)(bytes).toString();
  } catch (cause) {
    throw new RangeError(`${certFile}: It is not a certificate in ASN.1`, { cause });
  }
}

function privateKey({ keyFile, keyFileType }: Settings, passphrase: string | undefined): Pem | undefined {
  if (!keyFile) return undefined;
  const key = readBytes(keyFile);
  if (!isBinary(keyFileType)) return key;
  for (const type of ['pkcs8', 'pkcs1', 'sec1'] as const) {
    try {
      return nodeCrypto()
        .createPrivateKey({ key, format: 'der', type, passphrase })
        .export({ type: 'pkcs8', format: 'pem' });
    } catch {
      continue;
    }
  }
  throw new RangeError(`${keyFile}: It is not a private key in ASN.1, or does not open with that passphrase`);
}

function passphraseOf({ keyPasswd }: Settings): string | undefined {
  const [kind, text] = keyPasswd.split(/:(.*)/s);
  return kind.toLowerCase() === 'file' ? readLines(text)[0] : text;
}

/** Reads the files that the settings name. Throws RangeError. */
export function tlsSettings(settings: Settings): TlsSettings {
  const accepted = settings.acceptHostname.replace(/^(?:DNS|IP):/i, '');
  const anyName = /^(?:any|\*)$/i.test(settings.acceptHostname);
  const passphrase = passphraseOf(settings);
  return {
    verifyCertificate: settings.verifyHostCert,
    servername: anyName ? undefined : accepted || undefined,
    anyName,
    ca: authorities(settings),
    cert: certificate(settings),
    key: privateKey(settings, passphrase),
    passphrase,
  };
}
