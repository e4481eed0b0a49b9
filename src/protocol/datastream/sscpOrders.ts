// VTAM's logon messages are often a 3270 write, with a command and orders, where the SSCP-LU session should carry plain
// text. This lays such a message out, and turns it into the plain text that looks the same.

import { ByteWriter } from '../../base/bytes.ts';
import { Ebcdic } from '../ebcdic/codes.ts';
import type { ScreenSize } from '../sna/bind.ts';
import { COMMAND_CODES, COMMANDS, Order, WRITES_WITH_WCC } from './codes.ts';
import { DataStreamError } from './DataStreamError.ts';
import { applyOrders } from './orders.ts';
import { isHidden, NO_FIELD } from './CellBuffer.ts';
import { Screen } from './Screen.ts';

/** F5 C2 is also the text "5B", so it counts as a command only if one of these follows. */
const LAYOUT_ORDERS: readonly number[] = [
  Order.StartField,
  Order.StartFieldExtended,
  Order.SetBufferAddress,
  Order.InsertCursor,
  Order.RepeatToAddress,
];

export interface PlainMessage {
  readonly erases: boolean;
  readonly text: Uint8Array;
}

function layOut(message: Uint8Array, largest: ScreenSize): Screen {
  const screen = new Screen(largest);
  if (COMMANDS.get(message[0]) !== 'EraseWriteAlternate') screen.erase(screen.sizes.normal);
  try {
    applyOrders(screen, message.subarray(2));
  } catch (error) {
    if (!(error instanceof DataStreamError)) throw error;
  }
  return screen;
}

/**
 * All that follows the cursor on the SSCP's screen is input. So the text ends at the message's cursor only if nothing
 * stands after that, and otherwise on a new line.
 */
export function plainSscpMessage(message: Uint8Array, largest: ScreenSize): PlainMessage {
  const command = COMMANDS.get(message[0]);
  const isWrite = WRITES_WITH_WCC.includes(command) && command && message[0] === COMMAND_CODES[command][0];
  if (!isWrite || !message.subarray(2).some((code) => LAYOUT_ORDERS.includes(code)))
    return { erases: false, text: message };
  const screen = layOut(message, largest);
  const { columns, cursor } = screen;
  const isShown = (at: number): boolean => screen.codes[at] > Ebcdic.Space && !isHidden(screen.attributeAt(at));
  const afterText = screen.codes.findLastIndex((_, at) => isShown(at)) + 1;
  const end = cursor >= afterText ? cursor : Math.ceil(afterText / columns) * columns;
  const text = new ByteWriter();
  for (let at = 0; at < end; at++) {
    if (isShown(at) && screen.isApl(at, NO_FIELD)) text.byte(Order.GraphicEscape);
    text.byte(isShown(at) ? screen.codes[at] : Ebcdic.Space);
    if ((at + 1) % columns === 0 && columns < largest.columns) text.byte(Ebcdic.NewLine);
  }
  return { erases: command !== 'Write', text: text.take() };
}
