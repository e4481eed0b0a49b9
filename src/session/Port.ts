// A device, plugged into a link.

import { CommunicationCheck } from '../coax/checks.ts';
import type { Clock } from '../device/clock.ts';
import { Device } from '../device/Device.ts';
import { parseGatewayMessage, type GatewayMessage, type HostOffer } from '../tunnel/control.ts';
import { TunnelError, type Link, type Message, type OpenLink } from '../tunnel/link.ts';
import { decodeProgram } from '../tunnel/program.ts';
import { Runner } from '../tunnel/Runner.ts';
import { Terminal } from './Terminal.ts';

export type LinkState =
  | { readonly name: 'opening' }
  | { readonly name: 'open'; readonly hosts: readonly HostOffer[] }
  | { readonly name: 'closed'; readonly reason: string };

export class Port {
  readonly device: Device;
  readonly terminals: readonly Terminal[];
  state: LinkState = { name: 'opening' };
  readonly #openLink: OpenLink;
  readonly #runner: Runner;
  readonly #listeners = new Set<() => void>();
  #link: Link | undefined;

  constructor(openLink: OpenLink, clock?: Clock) {
    this.#openLink = openLink;
    this.device = new Device(clock);
    this.terminals = this.device.terminals.map((terminal) => new Terminal(this, terminal));
    this.#runner = new Runner(this.device.cable, {
      report: (message) => this.send(message),
      rested: () => this.changed(),
    });
    this.#open();
  }

  /** `listener` is called whenever anything may have changed, but never in the middle of a program. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  changed(): void {
    for (const terminal of this.terminals) terminal.noticeMachineCheck();
    for (const listener of this.#listeners) listener();
  }

  send(message: Message): void {
    this.#link?.send(message);
  }

  /** Opens the link again if it has closed, and powers the device on again after a machine check. */
  revive(): void {
    if (this.state.name === 'closed') this.#open();
    else if (this.device.machineCheck !== undefined) this.device.powerOn();
  }

  close(): void {
    this.#end('The terminal was closed');
  }

  #open(): void {
    this.state = { name: 'opening' };
    this.device.powerOn();
    const link: Link = this.#openLink({
      message: (message) => this.#link === link && this.#receive(message),
      closed: (reason) => this.#link === link && this.#end(reason),
    });
    this.#link = link;
  }

  #receive(message: Message): void {
    try {
      if (typeof message !== 'string') return this.#runner.run(decodeProgram(message));
      const news = parseGatewayMessage(message);
      if (news) this.#runner.afterPrograms(() => this.#hear(news));
    } catch (error) {
      if (!(error instanceof TunnelError)) throw error;
      this.#end(`The gateway broke the protocol: ${error.message}`);
    }
  }

  #hear(news: GatewayMessage): void {
    if (!this.#link) return;
    if (news.type !== 'welcome') return this.terminals[news.terminal].hear(news);
    this.state = { name: 'open', hosts: news.hosts };
    for (const terminal of this.terminals) terminal.dial();
  }

  #end(reason: string): void {
    const link = this.#link;
    if (!link) return;
    this.#link = undefined;
    link.close(reason);
    this.state = { name: 'closed', reason };
    this.#runner.stop();
    for (const terminal of this.terminals) terminal.lose(CommunicationCheck.Gateway, reason);
    this.device.powerOn();
    this.changed();
  }
}
