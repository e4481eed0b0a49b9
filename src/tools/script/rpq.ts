// The terms that x3270 adds to its RPQ Names query reply, chosen by the setting `rpq` or the variable X3270RPQ.

import { isIP } from 'node:net';
import { version } from '../../../package.json';
import { halfword } from '../../protocol/coax/tca.ts';
import type { QueryOptions } from '../../protocol/datastream/queryReplies.ts';
import { DEFAULT_CODE_PAGE, findCodePage } from '../../protocol/ebcdic/lookup.ts';
import type { Script } from './Script.ts';

/** Linux's numbers for the address families. */
const Family = { Ipv4: 2, Ipv6: 10 } as const;
const IPV6_GROUPS = 8;
const MAX_OFFSET_MINUTES = 12 * 60;

const ebcdic = (text: string): number[] => [...findCodePage(DEFAULT_CODE_PAGE).encode(text)];

function address(text: string): number[] {
  if (!isIP(text) || text.includes('%'))
    throw new RangeError('ADDRESS takes an IP address, and needs one through a gateway');
  if (isIP(text) === 4) return [...halfword(Family.Ipv4), ...text.split('.').map(Number)];
  const shortest = new URL(`http://[${text}]`).hostname.slice(1, -1);
  const [head, tail = []] = shortest.split('::').map((part) => part.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(IPV6_GROUPS - head.length - tail.length).fill('0'), ...tail];
  return [...halfword(Family.Ipv6), ...groups.flatMap((group) => halfword(parseInt(group, 16)))];
}

/** Takes [-]HHMM. */
function offsetMinutes(text: string): number {
  const [, sign, hours, minutes] = /^([+-]?)(\d{0,2}?)([0-5]?\d)$/.exec(text) ?? [];
  const offset = Number(hours) * 60 + Number(minutes);
  if (!(offset <= MAX_OFFSET_MINUTES)) throw new RangeError('TIMEZONE takes an offset from -1200 to 1200');
  return sign === '-' ? -offset : offset;
}

function user(text: string): number[] {
  if (!/^0x/i.test(text)) return ebcdic(text);
  if (!/^0x(?:[\da-f]{2})+\s*$/i.test(text)) throw new RangeError('USER takes text, or 0x and whole bytes');
  return [...Buffer.from(text.slice(2), 'hex')];
}

/** A term's ID is its place here. Each returns the term's bytes, or nothing if it has none. */
const TERMS: Readonly<Record<string, (script: Script, value: string | undefined) => number[] | undefined>> = {
  ADDRESS: ({ link }, value) => address(value?.trim() ?? link?.socket.localAddress ?? ''),
  TIMESTAMP: () => undefined, // a build does not record its time
  TIMEZONE: (_, value) => halfword((value ? offsetMinutes(value.trim()) : -new Date().getTimezoneOffset()) & 0xffff),
  USER: (_, value) => (value === undefined ? undefined : user(value)),
  VERSION: () => ebcdic(version),
};

/** Takes terms such as ALL:NOADDRESS:USER=text. Returns those that are chosen, with their values. */
function chosenTerms(text: string, warn: (message: string) => void): Map<string, string | undefined> {
  const chosen = new Map<string, string | undefined>();
  for (const term of text.split(/(?<!\\):/).filter((one) => one.trim() !== '')) {
    const [, no, word = '', value] = /^\s*(NO)?([A-Z]+)\s*(?:=(.*))?$/is.exec(term) ?? [];
    const known = Object.keys(TERMS);
    const names = /^ALL$/i.test(word)
      ? known
      : known.filter((name) => word && name.startsWith(word.toUpperCase())).slice(0, 1);
    if (names.length === 0 || (no && value !== undefined)) warn(`"${term.split('=')[0].trim()}" is not a term here`);
    else
      for (const name of names)
        if (no) chosen.delete(name);
        else chosen.set(name, value?.replace(/\\(.)/gs, '$1'));
  }
  return chosen;
}

/** A fault in the setting leaves that term out, and is reported once for each connection. */
export function rpqTerms(script: Script): QueryOptions['rpqTerms'] {
  let reportedFor: unknown;
  return (room) => {
    const isFirst = reportedFor !== script.lastConnect;
    const warn = (message: string): void => void (isFirst && console.error(`dft3270: RPQ names: ${message}`));
    const chosen = chosenTerms(script.settings.rpq || (process.env.X3270RPQ ?? ''), warn);
    const bytes: number[] = [];
    reportedFor = script.lastConnect;
    for (const [id, [name, bytesOf]] of Object.entries(TERMS).entries()) {
      try {
        const data = chosen.has(name) ? bytesOf(script, chosen.get(name)) : undefined;
        if (data && bytes.length + 2 + data.length > room) throw new RangeError(`There is no room for ${name}`);
        if (data) bytes.push(2 + data.length, id, ...data);
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        warn(error.message);
      }
    }
    return bytes;
  };
}
