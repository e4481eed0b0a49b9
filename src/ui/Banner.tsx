import type { JSX } from 'react';
import { IS_MAC } from './input.ts';
import { chordFor } from './keymap.ts';
import { useTerminal } from './store.ts';

export interface BannerProps {
  readonly title: string;
  readonly cause?: string;
  /** Whether trying again could help. */
  readonly retries: boolean;
  readonly offersHosts: boolean;
}

/** Why there is no connection, and the ways on. It leaves the host's last screen in view. */
export function Banner({ title, cause, retries, offersHosts }: BannerProps): JSX.Element {
  const connect = useTerminal((state) => state.connect);
  return (
    <div className="banner" role="alert" data-tone={cause ? 'error' : 'quiet'}>
      <p>
        <strong>{title}</strong>
        {cause}
      </p>
      {offersHosts && (
        <button type="button" onClick={() => connect({})}>
          Choose a host
        </button>
      )}
      {retries && (
        <button type="button" className="primary" onClick={() => connect()}>
          Reconnect <kbd aria-hidden>{chordFor('Reconnect', IS_MAC)}</kbd>
        </button>
      )}
    </div>
  );
}
