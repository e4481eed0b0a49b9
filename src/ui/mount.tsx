import xtermStyles from '@xterm/xterm/css/xterm.css?inline';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { App } from './App.tsx';
import { addFonts } from './fonts.ts';
import drawerStyles from './drawer.css?inline';
import frameStyles from './frame.css?inline';
import panelStyles from './panels.css?inline';
import type { TerminalStore } from './store.ts';
import terminalStyles from './terminals.css?inline';

let styles: CSSStyleSheet | undefined;

/** Draws a terminal in a shadow root, at once, and gives the function that removes it. */
export function mount(shadow: ShadowRoot, store: TerminalStore): () => void {
  if (!styles)
    (styles = new CSSStyleSheet()).replaceSync(xtermStyles + frameStyles + terminalStyles + panelStyles + drawerStyles);
  shadow.adoptedStyleSheets = [styles];
  addFonts();
  const root = createRoot(shadow);
  flushSync(() => root.render(<App store={store} />));
  return () => root.unmount();
}
