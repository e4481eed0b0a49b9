import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

/** Returns a function that runs a task once so many bytes have crossed, after those before them. */
function direction(delayMs, bytesPerMs) {
  if (bytesPerMs === Infinity) return (task) => (delayMs > 0 ? setTimeout(task, delayMs) : task());
  let freeAt = 0;
  let crossed = Promise.resolve();
  return (task, bytes = 0) => {
    freeAt = Math.max(freeAt, performance.now()) + bytes / bytesPerMs;
    const arrival = sleep(freeAt + delayMs - performance.now());
    crossed = crossed.then(() => arrival).then(task);
  };
}

/** A network between two loopback addresses, which can be slow, be cut and be down, and which counts bytes. */
export class Relay {
  bytes = 0;
  #down = false;
  #sockets = new Set();
  #server;
  #port;
  #onBytes;

  /** `delayMs` is added in each direction. All connections share `bytesPerMs`, which each direction has to itself. */
  static async start(target, delayMs = 0, bytesPerMs = Infinity) {
    const relay = new Relay();
    const outward = direction(delayMs, bytesPerMs);
    const back = direction(delayMs, bytesPerMs);
    relay.retarget(target);
    relay.#server = createServer({ noDelay: true }, (near) => {
      if (relay.#down) return near.destroy();
      const far = connect({ host: '127.0.0.1', port: relay.#port, noDelay: true });
      relay.#join(near, far, outward);
      relay.#join(far, near, back);
    });
    await once(relay.#server.listen(0, '127.0.0.1'), 'listening');
    relay.address = `127.0.0.1:${relay.#server.address().port}`;
    relay.url = `http://${relay.address}/`;
    relay.coax = `ws://${relay.address}/coax`;
    return relay;
  }

  retarget(target) {
    this.#port = Number(target.split(':')[1]);
    this.cut();
  }

  /** Breaks every connection, and with `down` also those that are tried until the next call. */
  cut(down = false) {
    this.#down = down;
    for (const socket of this.#sockets) socket.destroy();
  }

  /** Cuts once this many more bytes have come, and then resolves. */
  cutAfter(bytes, down = false) {
    const limit = this.bytes + bytes;
    return new Promise((resolve) => {
      this.#onBytes = () => {
        if (this.bytes < limit) return;
        this.#onBytes = undefined;
        this.cut(down);
        resolve();
      };
    });
  }

  /** Stops reading from every connection once this many more bytes have come. */
  stallAfter(bytes) {
    const limit = this.bytes + bytes;
    this.#onBytes = () => this.bytes >= limit && this.#sockets.forEach((socket) => socket.pause());
  }

  close() {
    this.cut(true);
    this.#server.close();
  }

  #join(from, to, later) {
    this.#sockets.add(from);
    from.on('error', () => from.destroy());
    from.on('data', (chunk) => {
      this.bytes += chunk.length;
      later(() => to.write(chunk), chunk.length);
      this.#onBytes?.();
    });
    from.on('close', () => {
      this.#sockets.delete(from);
      later(() => to.end());
    });
  }
}
