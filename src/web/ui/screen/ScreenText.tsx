// The screen for screen readers: its text with each input field labeled, and an announcement of the cursor's field.

import type { JSX, ReactNode } from 'react';
import { textOf, type InputField, type PartitionView, type ScreenSnapshot } from '../../../client/port/snapshot.ts';
import { cellAt, type Cell } from './area.ts';
import { inputAt, fieldLabelOf } from './fields.ts';

function describe(snapshot: ScreenSnapshot, input: InputField): string {
  const kind = input.hidden ? 'hidden field' : input.numeric ? 'number field' : 'field';
  return `${fieldLabelOf(snapshot, input)}, ${kind} of ${input.length}`;
}

type Viewport = Pick<PartitionView, 'row' | 'column' | 'rows' | 'columns'>;

function rowOf(snapshot: ScreenSnapshot, viewport: Viewport, row: number, enter: (cell: Cell) => void): ReactNode[] {
  const parts: ReactNode[] = [];
  let at = (viewport.row + row) * snapshot.columns + viewport.column;
  const end: number = at + viewport.columns;
  for (const input of snapshot.inputs) {
    if (input.start < at || input.start >= end) continue;
    parts.push(textOf(snapshot, at, input.start));
    at = Math.min(input.start + input.length, end);
    const label = fieldLabelOf(snapshot, input);
    parts.push(
      <span
        key={input.start}
        // oxlint-disable-next-line jsx-a11y/prefer-tag-over-role -- the keys go to the screen's one input element
        role="textbox"
        tabIndex={-1}
        aria-label={label}
        onFocus={() => enter(cellAt(snapshot, input.start))}
      >
        {textOf(snapshot, input.start, at)}
      </span>,
    );
  }
  return [...parts, textOf(snapshot, at, end) + (row < viewport.rows - 1 ? '\n' : '')];
}

const nameOf = ({ id, rows, windowRow, spaceRows }: PartitionView): string =>
  `Partition ${id}${spaceRows > rows ? `, rows ${windowRow + 1} to ${windowRow + rows} of ${spaceRows}` : ''}`;

interface ScreenTextProps {
  readonly snapshot: ScreenSnapshot | undefined;
  readonly name: string;
  readonly active: boolean;
  /** A screen reader has gone to the field that starts here. */
  enter(cell: Cell): void;
}

/** Each row is a block, so that after a key the browser lays out only that row again. */
export function ScreenText({ snapshot, name, active, enter }: ScreenTextProps): JSX.Element {
  const input = active && snapshot ? inputAt(snapshot, snapshot.cursor) : undefined;
  const current = active ? snapshot?.partitions?.find(({ isActive }) => isActive) : undefined;
  const linesOf = (viewport: Viewport): JSX.Element => (
    <pre>
      {snapshot &&
        Array.from({ length: viewport.rows }, (_, row) => <div key={row}>{rowOf(snapshot, viewport, row, enter)}</div>)}
    </pre>
  );
  return (
    <>
      <section className="unseen" aria-label={name}>
        {snapshot?.partitions?.map((partition) => (
          <section key={partition.id} aria-label={nameOf(partition)}>
            {linesOf(partition)}
          </section>
        )) ?? linesOf({ row: 0, column: 0, rows: snapshot?.rows ?? 0, columns: snapshot?.columns ?? 0 })}
      </section>
      <p className="unseen" aria-live="polite">
        {current && `${nameOf(current)}. `}
        {snapshot && input && describe(snapshot, input)}
      </p>
    </>
  );
}
