// A 3290 under damaged structured fields and any keys.

import assert from 'node:assert/strict';
import { bytes } from '../../src/base/base.testkit.ts';
import { graphicsPaths } from '../../src/client/port/graphicsSvg.ts';
import { snapshotOf } from '../../src/client/port/snapshot.ts';
import { Display } from '../../src/device/Display.ts';
import { KeyHandler } from '../../src/device/KeyHandler.ts';
import { DEFAULT_PREFERENCES, KEY_NAMES } from '../../src/device/keys.ts';
import { create, wsf } from '../../src/protocol/datastream/area.testkit.ts';
import { toDisplay } from '../../src/protocol/datastream/compose.ts';
import { findModel } from '../../src/protocol/datastream/model.ts';
import { splitForTrace } from '../../src/protocol/datastream/traceParts.ts';
import { anyCodePage } from './protocols.ts';

const FORM = 'f5c3 2903 c040 c107 c20f 13 c1c2 110008 2902 c04c c101 11000c 1d60 284342 4142';
const FIELDS = [
  create(0, [4, 10, 0, 0]),
  create(1, [40, 30, 0, 10, 5, 20, 3, 2, 2]),
  create(2, [300, 100, 20, 0, 10, 100], '0100'),
  ...['00', '01', '02'].flatMap((id) => [
    `40${id} ${FORM}`,
    `0e${id}`,
    `0d${id}`,
    `00${id}`,
    `09${id} 02 43`,
    `01${id} f2`,
    `0b${id} 0002 0001`,
  ]),
  '06 41424102 1010 0000 0000 8040 2010 0804 02ff 0000 0000',
  '06 02424104 6288 e146 48ac 294b ff3f',
  '06 86434105 06 01 0302 00 04 0401 0000 02ff 4a7f',
  '0380',
];

function displayWith(codePage) {
  const display = new Display();
  display.configure({ model: findModel('3290'), codePage, numericLock: false });
  return display;
}

/** Nothing throws, the cursor is always in view, and a checkpoint brings back what is shown. */
export async function partitions(random) {
  const codePage = await anyCodePage(random);
  const display = displayWith(codePage);
  const trace = (record, inbound) => splitForTrace(record, display.screen, inbound, (id) => display.area.find(id));
  const attachment = { owner: 'application', claimInput() {}, send: (record) => trace(record, true) };
  const keys = new KeyHandler(display, { attachment }, { insert: false, attentions: 0 }, () => DEFAULT_PREFERENCES, {
    start() {},
  });
  const place = () => ({ row: random.below(32), column: random.below(40) });
  for (let left = 25; left > 0; left--) {
    const whole = bytes(wsf(...random.some(6, () => random.pick(FIELDS))));
    const record = random.oneIn(2) ? random.mutateBytes(whole) : whole;
    if (display.execute(record).restoreKeyboard) keys.handleRestore();
    trace(record, false);
    for (let presses = random.below(5); presses > 0; presses--) {
      display.revision++;
      keys.perform(
        random.either(
          () => ({ kind: 'key', key: random.pick(KEY_NAMES) }),
          () => ({ kind: 'key', key: random.pick(['JumpPartition', 'ScrollDown', 'ZoomPartition', 'Tab']) }),
          () => ({ kind: 'character', character: '1' }),
          () => ({ kind: 'move', ...place() }),
          () => ({
            kind: 'paste',
            text: 'a\nb',
            area: { top: random.below(9), left: random.below(30), bottom: 20, right: 40 },
          }),
        ),
      );
    }
    assert.notEqual(
      toDisplay(display.area, display.screen, display.screen.cursor),
      undefined,
      'The cursor is out of view',
    );
  }
  const restored = displayWith(codePage);
  restored.restore(JSON.parse(JSON.stringify(display.state)), display.pack());
  const [before, after] = [display, restored].map((one) => snapshotOf({ display: one }));
  assert.deepEqual(after, before, 'A checkpoint changes what is shown');
  assert.doesNotMatch([...graphicsPaths(before).values()].join(), /NaN|undefined/);
}
