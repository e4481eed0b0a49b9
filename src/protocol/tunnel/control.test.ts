import { expect, test } from 'vitest';
import { parseDeviceMessage, parseGatewayMessage } from './control.ts';
import { parseGreeting } from './socket.ts';

const CUSTOMIZE = { type: 'customize', terminal: 0, attempt: 1, host: 'a', model: '2' };
const HOST = { name: 'a', tls: false };

test('unknown members are dropped at any depth', () => {
  expect(parseDeviceMessage(JSON.stringify({ ...CUSTOMIZE, later: 1 }))).toStrictEqual(CUSTOMIZE);
  const welcome = JSON.stringify({ type: 'welcome', hosts: [{ ...HOST, later: 1 }] });
  expect(parseGatewayMessage(welcome)).toStrictEqual({ type: 'welcome', hosts: [HOST] });
});

test('an LU name cannot carry bytes into a Telnet negotiation', () => {
  expect(() => parseDeviceMessage(JSON.stringify({ ...CUSTOMIZE, luName: 'A\xff\xf0' }))).toThrow('bad luName');
});

test('the error names the path of the first bad member', () => {
  const welcome = JSON.stringify({ type: 'welcome', hosts: [HOST, { name: 1 }], user: 1 });
  expect(() => parseGatewayMessage(welcome)).toThrow(/^A welcome message has a bad hosts\.1\.name$/);
});

test('a number that is too large for a double is accepted where a fraction is', () => {
  const greeting = `{"type":"link","token":"${'A'.repeat(32)}","key":"${'A'.repeat(64)}","received":0,"holdSeconds":1e999}`;
  expect(parseGreeting(greeting).holdSeconds).toBe(Infinity);
});

test('only a message from a trusted link goes unchecked', () => {
  const bad = JSON.stringify({ ...CUSTOMIZE, terminal: 'one' });
  expect(() => parseDeviceMessage(bad, { isTrusted: false })).toThrow('bad terminal');
  expect(parseDeviceMessage(bad, { isTrusted: true }).terminal).toBe('one');
});
