// A device and a controller, with a link and hosts that move only when a test says so.

import { bytes, flushPromises, TestClock } from '../../src/base/base.testkit.ts';
import { Controller } from '../../src/controller/Controller.ts';
import { DevicePort } from '../../src/client/port/DevicePort.ts';
import { snapshotOf } from '../../src/client/port/snapshot.ts';

const SYSTEM_REQUEST = { TN3270E: 'switch-owner', TN3270: 'test-request', Telnet: 'unavailable' };
const INPUT_NAMES = { 'condition-cleared': 'cleared', attention: 'attention', 'system-request': 'sysreq' };

/** A host link that carries records. */
export class FakeHost {
  /** What the terminal has sent, as text. */
  received = [];
  paused = false;
  closed = false;
  #sequence = 0;

  constructor(request, listener) {
    this.request = request;
    this.emit = (...events) => listener(events);
  }

  ready({ protocol = 'TN3270E', ...terms } = {}) {
    this.emit({ kind: 'ready', terms: { protocol, tls: 'none', systemRequest: SYSTEM_REQUEST[protocol], ...terms } });
  }

  record(hex, flags) {
    return { kind: 'record', data: bytes(hex), sequence: ++this.#sequence, response: 'never', ...flags };
  }

  write(hex, flags) {
    this.emit(this.record(hex, flags));
  }

  /** Sends text in line mode (NVT). */
  say(text, hostEchoes = false) {
    this.emit({ kind: 'text', data: Buffer.from(text), hostEchoes });
  }

  send({ kind, data, sequence, response }) {
    if (kind === 'text') return this.sendText(data);
    if (kind === 'response') this.received.push(`${sequence} ${response}`);
    else if (data) this.received.push((kind === 'sscp' ? 'sscp ' : '') + Buffer.from(data).toString('hex'));
    else this.received.push(INPUT_NAMES[kind]);
    return true;
  }

  sendText = (data) => this.received.push(Buffer.from(data).toString('latin1')) > 0;
  setPaused = (paused) => (this.paused = paused);
  close = () => (this.closed = true);
}

export class Harness {
  hosts = [];
  machineChecks = [];
  clock = new TestClock();
  /** Messages in flight. */
  down = [];
  up = [];

  constructor(offers = [], options = {}) {
    const end = (queue) => ({ send: (message) => queue.push(message), close: (reason) => (this.closedFor ??= reason) });
    this.openLink = (listener) => {
      this.device = listener;
      this.controller = new Controller(end(this.down), {
        hosts: offers,
        connect: (request, listener) => this.hosts[this.hosts.push(new FakeHost(request, listener)) - 1],
        onMachineCheck: (code) => this.machineChecks.push(code),
        clock: this.clock,
        onFailure: (error) => (this.failure = error),
        ...options,
      });
      return end(this.up);
    };
  }

  plugIn(options) {
    this.port = new DevicePort(this.openLink, { clock: this.clock, ...options });
    [this.terminal] = this.port.terminals;
    return this;
  }

  /** A port that is not SNA opens its link once its code has been loaded. */
  async linked() {
    while (!this.controller) await flushPromises();
    return this;
  }

  async deliverDown(count = this.down.length) {
    for (const message of this.down.splice(0, count)) {
      this.device.message(message);
      await flushPromises();
    }
  }

  deliverUp(count = this.up.length) {
    for (const message of this.up.splice(0, count)) this.controller.message(message);
  }

  async settle() {
    for (await flushPromises(); this.up.length + this.down.length > 0; await flushPromises()) {
      this.deliverUp();
      await this.deliverDown();
    }
  }

  async wait(milliseconds) {
    this.clock.advance(milliseconds);
    await this.settle();
  }

  /** Connects a terminal, and returns its host once that is in 3270 mode. */
  async connect({ terminal = this.terminal, terms, ...options } = {}) {
    terminal.connect({ host: 'host', ...options });
    await this.settle();
    this.hosts.at(-1).ready(terms);
    await this.settle();
    return this.hosts.at(-1);
  }

  /** Characters, and key names in braces. */
  async type(text, terminal = this.terminal) {
    for (const [character, key] of text.matchAll(/\{(\w+)\}|./gu)) {
      terminal.press(key ? { kind: 'key', key } : { kind: 'character', character });
    }
    await flushPromises();
  }

  text(terminal = this.terminal) {
    return snapshotOf(terminal).text.trim();
  }
}

/** One input field that fills the first row. */
export const FORM = 'f5c2 1d40 13 11c150 1d60';

export async function atForm(options, harness = new Harness().plugIn()) {
  const host = await harness.connect(options);
  host.write(FORM);
  await harness.settle();
  return [harness, host];
}
