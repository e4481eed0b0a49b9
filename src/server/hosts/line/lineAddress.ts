// The settings that follow the ? in a line's address, such as bsc://HOST:PORT?cu=0&framing=bare.

import { hex } from '../../../base/bytes.ts';
import { BSC_ADDRESSES } from '../../../protocol/bsc/codes.ts';
import type { Framing } from '../../../protocol/bsc/transmissions.ts';

interface ConnectionSettings {
  /** The host's end dials. */
  readonly listens: boolean;
  /** A second connection carries modem signals, as release 4 of the IBM3705 simulator wants. */
  readonly hasSignals: boolean;
}

export type LineSettings = ConnectionSettings &
  (
    | { readonly protocol: 'BSC'; readonly station: number; readonly framing: Framing }
    | { readonly protocol: 'SDLC'; readonly station: number; readonly number: number; readonly notifies: boolean }
  );

const KEYS = {
  BSC: ['cu', 'framing', 'listen', 'signals'],
  SDLC: ['address', 'id', 'notify', 'listen', 'signals'],
} as const;

const DEFAULT_SDLC_ADDRESS = 'C1';
/** These stand for no station and for all stations, or are taken for what comes before a frame. */
const RESERVED_SDLC_ADDRESSES = /^(?:00|7e|aa|ff)$/;

/** Throws RangeError. */
export function parseLineSettings(protocol: LineSettings['protocol'], query: string): LineSettings {
  const given = new URLSearchParams(query.toLowerCase());
  const known: readonly string[] = KEYS[protocol];
  for (const key of given.keys()) {
    if (!known.includes(key))
      throw new RangeError(`${protocol} lines have no setting ${JSON.stringify(key)}. They have ${known.join(', ')}`);
    if (given.getAll(key).length > 1) throw new RangeError(`The line's address has "${key}" twice`);
  }
  const valueOf = (key: string, fallback: string, isValid: (text: string) => boolean, rule: string): string => {
    const text = given.get(key) ?? fallback.toLowerCase();
    if (!isValid(text))
      throw new RangeError(`In a line's address, "${key}" is ${rule}, and not ${JSON.stringify(text)}`);
    return text;
  };
  const flag = (key: string): boolean =>
    valueOf(key, 'false', (text) => /^(?:|true|false)$/.test(text), 'written alone') !== 'false';
  const connection = { listens: flag('listen'), hasSignals: flag('signals') };
  if (connection.listens && connection.hasSignals) throw new RangeError('A line that listens cannot have "signals"');

  if (protocol === 'BSC') {
    const isUnit = (text: string): boolean => /^\d+$/.test(text) && Number(text) < BSC_ADDRESSES;
    const unit = valueOf('cu', '0', isUnit, `a number from 0 to ${BSC_ADDRESSES - 1}`);
    const framing = valueOf('framing', 'bare', (text) => text === 'bare' || text === 'line', 'bare or line');
    return { ...connection, protocol, station: Number(unit), framing: framing as Framing };
  }
  const isAddress = (text: string): boolean =>
    /^[\da-f]{1,2}$/.test(text) && !RESERVED_SDLC_ADDRESSES.test(text.padStart(2, '0'));
  const address = valueOf(
    'address',
    DEFAULT_SDLC_ADDRESS,
    isAddress,
    'two hexadecimal digits, but not 00, 7E, AA or FF',
  );
  const number = valueOf('id', '0', (text) => /^[\da-f]{1,5}$/.test(text), 'up to five hexadecimal digits');
  const station = parseInt(address, 16);
  return { ...connection, protocol, station, number: parseInt(number, 16), notifies: flag('notify') };
}

export function formatLineSettings(line: LineSettings): string {
  const own =
    line.protocol === 'BSC'
      ? [`cu=${line.station}`, `framing=${line.framing}`]
      : [`address=${hex(line.station)}`, line.number > 0 && `id=${hex(line.number, 5)}`, line.notifies && 'notify'];
  return [...own, line.listens && 'listen', line.hasSignals && 'signals'].filter(Boolean).join('&');
}

/** Control units at one address and TCP port share a line, so they must agree on how that is connected and framed. */
export function canShareLine(one: LineSettings, other: LineSettings): boolean {
  const lineOf = (line: LineSettings): string =>
    [line.protocol, line.listens, line.hasSignals, 'framing' in line && line.framing].join();
  return one.station === other.station
    ? formatLineSettings(one) === formatLineSettings(other)
    : lineOf(one) === lineOf(other);
}
