// Describes an SDLC frame for a trace. Of an RU it shows only a command's name, since data may hold a password.

import { hex } from '../../base/bytes.ts';
import { categoryOf, decodeCode, hasFlag, Rh, RH_LENGTH, RuCategory, SnaCommand, TH_LENGTH } from '../sna/piu.ts';
import { destinationOf, originOf, rhOf } from '../sna/segments.ts';
import { decodeControl, isNumbered, type Frame } from './frames.ts';

const SENSE_BYTES = 4;

function describeSegment(segment: Uint8Array): string {
  const rh = segment.length >= TH_LENGTH + RH_LENGTH ? rhOf(segment) : undefined;
  if (segment.length < TH_LENGTH) return `${segment.length} bytes`;
  const path = `${hex(originOf(segment))}>${hex(destinationOf(segment))}`;
  if (rh === undefined) return `${path} further segment, ${segment.length - TH_LENGTH} bytes`;
  const ru = segment.subarray(TH_LENGTH + RH_LENGTH);
  const hasSense = hasFlag({ rh }, Rh.SenseIncluded) && ru.length >= SENSE_BYTES;
  const sign = !hasFlag({ rh }, Rh.Response) ? '' : hasSense ? '-' : '+';
  const command = Object.entries(SnaCommand).find(([, code]) => code === ru[hasSense ? SENSE_BYTES : 0])?.[0];
  const data = hasFlag({ rh }, Rh.Formatted) ? 'network services' : 'data';
  const what = categoryOf({ rh }) === RuCategory.Data ? data : (command ?? 'command');
  return `${path} ${sign}${what}, ${hasSense ? `sense ${hex(decodeCode(ru, 0), 8)}` : `${ru.length} bytes`}`;
}

export function describeFrame({ address, control, information }: Frame, isCommand: boolean): string {
  const { type, endsTurn, sent, received } = decodeControl(control);
  return [
    hex(address),
    type ?? `${hex(control)}?`,
    type === 'I' && `N(S)=${sent}`,
    isNumbered(type) && `N(R)=${received}`,
    endsTurn && (isCommand ? 'poll' : 'final'),
    type === 'I' && describeSegment(information),
    type === 'FRMR' && Array.from(information, (byte) => hex(byte)).join(' '),
  ]
    .filter(Boolean)
    .join(' ');
}
