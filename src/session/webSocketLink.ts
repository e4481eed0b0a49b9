import { SUBPROTOCOL, type OpenLink } from '../tunnel/link.ts';

/** The part of a WebSocket that browsers and the `ws` package share. */
interface Socket {
  binaryType: string;
  readonly readyState: number;
  send(data: Uint8Array<ArrayBuffer> | string): void;
  close(code: number): void;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  addEventListener(type: 'close', listener: (event: { reason: string }) => void): void;
  addEventListener(type: 'error', listener: (event: object) => void): void;
}

const OPEN = 1;
const NORMAL_CLOSURE = 1000;

/** A browser does not say why a WebSocket failed, so the reason can only list what is likely. */
const UNREACHABLE = 'The gateway cannot be reached, or does not allow this page';

export function webSocketLink(open: (protocol: string) => Socket): OpenLink {
  return (listener) => {
    const socket = open(SUBPROTOCOL);
    let fallback = UNREACHABLE;
    socket.binaryType = 'arraybuffer';
    socket.addEventListener('message', ({ data }) => {
      fallback = 'The link to the gateway was lost';
      listener.message(typeof data === 'string' ? data : new Uint8Array(data as ArrayBuffer));
    });
    socket.addEventListener('error', (event) => {
      if ('message' in event && fallback === UNREACHABLE) fallback = `The gateway cannot be reached: ${event.message}`;
    });
    socket.addEventListener('close', ({ reason }) => listener.closed(reason || fallback));
    return {
      send(message) {
        if (socket.readyState === OPEN) socket.send(message as Uint8Array<ArrayBuffer> | string);
      },
      close: () => socket.close(NORMAL_CLOSURE),
    };
  };
}
