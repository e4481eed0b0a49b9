import { expect, test } from 'vitest';
import { formatHostAddress, parseHostAddress, parseHostAddresses } from '../address.ts';
import { targetFor } from '../targetFor.ts';

test.each([
  ['bsc://mvs:3780', 'bsc://mvs:3780?cu=0&framing=bare'],
  [' BSC://[::1]:3780/?Framing=LINE&CU=31&listen ', 'bsc://[::1]:3780?cu=31&framing=line&listen'],
  ['sdlc://ncp:37520', 'sdlc://ncp:37520?address=C1'],
  ['sdlc://ncp:37520?address=4&id=17&notify&signals', 'sdlc://ncp:37520?address=04&id=00017&notify&signals'],
])('%s means %s', (given, whole) => {
  expect(formatHostAddress(parseHostAddress(given))).toBe(whole);
});

test.each([
  ['bsc://mvs', 'is not an address'],
  ['bsc://mvs:1?cu=32', '"cu" is a number from 0 to 31, and not "32"'],
  ['bsc://mvs:1?framing=raw', '"framing" is bare or line'],
  ['bsc://mvs:1?address=C1', 'BSC lines have no setting "address". They have cu, framing'],
  ['bsc://mvs:1?cu=1&cu=2', 'has "cu" twice'],
  ['sdlc://mvs:1?address=FF', 'but not 00, 7E, AA or FF'],
  ['sdlc://mvs:1?id=123456', 'up to five hexadecimal digits'],
  ['sdlc://mvs:1?listen=maybe', '"listen" is written alone'],
  ['sdlc://mvs:1?listen&signals', 'cannot have "signals"'],
])('%s is refused', (given, reason) => {
  expect(() => parseHostAddress(given)).toThrow(reason);
});

test("a line has one address, and none of Telnet's settings", () => {
  expect(() => parseHostAddresses(['mvs:23', 'bsc://mvs:1'])).toThrow('A line has one address');
  expect(() => targetFor(['bsc://mvs:1'], { startTls: 'required' })).toThrow('"startTls" is for Telnet hosts');
});
