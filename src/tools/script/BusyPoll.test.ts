import { expect, test } from 'vitest';
import { BusyPoll } from './BusyPoll.ts';

const POLL_MS = 0.125;

/** Returns, for each wait before an input, how many milliseconds of it the process spent polling. */
function polledDuring(waits, { hasSeveralCores = true, shareAt = () => 1 } = {}) {
  let time = 0;
  let used = 0;
  const callbacks = [];
  const poll = new BusyPoll({
    now: () => time,
    processorMs: () => used,
    afterPoll: (callback) => callbacks.push(callback),
    hasSeveralCores: () => hasSeveralCores,
  });
  return waits.map((ms) => {
    const start = time;
    callbacks.shift()?.();
    while (callbacks.length > 0 && time < start + ms) {
      time += POLL_MS;
      used += POLL_MS * shareAt(time);
      callbacks.shift()();
    }
    const polled = time - start;
    time = start + ms;
    poll.noteInput();
    poll.noteInput();
    expect(callbacks).toHaveLength(1);
    return polled;
  });
}

const repeat = (count, waits) => Array(count).fill(waits).flat();

test('after a run of short waits the process polls, for a millisecond at most', () => {
  expect(polledDuring([...repeat(40, [0.25]), 5000]).slice(-2)).toEqual([0.25, 1]);
});

test('it stops polling when the waits become long', () => {
  expect(polledDuring([...repeat(40, [0.25]), ...repeat(4, [30])]).slice(-4)).toEqual([1, 1, 1, 0]);
});

test('a quick caller with a slow host causes no polling', () => {
  expect(Math.max(...polledDuring(repeat(50, [0.25, 0.25, 0.25, 0.25, 20])))).toBe(0);
});

test('a process with one core never polls', () => {
  expect(Math.max(...polledDuring(repeat(50, [0.25]), { hasSeveralCores: false }))).toBe(0);
});

const sum = (values) => values.reduce((total, value) => total + value);

test('a process that shares its core hardly polls, and polls again once the core is free', () => {
  const polled = polledDuring(repeat(40_000, [0.5]), { shareAt: (time) => (time < 10_000 ? 0.5 : 1) });
  expect(sum(polled.slice(0, 20_000))).toBeLessThan(500);
  expect(sum(polled.slice(-10_000))).toBe(5000);
});

test('time asleep is not taken for a shared core', () => {
  const polled = polledDuring(repeat(100, [...repeat(40, [0.5]), 200]));
  expect(sum(polled.slice(-41))).toBe(21);
});
