// The control unit on an SDLC line, against bytes worked out from PTS §6.2, §7.1 and §7.2, and DFT §12.1.

import { describe, expect, test } from 'vitest';
import { flushPromises } from '../../src/base/base.testkit.ts';
import { describeEvent } from '../../src/client/port/trace/describe.ts';
import { TraceRecorder } from '../../src/client/port/trace/TraceRecorder.ts';
import { PrinterPool } from '../../src/controller/copy/PrinterPool.ts';
import { ebcdic } from '../support/tools.ts';
import { fakePrinter } from './copy.testkit.ts';
import { squeezed, TestLine, toHex } from './line.testkit.ts';

const frame = (control, information = '') => squeezed(`7e c1 ${control} ${information} 470f7e`);
const [SNRM, DISC, UA, DM] = ['93', '53', '73', '1f'].map((control) => frame(control));

const ACTPU = '2d00 0000 0001 6b8000 11 01 01 050000000001';
const actlu = (lu = '02') => `2d00 ${lu}00 0001 6b8000 0d0101`;
const bind = (lu = '02', type = '02', inboundRu = '87') =>
  `2d00 ${lu}01 0001 6b8000 31010303b1903080 0000 ${inboundRu}87 0000 ${type} 0000000000 18501850 7f 0000 00`;
const sdt = (lu = '02') => `2d00 ${lu}01 0002 6b8000 a0`;
const FORM = '2c00 0201 0001 0390a0 f5c3 1d40 13';

/** A primary station that keeps the counts, so that a test can deal in PIUs. */
class Ncp extends TestLine {
  #sent = 0;
  #received = 0;

  async start() {
    this.#sent = 0;
    this.#received = 0;
    expect(await this.ask(SNRM)).toBe(UA);
    return this;
  }

  /** Sends segments, and polls until the station has no more. Returns the station's. */
  async exchange(...segments) {
    const control = (low) => toHex([(this.#received << 5) | low]);
    const all = [];
    for (const segment of segments) await this.ask(frame(control((this.#sent++ % 8) << 1), segment));
    for (;;) {
      const frames = [...(await this.ask(frame(control(0x11)))).matchAll(/7ec1..((?:..)*?)470f7e/g)].slice(0, -1);
      if (frames.length === 0) return all;
      all.push(...frames.map(([, information]) => information));
      this.#received = (this.#received + frames.length) % 8;
    }
  }

  async expectReplies(segments, ...replies) {
    expect(await this.exchange(...[segments].flat())).toEqual(replies.map(squeezed));
  }
}

async function active(options, address = 'sdlc://') {
  const line = new Ncp(address);
  const operator = await line.add(options);
  await (await line.start()).exchange(ACTPU, actlu());
  return { line, operator };
}

async function atForm(options) {
  const { line, operator } = await active(options);
  await line.exchange(bind(), sdt(), FORM);
  return { line, operator };
}

describe('the link', () => {
  test('a disconnected station answers DM, XID and TEST, and only if it is polled', async () => {
    const line = new TestLine('sdlc://?id=00017');
    expect(await line.ask(frame('11'))).toBe(DM);
    expect(await line.ask(DISC)).toBe(DM);
    expect(await line.ask(frame('bf'))).toBe(frame('bf', '0200 0170 0017'));
    expect(await line.ask('7e ff bf 470f7e')).toBe(frame('bf', '0200 0170 0017'));
    expect(await line.ask(frame('f3', '0102'))).toBe(frame('f3', '0102'));
    expect(await line.ask(`${frame('83')} 7e c2 93 470f7e`)).toBe('');
  });

  test('frames are sent again until confirmed, seven at most, and not to a host that is busy', async () => {
    const line = await new Ncp('sdlc://').start();
    for (let count = 0; count < 9; count++) await line.ask(frame(toHex([(count % 8) << 1]), actlu()));
    const refusal = (control) => frame(control, '2d00 0002 0001 ef9000 80080000 0d');
    const window = ['20', '22', '24', '26', '28', '2a', '2c'].map(refusal).join('') + frame('31');
    expect(await line.ask(frame('11'))).toBe(window);
    expect(await line.ask(frame('11'))).toBe(window);
    expect(await line.ask(frame('d5'))).toBe(frame('31'));
    expect(await line.ask(frame('d1'))).toBe(['2c', '2e', '20'].map(refusal).join('') + frame('31'));
  });

  test('a frame out of sequence is discarded', async () => {
    const line = await new Ncp('sdlc://').start();
    expect(await line.ask(frame('12', ACTPU))).toBe(frame('11'));
  });

  test('a host that never takes the answers gets RNR', async () => {
    const line = await new Ncp('sdlc://').start();
    await line.ask(Array.from({ length: 1030 }, (_, count) => frame(toHex([(count % 8) << 1]), actlu())).join(''));
    expect(await line.ask(frame('15'))).toBe(frame('15'));
  });

  test.each([
    ['an unknown command', frame('19'), '19 00 01'],
    ['information in RR', frame('11', '00'), '11 00 03'],
    ['an I-frame of 266 bytes', frame('10', '00'.repeat(266)), '10 00 04'],
    ['a count that confirms too much', frame('31'), '31 00 08'],
  ])('%s gets FRMR until the mode is set', async (_name, sent, information) => {
    const line = await new Ncp('sdlc://').start();
    expect(await line.ask(sent)).toBe(frame('97', information));
    expect(await line.ask(frame('bf'))).toBe(frame('97', information));
    expect(await line.ask(DISC)).toBe(UA);
  });

  test('a segment out of order disconnects the station, and the operator is told', async () => {
    const { line, operator } = await atForm();
    await line.exchange('2400 0201 0002 c1');
    expect(await line.ask(frame('11'))).toBe(DM);
    expect(operator.message).toBe('Communication check 512: The host has not activated the control unit');
    await (await line.start()).exchange(ACTPU, actlu());
    expect(operator.message).toBe('Communication check 514: The line was reset, which ended your session');
    expect(operator.terminal.keyboard.inhibit).toBeUndefined();
  });
});

describe('the physical unit', () => {
  test('activates, deactivates, and refuses what comes out of order', async () => {
    const line = await new Ncp('sdlc://').start();
    await line.expectReplies(ACTPU.replace('11 01 01', '11 01 02'), '2d00 0000 0001 ef9000 08210000 11');
    await line.expectReplies(ACTPU, '2d00 0000 0001 eb8000 1101 4040404040404040');
    await line.expectReplies(bind(), '2d00 0102 0001 ef9000 80090000 31');
    await line.expectReplies(actlu('22'), '2d00 0022 0001 ef9000 80040000 0d');
    await line.expectReplies('2d00 0001 0001 6b8000 a0', '2d00 0100 0001 ef9000 800f0000 a0');
    await line.expectReplies(actlu(), '2d00 0002 0001 eb8000 0d0101');
    await line.expectReplies(bind(), '2d00 0102 0001 ef9000 080a0000 31');
    await line.expectReplies('2c00 0200 0001 038000 c1', '2c00 0002 0001 879000 08310000');
    await line.expectReplies('2d00 0200 0002 6b8000 0e', '2d00 0002 0002 eb8000 0e');
    await line.expectReplies('2d00 0000 0002 6b8000 1201', '2d00 0000 0002 eb8000 12');
    await line.expectReplies(actlu(), '2d00 0002 0001 ef9000 80080000 0d');
  });

  const reqms = (type) => `2c00 0000 0009 0b8000 410304 0000 beef ${type}`;
  const statisticsOf = async (line, type) => {
    const [response, record] = await line.exchange(reqms(type));
    expect(response).toBe(squeezed('2c00 0000 0009 8b8000 410304'));
    expect(record.slice(12, 46)).toBe(squeezed(`0b8000 410384 0000 beef 8${type[1]} 01700000 0000`));
    return record.slice(46);
  };

  test('REQMS reads the counters, and resets them if it is asked to', async () => {
    const line = await new Ncp('sdlc://').start();
    await line.ask(`${frame('f3')} ${frame('f3')} 7e c1 470f7e ${frame('19')}`);
    await line.drop();
    line.connect();
    const operator = await line.add();
    await (await line.start()).exchange(ACTPU, actlu('22'), actlu());
    operator.controller.message(Uint8Array.of(0)); // a report that no program asked for ends the tunnel
    expect(await statisticsOf(line, '81')).toBe('00020002');
    expect(await statisticsOf(line, '01')).toBe('00000000');
    expect(await statisticsOf(line, '02')).toBe(squeezed('e0 0000 0000 0003 0001'));
    expect(await statisticsOf(line, '03')).toBe(squeezed('01 5fe0 00 000000000000 01 00 01 01 00'));
    expect(await statisticsOf(line, '05')).toHaveLength(2 * 241);
    await line.expectReplies(reqms('04'), '2c00 0000 0009 8f9000 080c0000 410304');
    await line.expectReplies('2c00 0000 000a 0b8000 010203', '2c00 0000 000a 8f9000 10030000 010203');
  });
});

describe('a display', () => {
  test('can log on straight after ACTLU', async () => {
    const { line, operator } = await active();
    await operator.type('LOGON{Enter}');
    await line.expectReplies([], `2c00 0002 0001 038000 ${ebcdic('LOGON')}`);
  });

  test("shows a logon message's layout, and sends only what is typed after it", async () => {
    const { line, operator } = await active();
    await line.exchange('2c00 0200 0001 038000 c1c2');
    await line.exchange(`2c00 0200 0002 038000 f5c3 11c1d5 1d60 ${ebcdic('APPL')} 1d40 13 11c3f0 ${ebcdic('HELP')}`);
    await operator.type('TSO{Enter}');
    expect(operator.text).toBe('\n      APPL\n\nHELP\nTSO');
    await line.expectReplies([], `2c00 0002 0001 038000 ${ebcdic('TSO')}`);
  });

  test('takes text that only begins like a command as text', async () => {
    const { line, operator } = await active();
    await line.exchange(`2c00 0200 0001 038000 ${ebcdic('5B PENCILS')}`);
    expect(operator.text).toBe('5B PENCILS');
  });

  test('joins segments, answers pacing, and sends RUs of at most 1,024 bytes in segments', async () => {
    const { line, operator } = await active();
    await line.exchange(bind('02', '02', '00'), sdt());
    await line.expectReplies(
      ['2800 0201 0001 0391a0 f5c3', '2000 0201 0001 1d', '2400 0201 0001 4013'],
      '2c00 0102 0001 830100',
    );
    await operator.type(`${'A'.repeat(1100)}{Enter}`);
    const segments = await line.exchange();
    expect(segments.map((segment) => `${segment.slice(0, 12)} ${segment.length / 2}`)).toEqual([
      '280001020001 265',
      '200001020001 262',
      '200001020001 262',
      '240001020001 262',
      '2c0001020002 91',
    ]);
  });

  test('sends none of our additions for Reset or SysReq, and takes none', async () => {
    const { line, operator } = await active();
    await line.exchange(bind(), sdt(), '2c00 0201 0001 039080 f5c3');
    await operator.type('{Reset}{SysReq}');
    await line.expectReplies([]);
    await line.expectReplies('2c00 0200 0001 038008 000001 41', '2c00 0002 0001 879000 10030000');
  });

  test("an earlier release's additions end at the control unit", async () => {
    const { line, operator } = await atForm();
    const { lu } = operator.terminal.logical;
    lu.passesThrough = false;
    lu.open(1, lu.session.parameters).startDataTraffic();
    await line.exchange('2c00 0201 0001 039080 f5c3');
    await operator.type('{Reset}{SysReq}');
    await line.expectReplies([]);
  });

  test('that leaves while it is bound sends its input and then UNBIND', async () => {
    const { line, operator } = await atForm();
    await operator.type('{PA1}');
    await operator.leave();
    await line.expectReplies([], '2c00 0102 0001 039020 6c', '2d00 0102 0001 6b8000 3201');
    await line.expectReplies('2c00 0201 0002 038020 f1c2', '2c00 0102 0002 879000 80050000');
  });

  test('that leaves before it has answered a BIND has that refused', async () => {
    const { line, operator } = await active();
    operator.freeze();
    await line.expectReplies(bind());
    operator.port.close();
    await flushPromises();
    await line.expectReplies([], '2d00 0102 0001 ef9000 080a0000 31');
  });

  test('that is behind sends nothing of an ended session into the next', async () => {
    const { line, operator } = await active();
    operator.freeze();
    await line.exchange(bind(), sdt());
    await (await line.start()).exchange(ACTPU, actlu(), bind());
    await operator.thaw();
    await line.expectReplies([], '2d00 0102 0001 eb8000 31');
  });

  test('with notify, the SSCP learns when it comes and goes', async () => {
    const line = await new Ncp('sdlc://?notify').start();
    await line.exchange(ACTPU);
    await line.expectReplies(actlu(), '2d00 0002 0001 eb8000 0d0101 0085000000 0c06 01 0001000000');
    await line.expectReplies(bind(), '2d00 0102 0001 ef9000 08450000 31');
    const operator = await line.add();
    await operator.leave();
    const notify = (number, state) => `2c00 0002 ${number} 0b8000 810620 0c06 ${state} 0001000000`;
    await line.expectReplies([], notify('0001', '03'), notify('0002', '01'));
  });

  test('needs the SNA attachment', async () => {
    const operator = await new Ncp('sdlc://').add({ attachment: 'channel' });
    expect(operator.message).toContain('An SDLC line needs the sna attachment');
  });

  test("its trace has its own frames, without a password or another terminal's frames", async () => {
    const { line, operator } = await active();
    await line.add();
    const trace = new TraceRecorder(operator.port);
    await line.exchange(actlu('03'), bind(), sdt(), FORM.replace('1d40', '1d4c'));
    await operator.type('SESAME{Enter}');
    await line.exchange();
    const lines = trace.take().flatMap(describeEvent);
    expect(lines.filter(({ layer }) => layer === 'line').map(({ text }) => text.slice(14))).toEqual([
      '> Terminal 1: C1 I N(S)=3 N(R)=2 01>02 Bind, 28 bytes',
      '> Terminal 1: C1 I N(S)=4 N(R)=2 01>02 StartDataTraffic, 1 bytes',
      '> Terminal 1: C1 I N(S)=5 N(R)=2 01>02 data, 5 bytes',
      '< Terminal 1: C1 I N(S)=3 N(R)=6 02>01 +Bind, 1 bytes',
      '< Terminal 1: C1 I N(S)=4 N(R)=6 02>01 +StartDataTraffic, 1 bytes',
      '< Terminal 1: C1 I N(S)=5 N(R)=6 02>01 data, 12 bytes',
    ]);
    expect(JSON.stringify(lines)).not.toMatch(/SESAME|E2 ?C5 ?E2/i);
  });
});

describe('a printer', () => {
  test.each([
    ['01', `${ebcdic('PAID')} 15`],
    ['03', `f5c8 ${ebcdic('PAID')} 15 19`],
  ])('of LU type %s prints a bracket', async (type, data) => {
    const { line, operator } = await active({ model: '3287' });
    await line.exchange(bind('02', type), sdt());
    await line.expectReplies(`2c00 0201 0001 0380c0 ${data}`, '2c00 0102 0001 838000');
    expect(operator.printed).toBe('PAID\n');
  });

  async function busyWithCopy() {
    const printer = fakePrinter(2);
    const pool = new PrinterPool([printer]);
    pool.claim({ user: 'copy', candidates: () => [printer], granted() {} });
    const { line, operator } = await active({ model: '3287', localCopy: () => pool.copiesDone(printer) });
    await line.exchange(bind('02', '01'), sdt());
    await line.expectReplies('2c00 0201 0001 0380c0 c115', '2c00 0102 0001 879000 08140000');
    await line.expectReplies('2c00 0201 0002 4b8000 c8', '2c00 0102 0002 cf9000 08140000 c8');
    pool.release(printer);
    await flushPromises();
    await line.expectReplies([], '2c00 0102 0001 4b8000 05');
    return { line, operator };
  }

  test.each([
    ['accepts', 'cb8000 05'],
    ['refuses', 'cf9000 08190000 05'],
  ])('that is printing a copy answers 0814 and later RTR, which the host %s', async (_name, response) => {
    const { line, operator } = await busyWithCopy();
    await line.expectReplies([`2c00 0201 0001 ${response}`, '2c00 0201 0003 0380c0 c215'], '2c00 0102 0003 838000');
    expect(operator.printed).toBe('B\n');
    expect(operator.terminal.display.pastCheck).toBeUndefined();
  });
});

describe('a printer matrix on the screen', () => {
  const row = (printer, mode, classes, sources) => `1d60 ${ebcdic(printer + mode + classes.padEnd(16, '0') + sources)}`;
  const ROWS = ['c3f0', 'c540', 'c650'];
  const matrix = (...rows) =>
    `f5c3 11c260 1d60 1dc1 1dd4 1d60 ${[...rows, '1d60 1dc5 1dd5 1dc4'].map((one, at) => `11${ROWS[at]} ${one}`).join(' ')}`;

  async function twoDisplays(record, lu = '02') {
    const pool = new PrinterPool([fakePrinter(2), fakePrinter(3), fakePrinter(4)]);
    const printing = {
      pool,
      allows: ({ number }) => number < 4,
      allowsBrowser: () => false,
      preferred: () => undefined,
    };
    const { line, operator } = await active({ printing });
    const displays = { '02': operator, '03': await line.add({ printing }) };
    await line.exchange(actlu('03'), bind(lu), sdt(lu), `2c00 ${lu}01 0001 0390a0 ${record}`);
    await displays[lu].type('{LoadMatrix}');
    const printers = Object.values(displays).map(({ port }) =>
      port.printers.map(({ number, classes }) => [number, ...classes]),
    );
    return { message: displays[lu].message, printers };
  }

  test('sets classes and takes printers away, for every terminal of the line', async () => {
    expect(await twoDisplays(matrix(row('02', 'L', '01', '01'), row('03', 'S', '', '11')))).toEqual({
      message: undefined,
      printers: [[], [[2, 71]]],
    });
  });

  test('grants no printer that the gateway has not', async () => {
    expect((await twoDisplays(matrix(row('04', 'J', '', '11')))).printers[0]).toEqual([[2], [3]]);
  });

  test.each([
    ['a printer that does not exist', row('09', 'L', '', '1')],
    ['a malformed row', ebcdic('03L')],
  ])('is loaded up to %s', async (_name, bad) => {
    const { message, printers } = await twoDisplays(matrix(row('02', 'S', '', ''), bad));
    expect(message).toMatch(/^Program check 403/);
    expect(printers).toEqual([[[3]], [[3]]]);
  });

  test('is refused at any but the lowest address, and without its mark', async () => {
    const refused = await twoDisplays(matrix(row('02', 'S', '', '')), '03');
    expect(refused.message).toMatch(/^Program check 403/);
    expect(refused.printers[0]).toEqual([[2], [3]]);
    expect((await twoDisplays('f5c3')).message).toBe('That key is not available now');
  });
});
