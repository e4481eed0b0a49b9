// A TN3270 client on a TCP or TLS socket, with each way that it can end put into words.

import { connect as connectTcp, isIP, type Socket } from 'node:net';
import { connect as connectTls, TLSSocket } from 'node:tls';
import { CommunicationCheck } from '../coax/checks.ts';
import type { HostConnection, HostEvent, HostRequest, Outcome } from '../controller/Host.ts';
import type { HostAddress } from './address.ts';
import { Tn3270Client } from './Tn3270Client.ts';

export interface HostTarget extends HostAddress {
  /** False to take any certificate. */
  readonly verifyCertificate?: boolean;
  /** How long the host may take to accept the connection and enter 3270 mode. */
  readonly timeoutMs?: number;
}

const DEFAULT_TIMEOUT_MS = 20_000;
const KEEP_ALIVE_MS = 60_000;

/** A host that leaves this much unread is given up on. */
const MAX_UNSENT_BYTES = 4 * 1024 * 1024;

/** How long input that is still unsent has to reach a host that is being left. */
const LINGER_MS = 5_000;

type Ending = readonly [check: number, reason: string];

/** These reach operators, who are not told a host's address. */
const SOCKET_ERRORS: Readonly<Record<string, Ending>> = {
  ECONNREFUSED: [CommunicationCheck.Refused, 'The host refused the connection'],
  ENOTFOUND: [CommunicationCheck.Unreachable, "The host's name is not known"],
  EAI_AGAIN: [CommunicationCheck.Unreachable, "The host's name could not be looked up"],
  EHOSTUNREACH: [CommunicationCheck.Unreachable, 'The host cannot be reached'],
  ENETUNREACH: [CommunicationCheck.Unreachable, "The host's network cannot be reached"],
  ETIMEDOUT: [CommunicationCheck.Unreachable, 'The host does not answer'],
  ECONNRESET: [CommunicationCheck.Closed, 'The host broke off the connection'],
  EPIPE: [CommunicationCheck.Closed, 'The host broke off the connection'],
  ERR_TLS_CERT_ALTNAME_INVALID: [CommunicationCheck.Untrusted, "The host's certificate is for another name"],
  ERR_SSL_WRONG_VERSION_NUMBER: [CommunicationCheck.Protocol, 'The host does not speak TLS on this port'],
};

function explain(error: NodeJS.ErrnoException, socket: Socket): Ending {
  const code = error.code ?? error.name;
  if (Object.hasOwn(SOCKET_ERRORS, code)) return SOCKET_ERRORS[code];
  if (code === String((socket as TLSSocket).authorizationError)) {
    return [CommunicationCheck.Untrusted, `The host's certificate is not trusted: ${error.message.split(';')[0]}`];
  }
  return [CommunicationCheck.Protocol, `The connection to the host failed (${code})`];
}

function open({ host, port, tls, verifyCertificate = true }: HostTarget): Socket {
  const servername = isIP(host) ? undefined : host;
  const socket = tls
    ? connectTls({ host, port, servername, rejectUnauthorized: verifyCertificate })
    : connectTcp(port, host);
  return socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MS);
}

export class TelnetConnection implements HostConnection {
  readonly #socket: Socket;
  readonly #client: Tn3270Client;
  readonly #timer: NodeJS.Timeout;
  #listener: ((events: readonly HostEvent[]) => void) | undefined;

  constructor(target: HostTarget, request: HostRequest, listener: (events: readonly HostEvent[]) => void) {
    const socket = (this.#socket = open(target));
    const tls = !target.tls ? 'none' : target.verifyCertificate === false ? 'unverified' : 'verified';
    this.#client = new Tn3270Client(request, tls, (bytes) => this.#write(bytes));
    this.#listener = listener;
    this.#timer = setTimeout(() => this.#timedOut(), target.timeoutMs ?? DEFAULT_TIMEOUT_MS);
    socket.on('data', (chunk: Buffer) => this.#receive(chunk));
    socket.on('error', (error) => this.#end(explain(error, socket)));
    socket.on('close', () => this.#end([CommunicationCheck.Closed, 'The host closed the connection']));
  }

  sendRecord(data: Uint8Array): void {
    this.#client.sendRecord(data);
  }

  sendSscp(data: Uint8Array): void {
    this.#client.sendSscp(data);
  }

  respond(sequence: number, outcome: Outcome): void {
    this.#client.respond(sequence, outcome);
  }

  conditionCleared(): void {
    this.#client.conditionCleared();
  }

  attention(): void {
    this.#client.attention();
  }

  systemRequest(): void {
    this.#client.systemRequest();
  }

  setPaused(paused: boolean): void {
    if (paused) this.#socket.pause();
    else this.#socket.resume();
  }

  close(): void {
    const socket = this.#socket;
    this.#listener = undefined;
    clearTimeout(this.#timer);
    if (socket.writableLength === 0 || socket.connecting) return void socket.destroy();
    socket.end(() => socket.destroy());
    setTimeout(() => socket.destroy(), LINGER_MS).unref();
  }

  /** What is written in one turn of the event loop leaves in one segment. */
  #write(bytes: Uint8Array): void {
    const socket = this.#socket;
    if (!socket.writable) return;
    if (socket.writableCorked === 0) {
      socket.cork();
      process.nextTick(() => socket.uncork());
    }
    socket.write(bytes);
    if (socket.writableLength > MAX_UNSENT_BYTES) {
      socket.destroy();
      process.nextTick(() => this.#end([CommunicationCheck.Protocol, 'The host has stopped reading']));
    }
  }

  #receive(chunk: Uint8Array): void {
    const listener = this.#listener;
    if (!listener) return;
    const events = this.#client.receive(chunk);
    if (this.#client.in3270Mode) clearTimeout(this.#timer);
    if (events.at(-1)?.kind === 'closed') this.close();
    if (events.length > 0) listener(events);
  }

  #timedOut(): void {
    const socket = this.#socket;
    const shakingHands = socket instanceof TLSSocket && !socket.getPeerFinished();
    const reason = shakingHands ? 'The host does not answer TLS on this port' : 'The host did not enter 3270 mode';
    this.#end(socket.connecting ? SOCKET_ERRORS.ETIMEDOUT : [CommunicationCheck.Protocol, reason]);
  }

  #end([check, reason]: Ending): void {
    const [listener, { text }] = [this.#listener, this.#client];
    this.close();
    listener?.([{ kind: 'closed', check, reason: text ? `${reason}. It said: ${text}` : reason }]);
  }
}
