// The gateway's HTTP server: the page, the widget and the coax ports.

import { once } from 'node:events';
import { createServer, STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import type { Logger } from 'pino';
import sirv from 'sirv';
import { WebSocketServer } from 'ws';
import type { ConnectHost } from '../controller/Host.ts';
import { DEFAULT_RESPONSE_TIMES, type ResponseTimeSettings } from '../controller/ResponseTimeMonitor.ts';
import { formatAddress } from '../telnet/address.ts';
import { connectByName } from '../telnet/connectByName.ts';
import { MAX_MESSAGE_BYTES, SUBPROTOCOL } from '../tunnel/link.ts';
import { PortKeeper } from '../tunnel/PortKeeper.ts';
import { findClaim } from '../tunnel/wire.ts';
import { admitWith, CoaxSockets } from './coaxSocket.ts';
import type { HostSettings, Settings } from './config.ts';
import { Guard } from './Guard.ts';
import { PrintRoom } from './printers/PrintRoom.ts';
import type { PrintingSettings } from './printers/settings.ts';

/** A little longer than a page waits between its probes, and half of what proxies commonly allow. */
const PULSE_MS = 27_000;
const FAREWELL_MS = 1000;

type Refusal = readonly [status: number, reason: string];

const UNKNOWN_NAME: Refusal = [403, 'This gateway does not answer to that name. Add its address with --allow-origin.'];
const NOT_FOUND: Refusal = [404, 'Not found.'];

export interface Gateway {
  readonly url: string;
  /** Throws RangeError, and then changes nothing. */
  loadPrinters(settings: PrintingSettings): void;
  close(): Promise<void>;
}

const pathOf = ({ url = '' }: IncomingMessage): string => url.split('?', 1)[0];

function connectTo(hosts: readonly HostSettings[], log: Logger): ConnectHost {
  const connect = connectByName((name) => {
    const found = hosts.find(({ offer }) => offer.name === name);
    if (!found) throw new RangeError(`The gateway has no host named ${JSON.stringify(name)}`);
    return found.target;
  });
  return (request, listener) =>
    connect(request, (events) => {
      for (const event of events) {
        if (event.kind === 'ready') log.info({ host: request.host, luName: event.terms.luName }, 'host connected');
        if (event.kind === 'closed')
          log.info({ host: request.host, check: event.check, reason: event.reason }, 'host closed');
      }
      listener(events);
    });
}

const protocolsOf = ({ headers }: IncomingMessage): string[] =>
  headers['sec-websocket-protocol']?.split(',').map((protocol) => protocol.trim()) ?? [];

function refuseUpgrade(request: IncomingMessage, guard: Guard): Refusal | undefined {
  const { headers } = request;
  if (!guard.acceptsHost(headers)) return UNKNOWN_NAME;
  if (pathOf(request) !== '/coax') return NOT_FOUND;
  if (!guard.acceptsOrigin(headers)) return [403, 'This origin is not allowed. Add it with --allow-origin.'];
  return protocolsOf(request).includes(SUBPROTOCOL) ? undefined : [400, `The subprotocol must be ${SUBPROTOCOL}.`];
}

function sendText(response: ServerResponse, [status, text]: Refusal): void {
  response
    .writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8', 'Cache-Control': 'no-store' })
    .end(`${text}\n`);
}

/** `assets` is the folder of the built page. Rejects if the address cannot be listened on. */
export async function startGateway(settings: Settings, assets: string, log: Logger): Promise<Gateway> {
  const guard = new Guard(settings);
  const offers = settings.hosts.map(({ offer }) => offer);
  const printRoom = new PrintRoom(offers, (printerLog) => connectTo(settings.hosts, printerLog), log);
  const responseTimesFor = (name: string): ResponseTimeSettings => ({
    ...DEFAULT_RESPONSE_TIMES,
    ...settings.responseTimes,
    ...settings.hosts.find(({ offer }) => offer.name === name)?.responseTimes,
  });
  const files = sirv(assets, {
    etag: true,
    gzip: true,
    setHeaders(response, path) {
      response.setHeader('Cache-Control', path.startsWith('/assets/') ? 'max-age=31536000, immutable' : 'no-cache');
      response.appendHeader('Vary', 'Origin'); // sirv has put its own in place of the guard's
    },
  });
  const keeper = new PortKeeper(settings.hold);
  const sockets = new CoaxSockets(keeper);
  const ports = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: MAX_MESSAGE_BYTES,
    handleProtocols: () => SUBPROTOCOL,
  });

  const server = createServer((request, response) => {
    for (const header of Object.entries(guard.headersFor(request.headers))) response.setHeader(...header);
    if (!guard.acceptsHost(request.headers)) sendText(response, UNKNOWN_NAME);
    else if (request.method !== 'GET' && request.method !== 'HEAD') sendText(response, [405, 'Only GET and HEAD.']);
    else if (pathOf(request) === '/healthz') sendText(response, [200, 'ok']);
    else if (pathOf(request) === '/coax') sendText(response, [426, 'This is a WebSocket.']);
    else files(request, response, () => sendText(response, NOT_FOUND));
  });

  server.on('upgrade', (request, socket: Socket, head) => {
    const portLog = log.child({ client: socket.remoteAddress });
    const refusal = refuseUpgrade(request, guard);
    if (!refusal) {
      const printing = printRoom.optionsFor(socket.remoteAddress ?? '');
      const options = {
        hosts: offers,
        connect: connectTo(settings.hosts, portLog),
        printing,
        responseTimesFor,
        defaults: settings.defaults,
      };
      return ports.handleUpgrade(request, socket, head, (webSocket) =>
        sockets.serve(webSocket, findClaim(protocolsOf(request)), admitWith(options, portLog), portLog),
      );
    }
    const [status, reason] = refusal;
    portLog.warn({ origin: request.headers.origin, host: request.headers.host, reason }, 'port refused');
    socket.on('error', () => socket.destroy());
    socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n${reason}\n`, () =>
      socket.destroy(),
    );
  });

  await once(server.listen(settings.listen.port, settings.listen.host), 'listening');
  server.on('error', (error) => log.error(error, 'server error'));
  printRoom.load(settings.printing);
  const pings = setInterval(() => sockets.checkPulses(), PULSE_MS);
  const host = ['0.0.0.0', '::'].includes(settings.listen.host) ? '127.0.0.1' : settings.listen.host;
  return {
    url: `http://${formatAddress({ host, port: (server.address() as AddressInfo).port })}/`,
    loadPrinters: (printing) => printRoom.load(printing),
    async close() {
      printRoom.close();
      clearInterval(pings);
      keeper.close('The gateway was stopped');
      const stragglers = setTimeout(() => sockets.terminate(), FAREWELL_MS);
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
      clearTimeout(stragglers);
    },
  };
}
