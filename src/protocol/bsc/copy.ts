// The Copy command: turns one device's answer to Read Buffer into the write that puts it in another device's buffer.
//
//   | F7 | copy control character (CCC) | the address of the device to copy from |

import { ByteWriter } from '../../base/bytes.ts';
import { asGraphic } from '../datastream/addresses.ts';
import { AttributeType, COMMAND_CODES, Order, Wcc } from '../datastream/codes.ts';
import { isHidden, isNumeric, isProtected } from '../datastream/CellBuffer.ts';
import { Ebcdic } from '../ebcdic/codes.ts';
import { STANDARD_SIZE } from '../sna/bind.ts';

/** Which fields' characters are copied. Field attributes always are. The other bits of a CCC are those of a WCC. */
const Ccc = { Unprotected: 0x01, Protected: 0x02 } as const;
const WCC_BITS = Wcc.LineLength | Wcc.StartPrinter | Wcc.Alarm;

/** The AID and the cursor's address. */
const REPLY_HEADER = 3;

/** No answer to Read Buffer is shorter than this. */
export const SHORTEST_BUFFER = STANDARD_SIZE.rows * STANDARD_SIZE.columns;

/** One position of the buffer, with any Set Attribute orders that come before it. */
interface Position {
  readonly bytes: Uint8Array;
  readonly attribute: number | undefined;
}

function positionsIn(reply: Uint8Array): Position[] {
  const positions: Position[] = [];
  for (let start = REPLY_HEADER, at = start; at < reply.length; start = at) {
    while (reply[at] === Order.SetAttribute) at += 3;
    const order = reply[at];
    const pairs = order === Order.StartFieldExtended ? reply.subarray(at + 2, at + 2 + 2 * reply[at + 1]) : undefined;
    const basic = pairs?.find((_, index) => index % 2 === 1 && pairs[index - 1] === AttributeType.Field);
    const attribute = order === Order.StartField ? reply[at + 1] : pairs && (basic ?? 0);
    at += pairs ? 2 + pairs.length : order === Order.StartField || order === Order.GraphicEscape ? 2 : 1;
    positions.push({ bytes: reply.subarray(start, at), attribute });
  }
  return positions;
}

/**
 * Returns undefined if the buffer is locked against copying, by a protected alphanumeric field attribute in its first
 * position. The characters of non-display fields are never copied, since the other device may be another user's.
 */
export function copyRecord(reply: Uint8Array, ccc: number): Uint8Array | undefined {
  const positions = positionsIn(reply);
  const first = positions[0]?.attribute;
  if (first !== undefined && isProtected(first) && !isNumeric(first)) return undefined;
  const [command] = positions.length > SHORTEST_BUFFER ? COMMAND_CODES.EraseWriteAlternate : COMMAND_CODES.EraseWrite;
  const output = new ByteWriter().byte(command).byte(asGraphic(ccc & WCC_BITS));
  let field = positions.findLast(({ attribute }) => attribute !== undefined)?.attribute ?? 0;
  for (const { bytes, attribute } of positions) {
    field = attribute ?? field;
    const isWanted = (ccc & (isProtected(field) ? Ccc.Protected : Ccc.Unprotected)) !== 0 && !isHidden(field);
    if (attribute !== undefined || isWanted) output.bytes(bytes);
    else output.bytes(bytes.subarray(0, bytes.length - (bytes.length % 3))).byte(Ebcdic.Null);
  }
  return output.byte(Order.SetBufferAddress).bytes(reply.subarray(1, REPLY_HEADER)).byte(Order.InsertCursor).take();
}
