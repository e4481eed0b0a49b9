// A 3290 through the whole path: its keys, validation, the session API, a reload's checkpoint, a trace and a copy.

import { describe, expect, onTestFinished, test } from 'vitest';
import { createSession } from '../../src/client/api/Session.ts';
import { DevicePort } from '../../src/client/port/DevicePort.ts';
import { snapshotOf } from '../../src/client/port/snapshot.ts';
import { describeEvent } from '../../src/client/port/trace/describe.ts';
import { TraceRecorder } from '../../src/client/port/trace/TraceRecorder.ts';
import { ScreenCopy } from '../../src/device/copy/ScreenCopy.ts';
import { Display } from '../../src/device/Display.ts';
import { holdsFields } from '../../src/device/sna/DisplayLu.ts';
import { bytes } from '../../src/base/base.testkit.ts';
import { PrinterFeature } from '../../src/protocol/coax/localCopy.ts';
import { create, wsf } from '../../src/protocol/datastream/area.testkit.ts';
import { plainText } from '../../src/protocol/scs/Paper.ts';
import { printScs } from '../../src/protocol/scs/printScs.ts';
import { runsOfDots, SYMBOL_DOTS } from '../../src/protocol/scs/symbols.ts';
import { hostLinksByName } from '../../src/server/hosts/factory.ts';
import { parseHostAddress } from '../../src/server/hosts/address.ts';
import { inProcessLink } from '../../src/tools/node/links.ts';
import { PLAIN_GREETING, RawHost } from '../support/RawHost.ts';
import { ebcdic } from '../support/tools.ts';

const NO_WAIT = { wait: false };

async function showing(record, { attachment, ...options } = {}) {
  const host = await RawHost.start();
  const port = new DevicePort(inProcessLink(hostLinksByName(() => parseHostAddress(host.address))), { attachment });
  onTestFinished(() => (port.close(), host.close()));
  const [terminal] = port.terminals;
  const recorder = new TraceRecorder(port);
  host.send(PLAIN_GREETING);
  host.sendRecord(record);
  terminal.connect({ host: 'a', model: '3290', ...options });
  await terminal.until(() => terminal.display.writes > 0 && !terminal.keyboard.inhibit);
  const keys = (...names) =>
    terminal.pressAll(
      names.map((key) => (key.length > 1 ? { kind: 'key', key } : { kind: 'character', character: key })),
    );
  return { host, terminal, keys, recorder, session: createSession(terminal) };
}

/** Side by side: a form with a name and a password, and a list of ten rows of which two are shown. */
const TWO = wsf(
  create(1, [2, 20, 0, 0]),
  create(2, [10, 20, 0, 20, 2, 20, 0, 0, 3]),
  `4002 f5c3 ${ebcdic('top')} 1100b4 ${ebcdic('end')}`,
  `4001 f5c3 1d60 ${ebcdic('Name:')} 1d40 13 11000c 1d60 110014 1d60 ${ebcdic('Pin:')} 1d4c 110022 1d60`,
);

describe('partitions', () => {
  test.for(['sna', 'channel', 'bsc'])('on %s, input names its partition', async (attachment) => {
    const { host, keys } = await showing(TWO, { attachment });
    keys('a', 'Enter');
    expect(await host.next()).toBe('88000b8001' + '7d40c8' + '1140c781');
    host.sendRecord(wsf('4001 f1c2'));
    keys('JumpPartition', 'ClearPartition');
    expect(await host.next()).toBe('88000580026a');
  });

  test('Clear destroys the partitions', async () => {
    const { host, keys, session } = await showing(TWO);
    keys('Clear');
    expect(await host.next()).toBe('6d');
    expect(await session.partitions()).toEqual([]);
  });

  test('a program sees the whole display, fills a field by its label, and can ask for the partitions', async () => {
    const { session } = await showing(TWO);
    await session.moveTo({ row: 1, column: 22 });
    await session.fill('Name', 'ada');
    expect((await session.text()).split('\n')[0].trimEnd()).toBe(' Name: ada          top');
    expect(await session.field({ row: 1, column: 9 })).toMatchObject({ column: 8, text: 'ada', partition: 1 });
    expect(await session.cursor()).toEqual({ row: 1, column: 11 });
    expect((await session.partitions())[1]).toEqual({
      id: 2,
      active: false,
      row: 1,
      column: 21,
      rows: 2,
      columns: 20,
      firstRow: 1,
      text: `top${'\n'.repeat(9)}end`,
    });
    await expect(session.fill({ row: 9, column: 1 }, 'a', { timeout: 1 })).rejects.toThrow('no input field');
  });

  test('a partition scrolls and zooms, also while the host has the keyboard', async () => {
    const { keys, terminal } = await showing(TWO);
    keys('JumpPartition', 'PF1', 'ScrollDown', 'ScrollDown', 'ScrollDown');
    expect(snapshotOf(terminal).text.slice(180, 183)).toBe('end');
    keys('ZoomPartition');
    expect(snapshotOf(terminal)).toMatchObject({
      rows: 24,
      columns: 80,
      partitions: [{ id: 2, column: 0, windowRow: 8 }],
    });
  });

  test('the cursor scrolls the window, and a protected partition takes no input', async () => {
    const { keys, terminal } = await showing(wsf(create(1, [9, 4, 0, 0, 2], '0040'), '4001 f5c3'));
    keys('Down', 'Down', 'Down', 'a');
    expect(terminal.display.screen.viewport.windowRow).toBe(2);
    expect(terminal.keyboard.inhibit).toBe('protected');
  });

  test('a password is left out of the checkpoint and the trace, which keep the rest', async () => {
    const { host, keys, terminal, recorder } = await showing(TWO);
    keys(...'ada', 'Tab', ...'secret', 'Enter');
    const record = await host.next();
    const restored = new Display();
    restored.configure(terminal.display.settings);
    restored.restore(JSON.parse(JSON.stringify(terminal.display.state)), terminal.display.pack());
    expect(restored.wholeScreen.composed).toEqual(terminal.display.wholeScreen.composed);
    expect(Buffer.from(terminal.display.pack()).toString('hex')).not.toContain(ebcdic('secret'));
    expect(holdsFields(bytes(record)), 'so the record is kept out of the checkpoint too').toBe(true);
    const trace = recorder
      .take()
      .flatMap(describeEvent)
      .map(({ text }) => text)
      .join('\n');
    expect(trace).toMatch(/Inbound3270\(01\) Enter cursor 2,13\s+SBA\(1,8\) "ada"\s+SBA\(2,7\) \[not shown\]/);
    expect(trace.replaceAll(' ', '').toLowerCase()).not.toMatch(new RegExp(`secret|${ebcdic('secret')}`));
  });
});

describe('validation', () => {
  /** A field of three positions with this validation, and then a plain one. */
  const form = (validation) => `f5c3 2902 c040 c1${validation} 13 110004 1d60 1d40 110009 1d60`;

  test.for(['Tab', 'Enter'])('%s does not leave a mandatory-fill field that is partly filled', async (key) => {
    const { keys, terminal } = await showing(form('04'));
    keys('Tab', 'BackTab', 'a', key);
    expect(terminal.keyboard.inhibit).toBe('mandatory-fill');
    expect(terminal.display.screen.cursor).toBe(2);
    keys('Reset', 'Dup');
    expect(terminal.display.screen.cursor, 'Dup fills it').toBe(6);
  });

  test('Enter goes to a mandatory-entry field that has no entry, and PA1 does not mind', async () => {
    const { host, keys, terminal } = await showing(form('02'));
    keys('Tab', 'Enter');
    expect(terminal.keyboard.inhibit).toBe('mandatory-entry');
    expect(terminal.display.screen.cursor).toBe(1);
    keys('Reset', 'PA1');
    expect(await host.next()).toBe('6c');
  });

  test('leaving a trigger field sends it, and the keys after it wait until the host accepts it', async () => {
    const { host, keys, session } = await showing(form('01'));
    keys('a', 'Tab', 'b');
    expect(await host.next()).toBe('7f40c2' + '1140c181');
    host.sendRecord('f1c2');
    await session.waitForText('a    b');
    await session.press('Enter', NO_WAIT);
    expect(await host.next()).toBe('7d40c7' + '1140c181' + '1140c682');
  });

  test('a trigger field that the host does not accept keeps the cursor', async () => {
    const { host, keys, terminal } = await showing(form('01'));
    keys('a', 'Tab', 'b');
    await host.next();
    host.sendRecord('f1c0');
    await terminal.until(() => terminal.display.writes > 1);
    keys('Reset');
    expect(terminal.display.screen.cursor).toBe(2);
    expect(terminal.keyboard.typedAhead).toBe(0);
  });

  test.for([
    [['validation'], 'mandatory-entry'],
    [undefined, 'waiting'],
  ])('a model 2 with the features %j is %s after Enter', async ([features, inhibit]) => {
    const { keys, terminal } = await showing(form('02'), { model: '2', features });
    keys('Enter');
    expect(terminal.keyboard.inhibit).toBe(inhibit);
  });
});

test('a symbol outlasts a reload, is in a screenshot, and is printed by a printer that can', async () => {
  const { terminal, session } = await showing(wsf('06 83424102 04 000302 8c', '4000 f5c3 c1 284342 41 280000 c2'));
  const restored = new Display();
  restored.configure(terminal.display.settings);
  restored.restore(terminal.display.state, terminal.display.pack());
  const print = (features) => printScs(new ScreenCopy(restored).toScs(features, 132));
  const printed = print(PrinterFeature.Symbols);
  expect(plainText(printed).trim()).toBe('A▒B');
  expect([...runsOfDots(printed.match(SYMBOL_DOTS)[0])]).toEqual([
    { x: 0, y: 0, length: 1 },
    { x: 1, y: 1, length: 2 },
  ]);
  expect(print(0).trim()).toBe('A-B');
  expect(await session.screenshot()).toContain('d="M9 0h1v1h-1zM10 1h2v1h-2z"');
});
