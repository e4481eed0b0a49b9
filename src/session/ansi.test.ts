import headless from '@xterm/headless';
import { expect, test } from 'vitest';
import { CODE_PAGES } from '../ebcdic/CodePage.ts';
import { toAnsi } from './ansi.ts';
import { atForm } from './rig.testkit.ts';
import { pictureOf } from './snapshot.ts';

async function painted(...outputs) {
  const xterm = new headless.Terminal({ rows: 24, cols: 80, allowProposedApi: true });
  await new Promise((resolve) => xterm.write(outputs.join(''), resolve));
  return xterm.buffer.active;
}

async function pictures(records, codePage) {
  const [rig, host] = await atForm({ codePage });
  const all = [];
  for (const record of records) {
    host.write(record);
    await rig.settle();
    all.push(pictureOf(rig.terminal));
  }
  return all;
}

test.for(CODE_PAGES)('every code of page $number, and of APL, fills exactly one cell', async ({ number }) => {
  const codes = Array.from({ length: 256 }, (_, code) => code.toString(16).padStart(2, '0'));
  const marked = (prefix) =>
    codes.map(
      (code, at) => `3c${(2 * at + 1).toString(16).padStart(4, '0')}${prefix}${code === '08' ? '40' : code} e7`,
    );
  for (const picture of await pictures(
    ['', '08'].map((prefix) => `f5c2 ${marked(prefix).join('')}`),
    String(number),
  )) {
    const buffer = await painted(toAnsi(picture));
    const marks = codes.map((_, at) =>
      buffer
        .getLine(Math.trunc(at / 40))
        .getCell((2 * at + 1) % 80)
        .getChars(),
    );
    expect(marks.join('')).toBe('X'.repeat(256));
  }
});

test('paints colours, highlighting, the last position and the cursor, and then only the rows that changed', async () => {
  const [first, second] = await pictures(['f5c2 2842f2 2845f1 2841f4 c1 13 115d7f e9', 'f1c2 11c150 c2']);
  const update = toAnsi(second, first);
  const buffer = await painted(toAnsi(first), update);
  const cell = buffer.getLine(0).getCell(0);
  expect([cell.getChars(), cell.getFgColor(), cell.getBgColor(), cell.isUnderline() > 0]).toEqual(['A', 9, 12, true]);
  expect([1, 23].map((row) => buffer.getLine(row).translateToString().trim())).toEqual(['B', 'Z']);
  expect([buffer.cursorY, buffer.cursorX, update.includes('Z')]).toEqual([0, 1, false]);
});
