import type { JSX } from 'react';
import type { HostOffer } from '../tunnel/control.ts';
import type { View } from '../worker/TerminalService.ts';
import { Banner, type BannerProps } from './Banner.tsx';
import { HostPicker } from './HostPicker.tsx';
import { KeysDialog } from './KeysDialog.tsx';
import { Screen } from './Screen.tsx';
import { StatusLine } from './StatusLine.tsx';
import { StoreContext, useTerminal, type TerminalStore } from './store.ts';
import { Toolbar } from './Toolbar.tsx';

const hostsOf = (view: View | undefined): readonly HostOffer[] => (view?.link.name === 'open' ? view.link.hosts : []);

function bannerFor(view: View | undefined, failure: string | undefined, hungUp: boolean): BannerProps | undefined {
  if (failure) return { title: 'The terminal has stopped', cause: failure, retries: true, offersHosts: false };
  if (!view) return undefined;
  const [{ link, problem }, { connection }, hosts] = [view, view.status, hostsOf(view)];
  const ways = { retries: true, offersHosts: hosts.length > 1 };
  if (problem)
    return { title: 'These settings do not work', cause: problem, retries: false, offersHosts: hosts.length > 0 };
  if (connection.state === 'closed') {
    const offersHosts = hosts.some(({ name }) => name !== connection.host);
    return { title: `Not connected to ${connection.host}`, cause: connection.reason, retries: true, offersHosts };
  }
  if (connection.state !== 'idle') return undefined;
  if (link.name === 'closed') return { title: 'Not connected', cause: link.reason, ...ways };
  return hungUp ? { title: 'Disconnected', ...ways } : undefined;
}

function Layout(): JSX.Element {
  const { view, failure, hungUp, showsKeys, focus } = useTerminal((state) => state);
  const banner = bannerFor(view, failure, hungUp);
  const picks = !banner && view?.status.connection.state === 'idle' && hostsOf(view).length > 1;
  return (
    <div className="app">
      <Toolbar />
      <div className="stage">
        <Screen covered={picks} />
        {picks && <HostPicker hosts={hostsOf(view)} takesFocus={focus !== undefined} />}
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
