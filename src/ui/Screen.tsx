import { useLayoutEffect, useRef, type JSX } from 'react';
import { rowsOf } from '../session/snapshot.ts';
import type { TerminalView } from '../worker/view.ts';
import { ScreenView } from './ScreenView.ts';
import { useTerminal, useTerminalStore, type TerminalState } from './store.ts';

/** The terminal in a pane. With tabs there is one pane, for whichever terminal has the keyboard. */
export function terminalAt({ view }: Pick<TerminalState, 'view'>, pane: number): TerminalView | undefined {
  return view?.tiled ? view.terminals[pane] : view?.terminals.find(({ index }) => index === view.active);
}

interface ScreenProps {
  readonly pane: number;
  readonly active: boolean;
  /** The list of hosts is in front of it. */
  readonly covered: boolean;
}

/** The same screen as text, for screen readers. Each row is a block, so that a key has only its own row laid out again. */
function ScreenText({ pane, active }: Omit<ScreenProps, 'covered'>): JSX.Element {
  const picture = useTerminal((state) => terminalAt(state, pane)?.picture);
  const index = useTerminal((state) => terminalAt(state, pane)?.index ?? 0);
  const rows = picture ? rowsOf(picture) : [];
  return (
    <section className="unseen" aria-label={active ? 'Screen' : `Screen of terminal ${index + 1}`}>
      <pre>
        {rows.map((row, at) => (
          <div key={at}>{at < rows.length - 1 ? `${row}\n` : row}</div>
        ))}
      </pre>
    </section>
  );
}

export function Screen({ pane, active, covered }: ScreenProps): JSX.Element {
  const store = useTerminalStore();
  const focus = useTerminal((state) => state.focus);
  const container = useRef<HTMLDivElement>(null);
  const screen = useRef<ScreenView>(null);
  const granted = useRef<TerminalState['focus']>(undefined);

  // Pictures go to xterm.js straight from the store, so that painting does not wait for React.
  useLayoutEffect(() => {
    if (!container.current) return undefined;
    const { press, act, notify } = store.getState();
    const view = (screen.current = new ScreenView(container.current, { strokes: press, action: act, notice: notify }));
    const unsubscribe = store.getState().watch((latest) => {
      const terminal = terminalAt({ view: latest }, pane);
      if (terminal?.picture) view.show(terminal.picture, terminal.status.insert);
    });
    return () => {
      unsubscribe();
      view.dispose();
    };
  }, [store, pane]);

  useLayoutEffect(() => {
    if (focus === granted.current) return;
    granted.current = focus;
    if (active && (focus?.on === 'screen' || (focus?.on === 'terminal' && !covered))) screen.current?.focus();
  }, [focus, active, covered]);

  useLayoutEffect(() => {
    container.current?.querySelector('textarea')?.setAttribute('tabindex', covered || !active ? '-1' : '0');
  }, [covered, active]);

  return (
    <>
      <div className="screen" ref={container} data-covered={covered} />
      <ScreenText pane={pane} active={active} />
    </>
  );
}
