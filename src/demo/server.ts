import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import type { Address } from '../telnet/address.ts';
import { DemoConnection } from './DemoConnection.ts';
import { Spooler } from './Spooler.ts';

export interface DemoHost {
  readonly address: Address;
  close(): Promise<void>;
}

/** Rejects if the address cannot be listened on. */
export async function startDemoHost({ host, port }: Address): Promise<DemoHost> {
  const connections = new Map<Socket, DemoConnection>();
  const spooler = new Spooler();
  let count = 0;
  const server = createServer({ noDelay: true }, (socket) => {
    connections.set(socket, new DemoConnection(socket, `DEMO${String(++count % 10_000).padStart(4, '0')}`, spooler));
    socket.on('close', () => connections.delete(socket));
  });
  await once(server.listen(port, host), 'listening');
  return {
    address: { host, port: (server.address() as AddressInfo).port },
    async close() {
      for (const socket of connections.keys()) socket.destroy();
      await once(server.close(), 'close');
    },
  };
}
