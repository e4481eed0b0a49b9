// The TCP connection that stands for a line's modems. It dials until it is answered, or listens, for as long as it is open.

import { connect, createServer, type Server, type Socket } from 'node:net';
import type { Address } from '../address.ts';
import { explainNetworkError } from '../closeReasons.ts';
import type { LineSettings } from './lineAddress.ts';

/** The wait doubles with each call that carries nothing. */
const REDIAL_MS = { first: 250, longest: 3000 } as const;
const DIAL_TIMEOUT_MS = 10_000;
const KEEP_ALIVE_MS = 10_000;

/** A host polls all the time. So a second call replaces a connection that has been silent for this long, and no other. */
const STALE_MS = 15_000;

/** A station only answers, so a host that leaves this much unread is not reading at all. */
const MAX_UNSENT_BYTES = 1024 * 1024;

/** Request to send, and clear to send. */
const Signal = { RTS: 0x08, CTS: 0x80 } as const;

const LISTEN_ERRORS: Readonly<Record<string, string>> = {
  EADDRINUSE: "Another program is using the line's TCP port",
  EACCES: "The gateway may not listen on the line's TCP port",
  EADDRNOTAVAIL: "This machine does not have the line's address",
};

export interface LineListener {
  connected(): void;
  received(chunk: Uint8Array): void;
  /** Also called for each call that fails. `reason` does not name the host. */
  disconnected(reason: string): void;
}

export class LineConnection {
  readonly #address: Address;
  readonly #settings: LineSettings;
  readonly #listener: LineListener;
  #server: Server | undefined;
  #socket: Socket | undefined;
  #signals: Socket | undefined;
  #timer: NodeJS.Timeout | undefined;
  #redialMs: number = REDIAL_MS.first;
  #lastReceived = 0;

  constructor(address: Address, settings: LineSettings, listener: LineListener) {
    this.#address = address;
    this.#settings = settings;
    this.#listener = listener;
    this.#open();
  }

  write(bytes: Uint8Array): void {
    const socket = this.#socket;
    socket?.write(bytes);
    if (socket && socket.writableLength > MAX_UNSENT_BYTES) socket.destroy();
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#server?.close();
    this.#signals?.destroy();
    this.#socket?.destroySoon();
    this.#socket = undefined;
  }

  #open(): void {
    if (this.#settings.listens) this.#listen();
    else this.#dial();
  }

  #dial(): void {
    const socket = this.#watch(connect(this.#address));
    this.#timer = setTimeout(() => this.#hangUp(socket, 'The host does not answer'), DIAL_TIMEOUT_MS);
    socket.once('connect', () => {
      clearTimeout(this.#timer);
      if (this.#settings.hasSignals) this.#dialSignals(socket);
      this.#listener.connected();
    });
  }

  /** The station is always ready to receive. */
  #dialSignals(line: Socket): void {
    const signals = connect(this.#address).setNoDelay(true);
    this.#signals = signals;
    signals.on('data', (bytes: Buffer) => {
      if (bytes.some((byte) => byte & Signal.RTS) && !signals.writableNeedDrain)
        signals.write(Uint8Array.of(Signal.CTS));
    });
    signals.on('error', () => signals.destroy());
    signals.on('close', () => this.#hangUp(line, 'The host closed the connection for modem signals'));
  }

  #listen(): void {
    this.#server = createServer((socket) => {
      if (this.#socket && performance.now() - this.#lastReceived < STALE_MS) return void socket.destroy();
      if (this.#socket) this.#hangUp(this.#socket, 'The host has called again');
      this.#lastReceived = performance.now();
      this.#watch(socket);
      this.#listener.connected();
    });
    this.#server.on('error', ({ code = '' }: NodeJS.ErrnoException) => {
      this.#server?.close();
      this.#listener.disconnected(LISTEN_ERRORS[code] ?? `The gateway cannot listen for the line (${code})`);
      this.#openLater();
    });
    this.#server.listen(this.#address, () => this.#listener.disconnected('The host has not called'));
  }

  #watch(socket: Socket): Socket {
    this.#socket = socket;
    socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MS);
    socket.on('data', (chunk: Buffer) => {
      if (socket !== this.#socket) return;
      this.#redialMs = REDIAL_MS.first;
      this.#lastReceived = performance.now();
      this.#listener.received(chunk);
    });
    socket.on('error', ({ code = '' }: NodeJS.ErrnoException) =>
      this.#hangUp(socket, explainNetworkError(code, 'host')?.[1] ?? `The connection to the host failed (${code})`),
    );
    return socket.on('close', () => this.#hangUp(socket, 'The host closed the connection'));
  }

  #hangUp(socket: Socket, reason: string): void {
    if (socket !== this.#socket) return;
    this.#socket = undefined;
    socket.destroy();
    this.#signals?.destroy();
    clearTimeout(this.#timer);
    if (!this.#settings.listens) this.#openLater();
    this.#listener.disconnected(reason);
  }

  #openLater(): void {
    this.#timer = setTimeout(() => this.#open(), this.#redialMs);
    this.#redialMs = Math.min(2 * this.#redialMs, REDIAL_MS.longest);
  }
}
