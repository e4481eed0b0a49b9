// Describes a BSC transmission for a trace. A block's text is never shown, since it may hold a password.

import { hex } from '../../base/bytes.ts';
import { COMMANDS } from '../datastream/codes.ts';
import type { Received } from './BscReader.ts';
import { Bsc, COPY_COMMAND, DeviceStatus, deviceOf, GENERAL_POLL } from './codes.ts';
import { joinBlocks } from './messages.ts';
import type { Block } from './transmissions.ts';

function contentsOf(block: Block): string {
  const { heading, text } = block;
  const message = heading && joinBlocks([block]);
  if (message && 'status' in message) {
    const names = Object.entries(DeviceStatus).filter(([, bit]) => message.status & bit);
    return `status [${names.map(([name]) => name).join(' ')}]`;
  }
  const command = text[1] === COPY_COMMAND ? 'Copy' : COMMANDS.get(text[1]);
  return `${heading ? 'test request, ' : text[0] === Bsc.ESC && command ? `${command}, ` : ''}${text.length} bytes`;
}

export function describeTransmission(received: Received): string {
  if (received.kind === 'bad-block') return `Bad block: ${received.cause}`;
  if (received.kind === 'block')
    return `${received.isTransparent ? 'DLE ' : ''}STX ${contentsOf(received)} ${received.isLast ? 'ETX' : 'ETB'}`;
  if (received.kind !== 'address') return received.kind;
  const { unit, device } = received;
  const what = device === GENERAL_POLL ? 'General poll' : deviceOf(unit) === undefined ? 'Selection' : 'Specific poll';
  return `${what} ${hex(unit)} ${hex(device)}`;
}
