// Serves the scripting protocol on sockets: a TCP port, a Unix socket, or a connection that this program makes.

import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { formatAddress, type Address } from '../../../server/hosts/address.ts';
import { Caller, type Trust } from '../Caller.ts';
import type { Script } from '../Script.ts';
import { answerAll } from './stream.ts';

export const MAX_CLIENTS = 1024;

export interface Listener {
  /** The TCP port that it listens on, if any. */
  readonly port: number | undefined;
  /** Ends its connections too. */
  close(): void;
}

export const isLoopback = (host: string): boolean => /^(?:localhost|127(?:\.\d+){3}|::1|\[::1\])$/i.test(host);

/** Starts a server on a TCP port or a path. Throws RangeError. */
export async function startListening(server: Server, place: Address | string): Promise<Listener> {
  const sockets = new Set<Socket>();
  server.maxConnections = MAX_CLIENTS;
  server.on('connection', (socket: Socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  server.listen({ ...(typeof place === 'string' ? { path: place } : place), backlog: MAX_CLIENTS });
  await once(server, 'listening').catch((cause: NodeJS.ErrnoException) => {
    const where = typeof place === 'string' ? place : formatAddress(place);
    throw new RangeError(`Scripts cannot be taken on ${where} (${cause.code})`, { cause });
  });
  return {
    port: (server.address() as AddressInfo).port,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}

/** Answers a client until it leaves. */
export async function serveSocket(script: Script, caller: Caller, socket: Socket): Promise<void> {
  socket.on('error', () => socket.destroy());
  await answerAll(script, caller, { input: socket, output: socket });
  await new Promise((resolve) => socket.end(() => resolve(socket.destroy())));
  if (script.quit) script.onQuit?.();
}

interface ClientOptions {
  /** No request is read before this resolves. */
  readonly ready?: Promise<void>;
  /** With this, only one client is taken. */
  readonly onFirstLeft?: () => void;
}

function takeClients(script: Script, newCaller: () => Caller, { ready, onFirstLeft }: ClientOptions): Server {
  let hasServed = false;
  return createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    if (onFirstLeft && hasServed) return void socket.destroy();
    hasServed = true;
    socket.on('error', () => socket.destroy());
    void Promise.resolve(ready)
      .then(() => serveSocket(script, newCaller(), socket))
      .then(onFirstLeft);
  });
}

/** A client that gives the cookie is trusted in full. */
function guardedCaller({ cookie }: Script, name: string, trust: Trust): Caller {
  const caller = new Caller(name, trust);
  caller.needsCookie = cookie !== undefined;
  return caller;
}

/** All clients share one terminal. */
export function listenForScripts(script: Script, address: Address, options: ClientOptions = {}): Promise<Listener> {
  const trust = isLoopback(address.host) ? 'files' : 'none';
  return startListening(
    takeClients(script, () => guardedCaller(script, 'scriptport', trust), options),
    address,
  );
}

/** Only this user may open the socket. */
export function listenOnUnixSocket(script: Script, options: ClientOptions): Promise<Listener> {
  const server = takeClients(script, () => guardedCaller(script, 'socket', 'full'), options);
  const mask = process.umask(0o077);
  const listening = startListening(server, `/tmp/x3sck.${process.pid}`);
  process.umask(mask);
  return listening;
}

/** Connects to a program that listens, and answers it until it leaves. Throws RangeError. */
export async function callBack(script: Script, address: Address, toClose: Listener[]): Promise<void> {
  const socket = connect({ ...address, allowHalfOpen: true, noDelay: true });
  toClose.push({ port: undefined, close: () => socket.destroy() });
  await once(socket, 'connect').catch((cause: NodeJS.ErrnoException) => {
    throw new RangeError(`The script at ${formatAddress(address)} cannot be reached (${cause.code})`, { cause });
  });
  await serveSocket(script, new Caller('callback', 'full'), socket);
}
