import type { JSX } from 'react';
import type { Owner } from '../device/Attachment.ts';
import type { Status } from '../session/snapshot.ts';
import { describeCheck, describeInhibit, hostWillEnd } from '../session/words.ts';
import { useTerminal } from './store.ts';

const OWNERS: Readonly<Record<Owner, string>> = {
  none: 'No session',
  unowned: 'No application',
  sscp: 'System (SSCP)',
  application: 'Application',
};

const SECURITY = { none: 'No TLS', verified: 'TLS', unverified: 'TLS, not verified' } as const;

const keys = (count: number): string => (count === 1 ? '1 key' : `${count} keys`);

type Tone = 'quiet' | 'busy' | 'warning' | 'error';

function messageOf(status: Status): [tone: Tone, text: string] {
  const { connection, inhibit, check } = status;
  const cause = describeInhibit(status);
  if (cause === undefined) return check ? ['warning', describeCheck(check)] : ['quiet', 'Ready'];
  if (connection.state === 'idle') return ['quiet', cause];
  if (connection.state === 'closed') return ['error', cause];
  if (connection.state === 'connecting' || hostWillEnd(inhibit)) return ['busy', cause];
  return ['error', `${cause}. Press Esc`];
}

export function StatusLine(): JSX.Element {
  const view = useTerminal((state) => state.view);
  const notice = useTerminal((state) => state.notice);
  if (!view) return <footer className="status" />;

  const { status, picture } = view;
  const { connection, typedAhead, refused } = status;
  const [tone, text] = notice ? ['warning', notice] : messageOf(status);
  const connected = connection.state === 'connected' ? connection : undefined;
  return (
    <footer className="status" aria-label="Status line">
      <span className="owner" data-owner={status.owner}>
        {OWNERS[status.owner]}
      </span>
      <output className="message" data-tone={tone} title={text}>
        <span className="words">{text}</span>
        {refused > 0 && connection.state !== 'idle' && <span className="tag refused">{keys(refused)} not entered</span>}
      </output>
      {typedAhead > 0 && <span className="tag">{keys(typedAhead)} typed ahead</span>}
      {status.insert && <span className="tag insert">Insert</span>}
      {connected && (
        <span className="detail" data-tls={connected.tls}>
          {SECURITY[connected.tls]}
        </span>
      )}
      {connected?.luName && <span className="detail">LU {connected.luName}</span>}
      {connected && (
        <span className="detail minor">
          {connected.protocol} · {picture.rows}×{picture.columns} · code page {status.codePage}
        </span>
      )}
      <span className="detail position">
        Row {Math.trunc(picture.cursor / picture.columns) + 1}, column {(picture.cursor % picture.columns) + 1}
      </span>
    </footer>
  );
}
