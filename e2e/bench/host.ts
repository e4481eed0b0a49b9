// The benchmarks' host, in a process of its own. It speaks TN3270E and answers every record with a full screen.
// Its first argument is the screen's size. A second argument makes it write that many unsolicited screens a second.

import { createServer } from 'node:net';
import { frameRecord } from '../../src/server/hosts/telnet/framing.ts';
import { extendedGreeting } from '../support/RawHost.ts';
import { fullScreens } from './screens.ts';

const [rows, columns] = (process.argv[2] ?? '24x80').split('x').map(Number);
const rate = Number(process.argv[3] ?? 0);
const bytes = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

const SCREENS = fullScreens(rows, columns).map((screen) => frameRecord(bytes('0000000000'), screen));
const END_OF_RECORD = bytes('ffef');

const server = createServer({ noDelay: true }, (socket) => {
  let count = 0;
  const write = () => socket.write(SCREENS[count++ % 2]);
  socket.on('error', () => socket.destroy());
  socket.write(bytes(extendedGreeting('')));
  write();
  socket.on('data', (chunk) => {
    for (let at = chunk.indexOf(END_OF_RECORD); at >= 0; at = chunk.indexOf(END_OF_RECORD, at + 2)) write();
  });
  const flood = () =>
    socket.writable && socket.write(Buffer.concat([...SCREENS, ...SCREENS]), () => setImmediate(flood));
  if (rate === Infinity) flood();
  else if (rate > 0) {
    const timer = setInterval(() => socket.writableLength === 0 && write(), 1000 / rate);
    socket.on('close', () => clearInterval(timer));
  }
});
server.listen({ port: 0, host: '127.0.0.1', backlog: 4096 }, () => process.send(`127.0.0.1:${server.address().port}`));
process.on('disconnect', () => process.exit());
