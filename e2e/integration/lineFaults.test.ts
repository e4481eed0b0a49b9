// 32 terminals at work on a line that damages, drops and repeats what is sent, and loses its connection.

import { expect, test } from 'vitest';
import { bytes, flushPromises } from '../../src/base/base.testkit.ts';
import { UnitStatus } from '../../src/protocol/coax/tca.ts';
import { findCodePage } from '../../src/protocol/ebcdic/lookup.ts';
import { BscTip } from '../../src/server/demo/line/BscTip.ts';
import { SnaHost } from '../../src/server/demo/line/SnaHost.ts';
import { Random } from '../fuzz/Random.ts';
import { TestLine } from './line.testkit.ts';

const TERMINALS = 32;
const RECORDS_EACH = 6;
const STEP_MS = 100;
const CODE_PAGE = findCodePage('37');

/** Long enough for several blocks or segments. */
const inputFor = (number) => `${number}:`.padEnd(number % 2 === 0 ? 600 : 5, 'X');

/** An application that numbers its screens, and answers each record with one. */
class Counter {
  /** By address: the numbers of the records that have arrived, and how many screens have been sent. */
  records = new Map();
  screens = new Map();

  ready(address) {
    const number = (this.screens.get(address) ?? 0) + 1;
    this.screens.set(address, number);
    const title = CODE_PAGE.encode(`${number}:`.padEnd(number % 3 === 0 ? 400 : 5, '-'));
    this.host.send(address, Buffer.concat([bytes('f5c3 1d60'), title, bytes('11c8f0 1d40 13')]));
  }

  received(address, record) {
    const text = CODE_PAGE.decode(record.subarray(6));
    expect(text).toBe(inputFor(parseInt(text)));
    this.records.set(address, [...(this.records.get(address) ?? []), parseInt(text)]);
    this.ready(address);
  }

  lost() {}
}

/** Real SDLC drops a damaged frame. Its framing over TCP has no check, so only damage that has that effect is made. */
const FAULTS = {
  BSC: {
    split: (data) => [data],
    damage: (data, random) => {
      const at = random.below(data.length);
      return Uint8Array.from(data, (byte, place) => (place === at ? byte ^ (1 << random.below(8)) : byte));
    },
  },
  SDLC: {
    split: (data) =>
      Buffer.from(data)
        .toString('hex')
        .match(/(..)+?470f7e/g)
        .map(bytes),
    damage: (data, random) => random.pick([Uint8Array.of(data[0], 0x42, ...data.slice(2)), bytes('7e c1 470f7e')]),
  },
};

class Run {
  application = new Counter();
  counts = { damaged: 0, dropped: 0, repeated: 0, cut: 0, told: 0 };
  #toStation = [];

  constructor(address, seed, cutsEvery) {
    this.line = new TestLine(address);
    this.random = new Random(seed);
    this.cutsEvery = cutsEvery;
    this.#startHost();
  }

  #startHost() {
    const { protocol, framing } = this.line.settings;
    const options = { clock: this.line.clock, pollMs: STEP_MS, write: (data) => this.#toStation.push(data) };
    this.application.host =
      protocol === 'BSC'
        ? new BscTip({ ...options, unit: 0, framing }, this.application)
        : new SnaHost({ ...options, address: 0xc1 }, this.application);
  }

  #overLine(sent) {
    const { split, damage } = FAULTS[this.line.settings.protocol];
    const afterFault = (data) => {
      const fault = this.random.oneIn(15) && this.random.pick(['damaged', 'dropped', 'repeated']);
      if (!fault) return [data];
      this.counts[fault]++;
      return fault === 'damaged' ? [damage(data, this.random)] : fault === 'dropped' ? [] : [data, data];
    };
    return Buffer.concat(sent.splice(0).flatMap(split).flatMap(afterFault));
  }

  /** The host's end lives through a cut, as a front end does when a modem drops out. */
  async step() {
    const { line, application } = this;
    if (this.cutsEvery && this.random.oneIn(this.cutsEvery)) {
      this.counts.cut++;
      this.#toStation = [];
      await line.drop();
      line.connect();
    }
    const isIdle = this.#toStation.length + line.sent.length === 0;
    line.read(this.#overLine(this.#toStation));
    await flushPromises();
    application.host.receive(this.#overLine(line.sent));
    line.clock.advance(isIdle ? STEP_MS : 1);
  }
}

/** An operator who enters the next number whenever the keyboard is free, and notes what the terminal says of the line. */
function work(operator, run) {
  const { terminal } = operator;
  const state = { entered: 0, doubtful: new Set(), screens: [] };
  terminal.logical.onRecord = ({ kind, data }) => {
    if (kind === 'outbound' && data[0] === 0xf5) state.screens.push(parseInt(CODE_PAGE.decode(data.subarray(4, 9))));
  };
  const handleStatus = terminal.logical.handleStatus.bind(terminal.logical);
  terminal.logical.handleStatus = (status) => {
    handleStatus(status);
    if (status[0] !== UnitStatus.CommunicationCheck) return;
    // The notice is about what is on its way: the host's latest record, and any that have been entered since.
    const latest = run.application.records.get(Number(terminal.connection.luName))?.at(-1) ?? 1;
    for (let number = latest; number <= state.entered; number++) state.doubtful.add(number);
    run.counts.told++;
  };
  state.act = () => {
    const isFree = !terminal.keyboard.inhibit && terminal.display.screen.fields().length > 0;
    if (!isFree || state.entered === RECORDS_EACH) return;
    terminal.press({ kind: 'paste', text: inputFor(++state.entered) });
    terminal.press({ kind: 'key', key: 'Enter' });
  };
  state.isDone = () => state.entered === RECORDS_EACH && !terminal.keyboard.inhibit;
  return state;
}

const CASES = ['bsc://?framing=line', 'sdlc://'].flatMap((address) =>
  [1, 2, 3, 32].map((seed) => ({ address, seed, cutsEvery: seed % 2 ? 60 : 0 })),
);

test.each(CASES)(
  'on $address with seed $seed, each record arrives once and in order, or its terminal is told',
  async ({ address, seed, cutsEvery }) => {
    const run = new Run(address, seed, cutsEvery);
    const attachments = address.startsWith('bsc') ? ['sna', 'channel', 'bsc'] : ['sna'];
    const operators = [];
    for (let at = 0; at < TERMINALS; at++)
      operators.push(await run.line.add({ attachment: attachments[at % attachments.length] }));
    const states = operators.map((operator) => work(operator, run));
    for (let steps = 0; run.line.cluster.hasUnsent || !states.every((state) => state.isDone()); steps++) {
      expect(steps, 'the line is stuck').toBeLessThan(20_000);
      await run.step();
      for (const state of states) state.act();
    }

    operators.forEach(({ terminal }, at) => {
      const { doubtful, screens } = states[at];
      const arrived = run.application.records.get(Number(terminal.connection.luName)) ?? [];
      const isSure = (number) => !doubtful.has(number);
      const entered = Array.from({ length: RECORDS_EACH }, (_, index) => index + 1);
      expect(arrived.filter(isSure)).toEqual(entered.filter(isSure));
      expect(arrived).toEqual(arrived.toSorted());
      expect(screens).toEqual([...new Set(screens)].toSorted((one, other) => one - other));
      // A host may drop a screen when the connection fails, which every terminal has then shown as check 501.
      if (!cutsEvery) expect(screens).toHaveLength(screens.at(-1) - screens[0] + 1);
    });
    const { damaged, dropped, repeated, cut, told } = run.counts;
    expect(Math.min(damaged, dropped, repeated, cutsEvery ? cut : 1)).toBeGreaterThan(0);
    // SDLC numbers its frames, so only a lost connection leaves any doubt.
    expect(told).toBeLessThanOrEqual(address.startsWith('sdlc') ? cut * TERMINALS : damaged + dropped + cut);
  },
  60_000,
);
