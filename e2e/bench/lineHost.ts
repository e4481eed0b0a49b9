// The benchmarks' host for a line, in a process of its own. Its argument is bsc or sdlc. It polls without a pause, and
// answers every record with a full screen.

import { createServer } from 'node:net';
import { systemClock } from '../../src/base/clock.ts';
import { BscTip } from '../../src/server/demo/line/BscTip.ts';
import { SnaHost } from '../../src/server/demo/line/SnaHost.ts';
import { fullScreens } from './screens.ts';

const protocol = process.argv[2];
const [SCREEN] = fullScreens(24, 80);

/** A timer of 0 ms takes 1 ms, and the line's rate would then be that of the host's timers. */
const clock = {
  ...systemClock,
  after(milliseconds, task) {
    if (milliseconds > 0) return systemClock.after(milliseconds, task);
    const immediate = setImmediate(task);
    return () => clearImmediate(immediate);
  },
};

const server = createServer({ noDelay: true }, (socket) => {
  const common = { write: (bytes) => socket.write(bytes), clock, pollMs: 0 };
  const answer = (address) => host.send(address, SCREEN);
  const application = { ready: answer, received: answer, screenLost: answer, lost() {} };
  const host =
    protocol === 'bsc'
      ? new BscTip({ ...common, unit: 0, framing: 'line' }, application)
      : new SnaHost({ ...common, address: 0xc1 }, application);
  socket.on('data', (chunk) => host.receive(chunk));
  socket.on('error', () => socket.destroy()).on('close', () => host.stop());
});
server.listen(0, '127.0.0.1', () =>
  process.send(`${protocol}://127.0.0.1:${server.address().port}${protocol === 'bsc' ? '?framing=line' : ''}`),
);
process.on('disconnect', () => process.exit());
