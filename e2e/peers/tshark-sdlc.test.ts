// What our secondary station sends on an SDLC line, as Wireshark's SDLC and SNA dissectors read it.

import { expect, test } from 'vitest';
import { bytes } from '../../src/base/base.testkit.ts';
import { TestLine } from '../integration/line.testkit.ts';
import { isPeerMissing } from '../support/tools.ts';
import { tsharkFields } from '../support/tshark.ts';

const SDLC_LINK_TYPE = 268;

async function framesOfSession() {
  const line = new TestLine('sdlc://');
  const operator = await line.add();
  let sent = '';
  const ask = async (...frames) => (sent += await line.ask(frames.map((frame) => `7ec1 ${frame} 470f7e`).join('')));
  await ask('11', 'bf', '93');
  await ask('00 2d00 0000 0001 6b8000 110101050000000001', '02 2d00 0200 0001 6b8000 0d0101', '11');
  await ask('44 2d00 0201 0001 6b8000 31010303b1903080 0000 8787 0000 02 0000000000 18501850 7f 0000 00');
  await ask('46 2d00 0201 0002 6b8000 a0', '48 2c00 0201 0001 0380a0 f5c3 1d40 13');
  await operator.type(`${'A'.repeat(300)}{Enter}`);
  await ask('51');
  await operator.leave();
  await ask('ea 2c00 0000 0001 0b8000 410304 0000 0000 01', 'ec 2c00 0201 0002 038020 f1c2', 'f1');
  await ask('19', '53');
  // A capture holds a frame without its flags and its check sequence.
  return Array.from(sent.matchAll(/7e((?:..)+?)470f7e/g), ([, frame]) => bytes(frame));
}

const CATEGORIES = ['FMD', 'NC', 'DFC', 'SC'];
const MAPPINGS = ['middle', 'last', 'first', 'whole'];
// prettier-ignore
const FIELDS = [
  '_ws.malformed', '_ws.col.Info', 'sdlc.address', 'sdlc.control.n_s', 'sdlc.control.n_r', 'sna.th.mpf', 'sna.th.efi',
  'sna.th.oaf', 'sna.th.daf', 'sna.th.snf', 'sna.rh.rri', 'sna.rh.ru_category', 'sna.rh.sdi', 'sna.rh.cdi',
];

function describeRow([malformed, info, ...values]) {
  const [
    address,
    sent,
    received,
    mapping,
    expedited,
    origin,
    destination,
    sequence,
    response,
    category,
    sense,
    direction,
  ] = values.map((value) => Number(value === 'True' || value === 'False' ? value === 'True' : value));
  expect({ malformed, address }).toEqual({ malformed: '', address: 0xc1 });
  if (info.includes('func=')) return info;
  const kind = `${!response ? '' : sense ? '-' : '+'}${CATEGORIES[category]}`;
  const flags = [expedited && 'expedited', direction && 'CD'].filter(Boolean);
  return [`I ${sent},${received}`, MAPPINGS[mapping], `${origin}>${destination} #${sequence}`, kind, ...flags].join(
    ' ',
  );
}

test.skipIf(isPeerMissing('tshark'))('tshark reads the frames of a session as they are meant', async () => {
  expect(tsharkFields(SDLC_LINK_TYPE, await framesOfSession(), FIELDS).map(describeRow)).toEqual([
    'U F, func=DM',
    'U F, func=XID',
    'U F, func=UA',
    'I 0,2 whole 0>0 #1 +SC expedited', // ACTPU
    'I 1,2 whole 2>0 #1 +SC expedited', // ACTLU
    'S F, func=RR, N(R)=2',
    'I 2,5 whole 2>1 #1 +SC expedited', // BIND
    'I 3,5 whole 2>1 #2 +SC expedited', // SDT
    'I 4,5 whole 2>1 #1 +FMD',
    'I 5,5 first 2>1 #1 FMD CD', // Enter
    'I 6,5 last 2>1 #1 FMD CD',
    'S F, func=RR, N(R)=5',
    'I 7,7 whole 2>1 #1 SC expedited', // UNBIND
    'I 0,7 whole 0>0 #1 +FMD', // REQMS
    'I 1,7 whole 0>0 #1 FMD', // RECFMS
    'I 2,7 whole 2>1 #2 -FMD', // data without a session
    'S F, func=RR, N(R)=7',
    'U F, func=FRMR',
    'U F, func=UA',
  ]);
});
