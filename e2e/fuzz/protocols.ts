// The parsers of bytes, each on its own.

import assert from 'node:assert/strict';
import { Aid } from '../../src/protocol/datastream/codes.ts';
import { executeRecord } from '../../src/protocol/datastream/commands.ts';
import { CURSOR_KEYS, EDIT_KEYS, typeCharacter } from '../../src/protocol/datastream/editing.ts';
import { readBuffer, readModified } from '../../src/protocol/datastream/inbound.ts';
import { findModel } from '../../src/protocol/datastream/model.ts';
import { splitForTrace } from '../../src/protocol/datastream/traceParts.ts';
import { paste } from '../../src/protocol/datastream/paste.ts';
import { visibleCellAttributes, visibleText } from '../../src/protocol/datastream/visible.ts';
import { Screen } from '../../src/protocol/datastream/Screen.ts';
import { SscpDialog } from '../../src/protocol/datastream/sscp.ts';
import { findCodePage } from '../../src/protocol/ebcdic/lookup.ts';
import { loadFont } from '../../src/server/gateway/printers/renderJob.ts';
import { paginate } from '../../src/protocol/scs/pages.ts';
import { Paper } from '../../src/protocol/scs/Paper.ts';
import { ScsPrinter } from '../../src/protocol/scs/ScsPrinter.ts';
import {
  acceptBind,
  acceptPrinterBind,
  decodePluName,
  sizesFit,
  decodeBindSizes,
} from '../../src/protocol/sna/bind.ts';
import { Rejection } from '../../src/protocol/sna/codes.ts';
import { responseTo, senseOf } from '../../src/protocol/sna/piu.ts';
import { SegmentAssembler, SegmentError, joinSegment, toSegments } from '../../src/protocol/sna/segments.ts';
import { frameRecord } from '../../src/server/hosts/telnet/framing.ts';
import { Tn3270Client } from '../../src/server/hosts/telnet/Tn3270Client.ts';
import { TunnelError } from '../../src/protocol/tunnel/link.ts';
import { decodeProgram, encodeProgram } from '../../src/protocol/tunnel/program.ts';
import { decodeResults } from '../../src/protocol/tunnel/results.ts';
import { anyProgram } from '../../src/protocol/tunnel/steps.testkit.ts';
import { extendedGreeting, PLAIN_GREETING } from '../support/RawHost.ts';
import { bytes } from '../../src/base/base.testkit.ts';
import { assertNoControls, allowingError } from './checks.ts';
import { BINDS, CODE_PAGES, damaged, LINE_TEXT, MODELS, NEGOTIATION, RECORDS, SCS, TEXT } from './samples.ts';

export async function anyCodePage(random) {
  const codePage = findCodePage(random.pick(CODE_PAGES));
  await codePage.dbcs?.load();
  return codePage;
}

/** Something that a host might send, well or badly. */
export function fromHost(random, isExtended = random.oneIn(2)) {
  const header = (type) => (isExtended ? [type, random.below(8), random.below(3), random.byte(), random.byte()] : []);
  const record = (type, samples) => () => frameRecord(header(type), damaged(random, samples));
  return random.either(
    ...Array(4).fill(record(0, RECORDS)),
    record(1, SCS),
    record(3, BINDS),
    record(5, LINE_TEXT),
    record(7, SCS),
    () => frameRecord(header(random.below(11)), random.randomBytes(2)),
    () => frameRecord(header(random.pick([4, 8, 9]))),
    () => damaged(random, NEGOTIATION),
    () => damaged(random, LINE_TEXT),
    () => bytes(random.pick([PLAIN_GREETING, extendedGreeting(random.pick(['', '02', '00020405', '00010203']))])),
  );
}

/** Telnet and TN3270E: what the client receives and sends does not depend on where the stream is cut. */
export function telnet(random) {
  const greeting = bytes(random.pick(['', PLAIN_GREETING, extendedGreeting('00020405')]));
  const stream = Buffer.concat([
    random.oneIn(3) ? random.mutateBytes(greeting) : greeting,
    ...random.some(12, () => fromHost(random)),
  ]);
  const request = { host: 'host', model: findModel(random.pick(MODELS)), luName: random.pick([undefined, 'LU1']) };
  const settings = {
    startTls: random.pick([undefined, undefined, 'offered', 'required']),
    maxRecordBytes: random.pick([undefined, 500]),
  };
  const play = (chunks) => {
    const sent = [];
    const events = [];
    const client = new Tn3270Client(request, 'none', (data) => sent.push(data), settings);
    for (const chunk of chunks) if (events.at(-1)?.kind !== 'closed') events.push(...client.receive(chunk));
    for (const text of [client.text, ...events.map(({ reason, terms }) => reason ?? terms?.luName ?? '')])
      assertNoControls(text, 'A reason');
    // Text has no end mark, so it comes in whatever pieces the stream does, and may end a connection sooner or later.
    const records = events.filter(({ kind }) => kind === 'record' || kind === 'bind' || kind === 'ready');
    return events.at(-1)?.kind === 'closed' ? undefined : { records, sent: Buffer.concat(sent) };
  };
  const whole = play([stream]);
  const cut = play(random.chunks(stream));
  if (whole && cut) assert.deepEqual(cut, whole, 'Cutting the stream changes what it means');
}

export function sna(random) {
  const image = damaged(random, BINDS);
  const largest = findModel(random.pick(MODELS)).size;
  decodeBindSizes(image);
  assert.ok(decodePluName(image).length <= 8, "A BIND's name is too long");
  allowingError(Rejection, () => acceptPrinterBind(image));
  const sizes = allowingError(Rejection, () => acceptBind(image, largest))?.sizes;
  assert.ok(!sizes || sizesFit(sizes, largest), 'A BIND is taken that does not fit');

  const piu = {
    expedited: random.oneIn(2),
    destination: 2,
    origin: 1,
    sequence: random.below(65536),
    rh: random.below(2 ** 24),
    ru: image,
  };
  const segments = toSegments(piu, 10 + random.below(50)).map(joinSegment);
  const assembler = new SegmentAssembler();
  for (const segment of [...random.mutateValue(segments, true), new Uint8Array()]) {
    const whole = allowingError(SegmentError, () => assembler.add(segment));
    if (whole) senseOf(responseTo(whole, senseOf(whole)));
  }
  assert.deepEqual(
    segments.map((segment) => assembler.add(segment)).at(-1),
    piu,
    'A PIU is spoilt by what came before',
  );
}

/** Records, and then keys on whatever screen they have left. */
export async function datastream(random) {
  const codePage = await anyCodePage(random);
  const screen = new Screen(findModel(random.pick(MODELS)).size, codePage.dbcs !== undefined);
  const modes = () => ({
    codePage,
    insert: random.oneIn(2),
    numericLock: random.oneIn(4),
    blankFill: random.oneIn(2),
    nullsToBlanks: random.oneIn(2),
  });
  const sscp = new SscpDialog();
  for (let left = 8; left > 0; left--) {
    const record = damaged(random, RECORDS);
    splitForTrace(record, screen, random.oneIn(4));
    if (random.oneIn(10)) sscp.write(screen, record);
    else executeRecord(screen, codePage, record);
    const fields = String(screen.fields());
    random.some(8, () => {
      random.either(
        () => (screen.cursor = random.pick(Object.values(CURSOR_KEYS))(screen)),
        () => (screen.cursor = screen.step(random.pick([0, ...screen.fields()]), random.below(9) - 2)),
        () => random.pick(Object.values(EDIT_KEYS))(screen, modes()),
        () => typeCharacter(screen, random.pick([...TEXT]), modes()),
        () => paste(screen, random.mutateText(TEXT, 3000), modes()),
      );
      assert.ok(
        Number.isInteger(screen.cursor) && screen.cursor >= 0 && screen.cursor < screen.positions,
        'The cursor is off the screen',
      );
    });
    assert.equal(String(screen.fields()), fields, 'A key has changed where the fields are');
    const text = visibleText(screen, codePage);
    assert.equal(text.length, screen.positions, "The text's length is not the screen's");
    assert.equal(visibleCellAttributes(screen).length, screen.positions, "The attributes' length is not the screen's");
    assertNoControls(text, 'The screen');
    sscp.takeInput(screen);
    splitForTrace(random.pick([readBuffer, readModified])(screen, Aid.Enter), screen, true);
  }
}

export async function scs(random) {
  const paper = new Paper();
  const printer = new ScsPrinter(paper, await anyCodePage(random));
  for (const record of random.some(8, () => damaged(random, SCS)))
    allowingError(Rejection, () => printer.print(record));
  allowingError(Rejection, () => printer.endJob());
  const printed = paper.take();
  assertNoControls(printed, 'A job');
  if (paginate(printed).length < 20 && random.oneIn(100))
    await (
      await import('../../src/protocol/scs/pdf.ts')
    ).toPdf(printed, { title: random.mutateText(TEXT, 100), paper: 'A4', loadFont });
}

const REPORT = bytes('05 01 01 0005 02 0100 0004 c1c2c3c4 03 04 02');

export function tunnel(random) {
  const program = allowingError(TunnelError, () =>
    decodeProgram(random.mutateBytes(encodeProgram(random.sample(anyProgram)))),
  );
  if (program) assert.deepEqual(decodeProgram(encodeProgram(program)), program);
  allowingError(TunnelError, () => decodeResults(random.oneIn(4) ? random.randomBytes() : random.mutateBytes(REPORT)));
}
