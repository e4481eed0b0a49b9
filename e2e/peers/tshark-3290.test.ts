// The demo's dashboard and a 3290's answers, as Wireshark's TN3270 dissector reads them.

import { expect, onTestFinished, test } from 'vitest';
import { bytes } from '../../src/base/base.testkit.ts';
import { createSession } from '../../src/client/api/Session.ts';
import { DevicePort } from '../../src/client/port/DevicePort.ts';
import { splitStructuredFields } from '../../src/protocol/datastream/structuredFields.ts';
import { startDemoHost } from '../../src/server/demo/server.ts';
import { hostLinksByName } from '../../src/server/hosts/factory.ts';
import { frameRecord } from '../../src/server/hosts/telnet/framing.ts';
import { inProcessLink } from '../../src/tools/node/links.ts';
import { isPeerMissing } from '../support/tools.ts';
import { tsharkFields } from '../support/tshark.ts';

const RAW_IP_LINK_TYPE = 228;
const HEADERS = 40;

async function recordsOfDashboard() {
  const demo = await startDemoHost({ host: '127.0.0.1', port: 0 });
  const port = new DevicePort(inProcessLink(hostLinksByName(() => demo.address)));
  onTestFinished(() => (port.close(), demo.close()));
  const [terminal] = port.terminals;
  const session = createSession(terminal);
  const records = [];
  terminal.connect({ host: 'demo', model: '3290' });
  await session.fill('User ID', 'ada');
  await session.fill('Password', 'pw');
  await session.press('Enter');
  await session.fill('Option', '7');
  terminal.logical.onRecord = ({ kind, data }) => records.push({ isInbound: kind === 'inbound', data: data.slice() });
  await session.press('Enter');
  await session.fill('Item number', '102');
  await session.waitForText(/Allspice[^]*Allspice/);
  await session.fill('Quantity', '5');
  await session.press('Enter');
  await session.waitForText('Booked');
  return records.slice(1);
}

/**
 * The dissector loses its place after symbol data, and after a byte FF, which Telnet doubles. So each structured field
 * gets a record of its own. It does not know Inbound 3270DS either, so what that holds follows as a plain record.
 */
const fieldByField = ({ isInbound, data }) =>
  [...splitStructuredFields(data.subarray(1))].flatMap((field) => [
    { isInbound, data: Uint8Array.of(data[0], (field.length + 2) >> 8, (field.length + 2) % 256, ...field) },
    ...(field[0] === 0x80 ? [{ isInbound, data: field.subarray(2) }] : []),
  ]);

/** Puts records into the packets of a Telnet connection, after a terminal type that makes Wireshark expect 3270. */
function packetsOf(records) {
  const sequence = { true: 1, false: 1 };
  const terminalType = Buffer.concat([bytes('fffa1800'), Buffer.from('IBM-3278-2-E'), bytes('fff0')]);
  const payloads = [[true, terminalType], ...records.map(({ isInbound, data }) => [isInbound, frameRecord(data)])];
  return payloads.map(([isInbound, payload]) => {
    const ends = isInbound ? '7f000002 7f000001 c000 0017' : '7f000001 7f000002 0017 c000';
    const packet = Buffer.concat([
      bytes(`4500 0000 00000000 4006 0000 ${ends} ${'00'.repeat(8)} 5018 ffff 00000000`),
      payload,
    ]);
    packet.writeUInt16BE(HEADERS + payload.length, 2);
    packet.writeUInt32BE(sequence[isInbound], 24);
    packet.writeUInt32BE(sequence[!isInbound], 28);
    sequence[isInbound] += payload.length;
    return packet;
  });
}

// The bits of field validation are left out, since the dissector gives different values for the same attribute.
// prettier-ignore
const FIELDS = {
  area: ['ua_addressing', 'ua_width_cells_pels', 'ua_height_cells_pels', 'ua_aw', 'ua_ah'],
  partitions: ['ap_na', 'ap_m', 'ap_flags'],
  sets: ['character_sets_flags1', 'character_sets_flags2', 'cs_sdw', 'cs_sdh', 'form', 'cs_dl'],
  outlining: ['fo_vpos', 'fo_hpos'],
  load: ['ps_flags', 'ps_lcid', 'ps_char', 'ps_rws', 'extended_ps_lw', 'extended_ps_lh', 'extended_ps_color'],
  create: ['height', 'width', 'rv', 'cv', 'hv', 'wv', 'rs'].map((name) => `partition_${name}`),
  write: ['partition_id', 'partition_command', 'field_outlining', 'character_set'],
  input: ['cursor_address', 'buffer_address', 'field_data'],
};

test.skipIf(isPeerMissing('tshark'))('Wireshark reads the dashboard as we mean it', async () => {
  const packets = packetsOf((await recordsOfDashboard()).flatMap(fieldByField));
  const names = Object.values(FIELDS).flat();
  const rows = tsharkFields(RAW_IP_LINK_TYPE, packets, [
    'tn3270.sf_id',
    'tn3270.aid',
    ...names.map((name) => `tn3270.${name}`),
  ]);
  const read = (id, group) =>
    rows
      .filter(([field, aid]) => (field.split(',')[0] || aid) === id)
      .map((row) => FIELDS[group].map((name) => row[2 + names.indexOf(name)]).join(' '));

  expect(read('0x8181', 'area')).toEqual(['0x03 160 62 9 16']);
  expect(read('0x8184', 'partitions')).toEqual(['16 60000 0xc8']);
  expect(read('0x8185', 'sets')).toEqual(['0xb2 0x40 0x09 0x10 0x7e 7']);
  expect(read('0x818c', 'outlining')).toEqual(['4 0']);
  expect(read('0x06', 'load')).toEqual([
    '0x43 0x42 0x41 0x02   ',
    '0x83 0x43 0x41 0x04 0x09 0x10 0x01',
    '0x83 0x43 0x41 0x04 0x09 0x10 0x02',
    '0x83 0x43 0x41 0x04 0x09 0x10 0x04',
  ]);
  expect(read('0x0c', 'create')).toEqual([
    '30 79 0 0 30 79 3',
    '64 79 0 81 30 79 3',
    '30 79 31 0 30 79 3',
    '30 79 31 81 30 79 3',
  ]);
  expect(
    read('0x40', 'write')
      .slice(0, 5)
      .map((line) => line.replace(/(0x42,)+/, '')),
  ).toEqual(['0x02 0x7e 0x0f ', '0x03 0x7e 0x0f 0x43', '0x04 0x7e 0x0f ', '0x01 0x7e 0x0f,0x0f,0x0f ', '0x01 0xf1  ']);
  expect(read('0x7f', 'input'), 'the trigger field, at row 5 and column 21').toEqual(['0xc5d2 0xc550 102']);
  expect(read('0x7d', 'input')).toEqual(['0xc87e 0xc550,0xc87d 102,5']);
});
