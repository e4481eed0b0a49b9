// The dashboard for a 3290: four partitions, with a form, a list that scrolls, a chart and a help text.

import { Aid, Outlining, Validation } from '../../protocol/datastream/codes.ts';
import { INBOUND_PARTITION_AT, isPartitionInput, StructuredField } from '../../protocol/datastream/structuredFields.ts';
import { Styles, type AppSession, type Exchange, type Message, type Page } from './page.ts';
import { Panel } from './Panel.ts';
import {
  createPartition,
  is3290,
  QUERY_ALL,
  toPartition,
  writeStructuredFields,
  type Layout,
} from './structuredFields.ts';
import { drawChart, LOAD_CHART_SYMBOLS } from './symbolChart.ts';

const QUARTER = { rows: 30, columns: 79 };
const ERASE_RESET_TO_ALTERNATE = [StructuredField.EraseReset, 0x80];
const BOX = Outlining.Under | Outlining.Over | Outlining.Left | Outlining.Right;
const MESSAGE_ROW = 14;

const quarter = (id: number, row: number, column: number): Layout => ({
  id,
  row,
  column,
  space: QUARTER,
  rows: QUARTER.rows,
});
const FORM = quarter(1, 0, 0);
const CHART = quarter(3, 31, 0);
const HELP = quarter(4, 31, 81);

const titled = ({ space }: Layout, title: string): Panel =>
  new Panel(space).text(2, 3, ` ${title} `, { ...Styles.heading, outlining: BOX });

const HELP_LINES = [
  'Each quarter of this screen is a partition, with its own cursor.',
  'Click in one, or use the key Next partition.',
  'The stock list scrolls in the terminal, without the host.',
  'The key Zoom the partition shows one of them alone.',
  '',
  'Enter=Book the delivery   PA1=Back',
];

const formPanel = (): Panel =>
  titled(FORM, 'Delivery')
    .text(5, 3, 'Item number  . .')
    .input('item', 5, 21, {
      length: 3,
      numeric: true,
      outlining: BOX,
      validation: Validation.MandatoryFill | Validation.MandatoryEntry | Validation.Trigger,
    })
    .text(8, 3, 'Quantity . . . .')
    .input('quantity', 8, 21, { length: 4, numeric: true, outlining: BOX, validation: Validation.MandatoryEntry });

const withMessage = (panel: Panel, text: string): Panel => panel.text(MESSAGE_ROW, 3, text.padEnd(70), Styles.accent);

function listPanel({ stock }: AppSession, layout: Layout): Panel {
  const panel = titled(layout, 'Stock list');
  stock.forEach(({ number, name, kilos }, at) =>
    panel.text(4 + at, 3, `${number}  ${name.padEnd(40)}${String(kilos).padStart(6)}`, Styles.data),
  );
  return panel;
}

/** Runs until PF3 or PA1, which works also while the form lacks an entry. `back` makes the page to go to then. */
export function* dashboard(session: AppSession, back: (message?: Message) => Page): Exchange<Page> {
  if (!is3290(yield QUERY_ALL)) return back({ text: 'The dashboard needs the model 3290.' });
  const { stock } = session;
  const list = { ...quarter(2, 0, 81), space: { ...QUARTER, rows: Math.max(QUARTER.rows, stock.length + 4) } };
  const help = HELP_LINES.reduce((panel, line, at) => panel.text(5 + 2 * at, 3, line), titled(HELP, 'Keys'));
  const form = formPanel();
  const data = (): number[][] => [
    toPartition(list, listPanel(session, list).toRecord()),
    toPartition(CHART, drawChart(titled(CHART, 'On hand'), stock).toRecord()),
  ];
  const helpField = toPartition(HELP, help.toRecord());
  const everything = (): number[][] => [
    ERASE_RESET_TO_ALTERNATE,
    ...LOAD_CHART_SYMBOLS,
    ...[FORM, list, CHART, HELP].map(createPartition),
    ...data(),
    helpField,
    toPartition(FORM, formPanel().toRecord()),
  ];
  const say = (text: string): number[][] => [toPartition(FORM, withMessage(new Panel(QUARTER), text).toUpdate())];

  for (let fields = everything(); ;) {
    const record = yield writeStructuredFields(fields);
    const input = isPartitionInput(record) ? record.subarray(INBOUND_PARTITION_AT + 1) : record;
    const isFromForm = input !== record && record[INBOUND_PARTITION_AT] === FORM.id;
    const { key, values } = form.read(input);
    const item = stock.find(({ number }) => String(number) === values.item);
    if (key === 'PA1' || key === 'PF3') return back();
    if (key === 'Clear' || key === 'ClearPartition') fields = everything();
    else if (!isFromForm || (key !== 'Enter' && input[0] !== Aid.Trigger))
      fields = say('Press Enter in this partition, or PA1 to go back.');
    else if (!item || key !== 'Enter') fields = say(item?.name ?? 'There is no such item.');
    else if (!/^\d+$/.test(values.quantity)) fields = say('The quantity must be a number.');
    else {
      item.kilos += Number(values.quantity);
      fields = [
        ...data(),
        toPartition(FORM, withMessage(formPanel(), `Booked ${values.quantity} of ${item.name}.`).toRecord()),
      ];
    }
  }
}
