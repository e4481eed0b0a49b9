// The control unit on a BSC line, against bytes worked out from CDC §7 to §11 and DFT §12.2.

import { describe, expect, test } from 'vitest';
import { ebcdic } from '../support/tools.ts';
import { squeezed, TestLine } from './line.testkit.ts';

const [EOT, ENQ, NAK, ACK0, ACK1, WACK, RVI] = ['37', '2d', '3d', '1070', '1061', '106b', '107c'];
const POLL = '37 4040 7f7f 2d';
const poll = (device = '40') => `37 4040 ${device}${device} 2d`;
const select = (device = '40') => `37 6060 ${device}${device} 2d`;
const status = (bytes, device = '40') => `016cd90240${device}${bytes}03`;
const write = (record) => `02 27 ${record} 03`;

/** A title in a protected field, and an input field from the second row on. */
const form = (title) => `f5c3 1df0 ${ebcdic(title)} 11c14f 1d40 13`;
const entered = (text, cursor, device = '40') => `0240${device}7d${cursor}11c150${ebcdic(text)}03`;

/** Polls, acknowledges each block, and returns the blocks. */
async function collect(line, sequence = POLL) {
  const blocks = [];
  for (let answer = await line.ask(sequence); answer !== EOT; answer = await line.ask(blocks.length % 2 ? ACK1 : ACK0))
    blocks.push(answer);
  return blocks;
}

async function show(line, record, device) {
  expect(await line.ask(select(device))).toBe(ACK0);
  expect(await line.ask(write(record))).toBe(ACK1);
  await line.ask(EOT);
}

async function atForm(options) {
  const line = new TestLine('bsc://');
  const operator = await line.add(options);
  await collect(line);
  await show(line, form('FORM'));
  return { line, operator };
}

describe.each(['sna', 'channel', 'bsc'])('on the %s attachment', (attachment) => {
  test('a terminal reports Device End, shows a write and sends its input at a poll', async () => {
    const line = new TestLine('bsc://');
    const operator = await line.add({ attachment });
    expect(await collect(line)).toEqual([status('c240')]);
    await show(line, form('HELLO'));
    expect(operator.text).toBe(' HELLO');
    await operator.type('AB{Enter}');
    expect(await collect(line)).toEqual([entered('AB', 'c1d2')]);
    expect(await collect(line)).toEqual([]);
  });

  test('a read is answered in place of an acknowledgement, and takes the place of the same input', async () => {
    const { line, operator } = await atForm({ attachment });
    await operator.type('AB{Enter}');
    await line.ask(select());
    expect(await collect(line, write('f6'))).toEqual([entered('AB', 'c1d2')]);
    expect(await collect(line)).toEqual([]);
  });

  test.each([
    ['an unknown command', write('55'), '4060'],
    ['an address beyond the screen', write('f1c2 117f7f'), '40c1'],
    ['text without ESC', '02 f1c2 03', '40c1'],
  ])('%s gets EOT, then RVI until its status has been taken', async (_name, block, bytes) => {
    const { line } = await atForm({ attachment });
    await line.ask(select());
    expect(await line.ask(block)).toBe(EOT);
    expect(await line.ask(select())).toBe(RVI);
    expect(await collect(line, poll())).toEqual([status(bytes)]);
    expect(await line.ask(select())).toBe(ACK0);
  });

  test('a line that drops shows check 501, and keeps the screen and the input', async () => {
    const { line, operator } = await atForm({ attachment });
    await operator.type('AB{Enter}');
    await line.drop();
    expect(operator.message).toBe('Communication check 501: The line to the host is down');
    line.connect();
    expect(await collect(line)).toEqual([status('c240'), entered('AB', 'c1d2')]);
    await show(line, 'f1c2');
    expect({ text: operator.text, message: operator.message }).toEqual({ text: ' FORM\nAB', message: undefined });
  });

  test('a printer prints, and SysReq on a display is a test request', async () => {
    const { line, operator } = await atForm({ attachment });
    const printer = await line.add({ attachment, model: '3287', luName: 'PRT05' });
    await collect(line);
    await show(line, `f5c8 ${ebcdic('PAID')} 15 19`, 'c5');
    expect(printer.printed).toBe('PAID\n');
    await operator.type('T{SysReq}');
    expect(await collect(line)).toEqual([`016c610211c150${ebcdic('T')}03`]);
  });
});

describe('addresses', () => {
  test('a terminal gets the lowest free one, or the one that its LU name ends with', async () => {
    const line = new TestLine('bsc://');
    const [first, named, third] = [await line.add(), await line.add({ luName: 'DEV1' }), await line.add()];
    await first.leave();
    const fourth = await line.add();
    await collect(line);
    expect([named, third, fourth].map(({ terminal }) => terminal.connection.luName)).toEqual(['01', '02', '00']);
  });

  test.each([
    ['00', 'The address 00 is in use'],
    ['32', 'On this line an LU name ends with an address from 0 to 31'],
    ['TSO', 'On this line an LU name ends with an address from 0 to 31'],
  ])('the LU name %s is refused', async (luName, reason) => {
    const { line } = await atForm();
    expect((await line.add({ luName })).message).toBe(`Communication check 504: ${reason}`);
  });

  test('the 33rd terminal is refused', async () => {
    const line = new TestLine('bsc://');
    for (let count = 0; count < 32; count++) await line.add();
    expect((await line.add()).message).toContain('Every address on the line is in use');
  });

  test("another control unit's traffic gets no answer", async () => {
    const line = new TestLine('bsc://?cu=1');
    expect(await line.ask(`${POLL} ${select()} ${write(form('X'))} ${ENQ}`)).toBe('');
    expect(await line.ask('37 c1c1 7f7f 2d')).toBe(EOT);
    expect(await line.ask('37 6161 4040 2d')).toBe(RVI);
    expect(await line.ask('37 c1c1 4040 2d')).toBe('016cd902c140405003');
  });
});

describe('inbound', () => {
  const LONG = 'X'.repeat(600);

  test('NAK, and the last acknowledgement after ENQ, each bring the block again', async () => {
    const { line, operator } = await atForm();
    await operator.type(`${LONG}{Enter}`);
    const first = await line.ask(POLL);
    expect(await line.ask(NAK)).toBe(first);
    const second = await line.ask(ACK1);
    expect(await line.wait(3000)).toBe(ENQ);
    expect(await line.ask(ACK1)).toBe(second);
    expect(await line.ask(WACK)).toBe(ENQ);
    expect(await line.ask(ACK0)).toMatch(/^02(e7)+03$/);
  });

  test('a host that never answers is asked seven times. The text is kept, and the operator is told', async () => {
    const { line, operator } = await atForm();
    await operator.type('AB{Enter}');
    await line.ask(POLL);
    for (let count = 0; count < 7; count++) expect(await line.wait(3000)).toBe(ENQ);
    expect(await line.wait(3000)).toBe(EOT);
    expect(operator.message).toMatch(/^Communication check 513: .* took it once$/);
    expect(await collect(line)).toEqual([entered('AB', 'c1d2')]);
    await show(line, form('NEXT'));
    expect(operator.terminal.keyboard.inhibit).toBeUndefined();
  });

  test('text that the host answers without having acknowledged it is not sent again', async () => {
    const { line, operator } = await atForm();
    await operator.type('AB{Enter}');
    await line.ask(POLL);
    await show(line, form('ANSWER'));
    expect(await collect(line)).toEqual([]);
    expect(operator.message).toMatch(/^Communication check 513/);
  });

  test('a message that the host breaks off before its last block starts again, and nobody is told', async () => {
    const { line, operator } = await atForm();
    await operator.type(`${LONG}{Enter}`);
    const first = await line.ask(POLL);
    expect((await collect(line))[0]).toBe(first);
    expect(operator.message).toBe('Waiting for the host');
  });

  test('RVI takes a message and ends the poll, and the next poll goes on with the next device', async () => {
    const line = new TestLine('bsc://');
    await line.add();
    await line.add();
    expect(await line.ask(POLL)).toBe(status('c240'));
    expect(await line.ask(RVI)).toBe(EOT);
    expect(await collect(line)).toEqual([status('c240', 'c1')]);
  });

  test('a write in answer to text acknowledges it', async () => {
    const { line, operator } = await atForm();
    await operator.type('{Enter}');
    await line.ask(POLL);
    expect(await line.ask(write(form('REPLY')))).toBe(ACK1);
    expect(operator.text).toBe(' REPLY');
    expect(await collect(line)).toEqual([]);
  });

  test('a block does not end within an order', async () => {
    const { line } = await atForm();
    await show(line, `f5c3 1dc1 ${'c1'.repeat(246)} 1dc1 c2`);
    await line.ask(select());
    const [first, second] = await collect(line, write('f6'));
    expect(first).toMatch(/c1c126$/);
    expect(second).toBe('0211c3f8c203');
  });

  test('a query reply is transparent, and with bare framing ends with an empty plain block', async () => {
    const { line } = await atForm();
    await line.ask(select());
    expect(await line.ask('1002 27 f3 0005 01 ff 02 1003')).toBe(ACK1);
    const blocks = await collect(line);
    expect(blocks[0]).toMatch(/^1002404088.*1026$/);
    expect(blocks.at(-1)).toBe('0203');
  });

  test('the input of a terminal that has left is still delivered', async () => {
    const { line, operator } = await atForm();
    await operator.type('AB{Enter}');
    await operator.leave();
    expect(await collect(line)).toEqual([entered('AB', 'c1d2')]);
    expect(await collect(line, poll())).toEqual([status('4050')]);
  });
});

describe('outbound', () => {
  const writesOf = ({ terminal }) => terminal.display.writes;

  test('acknowledgements alternate, ENQ repeats one, and TTD gets NAK', async () => {
    const { line, operator } = await atForm();
    const before = writesOf(operator);
    await line.ask(select());
    expect(await line.ask(write('f1c2'))).toBe(ACK1);
    expect(await line.ask(ENQ)).toBe(ACK1);
    expect(await line.ask(write('f1c2'))).toBe(ACK0);
    expect(await line.ask('022d')).toBe(NAK);
    expect(writesOf(operator) - before).toBe(2);
  });

  test('a block with a wrong CRC gets NAK and is not carried out', async () => {
    const line = new TestLine('bsc://?framing=line');
    const operator = await line.add();
    expect(await line.ask('3232 37 ff 3232 6060 4040 2d ff')).toBe('32321070ff');
    expect(await line.ask('3232 02 27f5c3 03 0a78 ff')).toBe('32323dff');
    expect(writesOf(operator)).toBe(0);
    expect(await line.ask('3232 02 27f5c3 03 0a77 ff')).toBe('32321061ff');
    expect(writesOf(operator)).toBe(1);
  });

  test('a block that ends with ETB may be continued, or be a whole command', async () => {
    const { line, operator } = await atForm();
    await line.ask(select());
    expect(await line.ask('02 27 f5c3 c1 11 26')).toBe(ACK1);
    expect(await line.ask('02 c150 c2 26')).toBe(ACK0);
    expect(await line.ask('02 27 f1c3 11c260 c3 26')).toBe(ACK1);
    await line.ask(EOT);
    expect(operator.text).toBe('A\nB\nC');
  });

  test('a write whose acknowledgement was lost with the connection is not carried out again', async () => {
    const line = new TestLine('bsc://');
    const printer = await line.add({ model: '3287' });
    const job = `f5c8 ${ebcdic('CHEQUE')} 15 19`;
    await line.ask(select());
    await line.ask(write(job));
    await line.drop();
    line.connect();
    await show(line, job);
    expect(printer.printed).toBe('CHEQUE\n');
    await show(line, job);
    expect(printer.printed).toBe('CHEQUE\nCHEQUE\n');
  });

  test('a browser that is cut off makes its device busy, and no other', async () => {
    const { line, operator } = await atForm();
    const other = await line.add();
    await collect(line);
    operator.freeze();
    await line.ask(select());
    expect(await line.ask(write(form('LATE')))).toBe('');
    expect(await line.wait(300)).toBe(WACK);
    expect(await line.ask(select())).toBe(WACK);
    expect(await collect(line, poll())).toEqual([status('c840')]);
    await show(line, form('OTHER'), 'c1');
    expect(other.text).toBe(' OTHER');

    await line.wait(1);
    await operator.thaw();
    expect(operator.text).toBe(' LATE');
    expect(await collect(line)).toEqual([status('c240')]);
    await line.ask(select());
    expect(await line.ask(write('f1c2'))).toBe(WACK); // at once, since the device was slow last time
    expect(await line.ask(ENQ)).toBe(ACK1);
  });

  test('a command that is chained to WACK is refused as busy', async () => {
    const { line, operator } = await atForm();
    operator.freeze();
    await line.ask(select());
    await line.ask(write('f1c2'));
    expect(await line.ask(ENQ)).toBe(WACK);
    expect(await line.ask(write('f1c2'))).toBe(EOT);
    expect(await collect(line, poll())).toEqual([status('4c40')]);
  });

  test('the keyboard of a display that the host leaves alone is free after 2 s', async () => {
    const line = new TestLine('bsc://');
    const operator = await line.add();
    await collect(line);
    await operator.type('HI{Enter}');
    await line.wait(2000);
    expect(await collect(line)).toEqual([squeezed(`02 4040 7d40c2 ${ebcdic('HI')} 03`)]);
  });
});

describe('the Copy command', () => {
  const SOURCE = `f5c3 1df0 ${ebcdic('NAME')} 1d40 ${ebcdic('ADA')} 1d4c ${ebcdic('PW')} 1d40 13`;

  async function twoDevices(record = SOURCE) {
    const { line } = await atForm();
    const target = await line.add();
    await collect(line);
    await show(line, record);
    await line.ask(select('c1'));
    return { line, target };
  }

  test.each([
    ['40', ''],
    ['c1', '      ADA'],
    ['c2', ' NAME'],
    ['c3', ' NAME ADA'],
  ])('with CCC %s copies the fields, the cursor and "%s"', async (ccc, text) => {
    const { line, target } = await twoDevices();
    expect(await line.ask(write(`f7 ${ccc} 40`))).toBe(ACK1);
    const { screen } = target.terminal.display;
    expect(target.text).toBe(text);
    expect({ fields: screen.fields(), cursor: screen.cursor }).toEqual({ fields: [0, 5, 9, 12], cursor: 13 });
    expect([...screen.codes.subarray(10, 12)]).toEqual([0, 0]);
  });

  test('prints a screen', async () => {
    const { line } = await twoDevices();
    const printer = await line.add({ model: '3287' });
    await collect(line);
    await show(line, 'f7 7b 40', 'c2');
    expect(printer.printed).toMatch(/^ NAME ADA\n/);
  });

  test.each([
    ['a locked buffer', 'f5c3 1d60', '40', 'c4c1'],
    ['an absent device', SOURCE, 'c7', '40d1'],
    ['no device', SOURCE, '', '40c1'],
  ])('from %s fails', async (_name, record, from, bytes) => {
    const { line } = await twoDevices(record);
    expect(await line.ask(write(`f7 c3 ${from}`))).toBe(EOT);
    expect(await collect(line, poll('c1'))).toEqual([status(bytes, 'c1')]);
  });
});

describe('a line that does not work', () => {
  test('is shown to a new terminal, which gives up after its time limit', async () => {
    const line = new TestLine('bsc://');
    await line.drop();
    const operator = await line.add();
    await line.wait(1500);
    expect(operator.message).toBe('Communication check 501: The line to the host is down');
    await line.wait(20_000);
    expect(operator.terminal.connection).toMatchObject({ check: 501, reason: 'The host closed the connection' });
  });

  test('is noticed after 30 s without a poll', async () => {
    const { line, operator } = await atForm();
    await line.wait(29_000);
    expect(operator.message).toBeUndefined();
    await line.wait(1000);
    expect(operator.message).toBe('Communication check 511: The host is not polling the line');
    await collect(line);
    expect(operator.message).toBeUndefined();
  });
});
