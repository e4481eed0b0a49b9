import { expect, test } from 'vitest';
import { directTarget, parseHostName } from './hosts.ts';
import { parseOptions, sessionSettings } from './options.ts';
import { DEFAULT_SETTINGS } from './settings.ts';

function parsed(...args) {
  const warnings = [];
  const settings = Object.entries(parseOptions(args, (warning) => warnings.push(warning)));
  const changed = Object.fromEntries(settings.filter(([name, value]) => value !== DEFAULT_SETTINGS[name]));
  return { changed, warnings };
}

test.for([
  [
    '-utf8 -script -oversize 160x62 -charset german host 992',
    { oversize: '160x62', codePage: 'cp273', hostname: 'host', port: '992' },
  ],
  ['-clear blankFill -set monocase -set unlockDelayMs=5', { blankFill: false, monoCase: true, unlockDelayMs: 5 }],
  ['-model 3 -xrm *model:5 -noverifycert -verifycert', { model: '5' }],
  ['-xrm s3270*model:5 -model 3 -xrm ws3270.port:telnet', { model: '3', port: '23' }],
  ['-xrm mine.aidWait:False -alias mine -clear lineWrap', { aidWait: false }],
])('%s changes the settings that it names', ([args, changed]) => {
  expect(parsed(...args.split(' '))).toEqual({ changed, warnings: [] });
});

test("a resource that is unknown or is another program's has a warning", () => {
  expect(parsed('-xrm', 'x3270.model: 2', '-xrm', '*bsdTm: true')).toEqual({
    changed: {},
    warnings: ['The resource x3270.model is not for s3270', 'The resource bsdTm is not supported, and has no effect'],
  });
});

test.for([
  ['-model', '-model needs a value'],
  ['-e sh', 'The option -e is not supported'],
  ['-xrm *printerLu:A', 'printerLu is not supported'],
  ['-clear bindLimit', 'bindLimit is not supported with another value than true'],
  ['-minversion 4.10', 'which is older than 4.10'],
  ['-httpd nowhere', 'is not an address'],
  ['-proxy socks4:ada:secret@somewhere', /^SOCKS 4 takes a user, and no password$/],
  ['-proxy gopher:ada:secret@somewhere', /^A proxy is written TYPE:HOST\[:PORT\], and its type is one of [\w, ]*$/],
  ['-xrm model', 'A resource is written'],
  ['-set nonsense', "Unknown toggle name 'nonsense'"],
  ['-keypasswd secret', /^keyPasswd takes string:TEXT or file:FILE$/],
  ['-oversize 62x160', '160 rows and 62 columns is not possible'],
  ['a b c', '"c" is one argument too many'],
  ['missing.s3270', 'missing.s3270: No such file or directory'],
])('%s is refused', ([args, cause]) => {
  expect(() => parsed(...args.split(' '))).toThrow(cause);
});

test('a session file has comments and continued lines, and an error names its line', () => {
  const read = (...lines) => sessionSettings(lines, 'dir/tso.s3270', expect.unreachable);
  expect(read('! TSO', '', 's3270.hostname: L:a:992 ', 'tso.loginMacro: Tab() \\', 'Enter()')).toEqual({
    hostname: 'L:a:992',
    loginMacro: 'Tab() Enter()',
  });
  expect(() => read('#', '*model: 9')).toThrow('dir/tso.s3270, line 2: Unknown model "9"');
});

test.for([
  ['a', { host: 'a', port: 23, tls: false, tn3270e: true, startTls: 'offered', verifyCertificate: true }],
  ['l:2023', { host: 'l', port: 2023, tls: false }],
  ['L:y:LU@[::1]', { host: '::1', port: 992, tls: true, verifyCertificate: false }],
  ['LU@tls://a:1=DNS:b', { host: 'a', port: 1, tls: true, servername: 'b' }],
  ['N:a', { tn3270e: false, terminalType: 'IBM-3278-4-E' }],
  ['S:a', { tn3270e: true, terminalType: 'IBM-3278-4', deviceType: 'IBM-3278-4' }],
  ['a:992', { tls: true }],
  ['T:A:a', { withoutTelnet: 'line', lineMode: true }],
  ['P:a', { proxy: { type: 'passthru', port: 3514 } }],
  ['tn3270://a', { host: 'a', port: 23, tls: false, lineMode: undefined }],
  ['TN3270S://a/?verifyhostcert=false?AcceptHostname=b', { port: 992, verifyCertificate: false, servername: 'b' }],
  ['telnet://ada%20l@[::1]:7', { host: '::1', port: 7, lineMode: true, environment: { user: 'ada l' } }],
])('the host name %s is resolved to its target', ([name, target]) => {
  expect(directTarget(parseHostName(name), DEFAULT_SETTINGS)).toMatchObject(target);
});

test.for([
  ['-model 3', { terminalType: 'IBM-3279-3-E', deviceType: 'IBM-3278-3-E' }],
  ['-model 3279-4 -set wrongTerminalName', { terminalType: 'IBM-3279-4-E', deviceType: 'IBM-3278-4-E' }],
  ['-model 3278-2 -clear extendedDataStream', { terminalType: 'IBM-3278-2', deviceType: 'IBM-3278-2' }],
  ['-tn xterm -oversize 100x50', { terminalType: 'xterm', deviceType: 'IBM-DYNAMIC' }],
  ['-4', { family: 4 }],
  ['-6 -nvt -minversion 4.3ga9 -utenv', { family: 6, lineMode: true }],
])('%s decides what the host is told', ([args, target]) => {
  expect(directTarget(parseHostName('a'), parseOptions(args.split(' '), expect.unreachable))).toMatchObject(target);
});

test.for(['tn3270://a#b', 'tn3270://a?colour=red', 'A\x01@a'])('the host name %j is refused', (name) => {
  expect(() => parseHostName(name)).toThrow(/URI error|invalid characters/);
});

test('a dotted resource, and a size that is less than the model has, only get a warning', () => {
  const warnings = [];
  const settings = parseOptions(['-xrm', 's3270.a.b: 1', '-model', '4', '-oversize', '80x25'], (text) =>
    warnings.push(text),
  );
  expect(settings.oversize).toBe('');
  expect(warnings).toEqual([expect.stringContaining('a.b is not supported'), expect.stringContaining('80x25')]);
});

test('in a session file two backslashes are one, except in quotes, and do not continue the line', () => {
  const lines = [String.raw`*termName: a\\b\\`, String.raw`*loginMacro: String("a\\b\n")`];
  expect(sessionSettings(lines, 'a.s3270', expect.unreachable)).toEqual({
    termName: 'a\\b\\',
    loginMacro: String.raw`String("a\\b\n")`,
  });
});
