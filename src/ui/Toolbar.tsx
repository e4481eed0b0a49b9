import { useEffect, useRef, type JSX, type MouseEvent } from 'react';
import { useTerminal } from './store.ts';

/** A click on a button leaves the keyboard with the screen. */
export const keepFocus = (event: MouseEvent): void => event.preventDefault();

export function Toolbar(): JSX.Element {
  const connection = useTerminal(({ view }) => view?.status.connection);
  const focus = useTerminal((state) => state.focus);
  const act = useTerminal((state) => state.act);
  const disconnect = useTerminal((state) => state.disconnect);
  const first = useRef<HTMLButtonElement>(null);

  useEffect(() => {
    if (focus?.on === 'toolbar') first.current?.focus();
  }, [focus]);

  return (
    <header className="toolbar">
      <span className="brand">
        dft<b>3270</b>
      </span>
      {connection && connection.state !== 'idle' && (
        <span className="host" data-state={connection.state}>
          {connection.host}
        </span>
      )}
      <span className="gap" />
      <button type="button" ref={first} onMouseDown={keepFocus} onClick={() => act('ShowKeys')}>
        Keys
      </button>
      {(connection?.state === 'connected' || connection?.state === 'connecting') && (
        <button type="button" onMouseDown={keepFocus} onClick={disconnect}>
          Disconnect
        </button>
      )}
    </header>
  );
}
