import { expect, test } from 'vitest';
import { BusyPoll } from './BusyPoll.ts';

const POLL_MS = 0.125;

/** Returns, for each wait before an input, how many milliseconds of it the process spent polling. */
function polledDuring(waits, { hasSeveralCores = true } = {}) {
  let time = 0;
  const callbacks = [];
  const poll = new BusyPoll({
    now: () => time,
    afterPoll: (callback) => callbacks.push(callback),
    hasSeveralCores: () => hasSeveralCores,
  });
  return waits.map((ms) => {
    const start = time;
    callbacks.shift()?.();
    while (callbacks.length > 0 && time < start + ms) {
      time += POLL_MS;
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
