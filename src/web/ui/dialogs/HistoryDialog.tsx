// The dialog in which the operator searches, views and saves the active terminal's earlier screens.

import { useEffect, useRef, useMemo, useState, type CSSProperties, type JSX, type KeyboardEvent } from 'react';
import { rowsOf, withoutSymbols, type ScreenSnapshot } from '../../../client/port/snapshot.ts';
import type { PastScreen } from '../../../client/workspace/ScreenHistory.ts';
import { fileName } from '../../../client/workspace/fileName.ts';
import { saveFile, TEXT_TYPE, blobUrlFor } from '../files.ts';
import { FONTS } from '../fonts.ts';
import { useTerminal } from '../store.ts';
import { THEMES } from '../../../client/settings/theme.ts';
import { ConfirmButton } from '../ConfirmButton.tsx';
import { asHtml, asText, runsOf } from './pastScreens.ts';

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium' });

/** Down is back in time, as in the list. */
const STEPS: Readonly<Record<string, number>> = { ArrowDown: 1, ArrowUp: -1, PageUp: 1, PageDown: -1 };

/** The pattern is one capturing group, so that `split` keeps the matches. */
const patternOf = (query: string): RegExp =>
  new RegExp(`(${query.replace(/[^\p{L}\d]/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16)}}`)})`, 'iu');

function Graphics({ snapshot }: { readonly snapshot: ScreenSnapshot }): JSX.Element {
  const layer = useRef<HTMLSpanElement>(null);
  useEffect(() => {
    const element = layer.current;
    if (element)
      void import('../screen/graphicsLayer.ts').then(({ addGraphicsLayer }) => {
        element.replaceChildren();
        addGraphicsLayer(element)(snapshot);
      });
  }, [snapshot]);
  return <span ref={layer} className="layer" />;
}

function Preview({ snapshot, pattern }: { readonly snapshot: ScreenSnapshot; readonly pattern?: RegExp }): JSX.Element {
  const { theme, font } = useTerminal(({ settings }) => settings.preferences);
  const size = {
    '--columns': snapshot.columns,
    '--rows': snapshot.rows,
    fontFamily: FONTS[font].family,
  } as CSSProperties;
  return (
    <pre style={size}>
      {runsOf(withoutSymbols(snapshot), theme === 'green').map(({ text, color, background, bold, underlined }, at) => (
        <span
          key={at}
          style={{
            color: `var(--${color})`,
            background: background === 'screen' ? undefined : `var(--${background})`,
            fontWeight: bold ? 600 : undefined,
            textDecoration: underlined ? 'underline' : undefined,
          }}
        >
          {pattern
            ? text.split(pattern).map((part, index) => (index % 2 ? <mark key={index}>{part}</mark> : part))
            : text}
        </span>
      ))}
      {snapshot.graphics && <Graphics snapshot={snapshot} />}
    </pre>
  );
}

export function HistoryDialog(): JSX.Element {
  const workspace = useTerminal((state) => state.workspace);
  const theme = useTerminal(({ settings }) => settings.preferences.theme);
  const [screens, setScreens] = useState<readonly PastScreen[]>();
  const [{ query, at }, setChoice] = useState({ query: '', at: 0 });
  useEffect(() => void workspace?.history().then(setScreens), [workspace]);

  // Newest first, each with the row that names it: the first that matches, or else the first with a word.
  const found = useMemo(() => {
    const pattern = query ? patternOf(query) : /\p{L}|$/u;
    return (screens ?? []).toReversed().flatMap((screen) => {
      const rows = rowsOf(screen.snapshot);
      const title = rows.find((row) => pattern.exec(row)?.[0]) ?? (query ? undefined : '');
      return title === undefined ? [] : [{ screen, title: title.trim().replace(/\s+/g, ' ') }];
    });
  }, [screens, query]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    setChoice({ query, at: Math.max(0, Math.min(at + step, found.length - 1)) });
  };
  const saveAs = (extension: 'txt' | 'html'): void => {
    const chosen = found.map(({ screen }) => screen).reverse();
    const url =
      extension === 'txt'
        ? blobUrlFor(asText(chosen), TEXT_TYPE)
        : blobUrlFor(asHtml(chosen, THEMES[theme], theme === 'green'), 'text/html');
    saveFile(url, fileName('Screens', Date.now(), extension));
  };
  const forget = (): void => {
    void workspace?.clearHistory();
    setScreens([]);
  };

  return (
    <>
      <div className="two">
        <div className="side">
          <input
            data-first
            aria-label="Search the screens"
            placeholder="Search the screens"
            spellCheck={false}
            onChange={({ target }) => setChoice({ query: target.value, at: 0 })}
            onKeyDown={onKeyDown}
          />
          <select
            size={2}
            aria-label="Screens"
            value={at}
            onChange={({ target }) => setChoice({ query, at: Number(target.value) })}
          >
            {found.map(({ screen, title }, index) => (
              <option key={index} value={index}>
                {CLOCK.format(screen.time)} · {title}
              </option>
            ))}
          </select>
        </div>
        <section className="preview" aria-label="Earlier screen">
          {found[at] && <Preview snapshot={found[at].screen.snapshot} pattern={query ? patternOf(query) : undefined} />}
        </section>
      </div>
      <footer className="row">
        <button type="button" disabled={found.length === 0} onClick={() => saveAs('txt')}>
          Save as text
        </button>
        <button type="button" disabled={found.length === 0} onClick={() => saveAs('html')}>
          Save as HTML
        </button>
        <ConfirmButton label="Forget all" warning="Forget these screens" onConfirm={forget} />
        <output className="hint">
          {screens &&
            `${query ? `${found.length} of ` : ''}${screens.length} ${screens.length === 1 ? 'screen' : 'screens'}, kept until the page is closed`}
        </output>
      </footer>
    </>
  );
}
