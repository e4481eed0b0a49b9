import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { loadSettings } from './config.ts';

const folder = mkdtempSync(join(tmpdir(), 'dft3270-'));
const config = join(folder, 'gateway.json');
afterAll(() => rmSync(folder, { recursive: true }));

function load(contents, flags) {
  writeFileSync(config, contents);
  return loadSettings({ config, ...flags });
}

/** Every key of version 1. Later releases must go on reading this text. */
const VERSION_1 = `{
  "version": 1,
  "listen": "0.0.0.0:9000",
  "allowAnonymous": true,
  "allowOrigins": ["HTTPS://Intranet.example/"],
  "hosts": [{
    "name": "TSO", "address": "tls://mvs.example", "description": "Zürich", "verifyCertificate": false,
    "model": "3279-4-E", "codePage": 273, "luName": "POOL#1", "numericLock": true
  }]
}`;

const utf16 = (text) => Buffer.from(text, 'utf16le');

test.for([
  ['UTF-8', VERSION_1],
  ['a BOM and CRLF', `\ufeff${VERSION_1.replaceAll('\n', '\r\n')}`],
  ['UTF-16', utf16(`\ufeff${VERSION_1}`)],
  ['big-endian UTF-16', utf16(`\ufeff${VERSION_1}`).swap16()],
  ['UTF-16 without a BOM', utf16(VERSION_1)],
])('reads version 1 with %s', ([, contents]) => {
  const offer = {
    name: 'TSO',
    description: 'Zürich',
    tls: true,
    model: '4',
    codePage: '273',
    luName: 'POOL#1',
    numericLock: true,
  };
  expect(load(contents)).toEqual({
    listen: { host: '0.0.0.0', port: 9000 },
    printing: { browserPrinter: true, printers: [] },
    allowOrigins: ['https://intranet.example'],
    hosts: [{ offer, target: { host: 'mvs.example', port: 992, tls: true, verifyCertificate: false } }],
  });
});

test('listens on loopback unless told otherwise, and flags add to a file', () => {
  expect(loadSettings({}).listen).toEqual({ host: '127.0.0.1', port: 8327 });
  const { listen, hosts } = load(VERSION_1, { listen: '[::1]:1', host: ['VM=[::1]:3270'] });
  expect([listen, hosts[1].target]).toEqual([
    { host: '::1', port: 1 },
    { host: '::1', port: 3270, tls: false },
  ]);
});

const withHost = (members) => JSON.stringify({ version: 1, hosts: [{ name: 'a', address: 'b:1', ...members }] });

test.for([
  ['', 'is not JSON: it is empty'],
  ['{\n"version": 1,\n}', /is not JSON: .* in line 3/],
  [Buffer.from('{"a":"\xfc"}', 'latin1'), 'it is not UTF-8 or UTF-16 text'],
  [' '.repeat(2 ** 20 + 1), 'larger than 1048576 bytes'],
  ['{"version": 2}', 'version: This release reads version 1'],
  ['{"version": 1, "host": []}', 'Unrecognized key: "host"'],
  [withHost({ address: 'b:70000' }), 'hosts[0].address: "b:70000" is not an address'],
  [withHost({ model: 7 }), 'hosts[0].model: Unknown model "7"'],
  [withHost({ luName: 'a b' }), 'hosts[0].luName: An LU name has'],
])('names the file and the fault (%#)', ([contents, message]) => {
  expect(() => load(contents)).toThrow(message);
  expect(() => load(contents)).toThrow(config);
});

test.for([
  [{ config: join(folder, 'missing') }, 'there is no such file'],
  [{ host: ['mvs:23'] }, 'Write NAME=HOST:PORT'],
  [{ host: ['a=b:1', 'A=c:1'] }, 'Two hosts are named A'],
  [{ allowOrigin: ['*'] }, 'is not an origin'],
  [{ allowOrigin: ['https://a.example/page'] }, 'is not an origin'],
  [{ listen: '0.0.0.0:1' }, 'Add --allow-anonymous'],
])('refuses %o', ([flags, message]) => {
  expect(() => loadSettings(flags)).toThrow(message);
});
