// The gateway as a control unit on the line of Hercules' 2703, with the small host of the guide to lines behind it.

import { expect, onTestFinished, test } from 'vitest';
import { connect } from '../../src/tools/node/index.ts';
import { startHerculesLine } from '../support/Hercules.ts';
import { Server } from '../support/Server.ts';
import { isPeerMissing } from '../support/tools.ts';

test.skipIf(isPeerMissing('hercules'))('terminals of three attachments share the line of a 2703', async () => {
  const hercules = await startHerculesLine();
  const gateway = await Server.gateway('--host', `hercules=bsc://${hercules.address}?cu=0&framing=bare`);
  onTestFinished(() => Promise.all([gateway.close(), hercules.close()]));
  const sessions = [];
  for (const attachment of ['sna', 'channel', 'bsc']) {
    sessions.push(await connect({ gateway: gateway.url, host: 'hercules', attachment, timeout: 30_000 }));
    await sessions.at(-1).waitForText('Hercules 2703');
  }
  await Promise.all(
    sessions.map(async (session, device) => {
      await session.type(`device ${device}`);
      await session.press('Enter');
      await session.waitForText(`The host read: device ${device}`);
      expect(await session.status()).toMatchObject({ luName: `0${device}` });
      await session.close();
    }),
  );
});
