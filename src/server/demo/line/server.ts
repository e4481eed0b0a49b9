// Serves the demo application on a BSC or SDLC line. Each TCP connection is a line of its own.

import { systemClock } from '../../../base/clock.ts';
import { BSC_TERMS } from '../../../controller/bsc/BscStation.ts';
import { addressesOf } from '../../../controller/line/addresses.ts';
import { SDLC_TERMS } from '../../../controller/sdlc/SdlcStation.ts';
import type { Address } from '../../hosts/address.ts';
import type { LineSettings } from '../../hosts/line/lineAddress.ts';
import { listen, type TcpServer } from '../../hosts/listen.ts';
import { FileStore } from '../files/FileStore.ts';
import { BscTip, TIP_POLL_MS } from './BscTip.ts';
import { DemoLine } from './DemoLine.ts';
import type { LineApplication, LineHost } from './lineHost.ts';
import { SDLC_POLL_MS, SnaHost } from './SnaHost.ts';

/** A control unit that leaves this much unread is not there. */
const MAX_UNSENT_BYTES = 1024 * 1024;

/** Rejects if the address cannot be listened on. */
export function startDemoLine(address: Address, line: LineSettings, pollMs?: number): Promise<TcpServer> {
  const files = new FileStore();
  const printer = Math.max(...addressesOf(line.protocol === 'BSC' ? BSC_TERMS : SDLC_TERMS));
  return listen(address, (socket) => {
    const write = (bytes: Uint8Array): void =>
      void (socket.writableLength > MAX_UNSENT_BYTES ? socket.destroy() : socket.write(bytes));
    const common = { write, clock: systemClock };
    const makeHost = (application: LineApplication): LineHost =>
      line.protocol === 'BSC'
        ? new BscTip(
            { ...common, unit: line.station, framing: line.framing, pollMs: pollMs ?? TIP_POLL_MS },
            application,
          )
        : new SnaHost({ ...common, address: line.station, printer, pollMs: pollMs ?? SDLC_POLL_MS }, application);
    const demo = new DemoLine(makeHost, printer, files);
    socket.on('data', (chunk: Buffer) => demo.host.receive(chunk)).on('close', () => demo.stop());
  });
}
