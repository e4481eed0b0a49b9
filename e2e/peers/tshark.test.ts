// The PIUs that cross the TCA during a logon to the demo host, as Wireshark's SNA dissector reads them.

import { expect, onTestFinished, test } from 'vitest';
import { Controller } from '../../src/controller/Controller.ts';
import { Area } from '../../src/controller/routines.ts';
import { startDemoHost } from '../../src/server/demo/server.ts';
import { DevicePort } from '../../src/client/port/DevicePort.ts';
import { createSession } from '../../src/client/api/Session.ts';
import { hostLinksByName } from '../../src/server/hosts/factory.ts';
import { memoryLink } from '../../src/protocol/tunnel/link.ts';
import { decodeProgram } from '../../src/protocol/tunnel/program.ts';
import { decodeResults } from '../../src/protocol/tunnel/results.ts';
import { isPeerMissing } from '../support/tools.ts';
import { tsharkFields } from '../support/tshark.ts';

async function segmentsOfLogon() {
  const demo = await startDemoHost({ host: '127.0.0.1', port: 0 });
  const segments = { outbound: [], inbound: [] };
  const tap = (message, decode, into) => {
    for (const { address, bytes } of typeof message === 'string' ? [] : decode(message)) {
      if (bytes && (address === Area.Main || address === Area.Response)) into.push(bytes.slice(4));
    }
    return message;
  };
  const port = new DevicePort(
    memoryLink((link) => {
      const send = (message) => link.send(tap(message, (bytes) => decodeProgram(bytes).steps, segments.outbound));
      const controller = new Controller({ ...link, send }, { hosts: [], connect: hostLinksByName(() => demo.address) });
      return {
        message: (message) => controller.message(tap(message, decodeResults, segments.inbound)),
        closed: () => controller.closed(),
      };
    }),
  );
  onTestFinished(() => (port.close(), demo.close()));
  const session = createSession(port.terminals[0]);
  port.terminals[0].connect({ host: 'demo' });
  await session.fill('User ID', 'ada');
  await session.fill('Password', 'pw');
  await session.press('Enter');
  await session.waitForText('Hello');
  await session.press('Attn');
  await session.waitForText('You pressed Attn');
  return segments;
}

const USER_LINK_TYPE = 147;

const FLAGS = [
  'th.efi',
  'rh.rri',
  'rh.fi',
  'rh.sdi',
  'rh.bci',
  'rh.eci',
  'rh.dr1',
  'rh.eri',
  'rh.bbi',
  'rh.ebi',
  'rh.cdi',
];
const CATEGORIES = ['FMD', 'NC', 'DFC', 'SC'];

/** Describes each PIU: origin, destination, sequence number, category, indicators set, and the RU's first byte. */
function dissect(segments) {
  const fields = ['th.fid', 'th.mpf', 'th.oaf', 'th.daf', 'th.snf', 'rh.ru_category', ...FLAGS].map(
    (name) => `sna.${name}`,
  );
  const asSna = ['-o', `uat:user_dlts:"User 0 (DLT=${USER_LINK_TYPE})","sna","0","","0",""`];
  return tsharkFields(USER_LINK_TYPE, segments, ['_ws.expert', 'data.data', ...fields], asSna).map(
    ([complaint, ru, ...values]) => {
      const [format, mapping, origin, destination, sequence, category, ...flags] = values.map((value) =>
        Number(value === 'True' || value === 'False' ? value === 'True' : value),
      );
      expect({ complaint, format, mapping }).toEqual({ complaint: '', format: 2, mapping: 3 });
      const on = FLAGS.filter((_, at) => flags[at]).map((name) => name.slice(3));
      return `${origin}>${destination} #${sequence} ${CATEGORIES[category]} ${on.join(' ')} ${ru.slice(0, 2)}`.trim();
    },
  );
}

test.skipIf(isPeerMissing('tshark'))('tshark reads the PIUs of a logon as they are meant', async () => {
  const { outbound, inbound } = await segmentsOfLogon();
  expect(dissect(outbound)).toEqual([
    '1>2 #1 SC efi fi bci eci dr1 31', // BIND
    '1>2 #2 SC efi fi bci eci dr1 a0', // SDT
    '1>2 #1 FMD bci eci dr1 bbi', // the bracket opens
    '1>2 #2 FMD bci eci dr1 eri cdi 7e', // the logon screen
    '1>2 #3 FMD bci eci dr1 eri cdi 7e', // the menu
    '1>2 #1 DFC efi rri fi bci eci dr1 c9', // the response to Attn
    '1>2 #3 DFC efi fi bci eci dr1 c9', // SIGNAL takes the direction back
    '1>2 #4 FMD bci eci dr1 eri cdi 7e',
  ]);
  expect(dissect(inbound).slice(0, 7)).toEqual([
    '2>1 #1 SC efi rri fi bci eci dr1 31',
    '2>1 #2 SC efi rri fi bci eci dr1 a0',
    '2>1 #1 FMD rri bci eci dr1',
    '2>1 #1 FMD bci eci dr1 eri cdi 7d', // Enter
    '2>1 #1 DFC efi fi bci eci dr1 c9', // Attn
    '2>1 #3 DFC efi rri fi bci eci dr1 c9',
    '2>1 #2 FMD bci eci dr1 eri cdi', // the direction goes back
  ]);
});
