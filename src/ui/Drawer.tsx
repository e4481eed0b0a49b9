// The panel beside the screens. Each loads its code when it is first opened.

import { lazy, Suspense, type ComponentType, type JSX } from 'react';
import { useTerminal, type PanelName } from './store.ts';
import { ToolButton } from './ToolButton.tsx';

export const PANEL_TITLES: Readonly<Record<PanelName, string>> = {
  printing: 'Printing',
  times: 'Times',
  inspector: 'Inspector',
};

const Unloaded = (): JSX.Element => (
  <p role="alert">This panel could not be loaded from the gateway. Reload the page.</p>
);

const onDemand = (load: () => Promise<ComponentType>): ComponentType =>
  lazy(async () => ({ default: await load().catch(() => Unloaded) }));

const PANELS = {
  printing: onDemand(async () => (await import('./printing/PrintPanel.tsx')).PrintPanel),
  times: onDemand(async () => (await import('./TimesPanel.tsx')).TimesPanel),
  inspector: onDemand(async () => (await import('./inspector/Inspector.tsx')).Inspector),
};

export function Drawer({ panel }: { readonly panel: PanelName }): JSX.Element {
  const togglePanel = useTerminal((state) => state.togglePanel);
  const Panel = PANELS[panel];
  return (
    <aside className="drawer" data-panel={panel} aria-label={PANEL_TITLES[panel]}>
      <header>
        <h1>{PANEL_TITLES[panel]}</h1>
        <ToolButton onClick={() => togglePanel(panel)}>Close</ToolButton>
      </header>
      <Suspense>
        <Panel />
      </Suspense>
    </aside>
  );
}
