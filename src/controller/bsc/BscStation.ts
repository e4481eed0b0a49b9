// A 3274 on a BSC line. In control mode it watches for its own addresses, and a poll or a selection begins a transfer
// (CDC §5, §8).

import type { Clock } from '../../base/clock.ts';
import type { Received } from '../../protocol/bsc/BscReader.ts';
import {
  BSC_ADDRESSES,
  DeviceStatus,
  deviceOf,
  GENERAL_POLL,
  pollCode,
  selectionCode,
} from '../../protocol/bsc/codes.ts';
import { describeTransmission } from '../../protocol/bsc/describe.ts';
import type { Framing, Transmission } from '../../protocol/bsc/transmissions.ts';
import { Cluster, type ClusterTerms } from '../line/Cluster.ts';
import type { LineTerminal, TerminalHandler } from '../line/LineTerminal.ts';
import { BscDevice, type Message } from './BscDevice.ts';
import { InboundTransfer } from './InboundTransfer.ts';
import { OutboundTransfer } from './OutboundTransfer.ts';
import type { Transfer, TransferContext } from './Transfer.ts';

export const BSC_TERMS: ClusterTerms = {
  protocol: 'BSC',
  systemRequest: 'test-request',
  firstAddress: 0,
  addresses: BSC_ADDRESSES,
};

export interface BscStationOptions {
  readonly unit: number;
  readonly framing: Framing;
  readonly clock: Clock;
  send(transmission: Transmission): void;
}

export class BscStation extends Cluster {
  protected readonly isActive = true;
  readonly #options: BscStationOptions;
  readonly #context: TransferContext;
  /** Undefined in control mode. */
  #transfer: Transfer | undefined;
  /** Where the next general poll begins, so that every device gets its turn. */
  #nextDevice = 0;
  /** While transmissions that arrived together are handled: the replies to them. */
  #replies: Transmission[] | undefined;

  constructor(options: BscStationOptions) {
    super(BSC_TERMS, options.clock);
    this.#options = options;
    this.#context = {
      ...options,
      devices: Array.from({ length: BSC_ADDRESSES }, (_, number) => new BscDevice(number, options.clock)),
      send: (transmission) => this.#send(transmission),
      countError: () => this.errors++,
      reply: (message) => this.#beginSending(message),
      converse: (device, received) => {
        this.#transfer = new OutboundTransfer(this.#context, device);
        this.#transfer.receive(received);
      },
    };
  }

  get hasUnsent(): boolean {
    return this.#context.devices.some((device) => device.hasUnsent);
  }

  /**
   * Takes the transmissions that arrived together. Since only one end sends at a time, the host has not waited for the
   * replies between them: a repeat is passed over, and EOT calls the earlier replies off.
   */
  receive(all: readonly Received[]): void {
    const replies: Transmission[] = [];
    this.#replies = replies;
    all.forEach((received, at) => {
      if (received.kind === 'EOT' || received.kind === 'address') replies.length = 0;
      else if (replies.length > 0 && received.kind === all[at - 1].kind) return;
      this.#receive(received);
    });
    this.#replies = undefined;
    for (const reply of replies) this.#options.send(reply);
  }

  override stop(): void {
    super.stop();
    for (const device of this.#context.devices) device.stop();
  }

  protected join(address: number, terminal: LineTerminal): TerminalHandler {
    return this.#context.devices[address].join(terminal);
  }

  /** The host may have started afresh, or have given the devices up. Device End tells it that they are there. */
  protected connectionLost(): void {
    this.#endTransfer('line');
    for (const device of this.#context.devices) if (device.terminal) device.status |= DeviceStatus.DeviceEnd;
  }

  #receive(received: Received): void {
    if (this.#transfer) {
      this.heard();
      if (received.kind !== 'address') this.#trace(this.#transfer.device, received, false);
    }
    if (received.kind !== 'EOT' && received.kind !== 'address') return this.#transfer?.receive(received);
    this.#endTransfer('host');
    if (received.kind !== 'address') return;
    const { unit, devices } = this.#context;
    const isPoll = received.unit === pollCode(unit);
    const device = devices[deviceOf(received.device) ?? -1] as BscDevice | undefined;
    if (!isPoll && received.unit !== selectionCode(unit)) return;
    this.heard();
    if (isPoll && received.device === GENERAL_POLL) this.#answerPoll(this.#allMessages(), received);
    else if (isPoll && device) this.#answerPoll(device.messages(true), received);
    else if (device) this.#answerSelection(device, received);
  }

  *#allMessages(): Generator<Message> {
    const { devices } = this.#context;
    const first = this.#nextDevice;
    for (const device of [...devices.slice(first), ...devices.slice(0, first)]) {
      for (const message of device.messages(false)) {
        this.#nextDevice = (device.number + 1) % devices.length;
        yield message;
      }
    }
  }

  /** A poll that finds nothing is left out of traces, which it would fill. */
  #answerPoll(messages: Iterator<Message>, poll: Transmission): void {
    const first = messages.next();
    if (first.done) return this.#send({ kind: 'EOT' });
    this.#trace(first.value.device, poll, false);
    this.#beginSending(first.value, messages);
  }

  #beginSending(first: Message, rest?: Iterator<Message>): void {
    const transfer = new InboundTransfer(this.#context, first, rest);
    this.#transfer = transfer;
    transfer.sendBlock();
  }

  #answerSelection(device: BscDevice, selection: Transmission): void {
    const kind = !device.terminal || device.hasError ? 'RVI' : device.operations > 0 ? 'WACK' : 'ACK0';
    device.owesDeviceEnd ||= kind === 'WACK';
    this.#trace(device, selection, false);
    if (kind === 'ACK0') this.#transfer = new OutboundTransfer(this.#context, device);
    this.#send({ kind }, device);
  }

  #endTransfer(cause: 'host' | 'line'): void {
    const transfer = this.#transfer;
    this.#transfer = undefined;
    transfer?.end(cause);
  }

  #send(transmission: Transmission, device = this.#transfer?.device): void {
    if (device) this.#trace(device, transmission, true);
    if (transmission.kind === 'EOT') this.#transfer = undefined;
    if (this.#replies) this.#replies.push(transmission);
    else this.#options.send(transmission);
  }

  #trace({ terminal }: BscDevice, transmission: Received, inbound: boolean): void {
    terminal?.trace(inbound, () => describeTransmission(transmission));
  }
}
