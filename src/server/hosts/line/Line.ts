// The lines of this process. A line is one TCP connection with a station for each control unit on it. It stays open
// while a gateway holds it or a terminal uses it.

import { LINGER_MS } from '../../../controller/bsc/BscDevice.ts';
import type { Cluster } from '../../../controller/line/Cluster.ts';
import { formatAddress, type Address } from '../address.ts';
import { canShareLine, type LineSettings } from './lineAddress.ts';
import { LineConnection } from './LineConnection.ts';
import { stationFor, type LineStation } from './stations.ts';

export interface LineAddress extends Address {
  readonly line: LineSettings;
}

/** A claim on a station, which keeps its line open. */
export interface LineHold {
  readonly cluster: Cluster;
  release(): void;
}

interface Unit extends LineStation {
  readonly settings: LineSettings;
  readonly holds: Set<() => void>;
  read: (chunk: Uint8Array) => void;
  /** Runs while the station is unused, but has something left to send. */
  lingering?: NodeJS.Timeout;
}

const lines = new Map<string, Line>();

class Line {
  readonly #key: string;
  readonly #units = new Map<number, Unit>();
  readonly #connection: LineConnection;
  #isConnected = false;

  constructor(key: string, { host, port, line }: LineAddress) {
    this.#key = key;
    this.#connection = new LineConnection({ host, port }, line, {
      connected: () => {
        this.#isConnected = true;
        for (const unit of this.#units.values()) {
          unit.read = unit.newReader();
          unit.cluster.connected();
        }
      },
      received: (chunk) => {
        for (const unit of this.#units.values()) {
          unit.read(chunk);
          if (unit.lingering) this.#dropIfUnused(unit);
        }
      },
      disconnected: (reason) => {
        this.#isConnected = false;
        for (const { cluster } of this.#units.values()) cluster.disconnected(reason);
      },
    });
  }

  /** Throws RangeError. */
  hold(settings: LineSettings, onChange: () => void): LineHold {
    if ([...this.#units.values()].some((unit) => !canShareLine(unit.settings, settings)))
      throw new RangeError('The line is in use with other settings, until its last terminal leaves');
    const unit = this.#units.get(settings.station) ?? this.#add(settings);
    const watcher = (): void => onChange();
    unit.holds.add(watcher);
    return {
      cluster: unit.cluster,
      release: () => {
        if (unit.holds.delete(watcher)) this.#dropIfUnused(unit);
      },
    };
  }

  #add(settings: LineSettings): Unit {
    const station = stationFor(settings, (bytes) => this.#connection.write(bytes));
    const unit: Unit = { ...station, settings, holds: new Set(), read: station.newReader() };
    this.#units.set(settings.station, unit);
    if (this.#isConnected) unit.cluster.connected();
    unit.cluster.onChange = () => {
      for (const watcher of unit.holds) watcher();
      queueMicrotask(() => this.#dropIfUnused(unit));
    };
    return unit;
  }

  /** The last terminal's input, and the end of its session, first get their chance to reach the host. */
  #dropIfUnused(unit: Unit): void {
    const { cluster, holds } = unit;
    if (holds.size > 0 || cluster.terminals > 0) {
      clearTimeout(unit.lingering);
      unit.lingering = undefined;
    } else if (cluster.hasUnsent && cluster.check === undefined)
      unit.lingering ??= setTimeout(() => this.#drop(unit), LINGER_MS);
    else this.#drop(unit);
  }

  #drop(unit: Unit): void {
    const { cluster, settings } = unit;
    if (this.#units.get(settings.station) !== unit) return;
    clearTimeout(unit.lingering);
    this.#units.delete(settings.station);
    cluster.stop();
    if (this.#units.size > 0) return;
    lines.delete(this.#key);
    this.#connection.close();
  }
}

export const lineKeyOf = (address: Address): string => formatAddress(address).toLowerCase();

/** Opens the line if need be. `onChange` is called when the station's state changes. Throws RangeError. */
export function holdLine(address: LineAddress, onChange: () => void = () => undefined): LineHold {
  const key = lineKeyOf(address);
  const line = lines.get(key) ?? new Line(key, address);
  lines.set(key, line);
  return line.hold(address.line, onChange);
}
