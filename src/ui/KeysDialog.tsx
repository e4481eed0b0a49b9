import { useEffect, useRef, type JSX } from 'react';
import { IS_MAC } from './input.ts';
import { FUNCTION_KEYS, KEY_GROUPS, printChord, type Binding } from './keymap.ts';
import { useTerminal } from './store.ts';

/** The keymap. Each key can be clicked, for keyboards that lack it. */
export function KeysDialog(): JSX.Element {
  const act = useTerminal((state) => state.act);
  const hideKeys = useTerminal((state) => state.hideKeys);
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);

  // The focus can go back to the screen only once the dialog has let go of it.
  const close = (action?: Binding['action']): void => {
    dialog.current?.close();
    hideKeys();
    if (action && action !== 'ShowKeys') act(action);
  };

  return (
    <dialog className="keys" ref={dialog} aria-label="Keys" onCancel={() => close()}>
      <header>
        <h1>Keys</h1>
        <p>Click one to press it.</p>
        <button type="button" onClick={() => close()}>
          Close
        </button>
      </header>
      <h2>
        Program functions <small>F1 to F12, and with Shift PF13 to PF24. Page Up is PF7, Page Down PF8.</small>
      </h2>
      <div className="function-keys">
        {FUNCTION_KEYS.map(({ action, label }) => (
          <button type="button" key={action} onClick={() => close(action)}>
            {label}
          </button>
        ))}
      </div>
      <div className="groups">
        {Object.entries(KEY_GROUPS).map(([title, bindings]) => (
          <section key={title}>
            <h2>{title}</h2>
            {bindings.map(({ action, label, chords }) => (
              <button type="button" key={action} onClick={() => close(action)}>
                {label} <kbd>{printChord(chords[0], IS_MAC)}</kbd>
              </button>
            ))}
          </section>
        ))}
      </div>
    </dialog>
  );
}
