import { expect, onTestFinished, test } from 'vitest';
import { findModel } from '../../protocol/datastream/model.ts';
import { parseHostAddress } from './address.ts';
import { hostLinksByName } from './factory.ts';
import { listen } from './listen.ts';

const PLAIN_GREETING = Buffer.from('fffd18fffa1801fff0fffd19fffb19fffd00fffb00', 'hex');

function firstEvents(host) {
  return new Promise((resolve) => {
    const link = hostLinksByName(parseHostAddress)({ host, model: findModel('2') }, resolve);
    onTestFinished(() => link.close());
  });
}

test.for([
  ['mvs', { tls: false, host: 'mvs', port: 23 }],
  [' TLS://mvs', { tls: true, host: 'mvs', port: 992 }],
])('the scheme of %j chooses TLS and the default TCP port', ([text, address]) => {
  expect(parseHostAddress(text)).toEqual(address);
});

test('an address without a scheme gets a Telnet link', async () => {
  const server = await listen({ host: '127.0.0.1', port: 0 }, (socket) => socket.write(PLAIN_GREETING));
  onTestFinished(() => server.close());
  expect(await firstEvents(`127.0.0.1:${server.address.port}`)).toMatchObject([{ terms: { protocol: 'TN3270' } }]);
});

test('an address with an unknown scheme gets a link that closes with the cause', async () => {
  expect(await firstEvents('ftp://127.0.0.1:1')).toMatchObject([
    { kind: 'closed', reason: expect.stringContaining('is not an address') },
  ]);
});
