import { useLayoutEffect, useRef, type JSX } from 'react';
import { rowsOf } from '../session/snapshot.ts';
import { ScreenView } from './ScreenView.ts';
import { useTerminal, useTerminalStore, type TerminalState } from './store.ts';

/** The same screen as text, for screen readers. */
function ScreenText(): JSX.Element {
  const picture = useTerminal(({ view }) => view?.picture);
  return (
    <section className="unseen" aria-label="Screen">
      <pre>{picture && rowsOf(picture).join('\n')}</pre>
    </section>
  );
}

export function Screen({ covered }: { readonly covered: boolean }): JSX.Element {
  const store = useTerminalStore();
  const container = useRef<HTMLDivElement>(null);

  // Pictures go to xterm.js straight from the store, so that painting does not wait for React.
  useLayoutEffect(() => {
    if (!container.current) return undefined;
    const { press, act, notify } = store.getState();
    const screen = new ScreenView(container.current, { strokes: press, action: act, notice: notify });
    const update = ({ view, focus }: TerminalState, before?: TerminalState): void => {
      if (view && view !== before?.view) screen.show(view.picture, view.status.insert);
      if (focus?.on === 'screen' && focus !== before?.focus) screen.focus();
    };
    update(store.getState());
    const unsubscribe = store.subscribe(update);
    return () => {
      unsubscribe();
      screen.dispose();
    };
  }, [store]);

  useLayoutEffect(() => {
    container.current?.querySelector('textarea')?.setAttribute('tabindex', covered ? '-1' : '0');
  }, [covered]);

  return (
    <>
      <div className="screen" ref={container} data-covered={covered} />
      <ScreenText />
    </>
  );
}
