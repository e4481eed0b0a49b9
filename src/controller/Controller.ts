// The control unit's end of one link: a port, what was customised for it, and a line to a host for each terminal.

import { findModel } from '../datastream/model.ts';
import { parseDeviceMessage, type Customization, type GatewayMessage, type HostOffer } from '../tunnel/control.ts';
import { TunnelError, type Link, type LinkListener, type Message } from '../tunnel/link.ts';
import { CoaxPort } from './CoaxPort.ts';
import type { ConnectHost, HostRequest } from './Host.ts';
import { TerminalLine, type LineContext } from './TerminalLine.ts';

export interface ControllerOptions {
  readonly hosts: readonly HostOffer[];
  readonly connect: ConnectHost;
  /** The port has disconnected its device with this machine check. */
  onMachineCheck?(code: number): void;
  /** The link is being closed for this: a TunnelError if the other end is to blame. */
  onFailure?(error: unknown): void;
}

function requestFor({ host, model, luName }: Customization): HostRequest {
  try {
    return { host, luName, model: findModel(model) };
  } catch (error) {
    throw error instanceof RangeError ? new TunnelError('A customize message has a bad model') : error;
  }
}

export class Controller implements LinkListener {
  readonly #link: Link;
  readonly #options: ControllerOptions;
  readonly #context: LineContext;
  readonly #customized = new Map<number, readonly [Customization, HostRequest]>();
  readonly #lines = new Map<number, TerminalLine>();
  #open = true;

  constructor(link: Link, options: ControllerOptions) {
    this.#link = link;
    this.#options = options;
    const port = new CoaxPort((program) => link.send(program), {
      online: (terminal) => this.#online(terminal),
      offline: (terminal) => this.#offline(terminal),
      segment: (terminal, segment) => this.#lines.get(terminal)?.segment(segment),
      machineCheck: (code) => options.onMachineCheck?.(code),
    });
    this.#context = {
      port,
      connect: options.connect,
      tell: (message) => this.#tell(message),
      handle: (work) => this.#handle(work),
    };
    this.#tell({ type: 'welcome', hosts: [...options.hosts] });
    port.start();
  }

  message(message: Message): void {
    this.#handle(() => {
      if (typeof message !== 'string') return this.#context.port.receive(message);
      const customization = parseDeviceMessage(message);
      if (customization) this.#customized.set(customization.terminal, [customization, requestFor(customization)]);
    });
  }

  closed(): void {
    this.#open = false;
    for (const terminal of this.#lines.keys()) this.#offline(terminal);
  }

  /** Whatever goes wrong ends this link and no other. */
  #handle(work: () => void): void {
    if (!this.#open) return;
    try {
      work();
      this.#context.port.programs.flush();
    } catch (error) {
      this.#options.onFailure?.(error);
      this.closed();
      this.#link.close(error instanceof TunnelError ? error.message : 'The gateway had an internal error');
    }
  }

  #tell(message: GatewayMessage): void {
    this.#context.port.programs.flush();
    this.#link.send(JSON.stringify(message));
  }

  /** A terminal that was never customised has no host, as on a 3274 port with no line behind it. */
  #online(terminal: number): void {
    const customized = this.#customized.get(terminal);
    if (customized) this.#lines.set(terminal, new TerminalLine(this.#context, ...customized));
  }

  #offline(terminal: number): void {
    this.#lines.get(terminal)?.close();
    this.#lines.delete(terminal);
  }
}
