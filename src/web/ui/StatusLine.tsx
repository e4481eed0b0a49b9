// The status line (OIA) under the screens.

import type { JSX } from 'react';
import { BROWSER_PRINTER } from '../../protocol/coax/localCopy.ts';
import { UnitStatus } from '../../protocol/coax/tca.ts';
import { describeCopy } from '../../client/port/copyMessages.ts';
import { COPY_TITLE } from '../../client/port/statusMessages.ts';
import { activeTerminalOf, type WorkspaceView } from '../../client/workspace/view.ts';
import {
  statusMessage,
  describeKeyCount,
  describeLastResponseTime,
  describeSelection,
  OWNER_LABELS,
  TLS_LABELS,
} from '../../client/workspace/statusMessages.ts';
import { useChord, useTerminal, useTerminalStore } from './store.ts';
import { ToolButton } from './ToolButton.tsx';
import { exportJob } from './printing/jobFiles.ts';

/** Shows the status of the last screen copy, with a button to open the copy if it came back to this page. */
function CopyMessage({ view: { copy, jobs } }: { readonly view: WorkspaceView }): JSX.Element | undefined {
  const store = useTerminalStore();
  const message = describeCopy(copy);
  const cameBack = copy.event?.condition === UnitStatus.PrintComplete && copy.event.printer === BROWSER_PRINTER;
  const job = cameBack && copy.digits === undefined ? jobs.find(({ title }) => title === COPY_TITLE) : undefined;
  if (!message) return undefined;
  return (
    <>
      <output className="copy" data-tone={message.isError ? 'error' : 'quiet'} title={message.text}>
        {job ? 'Printed' : message.text}
      </output>
      {job && <ToolButton onClick={() => void exportJob(store.getState(), job, 'view')}>Open the PDF</ToolButton>}
    </>
  );
}

export function StatusLine(): JSX.Element {
  const view = useTerminal((state) => state.view);
  const notice = useTerminal((state) => state.notice);
  const showsLastTime = useTerminal((state) => state.showsLastTime);
  const { upperCase, lightPen } = useTerminal(({ settings }) => settings.preferences);
  const alarms = useTerminal((state) => state.alarms);
  const act = useTerminal((state) => state.act);
  const reset = useChord('Reset') || 'Reset';
  if (!view) return <footer className="status" part="status" />;

  const { status, snapshot: screen, recording, hasPasteRest, macro } = activeTerminalOf(view);
  const snapshot = status.printer ? undefined : screen;
  const partition = snapshot?.partitions?.find(({ isActive }) => isActive);
  const { connection, typedAhead, refused } = status;
  const [tone, text] = notice ? ['warning', notice] : statusMessage(view, reset);
  const asks = !notice && macro?.state === 'asking';
  const connected = connection.state === 'connected' ? connection : undefined;
  return (
    // oxlint-disable-next-line jsx-a11y/prefer-tag-over-role -- none of those elements is a status line
    <footer className="status" part="status" role="group" aria-label="Status line">
      {alarms > 0 && <span className="alarm" key={alarms} />}
      <span className="owner" data-owner={status.owner}>
        {status.printer ? 'Printer' : OWNER_LABELS[status.owner]}
      </span>
      <output className="message" data-tone={tone} title={text}>
        <span className="words" data-asks={asks || undefined}>
          {text}
        </span>
        {refused > 0 && connection.state !== 'idle' && (
          <span className="tag refused">{describeKeyCount(refused)} not entered</span>
        )}
      </output>
      {asks && <span className="tag">Type, then Enter</span>}
      <CopyMessage view={view} />
      {showsLastTime && <span className="tag">{describeLastResponseTime(status)}</span>}
      {typedAhead > 0 && <span className="tag">{describeKeyCount(typedAhead)} typed ahead</span>}
      {hasPasteRest && <ToolButton onClick={() => act('PasteRest')}>Paste the rest</ToolButton>}
      {recording && (
        <ToolButton className="danger" onClick={() => act('RecordMacro')}>
          {recording === 'full' ? 'The macro is full. Stop' : 'Stop recording'}
        </ToolButton>
      )}
      <output className="modes">
        {partition && <span className="tag">Partition {partition.id}</span>}
        {status.insert && <span className="tag insert">Insert</span>}
        {status.attributeKeys.length > 0 && <span className="tag">{describeSelection(status)}</span>}
        {upperCase && <span className="tag">Upper case</span>}
        {lightPen && <span className="tag">Pen</span>}
      </output>
      {connected && (
        <span className="detail" data-tls={connected.tls}>
          {TLS_LABELS[connected.tls]}
        </span>
      )}
      {connected?.luName && <span className="detail">LU {connected.luName}</span>}
      {connected && (
        <span className="detail minor">
          {connected.protocol} · {snapshot && `${snapshot.rows}×${snapshot.columns} · `}
          {snapshot?.mode ? 'UTF-8' : `code page ${status.codePage}`}
        </span>
      )}
      {snapshot && (
        <span className="detail position">
          Row {Math.trunc(snapshot.cursor / snapshot.columns) + 1}, column {(snapshot.cursor % snapshot.columns) + 1}
        </span>
      )}
    </footer>
  );
}
