// All that an operator can see of a terminal at one moment, as plain data that can leave the worker.

import type { AttributeKey } from '../../protocol/datastream/attributeSelection.ts';
import { visibleCellAttributes, visibleText } from '../../protocol/datastream/visible.ts';
import { isHidden, isNumeric, isProtected } from '../../protocol/datastream/CellBuffer.ts';
import { placementsOf, toDisplay } from '../../protocol/datastream/compose.ts';
import { visibleGraphics } from '../../protocol/datastream/graphics.ts';
import type { Graphics, Screen, Viewport } from '../../protocol/datastream/Screen.ts';
import type { UsableArea } from '../../protocol/datastream/UsableArea.ts';
import type { ScreenOwner } from '../../device/Attachment.ts';
import type { CopyEvent } from '../../device/copy/Copier.ts';
import type { Check, Display } from '../../device/Display.ts';
import type { Inhibit } from '../../device/Keyboard.ts';
import type { TextMode } from '../../device/keys.ts';
import { DBCS_FILLER } from '../../protocol/ebcdic/DbcsSet.ts';
import type { PrinterOffer } from '../../protocol/tunnel/control.ts';
import type { DevicePort } from './DevicePort.ts';
import type { Connection, Terminal } from './Terminal.ts';

/** An unprotected field. It may wrap past the last position. */
export interface InputField {
  /** The address of its first character. */
  readonly start: number;
  readonly length: number;
  readonly hidden: boolean;
  readonly numeric: boolean;
}

export interface ScreenSnapshot {
  readonly rows: number;
  readonly columns: number;
  /** One UTF-16 unit for each position, row after row. A non-display field is blank. `textOf` makes it readable. */
  readonly text: string;
  readonly cellAttributes: Uint16Array;
  readonly cursor: number;
  /** From the top; none on an unformatted screen. */
  readonly inputs: readonly InputField[];
  /** The addresses of the field attributes. */
  readonly attributes: readonly number[];
  /** Present only in line mode (NVT). */
  readonly mode?: TextMode;
  /** Present only if there are programmed symbols or outlines. */
  readonly graphics?: Graphics;
  /** Present only if there are explicit partitions. It lists those that are shown. */
  readonly partitions?: readonly PartitionView[];
}

/** A partition's viewport. Rows and columns count from 0. */
export interface PartitionView extends Pick<Viewport, 'id' | 'row' | 'column' | 'rows' | 'columns' | 'windowRow'> {
  /** The height of its presentation space. */
  readonly spaceRows: number;
  readonly isActive: boolean;
}

export interface TerminalStatus {
  readonly connection: Connection;
  /** While the link is interrupted, the deadline for resuming it, in milliseconds since 1970. */
  readonly interruptedUntil: number | undefined;
  readonly owner: ScreenOwner;
  readonly inhibit: Inhibit | undefined;
  /** Whether the security key is turned to lock the device. */
  readonly locked: boolean;
  /** What the last paste left out, as a sentence, until the next key. */
  readonly pasteReport: string | undefined;
  readonly check: Check | undefined;
  readonly insert: boolean;
  /** The attribute selection keys that apply to what is typed next. */
  readonly attributeKeys: readonly AttributeKey[];
  readonly typedAhead: number;
  readonly refused: number;
  /** How often the alarm has sounded. */
  readonly alarms: number;
  readonly model: string;
  readonly codePage: number;
  /** The latest response times in ticks, oldest first, or the reason why none can be shown. */
  readonly responseTimes: readonly number[] | 'off' | 'not-authorised';
  readonly transactions: number;
  /** Undefined for a display. */
  readonly printer: { readonly printing: boolean; readonly error?: string; readonly associate?: string } | undefined;
}

/** Local copy, which belongs to the device and not to one terminal. */
export interface CopyStatus {
  readonly assignment: number | undefined;
  readonly printers: readonly PrinterOffer[];
  readonly event: CopyEvent | undefined;
  /** The gateway's explanation of why a printer is broken. */
  readonly fault: string | undefined;
  readonly outstanding: number;
  /** What has been typed since the Ident key. */
  readonly digits: string | undefined;
}

function inputsOf(screen: Screen): InputField[] {
  return screen.fields().flatMap((field) => {
    const attribute = screen.attributes[field];
    const start = screen.step(field);
    const length = isProtected(attribute) ? 0 : screen.lengthFrom(start);
    return length > 0 ? { start, length, hidden: isHidden(attribute), numeric: isNumeric(attribute) } : [];
  });
}

/** A field of a partition is not in one piece on the display, so each of its rows counts as a field. */
function placeInputs(area: UsableArea, screen: Screen): InputField[] {
  const pieces: InputField[] = [];
  for (const input of screen.viewport?.isProtected ? [] : inputsOf(screen)) {
    for (let offset = 0, end = -1; offset < input.length; offset++) {
      const start = toDisplay(area, screen, screen.step(input.start, offset));
      if (start === undefined) continue;
      const piece = (start === end && pieces.pop()) || { ...input, start, length: 0 };
      pieces.push({ ...piece, length: piece.length + 1 });
      end = start + 1;
    }
  }
  return pieces;
}

function partitionsIn({
  area,
  visiblePartitions: screens,
}: Display): Pick<ScreenSnapshot, 'inputs' | 'attributes' | 'partitions'> {
  const attributesOf = (screen: Screen): number[] =>
    screen.fields().flatMap((field) => toDisplay(area, screen, field) ?? []);
  return {
    inputs: screens.flatMap((screen) => placeInputs(area, screen)).sort((one, other) => one.start - other.start),
    attributes: screens.flatMap(attributesOf).sort((one, other) => one - other),
    partitions: placementsOf(area).map(({ partition, row, column }) => {
      const { id, rows, columns, windowRow } = partition.viewport;
      return {
        id,
        row,
        column,
        rows,
        columns,
        windowRow,
        spaceRows: partition.rows,
        isActive: partition === area.active,
      };
    }),
  };
}

export function snapshotOf({ display }: Terminal): ScreenSnapshot {
  const { visibleScreen: screen, settings, mode } = display;
  const { rows, columns, cursor } = screen;
  const text = visibleText(screen, settings.codePage);
  const graphics = visibleGraphics(screen);
  return {
    rows,
    columns,
    cursor,
    text,
    cellAttributes: visibleCellAttributes(screen),
    inputs: inputsOf(screen),
    attributes: [...screen.fields()],
    ...(screen.nvt && { mode }),
    ...(graphics && { graphics }),
    ...(screen.composed && partitionsIn(display)),
  };
}

export function statusOf({
  connection,
  display,
  keyboard,
  logical,
  isPrinter,
  associate,
  port,
}: Terminal): TerminalStatus {
  const { timer, printer } = logical;
  const { inhibit, insert, attributeKeys, typedAhead, refused, pasteReport } = keyboard;
  return {
    connection,
    interruptedUntil: port.interruptedUntil,
    owner: logical.attachment.owner,
    inhibit,
    locked: display.secured,
    pasteReport,
    check: display.check ?? display.pastCheck,
    insert,
    attributeKeys,
    typedAhead,
    refused,
    alarms: display.alarms,
    model: display.settings.model.name,
    codePage: display.settings.codePage.info.number,
    responseTimes: !timer.enabled ? 'off' : timer.authorized ? timer.times : 'not-authorised',
    transactions: timer.count,
    printer: isPrinter ? { printing: printer?.isPrinting === true, error: printer?.queue.error, associate } : undefined,
  };
}

export function copyStatusOf({ device: { copier }, printers, printFault }: DevicePort): CopyStatus {
  const { assignment, lastEvent: news, outstanding, selection: choice } = copier;
  return { assignment, printers, event: news, fault: printFault, outstanding, digits: choice.digits };
}

/**
 * Returns the text from position `from` up to `to`, which may lie past the last position, as the end of a field that
 * wraps does. A DBCS character counts as being at its first half.
 */
export function textOf({ text }: Pick<ScreenSnapshot, 'text'>, from: number, to: number): string {
  const edge = (at: number): number => (/[\udc00-\udfff]/.test(text.charAt(at % text.length)) ? at + 1 : at);
  const start = edge(from);
  const end = edge(to);
  return (end > text.length ? text + text : text).slice(start, end).replaceAll(DBCS_FILLER, '');
}

/** Returns the snapshot with blanks in place of its symbols, for a painter that draws those itself. */
export function withoutSymbols(snapshot: ScreenSnapshot): ScreenSnapshot {
  if (!snapshot.graphics?.symbols.size) return snapshot;
  const units = snapshot.text.split('');
  for (const address of snapshot.graphics.symbols.keys()) units[address] = ' ';
  return { ...snapshot, text: units.join('') };
}

export function rowsOf({ text, rows, columns }: Pick<ScreenSnapshot, 'text' | 'rows' | 'columns'>): string[] {
  return Array.from({ length: rows }, (_, row) => textOf({ text }, row * columns, (row + 1) * columns));
}
