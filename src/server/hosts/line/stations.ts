// Makes the station that a line's address asks for, and joins it to the line's bytes.

import { version } from '../../../../package.json';
import { systemClock } from '../../../base/clock.ts';
import { BscStation } from '../../../controller/bsc/BscStation.ts';
import { configurationTable } from '../../../controller/files/configurationTable.ts';
import type { Cluster } from '../../../controller/line/Cluster.ts';
import { SdlcStation } from '../../../controller/sdlc/SdlcStation.ts';
import { BscReader } from '../../../protocol/bsc/BscReader.ts';
import { encodeTransmission } from '../../../protocol/bsc/transmissions.ts';
import { encodeFrames, FrameReader } from '../../../protocol/sdlc/frames.ts';
import type { LineSettings } from './lineAddress.ts';

export interface LineStation {
  readonly cluster: Cluster;
  /** Returns the function that takes the bytes of a new connection. */
  newReader(): (chunk: Uint8Array) => void;
}

export function stationFor(line: LineSettings, write: (bytes: Uint8Array) => void, clock = systemClock): LineStation {
  if (line.protocol === 'BSC') {
    const { station: unit, framing } = line;
    const cluster = new BscStation({ unit, framing, clock, send: (one) => write(encodeTransmission(one, framing)) });
    return {
      cluster,
      newReader() {
        const reader = new BscReader(framing);
        return (chunk) => cluster.receive(reader.read(chunk, clock.now()));
      },
    };
  }
  const cluster = new SdlcStation({
    address: line.station,
    number: line.number,
    notifies: line.notifies,
    configurationTable: configurationTable(version),
    clock,
    send: (frames) => write(encodeFrames(frames)),
  });
  return {
    cluster,
    newReader() {
      const reader = new FrameReader();
      return (chunk) => cluster.receive(reader.read(chunk));
    },
  };
}
