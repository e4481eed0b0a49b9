import { once } from 'node:events';
import { createServer } from 'node:net';
import { PLAIN_GREETING } from './RawHost.ts';
import { ebcdic } from './tools.ts';

export const bytes = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

export async function listen(serve) {
  const sockets = [];
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.push(socket.on('error', () => socket.destroy()));
    serve(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    address: `127.0.0.1:${server.address().port}`,
    close: () => (sockets.forEach((socket) => socket.destroy()), server.close()),
  };
}

/** Writes full screens, each with its number, as fast as they are taken, and never stops. */
export const floodingHost = () =>
  listen((socket) => {
    let count = 0;
    const screen = () => bytes(`f5c2 ${ebcdic(`Flood ${++count} `)} ${'5c'.repeat(1850)} ffef`);
    const pour = () =>
      socket.writable && socket.write(Buffer.concat(Array.from({ length: 16 }, screen)), () => setImmediate(pour));
    socket.resume().write(bytes(PLAIN_GREETING), pour);
  });

/** Writes one screen, and then neither reads nor answers. */
export const hangingHost = () =>
  listen((socket) => socket.write(bytes(`${PLAIN_GREETING} f5c2 ${ebcdic('Last words')} 1d40 13 ffef`)));

/** Answers each record after a delay, with its number. */
export const slowHost = (delayMs) =>
  listen((socket) => {
    let count = 0;
    const answer = () => socket.write(bytes(`f5c2 ${ebcdic(`Answer ${count++}.`)} ffef`));
    socket.write(bytes(PLAIN_GREETING), answer);
    socket.on('data', (chunk) => chunk.includes(bytes('ffef')) && setTimeout(answer, delayMs));
  });
