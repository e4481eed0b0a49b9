import { expect, test } from 'vitest';
import { bytes, TestClock } from '../../../base/base.testkit.ts';
import { BscTip } from './BscTip.ts';

const POLL = '3740407f7f2d';
const SELECT = '37606040402d';
const status = (bits) => `016cd9024040${bits}03`;

function tipWith() {
  const clock = new TestClock();
  const [sent, events] = [[], []];
  const note = (name) => () => events.push(name);
  const write = (data) => sent.push(Buffer.from(data).toString('hex'));
  const application = { ready: note('ready'), received: note('received'), lost: note('lost') };
  const tip = new BscTip({ unit: 0, framing: 'bare', pollMs: 1000, clock, write }, application);
  const wait = (milliseconds) => (clock.advance(milliseconds), sent.splice(0).join(''));
  return { tip, events, wait, answer: (text) => (tip.receive(bytes(text)), wait(0)) };
}

/** Device 0 is on, and has been selected for the first of these many records. */
function selected(records = 1) {
  const line = tipWith();
  line.wait(0);
  line.answer(status('c240'));
  for (let count = 0; count < records; count++) line.tip.send(0, bytes('f1c2'));
  expect(line.answer('37')).toBe(SELECT);
  return line;
}

test('an idle line is polled once a second', () => {
  const { wait, answer } = tipWith();
  expect(wait(0)).toBe(POLL);
  expect(answer('37') + wait(999)).toBe('');
  expect(wait(1)).toBe(POLL);
});

test('after seven retries a silent control unit is polled once in 10 s, until a device answers', () => {
  const { wait, answer, events } = tipWith();
  wait(0);
  for (let retry = 0; retry < 7; retry++) expect(wait(1000)).toBe(POLL);
  expect(wait(1000)).toBe('37');
  expect(wait(10_000)).toBe(POLL);
  expect(answer('37') + wait(9999)).toBe('');
  expect(wait(1)).toBe(POLL);
  answer(status('c240'));
  expect(answer('37')).toBe(POLL);
  expect(events).toEqual(['ready']);
});

test.each([
  ['NAK', '3d', 15],
  ['the wrong ACK', '1070', 3],
])('%s is retried up to its limit, and then the device is given up', (_name, reply, limit) => {
  const { answer, events } = selected();
  answer('1070');
  for (let retry = 0; retry < limit; retry++) expect(answer(reply)).toMatch(/^(0227f1c203|2d)$/);
  expect(answer(reply)).toBe(`37${POLL}`);
  expect(events).toEqual(['ready', 'lost']);
});

test('a selection takes four blocks at most', () => {
  const { answer } = selected(5);
  for (const ack of ['1070', '1061', '1070', '1061']) expect(answer(ack)).toBe('0227f1c203');
  expect(answer('1070')).toBe(`37${POLL}`);
});

test('after WACK nothing is sent until Device End', () => {
  const { answer, events } = selected(2);
  answer('1070');
  expect(answer('106b')).toBe(`37${POLL}`);
  expect(answer('37')).toBe(POLL);
  answer(status('c240'));
  expect(answer('37')).toBe(SELECT);
  expect(events).toEqual(['ready']);
});

test('RVI leads to a specific poll, and Intervention Required gives the device up', () => {
  const { answer, events } = selected();
  expect(answer('107c')).toBe('37404040402d');
  answer(status('4050'));
  expect(events).toEqual(['ready', 'lost']);
});
