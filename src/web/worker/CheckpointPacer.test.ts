import { expect, test } from 'vitest';
import { CheckpointPacer } from './CheckpointPacer.ts';

/** Returns the times of the checkpoints in the first `ms`, if one is always wanted. */
function checkpointTimes(ms, { keys = [], attentions = [], isBusyBehind = true }) {
  const pacer = new CheckpointPacer();
  const times = [];
  for (let now = 0; now < ms; now++) {
    if (keys.includes(now)) pacer.noteKey(now);
    if (attentions.includes(now)) pacer.noteAttention();
    if (pacer.delayMs(now) > 0) continue;
    pacer.noteCheckpoint(now, isBusyBehind);
    times.push(now);
  }
  return times;
}

const from = (start, times) => times.filter((time) => time >= start);

test('after a burst there is a checkpoint every 33 ms', () => {
  expect(checkpointTimes(100, {})).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 33, 66, 99]);
});

test('busy terminals behind get one turn after each key, and go on when the typing stops', () => {
  expect(from(100, checkpointTimes(551, { keys: [100, 200, 300] }))).toEqual([132, 217, 317, 550]);
});

test('keys that come faster than they are painted do not hold back the others for good', () => {
  const keys = Array.from({ length: 100 }, (_, at) => 100 + 5 * at);
  expect(from(100, checkpointTimes(600, { keys })).length).toBeGreaterThan(10);
});

test('typing does not slow the active terminal', () => {
  expect(checkpointTimes(500, { keys: [100, 200], isBusyBehind: false })).toEqual(checkpointTimes(500, {}));
});

test('an attention key does not wait, and neither does the answer to it', () => {
  expect(from(200, checkpointTimes(202, { keys: [100, 200], attentions: [200] }))).toEqual([200, 201]);
});
