// What the benchmarks share: child processes, devices and statistics.

import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { WebSocket } from 'ws';
import { DevicePort } from '../../src/client/port/DevicePort.ts';
import { webSocketOpener } from '../../src/client/port/webSocket.ts';
import { ReconnectingLink } from '../../src/protocol/tunnel/ReconnectingLink.ts';
import { Server } from '../support/Server.ts';

const kept = [];

/** Takes something with a `close` method, or a promise of it, and closes it when the benchmark is over. */
export async function keep(starting) {
  const thing = await starting;
  kept.push(thing);
  return thing;
}
export const closeAll = () => Promise.all(kept.splice(0).map((thing) => thing.close()));

export function forkScript(name, ...args) {
  const child = fork(new URL(`${name}.js`, import.meta.url), args.map(String));
  kept.push({ close: () => child.kill() });
  return Object.assign(child, { next: async () => (await once(child, 'message'))[0] });
}

export const startHost = (...args) => forkScript('host', ...args).next();
export const startGateway = (address) => keep(Server.gateway('--host', `bench=${address}`));

export function openPort(coax, options) {
  const openSocket = webSocketOpener((protocols) => new WebSocket(coax, protocols, { perMessageDeflate: false }));
  return new DevicePort((listener) => new ReconnectingLink(openSocket, listener), options);
}

export const isReady = (terminal) =>
  terminal.until(() => terminal.connection.state === 'connected' && !terminal.keyboard.inhibit);

export const percentile = (values, part) => values.toSorted((a, b) => a - b)[Math.ceil(values.length * part) - 1];
export const median = (values) => percentile(values, 0.5);

/** Returns a field of a process's memory use, in kB. Linux only. */
export const memoryOf = (pid, field = 'Rss') =>
  Number(new RegExp(`^${field}: +(\\d+)`, 'm').exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1]) * 1.024;

/** Returns a process's processor time in seconds. Linux only. */
export function processorTimeOf(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / 100;
}
