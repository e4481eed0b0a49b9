import type { JSX } from 'react';
import { BROWSER_PRINTER } from '../coax/copy.ts';
import { UnitStatus } from '../coax/tca.ts';
import type { Owner } from '../device/Attachment.ts';
import { describeCopy } from '../session/copyWords.ts';
import type { Status } from '../session/snapshot.ts';
import { COPY_TITLE, describeCheck, describeInhibit, describeTicks, hostWillEnd, NO_TIMES } from '../session/words.ts';
import type { MacroNews } from '../worker/macros/Player.ts';
import { activeIn, type View } from '../worker/view.ts';
import { describePrinter } from './Panes.tsx';
import { useChord, useTerminal, useTerminalStore } from './store.ts';
import { ToolButton } from './ToolButton.tsx';
import { handJob } from './printing/jobFiles.ts';

const OWNERS: Readonly<Record<Owner, string>> = {
  none: 'No session',
  unowned: 'No application',
  sscp: 'System (SSCP)',
  application: 'Application',
};

const SECURITY = { none: 'No TLS', verified: 'TLS', unverified: 'TLS, not verified' } as const;

const keys = (count: number): string => (count === 1 ? '1 key' : `${count} keys`);

type Tone = 'quiet' | 'busy' | 'warning' | 'error';

/** `reset` is the chord of the Reset key. */
function messageOf(status: Status, reset: string): [tone: Tone, text: string] {
  const { connection, inhibit, check, printer } = status;
  if (printer && connection.state === 'connected')
    return [printer.trouble ? 'error' : 'quiet', describePrinter(status)];
  const cause = describeInhibit(status);
  if (cause === undefined && status.pasteReport) return ['error', status.pasteReport];
  if (cause === undefined) return check ? ['warning', describeCheck(check)] : ['quiet', 'Ready'];
  if (connection.state === 'idle') return ['quiet', cause];
  if (connection.state === 'closed') return ['error', cause];
  if (connection.state === 'connecting' || hostWillEnd(inhibit)) return ['busy', cause];
  return ['error', `${cause}. Press ${reset}`];
}

function macroMessage({ name, state, text }: MacroNews, reset: string): [tone: Tone, text: string] {
  if (state === 'stopped') return ['error', `${name} stopped. ${text}`];
  if (state === 'password') return ['warning', `${name} needs the password. Type it and press Enter`];
  return ['busy', `${name} is ${text ? `waiting for "${text}"` : 'playing'}. ${reset} stops it`];
}

const RESTORING: Readonly<Record<NonNullable<View['restoring']>, [Tone, string]>> = {
  'under-way': ['busy', 'Restoring the terminals'],
  failed: ['warning', 'The gateway no longer had the last terminals, so this is a new connection'],
};

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium' });

/** An operator's error goes first, since it is theirs to put right. */
function headline(view: View, reset: string): [tone: Tone, text: string] {
  const [{ restoring }, { status, macro }] = [view, activeIn(view)];
  const [message, until] = [macro ? macroMessage(macro, reset) : messageOf(status, reset), status.interruptedUntil];
  if (message[0] === 'error') return message;
  if (until !== undefined)
    return ['warning', `Link lost. Reconnecting; your work is held until ${CLOCK.format(until)}`];
  return restoring ? RESTORING[restoring] : message;
}

function lastTime({ responseTimes: times }: Status): string {
  if (typeof times === 'string') return NO_TIMES[times];
  return times.length === 0 ? 'No response yet' : `Response ${describeTicks(times[times.length - 1])}`;
}

/** What has become of the last copy, and the way to it if it came back to this page. */
function CopyNews({ view: { copy, jobs } }: { readonly view: View }): JSX.Element | undefined {
  const store = useTerminalStore();
  const words = describeCopy(copy);
  const cameBack = copy.news?.condition === UnitStatus.PrintComplete && copy.news.printer === BROWSER_PRINTER;
  const job = cameBack && copy.digits === undefined ? jobs.find(({ title }) => title === COPY_TITLE) : undefined;
  if (!words) return undefined;
  return (
    <>
      <output className="copy" data-tone={words.bad ? 'error' : 'quiet'} title={words.text}>
        {job ? 'Printed' : words.text}
      </output>
      {job && <ToolButton onClick={() => void handJob(store.getState(), job, 'view')}>Open the PDF</ToolButton>}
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

  const { status, picture: screen, recording } = activeIn(view);
  const picture = status.printer ? undefined : screen;
  const { connection, typedAhead, refused } = status;
  const [tone, text] = notice ? ['warning', notice] : headline(view, reset);
  const connected = connection.state === 'connected' ? connection : undefined;
  return (
    // oxlint-disable-next-line jsx-a11y/prefer-tag-over-role -- none of those elements is a status line
    <footer className="status" part="status" role="group" aria-label="Status line">
      {alarms > 0 && <span className="alarm" key={alarms} />}
      <span className="owner" data-owner={status.owner}>
        {status.printer ? 'Printer' : OWNERS[status.owner]}
      </span>
      <output className="message" data-tone={tone} title={text}>
        <span className="words">{text}</span>
        {refused > 0 && connection.state !== 'idle' && <span className="tag refused">{keys(refused)} not entered</span>}
      </output>
      <CopyNews view={view} />
      {showsLastTime && <span className="tag">{lastTime(status)}</span>}
      {typedAhead > 0 && <span className="tag">{keys(typedAhead)} typed ahead</span>}
      {recording && (
        <ToolButton className="danger" onClick={() => act('RecordMacro')}>
          {recording === 'full' ? 'The macro is full. Stop' : 'Stop recording'}
        </ToolButton>
      )}
      <output className="modes">
        {status.insert && <span className="tag insert">Insert</span>}
        {upperCase && <span className="tag">Upper case</span>}
        {lightPen && <span className="tag">Pen</span>}
      </output>
      {connected && (
        <span className="detail" data-tls={connected.tls}>
          {SECURITY[connected.tls]}
        </span>
      )}
      {connected?.luName && <span className="detail">LU {connected.luName}</span>}
      {connected && (
        <span className="detail minor">
          {connected.protocol} · {picture && `${picture.rows}×${picture.columns} · `}code page {status.codePage}
        </span>
      )}
      {picture && (
        <span className="detail position">
          Row {Math.trunc(picture.cursor / picture.columns) + 1}, column {(picture.cursor % picture.columns) + 1}
        </span>
      )}
    </footer>
  );
}
