// A line's station with real controllers and devices behind it, on a clock that moves only when a test says so.

import { bytes, flushPromises, TestClock } from '../../src/base/base.testkit.ts';
import { DevicePort } from '../../src/client/port/DevicePort.ts';
import { snapshotOf, statusOf } from '../../src/client/port/snapshot.ts';
import { describeCheck, describeInhibit } from '../../src/client/port/statusMessages.ts';
import { Controller } from '../../src/controller/Controller.ts';
import { memoryLink } from '../../src/protocol/tunnel/link.ts';
import { parseHostAddress } from '../../src/server/hosts/address.ts';
import { stationFor } from '../../src/server/hosts/line/stations.ts';

// Loaded now, so that a port with a channel or BSC attachment opens within one turn of the event loop.
import '../../src/device/nonsna/NonSna.ts';

export const toHex = (data) => Buffer.from(data).toString('hex');
/** Hexadecimal without its spaces. */
export const squeezed = (text) => text.replaceAll(' ', '');

class Operator {
  /** What a printer has printed. */
  printed = '';
  /** While this is a list, the gateway's messages wait in it. */
  #held;

  constructor(line, { attachment, printing, localCopy }) {
    const connect = (request, listener) => line.cluster.attach(request, listener, 20_000);
    const link = memoryLink((end) => {
      const send = (message) => (this.#held ? this.#held.push(() => end.send(message)) : end.send(message));
      this.controller = new Controller({ ...end, send }, { hosts: [], connect, printing, clock: line.clock });
      return this.controller;
    });
    const sink = Object.assign(async ({ lines }) => void (this.printed += lines), { localCopy });
    this.port = new DevicePort(link, { attachment, clock: line.clock, printSinkFor: () => sink });
    [this.terminal] = this.port.terminals;
  }

  get text() {
    const rows = snapshotOf(this.terminal).text.match(/.{80}/g);
    return rows
      .map((row) => row.trimEnd())
      .join('\n')
      .trimEnd();
  }

  /** What the status line says, or undefined if all is well. */
  get message() {
    const status = statusOf(this.terminal);
    return describeInhibit(status) ?? (status.check && describeCheck(status.check));
  }

  /** Characters, and key names in braces. */
  async type(text) {
    for (const [character, key] of text.matchAll(/\{(\w+)\}|./gu))
      this.terminal.press(key ? { kind: 'key', key } : { kind: 'character', character });
    await flushPromises();
  }

  /** The browser stops taking what the gateway sends. */
  freeze() {
    this.#held = [];
  }

  async thaw() {
    const held = this.#held;
    this.#held = undefined;
    for (const send of held) send();
    await flushPromises();
  }

  async leave() {
    this.terminal.disconnect();
    await flushPromises();
  }
}

export class TestLine {
  clock = new TestClock();
  /** What the station has sent and nobody has taken. */
  sent = [];

  constructor(address) {
    this.settings = parseHostAddress(address.replace('://', '://host:1')).line;
    this.station = stationFor(this.settings, (data) => this.sent.push(data), this.clock);
    this.cluster = this.station.cluster;
    this.connect();
  }

  connect() {
    this.read = this.station.newReader();
    this.cluster.connected();
  }

  async drop() {
    this.sent = [];
    this.cluster.disconnected('The host closed the connection');
    await flushPromises();
  }

  async add({ attachment, printing, localCopy, ...options } = {}) {
    const operator = new Operator(this, { attachment, printing, localCopy });
    operator.terminal.connect({ host: 'line', ...options });
    do await flushPromises();
    while (operator.controller?.terminals.length !== 1);
    return operator;
  }

  /** Sends the station bytes, and returns its answer. Both are in hexadecimal. */
  async ask(text) {
    this.read(bytes(text));
    return this.wait(0);
  }

  async wait(milliseconds) {
    this.clock.advance(milliseconds);
    await flushPromises();
    return toHex(Buffer.concat(this.sent.splice(0)));
  }
}
