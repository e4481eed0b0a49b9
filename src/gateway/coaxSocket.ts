// One WebSocket as a wire to one of the gateway's ports.

import type { Logger } from 'pino';
import type { WebSocket } from 'ws';
import { Controller, type ControllerOptions } from '../controller/Controller.ts';
import { TunnelError } from '../tunnel/link.ts';
import type { Admit, PortKeeper } from '../tunnel/PortKeeper.ts';
import { CloseCode, type Claim, type Wire } from '../tunnel/wire.ts';

/** Far more than the terminals' windows allow. Only a device that acknowledges what it has not read gets here. */
const MAX_UNSENT_BYTES = 16 * 1024 * 1024;

const LONGEST_REASON = 120;

/** A host or a device can make errors without end, and the port's counters have them all. */
const LOGGED_PER_MINUTE = 20;

const NEWS = { held: 'port held', resumed: 'port resumed', refused: 'claim refused', ended: 'port ended' } as const;

/** Gives a new port its controller. */
export const admitWith =
  (options: ControllerOptions, log: Logger): Admit =>
  (link, onReattach) => {
    let [minute, logged] = [0, 0];
    const warn = (details: object, message: string): void => {
      if (minute !== (minute = Math.trunc(Date.now() / 60_000))) logged = 0;
      if (++logged <= LOGGED_PER_MINUTE) log.warn(details, message);
    };
    return new Controller(link, {
      ...options,
      onReattach,
      onMachineCheck: (code) => warn({ code }, 'machine check'),
      onDeviceError: (error) => warn(error, 'device error'),
      onDump: (dump) => warn({ dump }, 'dump'),
      onFailure: (error) => void (error instanceof TunnelError || log.error(error, 'port failed')),
    });
  };

export class CoaxSockets {
  readonly #keeper: PortKeeper;
  /** Each socket, and for how many rounds of `checkPulses` nothing has come from it. */
  readonly #silences = new Map<WebSocket, { rounds: number }>();

  constructor(keeper: PortKeeper) {
    this.#keeper = keeper;
  }

  serve(socket: WebSocket, claim: Claim | undefined, admit: Admit, log: Logger): void {
    const wire: Wire = {
      send: (message) => (socket.bufferedAmount > MAX_UNSENT_BYTES ? socket.terminate() : socket.send(message)),
      close(code, reason = '') {
        if (code === CloseCode.Refused) log.warn({ reason }, 'port refused');
        socket.close(code, reason.slice(0, LONGEST_REASON));
      },
    };
    const silence = { rounds: 0 };
    const listener = this.#keeper.accept(wire, claim, admit, (news, reason) => log.info({ reason }, NEWS[news]));
    this.#silences.set(socket, silence);
    socket.on('pong', () => (silence.rounds = 0));
    socket.on('message', (data: Buffer, isBinary) => {
      silence.rounds = 0;
      listener.message(isBinary ? data : data.toString());
    });
    socket.on('error', (error) => {
      log.warn({ reason: error.message }, 'port refused');
      listener.closed(CloseCode.Refused, '');
    });
    socket.on('close', (code) => {
      this.#silences.delete(socket);
      listener.closed(code, '');
    });
  }

  /** A page's own probes make this needless, unless the page is frozen. A browser answers a ping even then. */
  checkPulses(): void {
    for (const [socket, silence] of this.#silences) {
      if (++silence.rounds > 2) socket.terminate();
      else if (silence.rounds === 2) socket.ping();
    }
  }

  terminate(): void {
    for (const socket of this.#silences.keys()) socket.terminate();
  }
}
