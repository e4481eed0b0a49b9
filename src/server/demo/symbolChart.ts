// A bar chart of the stock, drawn with programmed symbols. The bars have one plane, and the legend's lamps have three.

import { Color } from '../../protocol/datastream/codes.ts';
import { StructuredField } from '../../protocol/datastream/structuredFields.ts';
import { ShapeType } from '../../protocol/datastream/symbolShapes.ts';
import { Plane, SYMBOL_HEIGHT, SYMBOL_WIDTH } from '../../protocol/datastream/SymbolSets.ts';
import { Ebcdic } from '../../protocol/ebcdic/codes.ts';
import { Styles } from './page.ts';
import type { Panel } from './Panel.ts';
import type { Item } from './stock.ts';

const Bars = { id: 0x42, store: 2 } as const;
const Lamps = { id: 0x43, store: 4 } as const;
const FIRST_CODE = 0x41;
const Flag = { Extended: 0x80, Clear: 0x40 } as const;

const BAR_COUNT = 12;
const BAR_ROWS = 20;
const BAR_COLUMNS = 4;
const COLORS = [Color.Turquoise, Color.Yellow, Color.Pink];

/** Encodes a shape row by row. */
const shape = (isSet: (x: number, y: number) => boolean): number[] =>
  Array.from({ length: (SYMBOL_WIDTH * SYMBOL_HEIGHT) / 8 }, (_, byte) =>
    Array.from({ length: 8 }, (_bit, at) => byte * 8 + at).reduce(
      (bits, dot) => 2 * bits + Number(isSet(dot % SYMBOL_WIDTH, Math.trunc(dot / SYMBOL_WIDTH))),
      0,
    ),
  );

/** Symbol n has its lowest n rows of dots set. */
const barShapes = Array.from({ length: SYMBOL_HEIGHT }, (_, at) => shape((_x, y) => y >= SYMBOL_HEIGHT - 1 - at));

/** Three overlapping discs, one in each plane, spread over a row of three cells. */
function lampPlane(plane: number, centre: number): number[] {
  const cells = [0, 1, 2].flatMap((cell) =>
    shape((x, y) => Math.hypot(cell * SYMBOL_WIDTH + x - centre, y - 7.5) < 7.5),
  );
  const parameters = [0, SYMBOL_WIDTH, SYMBOL_HEIGHT, 0, plane];
  const head = [Flag.Extended | ShapeType.Rows, Lamps.id, FIRST_CODE, Lamps.store, 1 + parameters.length];
  return [StructuredField.LoadProgrammedSymbols, ...head, ...parameters, ...cells];
}

export const LOAD_CHART_SYMBOLS: readonly number[][] = [
  [
    StructuredField.LoadProgrammedSymbols,
    Flag.Clear | ShapeType.Rows,
    Bars.id,
    FIRST_CODE,
    Bars.store,
    ...barShapes.flat(),
  ],
  lampPlane(Plane.Blue, 7),
  lampPlane(Plane.Red, 13),
  lampPlane(Plane.Green, 19),
];

export function drawChart(panel: Panel, stock: readonly Item[]): Panel {
  const items = stock.slice(0, BAR_COUNT);
  const most = Math.max(1, ...items.map(({ kilos }) => kilos));
  const lamps = [0, 1, 2].map((cell) => FIRST_CODE + cell);
  items.forEach(({ number, kilos }, at) => {
    const column = 5 + at * (BAR_COLUMNS + 2);
    const style = { characterSet: Bars.id, color: COLORS[at % COLORS.length] };
    const dots = Math.round((kilos / most) * BAR_ROWS * SYMBOL_HEIGHT);
    for (let row = 0; row < BAR_ROWS; row++) {
      const height = Math.min(dots - row * SYMBOL_HEIGHT, SYMBOL_HEIGHT);
      const code = height > 0 ? FIRST_CODE + height - 1 : Ebcdic.Space;
      panel.text(4 + BAR_ROWS - row, column, Array<number>(BAR_COLUMNS).fill(code), style);
    }
    panel.text(5 + BAR_ROWS, column, String(number), Styles.hint).text(6 + BAR_ROWS, column, String(kilos).padStart(4));
  });
  return panel.text(2, 70, lamps, { characterSet: Lamps.id, color: Color.NeutralWhite });
}
