import { useEffect, useRef, type JSX } from 'react';
import { PANEL_TITLES } from './Drawer.tsx';
import { activeTerminal, useTerminal, type PanelName } from './store.ts';
import { Tabs } from './Tabs.tsx';
import { ToolButton } from './ToolButton.tsx';

function PanelButton({ name, count = 0 }: { readonly name: PanelName; readonly count?: number }): JSX.Element {
  const open = useTerminal(({ panel }) => panel === name);
  const togglePanel = useTerminal((state) => state.togglePanel);
  return (
    <ToolButton aria-pressed={open} onClick={() => togglePanel(name)}>
      {PANEL_TITLES[name]} {count > 0 && <span className="count">{count}</span>}
    </ToolButton>
  );
}

export function Toolbar(): JSX.Element {
  const state = useTerminal((all) => activeTerminal(all)?.status.connection.state);
  const tiled = useTerminal(({ view }) => (view && (view.tiled || view.terminals.length > 1) ? view.tiled : undefined));
  const jobs = useTerminal(({ view }) => view?.jobs.length);
  const focus = useTerminal((all) => all.focus);
  const act = useTerminal((all) => all.act);
  const disconnect = useTerminal((all) => all.disconnect);
  const keys = useRef<HTMLButtonElement>(null);

  useEffect(() => {
    if (focus?.on === 'toolbar') keys.current?.focus();
  }, [focus]);

  return (
    <header className="toolbar">
      <span className="brand">
        dft<b>3270</b>
      </span>
      <Tabs />
      <span className="gap" />
      {tiled !== undefined && (
        <ToolButton aria-pressed={tiled} onClick={() => act('ToggleTiles')}>
          Tiles
        </ToolButton>
      )}
      <PanelButton name="printing" count={jobs} />
      <PanelButton name="times" />
      <PanelButton name="inspector" />
      <ToolButton ref={keys} onClick={() => act('ShowKeys')}>
        Keys
      </ToolButton>
      {(state === 'connected' || state === 'connecting') && <ToolButton onClick={disconnect}>Disconnect</ToolButton>}
    </header>
  );
}
