import { ByteWriter } from '../../bytes/bytes.ts';
import { Rejection, Sense } from '../../sna/codes.ts';
import { has, MAX_RECORD_BYTES, Rh, type Piu } from '../../sna/piu.ts';

/** The host's chain in progress (PTS §7.1.7.6, §7.1.7.7). */
export class OutboundChain {
  state: 'between' | 'receiving' | 'purging' = 'between';
  /** The RH of its first element, which holds the bracket bits. */
  rh = 0;
  readonly #data = new ByteWriter();

  /** Whether this element is passed over because the chain has been refused. */
  purges(element: Piu): boolean {
    if (this.state !== 'purging') return false;
    if (has(element, Rh.EndChain)) this.state = 'between';
    return true;
  }

  checkOrder(element: Piu): void {
    if (has(element, Rh.BeginChain) !== (this.state === 'between')) {
      throw new Rejection(Sense.Chaining, 'The elements of a chain are out of order');
    }
  }

  /** Gives the whole record at the last element. */
  add(element: Piu): Uint8Array | undefined {
    if (this.#data.length + element.ru.length > MAX_RECORD_BYTES) {
      throw new Rejection(Sense.RuLength, `A chain is longer than ${MAX_RECORD_BYTES} bytes`);
    }
    if (has(element, Rh.BeginChain)) this.rh = element.rh;
    this.#data.bytes(element.ru);
    this.state = has(element, Rh.EndChain) ? 'between' : 'receiving';
    return this.state === 'between' ? this.#data.take() : undefined;
  }

  /** Drops what has come, and with `purge` also what is still to come. */
  discard(purge: boolean): void {
    this.#data.take();
    this.state = purge ? 'purging' : 'between';
  }
}
