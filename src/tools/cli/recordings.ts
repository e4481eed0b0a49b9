// `dft3270 record` and `dft3270 replay`.

import { connect as connectTcp, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { startDemoHost } from '../../server/demo/server.ts';
import { HostRecorder } from '../../server/replay/HostRecorder.ts';
import { readRecording } from '../../server/replay/readRecording.ts';
import { connectionsFor } from '../../server/replay/recording.ts';
import { replay } from '../../server/replay/replay.ts';
import { formatAddress, parseAddress, parseHostAddress, type HostAddress } from '../../server/hosts/address.ts';
import { listen } from '../../server/hosts/listen.ts';
import { awaitListening, stopOnSignal } from './serve.ts';

/** A message can quote a host's text, so its control characters must not reach the user's terminal. */
const printError = (text: string): void => console.error(text.replace(/\p{Cc}/gu, ' '));

function connectToHost({ host, port, tls }: HostAddress): Socket {
  const socket = tls ? connectTls({ host, port, servername: isIP(host) ? undefined : host }) : connectTcp(port, host);
  return socket.setNoDelay(true);
}

export async function record(file: string, flags: { host?: string; test?: string; listen: string }): Promise<void> {
  const address = parseAddress(flags.listen);
  const demo = flags.host === undefined ? await startDemoHost({ host: '127.0.0.1', port: 0 }) : undefined;
  const target = demo ? { ...demo.address, tls: false } : parseHostAddress(flags.host ?? '');
  if ('line' in target) throw new RangeError('Only a Telnet host can be recorded, and not a line');
  const recorder = new HostRecorder(file, () => connectToHost(target), printError, flags.test);
  const server = await awaitListening(
    address,
    listen(address, (socket) => recorder.serve(socket)),
  );
  stopOnSignal(server, demo);
  console.log(
    `Recording ${flags.host ?? 'the demo host'} for terminals that connect to ${formatAddress(server.address)}`,
  );
}

/** Each terminal that connects gets the next recorded connection. After the last one, the first is used again. */
export async function replayRecording(
  file: string,
  flags: { keysOnly?: boolean; test?: string; listen: string },
): Promise<void> {
  const address = parseAddress(flags.listen);
  const connections = connectionsFor(readRecording(file), flags.test);
  const options = { keysOnly: flags.keysOnly === true, onMismatch: printError };
  let count = 0;
  const serve = (socket: Socket): void => replay(socket, connections[count++ % connections.length], options);
  const server = await awaitListening(address, listen(address, serve));
  stopOnSignal(server);
  console.log(`Replaying ${file} for terminals that connect to ${formatAddress(server.address)}`);
}
