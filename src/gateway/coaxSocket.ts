// One WebSocket as one port of the controller.

import type { Logger } from 'pino';
import type { WebSocket } from 'ws';
import { Controller, type ControllerOptions } from '../controller/Controller.ts';
import { TunnelError, type Link } from '../tunnel/link.ts';

/** Far more than the terminals' windows allow. Only a device that acknowledges what it has not read gets here. */
const MAX_UNSENT_BYTES = 16 * 1024 * 1024;

const POLICY_VIOLATION = 1008;
const LONGEST_REASON = 120;

/** A host or a device can make errors without end, and the port's counters have them all. */
const LOGGED_PER_MINUTE = 20;

export function servePort(socket: WebSocket, options: ControllerOptions, log: Logger): void {
  const link: Link = {
    send(message) {
      if (socket.bufferedAmount > MAX_UNSENT_BYTES) socket.terminate();
      else socket.send(message);
    },
    close: (reason) => socket.close(POLICY_VIOLATION, reason.slice(0, LONGEST_REASON)),
  };
  let [minute, logged] = [0, 0];
  const warn = (details: object, message: string): void => {
    if (minute !== (minute = Math.trunc(Date.now() / 60_000))) logged = 0;
    if (++logged <= LOGGED_PER_MINUTE) log.warn(details, message);
  };
  const controller = new Controller(link, {
    ...options,
    onMachineCheck: (code) => warn({ code }, 'machine check'),
    onDeviceError: (error) => warn(error, 'device error'),
    onDump: (dump) => warn({ dump }, 'dump'),
    onFailure: (error) =>
      error instanceof TunnelError
        ? log.warn({ reason: error.message }, 'port refused')
        : log.error(error, 'port failed'),
  });
  socket.on('message', (data: Buffer, isBinary) => controller.message(isBinary ? data : data.toString()));
  socket.on('error', (error) => log.warn({ reason: error.message }, 'port refused'));
  socket.on('close', () => controller.closed());
}
