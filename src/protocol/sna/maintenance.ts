// Maintenance statistics: the SSCP asks a PU for them with REQMS, and gets them in RECFMS (PTS §7.2.4, DFT §13.3).
//
//   REQMS   | 41 03 04 | 0 0 | echoed (2) | reset bit and type |
//   RECFMS  | 41 03 84 | 0 0 | echoed (2) | solicited bit and type | station's identity (4) | 0 0 | statistics |

import { ByteWriter } from '../../base/bytes.ts';
import { Rejection, Sense } from './codes.ts';

const REQMS = [0x41, 0x03, 0x04] as const;
const RECFMS = [0x41, 0x03, 0x84] as const;
const REQMS_LENGTH = 8;
const Offset = { Echoed: 5, Type: 7 } as const;
/** In REQMS this bit asks for a reset, and in RECFMS it says that the record was asked for. */
const HIGH_BIT = 0x80;

const RecordType = { LinkTests: 1, Summary: 2, Adapter: 3, Levels: 5 } as const;

/** A 3274's block number. */
const BLOCK_NUMBER = 0x017;

/** The three summary counters are valid. */
const SUMMARY_MASK = 0xe0;
/** An SDLC adapter, and which of its counters are valid. */
const ADAPTER_HEADER = [0x01, 0x5f, 0xe0, 0x00] as const;
const LEVELS_LENGTH = 241;

// prettier-ignore
const COUNTERS_OF = {
  [RecordType.LinkTests]: ['testsReceived', 'testsSent'],
  [RecordType.Summary]: ['machineChecks', 'communicationChecks', 'snaErrors'],
  /** A line over TCP cannot have the errors that are left undefined here, so they are reported as zero. */
  [RecordType.Adapter]: [
    undefined, 'idleTimeouts', undefined, 'overruns', undefined, 'connectionProblems', 'damagedFrames', undefined,
    'frameRejects', 'lostConnections', undefined,
  ],
} as const;

export type CounterName = NonNullable<(typeof COUNTERS_OF)[keyof typeof COUNTERS_OF][number]>;

/** The block number and the station's own number, as XID and RECFMS carry them. */
export const stationIdentity = (number: number): number[] => [
  BLOCK_NUMBER >> 4,
  ((BLOCK_NUMBER << 4) | (number >> 16)) % 256,
  (number >> 8) % 256,
  number % 256,
];

export class MaintenanceStatistics {
  readonly #counts = new Map<CounterName | undefined, number>();
  readonly #identity: readonly number[];
  readonly #configuration: Uint8Array;

  constructor(stationNumber: number, configurationTable: Uint8Array) {
    this.#identity = stationIdentity(stationNumber);
    this.#configuration = configurationTable;
  }

  /** Each of the adapter's errors also counts as a communication check. */
  count(name: CounterName): void {
    this.#counts.set(name, (this.#counts.get(name) ?? 0) + 1);
    if (COUNTERS_OF[RecordType.Adapter].some((counter) => counter === name)) this.count('communicationChecks');
  }

  /** Returns the RECFMS that answers a request. Throws a Rejection. */
  answer(request: Uint8Array): Uint8Array {
    if (REQMS.some((byte, at) => request[at] !== byte))
      throw new Rejection(Sense.FunctionNotSupported, 'The only network service of this PU is REQMS');
    if (request.length < REQMS_LENGTH) throw new Rejection(Sense.RuLength, 'REQMS is too short');
    const type = request[Offset.Type] & ~HIGH_BIT;
    const output = new ByteWriter().bytes(RECFMS).halfword(0).bytes(request.subarray(Offset.Echoed, Offset.Type));
    output.byte(HIGH_BIT | type);
    output.bytes(this.#identity).halfword(0);
    if (type === RecordType.Levels) return output.bytes(this.#configuration.subarray(0, LEVELS_LENGTH)).take();
    if (type !== RecordType.LinkTests && type !== RecordType.Summary && type !== RecordType.Adapter)
      throw new Rejection(Sense.ProcedureNotSupported, 'This PU has no such statistics');

    if (type === RecordType.Summary) output.byte(SUMMARY_MASK).halfword(0);
    if (type === RecordType.Adapter) output.bytes(ADAPTER_HEADER);
    for (const name of COUNTERS_OF[type]) {
      const count = this.#counts.get(name) ?? 0;
      if (type === RecordType.Adapter) output.byte(Math.min(count, 255));
      else output.halfword(Math.min(count, 65535));
      if (request[Offset.Type] & HIGH_BIT) this.#counts.delete(name);
    }
    return output.take();
  }
}
