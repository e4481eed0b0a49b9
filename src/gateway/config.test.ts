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
    "model": "3279-4-E", "codePage": 273, "luName": "POOL#1", "numericLock": true,
    "responseTimes": { "definition": "first-character" }
  }],
  "responseTimes": { "definition": "off", "boundaries": [0.1, 0.3, 1.1, 60], "display": false },
  "hold": { "seconds": 60, "megabytes": 10 },
  "browserPrinter": false,
  "defaultPrinter": 70,
  "printers": [{
    "number": 2, "name": "Büro", "mode": "Shared", "classes": [70], "clients": ["10.1.0.0/16", "::1"],
    "format": "TEXT", "paper": "letter", "columns": 132, "spool": "jobs", "spoolMegabytes": 5, "command": ["lp", "-s"],
    "host": "tso", "luName": "PRT1", "codePage": "cp500"
  }]
}`;

const PRINTER = {
  number: 2,
  name: 'Büro',
  mode: 'shared',
  classes: [70],
  clients: [
    { address: '10.1.0.0', prefix: 16 },
    { address: '::1', prefix: 128 },
  ],
  format: 'text',
  paper: 'Letter',
  columns: 132,
  spool: join(folder, 'jobs'),
  spoolMegabytes: 5,
  command: ['lp', '-s'],
  host: 'tso',
  luName: 'PRT1',
  codePage: '500',
};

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
  expect(load(contents)).toMatchObject({
    listen: { host: '0.0.0.0', port: 9000 },
    responseTimes: { definition: 'off', boundaries: [100, 300, 1100, 60_000], display: false },
    hold: { seconds: 60, megabytes: 10 },
    printing: { browserPrinter: false, defaultPrinter: 70, printers: [PRINTER] },
    allowOrigins: ['https://intranet.example'],
    hosts: [
      {
        offer,
        target: { host: 'mvs.example', port: 992, tls: true, verifyCertificate: false },
        responseTimes: { definition: 'first-character' },
      },
    ],
  });
});

test('listens on loopback unless told otherwise, and flags add to a file', () => {
  expect(loadSettings({}).listen).toEqual({ host: '127.0.0.1', port: 8327 });
  const { listen, hosts } = load(VERSION_1, { listen: '[::1]:1', host: ['VM=[::1]:3270'] });
  expect([listen, hosts[1].target]).toMatchObject([
    { host: '::1', port: 1 },
    { host: '::1', port: 3270, tls: false },
  ]);
});

const withPrinter = (members, rest) =>
  JSON.stringify({ version: 1, printers: [{ number: 2, name: 'P', spool: 's', ...members }], ...rest });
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
  [withHost({ responseTimes: { boundaries: [1, 2, 2, 3] } }), 'boundaries: Each boundary must be above the last'],
  [withHost({ responseTimes: { boundaries: [0.25, 2, 3, 4] } }), 'boundaries[0]: A boundary is in whole tenths'],
  [withPrinter({ number: 1 }), "printers[0].number: A printer's number is a whole number from 2 to 69"],
  [withPrinter({ command: 'lp -d office' }), 'printers[0].command: A command is a list'],
  [withPrinter({ clients: ['10.0.0.0/33'] }), 'printers[0].clients[0]: "10.0.0.0/33" is not an address'],
  [withPrinter({ mode: 'shared' }), 'printers[0]: In shared mode it needs the "host"'],
  [withPrinter({ mode: 'system', host: 'jes' }), 'printers[0]: There is no host named "jes"'],
  [withPrinter({ mode: 'system', host: 'demo', spool: undefined, command: ['lp'] }), 'It needs a "spool" folder'],
  [withPrinter({}, { defaultPrinter: 70 }), 'defaultPrinter: There is no printer or class 70'],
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
