import type { JSX, KeyboardEvent } from 'react';
import type { HostOffer } from '../tunnel/control.ts';
import { activeIn, type View } from '../worker/view.ts';
import { Banner, type BannerProps } from './Banner.tsx';
import { Drawer } from './Drawer.tsx';
import { HostPicker } from './HostPicker.tsx';
import { IS_MAC } from './input.ts';
import { isCommand, meaningOf } from './keymap.ts';
import { KeysDialog } from './KeysDialog.tsx';
import { Panes } from './Panes.tsx';
import { StatusLine } from './StatusLine.tsx';
import { StoreContext, useTerminal, type TerminalStore } from './store.ts';
import { Toolbar } from './Toolbar.tsx';

const hostsOf = (view: View | undefined): readonly HostOffer[] => (view?.link.name === 'open' ? view.link.hosts : []);

/** The first terminal takes the only host by itself. For another there is always something to choose. */
const hasChoice = (view: View): boolean => hostsOf(view).length > (view.active === 0 ? 1 : 0);

function bannerFor(view: View | undefined, failure: string | undefined): BannerProps | undefined {
  if (failure) return { title: 'The terminal has stopped', cause: failure, retries: true, offersHosts: false };
  if (!view || view.restoring === 'under-way') return undefined;
  const [{ link }, { problem, hungUp, status }, hosts] = [view, activeIn(view), hostsOf(view)];
  const { connection } = status;
  const ways = { retries: true, offersHosts: hasChoice(view) };
  if (problem)
    return { title: 'These settings do not work', cause: problem, retries: false, offersHosts: hosts.length > 0 };
  if (connection.state === 'closed') {
    const offersHosts = hasChoice(view) || hosts.some(({ name }) => name !== connection.host);
    return { title: `Not connected to ${connection.host}`, cause: connection.reason, retries: true, offersHosts };
  }
  if (connection.state !== 'idle') return undefined;
  if (link.name === 'closed') return { title: 'Not connected', cause: link.reason, ...ways };
  return hungUp ? { title: 'Disconnected', ...ways } : undefined;
}

function Layout(): JSX.Element {
  const { view, failure, showsKeys, focus, panel, act } = useTerminal((state) => state);
  const banner = bannerFor(view, failure);
  const picks = !banner && view !== undefined && activeIn(view).status.connection.state === 'idle' && hasChoice(view);

  // A screen keeps its keys to itself. From anywhere else, the page's own commands still work.
  const onKeyDown = (event: KeyboardEvent): void => {
    const meaning = meaningOf(event, IS_MAC);
    if (showsKeys || !meaning || !('action' in meaning) || !isCommand(meaning.action)) return;
    event.preventDefault();
    act(meaning.action);
  };

  return (
    <div className="app" role="presentation" onKeyDown={onKeyDown}>
      <Toolbar />
      <div className="body">
        <div className="stage">
          <Panes covered={picks} />
          {picks && <HostPicker key={view.active} hosts={hostsOf(view)} takesFocus={focus !== undefined} />}
        </div>
        {panel && <Drawer panel={panel} />}
      </div>
      {banner && <Banner {...banner} />}
      <StatusLine />
      {showsKeys && <KeysDialog />}
    </div>
  );
}

export function App({ store }: { readonly store: TerminalStore }): JSX.Element {
  return (
    <StoreContext value={store}>
      <Layout />
    </StoreContext>
  );
}
