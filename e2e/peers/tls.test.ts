import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { PLAIN_GREETING, RawHost } from '../support/RawHost.ts';
import { Script } from '../support/Script.ts';
import { Server } from '../support/Server.ts';
import { lacks, removeFolder, scratchFolder } from '../support/tools.ts';

describe.skipIf(lacks('openssl'))('TLS, with certificates from openssl', () => {
  let folder;
  const file = (name) => join(folder, name);

  beforeAll(() => {
    folder = scratchFolder();
    for (const name of ['IP:127.0.0.1', 'DNS:other.example']) {
      const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -days 2`;
      const files = ['-keyout', file(`${name[0]}.key`), '-out', file(`${name[0]}.pem`)];
      execFileSync('openssl', [...request.split(' '), '-addext', `subjectAltName=${name}`, ...files], {
        stdio: 'ignore',
      });
    }
  });
  afterAll(() => removeFolder(folder));

  async function connect({ certificate = 'I', trusted, verifyCertificate }) {
    const [key, cert] = ['key', 'pem'].map((ending) => readFileSync(file(`${certificate}.${ending}`)));
    const host = await RawHost.start((accept) => createServer({ key, cert }, accept));
    host.send(PLAIN_GREETING);
    host.sendRecord('f5c2 e2c1c6c5');
    const hosts = [{ name: 'it', address: `tls://${host.address}`, verifyCertificate }];
    writeFileSync(file('config.json'), JSON.stringify({ version: 1, hosts }));
    const env = trusted ? { NODE_EXTRA_CA_CERTS: file(`${certificate}.pem`) } : {};
    const gateway = await Server.start('serve', ['--config', file('config.json')], env);
    const script = Script.ours('--gateway', gateway.coax);
    onTestFinished(() => (script.close(), host.close(), gateway.close()));
    const { ok, data } = await script.run('Connect(it)');
    return ok ? (await script.screenAfter()).trim() : data[1];
  }

  test('a trusted certificate is taken', async () => {
    expect(await connect({ trusted: true })).toBe('SAFE');
  });

  test('an untrusted one is refused, unless the configuration says not to verify', async () => {
    expect(await connect({})).toMatch(/503: The host's certificate is not trusted: self.signed certificate/);
    expect(await connect({ verifyCertificate: false })).toBe('SAFE');
  });

  test('a trusted one for another name is refused', async () => {
    expect(await connect({ certificate: 'D', trusted: true })).toContain(
      "503: The host's certificate is for another name",
    );
  });
});
