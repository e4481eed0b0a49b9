// A host link over Telnet: a TN3270 client on a TCP or TLS socket of its own.

import { connect, type Socket } from 'node:net';
import { CommunicationCheck } from '../../../protocol/coax/checks.ts';
import type {
  HostLink,
  HostEvent,
  HostLinkRequest,
  HostLinkInfo,
  HostInput,
  HostListener,
} from '../../../controller/host/HostLink.ts';
import type { Address, HostAddress } from '../address.ts';
import type { ProxySettings } from '../proxy.ts';
import { shakeHandsWithProxy } from '../proxyHandshake.ts';
import { Telnet } from './codes.ts';
import {
  closedBy,
  explainNetworkError,
  explainSocketError,
  noAnswerFrom,
  type CloseReason,
  type Peer,
} from '../closeReasons.ts';
import { frameCommand } from './framing.ts';
import { isTlsSocket } from './nodeTls.ts';
import { NO_STARTTLS } from './StartTls.ts';
import { startTlsHandshake, type TlsSettings } from './tls.ts';
import { oldHostAdvice } from './tlsPolicy.ts';
import { Tn3270Client, type TelnetSettings } from './Tn3270Client.ts';

export interface HostTarget extends HostAddress, TlsSettings, TelnetSettings {
  /** How long the host may take to accept the connection, shake hands and enter 3270 mode or line mode. The default is 20 s. */
  readonly connectTimeoutMs?: number;
  /** After this long idle, TCP probes and a Telnet NOP is sent; with 0, neither. Left out, TCP alone does, after 60 s. */
  readonly keepAliveMs?: number;
  readonly proxy?: ProxySettings;
  /** The host's other addresses, in the order in which they are tried. */
  readonly fallbacks?: readonly Address[];
  /** The version of IP to use. Left out, either will do. */
  readonly family?: 4 | 6;
  /** Is given each link that is opened to this target. */
  onOpen?(link: TelnetLink): void;
}

export const CONNECT_TIMEOUT_MS = 20_000;
const DEFAULT_KEEP_ALIVE_MS = 60_000;

/** Node.js takes any longer delay for 1 ms. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** TCP counts whole seconds, and Linux no more than this many. */
const TCP_KEEP_ALIVE_MS = { least: 1000, most: 32_767_000 } as const;

/** A host that leaves this much unread is given up on. */
const MAX_UNSENT_BYTES = 4 * 1024 * 1024;
/**
 * A waiting write of three bytes takes a hundred times that in memory. One read from a host causes at most 22,000
 * writes.
 */
const MAX_UNSENT_WRITES = 50_000;

/** How long input that is still unsent has to reach a host that is being left. */
const LINGER_MS = 5_000;

const after = (ms: number, then: () => void): NodeJS.Timeout => setTimeout(then, Math.min(ms, LONGEST_TIMER_MS));

function open(target: HostTarget): Socket {
  const { keepAliveMs = DEFAULT_KEEP_ALIVE_MS } = target;
  const { host, port } = target.proxy ?? target;
  const probeAfter = Math.min(Math.max(keepAliveMs, TCP_KEEP_ALIVE_MS.least), TCP_KEEP_ALIVE_MS.most);
  return connect({ port, host, family: target.family })
    .setNoDelay(true)
    .setKeepAlive(keepAliveMs > 0, probeAfter);
}

export class TelnetLink implements HostLink {
  readonly #target: HostTarget;
  readonly #request: HostLinkRequest;
  #socket: Socket;
  #peer: Peer;
  #client: Tn3270Client;
  /** The connect timeout, which runs until 3270 mode or line mode begins. */
  #deadline: NodeJS.Timeout | undefined;
  #keepAlive: NodeJS.Timeout | undefined;
  /** The wait for line mode, and the state of the negotiation at which that began. */
  #nvtWait: { readonly since: string; readonly timer: NodeJS.Timeout | undefined } | undefined;
  /** Whether anything has come through TLS, if that is in use. */
  #hasReceived = false;
  #hasTimedOut = false;
  #hasReachedHost = false;
  #unsentWrites = 0;
  readonly #written = (): void => void this.#unsentWrites--;
  #listener: HostListener | undefined;

  constructor(target: HostTarget, request: HostLinkRequest, listener: HostListener) {
    this.#target = target;
    this.#request = request;
    this.#listener = listener;
    this.#socket = this.#watch(open(target));
    this.#client = this.#newClient('none');
    this.#peer = target.proxy ? 'proxy' : 'host';
    const { proxy, connectTimeoutMs = CONNECT_TIMEOUT_MS } = target;
    this.#deadline = after(connectTimeoutMs, () => {
      this.#hasTimedOut = true;
      this.#end(this.#timeoutReason());
    });
    this.#socket.once('connect', () => void (proxy ? this.#askProxy(proxy, connectTimeoutMs) : this.#begin()));
    target.onOpen?.(this);
  }

  /** Whether the connection has been made, through any proxy and with any TLS that it begins with. */
  get hasReachedHost(): boolean {
    return this.#hasReachedHost;
  }

  /** For reports on the connection. */
  get socket(): Socket {
    return this.#socket;
  }

  get client(): Pick<Tn3270Client, 'agreed' | 'records' | 'bindImage'> {
    return this.#client;
  }

  /** From now on, sends a Telnet NOP whenever nothing has been sent for this long. With 0, it never does. */
  keepAlive(ms: number): void {
    clearTimeout(this.#keepAlive);
    const isWanted = ms > 0 && this.#listener && !this.#target.withoutTelnet;
    this.#keepAlive = isWanted ? after(ms, () => this.#write(frameCommand(Telnet.NoOperation))) : undefined;
  }

  /** After the link has closed: whether any other terminal would have failed at this address too. */
  get isHostDown(): boolean {
    return this.#hasTimedOut || !this.#hasReceived;
  }

  send(input: HostInput): boolean {
    return this.#client.send(input);
  }

  setPaused(paused: boolean): void {
    if (paused) this.#socket.pause();
    else this.#socket.resume();
  }

  close(): void {
    const socket = this.#socket;
    this.#listener = undefined;
    clearTimeout(this.#deadline);
    clearTimeout(this.#keepAlive);
    clearTimeout(this.#nvtWait?.timer);
    if (socket.writableLength === 0 || socket.connecting) return void socket.destroy();
    socket.end(() => socket.destroy());
    setTimeout(() => socket.destroy(), LINGER_MS).unref();
  }

  async #askProxy(proxy: ProxySettings, timeoutMs: number): Promise<void> {
    const failure = await shakeHandsWithProxy(this.#socket, proxy, this.#target, Math.min(timeoutMs, LONGEST_TIMER_MS));
    if (!this.#listener) return;
    if (failure) this.#end(failure);
    else this.#begin();
  }

  /** The socket now leads to the host. */
  #begin(): void {
    this.#peer = 'host';
    if (this.#target.tls) return this.#startTls();
    this.#socket.on('data', (chunk: Buffer) => this.#receive(chunk));
    this.#reachHost();
  }

  #reachHost(): void {
    this.#hasReachedHost = true;
    this.#scheduleNvtMode();
  }

  /** What is written in one turn of the event loop leaves in one segment. */
  #write(bytes: Uint8Array): void {
    const socket = this.#socket;
    if (!socket.writable) return;
    if (socket.writableCorked === 0) {
      socket.cork();
      process.nextTick(() => socket.uncork());
    }
    this.#unsentWrites++;
    socket.write(bytes, this.#written);
    this.#keepAlive?.refresh();
    if (socket.writableLength > MAX_UNSENT_BYTES || this.#unsentWrites > MAX_UNSENT_WRITES) {
      socket.destroy();
      process.nextTick(() => this.#end([CommunicationCheck.Protocol, 'The host has stopped reading']));
    }
  }

  #newClient(tls: HostLinkInfo['tls']): Tn3270Client {
    return new Tn3270Client(this.#request, tls, (bytes) => this.#write(bytes), this.#target);
  }

  #watch(socket: Socket): Socket {
    const end = (reason: CloseReason): void => {
      if (socket === this.#socket) this.#end(reason);
    };
    socket.on('error', (error: NodeJS.ErrnoException) =>
      end(explainNetworkError(error.code ?? '', this.#peer) ?? explainSocketError(error, socket, this.#target)),
    );
    return socket.on('close', () => end(closedBy(this.#peer)));
  }

  /** Starts TLS. Telnet begins again, so nothing that was received in clear counts, even in part. */
  #startTls(): void {
    const clear = this.#socket;
    const target = this.#target;
    clear.removeAllListeners('data').uncork();
    this.#client = this.#newClient(target.verifyCertificate === false ? 'unverified' : 'verified');
    this.#hasReceived = false;
    try {
      this.#socket = this.#watch(startTlsHandshake(clear, target))
        .on('data', (chunk: Buffer) => this.#receive(chunk))
        .once('secureConnect', () => this.#reachHost());
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.#end([CommunicationCheck.Untrusted, error.message]);
    }
  }

  #receive(chunk: Uint8Array): void {
    if (!this.#listener) return;
    this.#hasReceived = true;
    this.#emit(this.#client.receive(chunk));
  }

  #emit(events: readonly HostEvent[]): void {
    const listener = this.#listener;
    if (this.#deadline && events.some(({ kind }) => kind === 'ready')) this.#established();
    if (events.at(-1)?.kind === 'closed') this.close();
    else if (this.#client.startTls?.state === 'begun') this.#startTls();
    this.#scheduleNvtMode();
    if (events.length > 0) listener?.(events);
  }

  #scheduleNvtMode(): void {
    const delayMs = this.#listener && !this.#isInTlsHandshake ? this.#client.nvtDelayMs : undefined;
    const since = `${delayMs} ${this.#client.negotiations}`;
    if (since === this.#nvtWait?.since) return;
    clearTimeout(this.#nvtWait?.timer);
    this.#nvtWait = {
      since,
      timer: delayMs ? after(delayMs, () => this.#emit(this.#client.beginNvtMode())) : undefined,
    };
  }

  #established(): void {
    clearTimeout(this.#deadline);
    this.#deadline = undefined;
    if (!this.#keepAlive) this.keepAlive(this.#target.keepAliveMs ?? 0);
  }

  get #isInTlsHandshake(): boolean {
    return isTlsSocket(this.#socket) && !this.#socket.getPeerFinished();
  }

  #timeoutReason(): CloseReason {
    const socket = this.#socket;
    const { startTls } = this.#client;
    if (socket.connecting) return noAnswerFrom(this.#peer);
    if (this.#peer === 'proxy')
      return [CommunicationCheck.Unreachable, 'The proxy did not connect to the host in time'];
    if (this.#isInTlsHandshake) return [CommunicationCheck.Protocol, 'The host does not answer TLS on this port'];
    if (startTls?.state === 'agreed')
      return [CommunicationCheck.Protocol, 'The host asked for STARTTLS, and did not begin it'];
    if (startTls?.policy === 'required') return NO_STARTTLS;
    return [CommunicationCheck.Protocol, 'The host did not enter 3270 mode'];
  }

  /** Adds the likely cause if the host has hung up without giving one. */
  #explainHangUp(closed: CloseReason): CloseReason {
    const [check, reason] = closed;
    const { refusedDeviceName } = this.#client;
    if (check !== CommunicationCheck.Closed) return closed;
    if (refusedDeviceName)
      return [CommunicationCheck.Rejected, `The host refused the device name ${refusedDeviceName}`];
    if (!isTlsSocket(this.#socket) || this.#hasReceived) return closed;
    if (this.#target.cert !== undefined) return [check, `${reason}. It may have refused the client certificate`];
    return this.#socket.authorized || this.#socket.authorizationError
      ? closed
      : [check, `${reason}. ${oldHostAdvice(this.#target)}`];
  }

  #end(closed: CloseReason): void {
    const listener = this.#listener;
    const { text } = this.#client;
    const [check, cause, detail] = this.#explainHangUp(closed);
    this.close();
    listener?.([{ kind: 'closed', check, reason: text ? `${cause}. It said: ${text}` : cause, detail }]);
  }
}
