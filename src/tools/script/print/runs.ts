// Cuts a screen's rows into runs of text that look alike, for the formats that have colours.

import { backgroundOf, CellAttributes, foregroundOf } from '../../../protocol/datastream/cellAttributes.ts';
import { isModified } from '../../../protocol/datastream/CellBuffer.ts';
import { visibleCellAttributes } from '../../../protocol/datastream/visible.ts';
import { screenReader, type ScreenView } from '../dump.ts';

export interface PrintOptions {
  readonly caption?: string;
  /** Modified fields are in italics. */
  readonly marksModified?: boolean;
  /** A line to put under the screen. */
  readonly oia?: string;
}

export interface Run {
  readonly text: string;
  /** A 3270 colour, from neutral black as 0 to white as 15. */
  readonly foreground: number;
  readonly background: number;
  readonly isBold: boolean;
  readonly isUnderlined: boolean;
  readonly isItalic: boolean;
}

const OIA_STYLE = { foreground: 1, background: 0, isBold: false, isUnderlined: false, isItalic: false };

function runOf(text: string, attributes: number, isItalic: boolean): Run {
  const colors = [foregroundOf(attributes), backgroundOf(attributes)];
  const [foreground, background] = attributes & CellAttributes.Reverse ? colors.reverse() : colors;
  const isBold = (attributes & CellAttributes.Intensified) !== 0;
  return {
    text,
    foreground,
    background,
    isBold,
    isUnderlined: (attributes & CellAttributes.Underscore) !== 0,
    isItalic,
  };
}

export function rowsOfRuns(view: ScreenView, { marksModified, oia }: PrintOptions): Run[][] {
  const { screen } = view;
  const { rows, columns } = screen;
  const read = screenReader(view);
  const looks = visibleCellAttributes(screen);
  let field = screen.attributeAt(0);
  const italics = Array.from(looks, (_, at) => {
    field = screen.attributes[at] || field;
    return marksModified === true && isModified(field);
  });
  const row = (start: number): Run[] => {
    const runs: Run[] = [];
    for (let from = start, to = start + 1; from < start + columns; from = to++) {
      while (to < start + columns && looks[to] === looks[from] && italics[to] === italics[from]) to++;
      runs.push(runOf(read(from, to), looks[from], italics[from]));
    }
    return runs;
  };
  const all = Array.from({ length: rows }, (_, line) => row(line * columns));
  return oia === undefined ? all : [...all, [{ ...OIA_STYLE, text: oia }]];
}
