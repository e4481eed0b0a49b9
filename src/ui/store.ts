// One terminal's state in the page, and what its components can ask for.

import { createContext, useContext } from 'react';
import { createStore, useStore, type StoreApi } from 'zustand';
import type { Keystroke } from '../device/keys.ts';
import type { Target, View } from '../worker/TerminalService.ts';
import type { Binding } from './keymap.ts';

/** What the element that holds the components does for them. */
export interface Controls {
  press(strokes: readonly Keystroke[]): void;
  /** With these options in place of the present ones, or else with those. */
  connect(target?: Target): void;
  disconnect(): void;
}

export interface TerminalState {
  /** Undefined until the worker has started. */
  readonly view: View | undefined;
  /** Why there will be no more views. */
  readonly failure: string | undefined;
  /** Something for the status line, until the next key. */
  readonly notice: string | undefined;
  /** The operator has ended the connection. */
  readonly hungUp: boolean;
  readonly showsKeys: boolean;
  /** Where the keyboard's focus is asked to go. It is a new object each time. */
  readonly focus: { readonly on: 'screen' | 'toolbar' } | undefined;

  press(strokes: readonly Keystroke[]): void;
  act(action: Binding['action']): void;
  connect(target?: Target): void;
  disconnect(): void;
  notify(notice: string): void;
  hideKeys(): void;
}

export type TerminalStore = StoreApi<TerminalState>;

export const createTerminalStore = (controls: Controls): TerminalStore =>
  createStore<TerminalState>((set, get) => ({
    view: undefined,
    failure: undefined,
    notice: undefined,
    hungUp: false,
    showsKeys: false,
    focus: undefined,

    press(strokes) {
      controls.press(strokes);
      if (get().notice) set({ notice: undefined });
    },
    act(action) {
      const { view, press, connect } = get();
      const live = view?.status.connection.state === 'connected';
      if (action === 'ShowKeys') set({ showsKeys: true });
      else if (action === 'LeaveTerminal') set({ focus: { on: 'toolbar' } });
      else if (action !== 'Reconnect') press([{ kind: 'key', key: action }]);
      else if (!live) connect();
    },
    connect(target) {
      set({ hungUp: false, focus: { on: 'screen' } });
      controls.connect(target);
    },
    disconnect() {
      set({ hungUp: true });
      controls.disconnect();
    },
    notify: (notice) => set({ notice }),
    hideKeys: () => set({ showsKeys: false, focus: { on: 'screen' } }),
  }));

export const StoreContext = createContext<TerminalStore | undefined>(undefined);

export function useTerminalStore(): TerminalStore {
  const store = useContext(StoreContext);
  if (!store) throw new Error('A component of the terminal is outside its App');
  return store;
}

export const useTerminal = <T>(select: (state: TerminalState) => T): T => useStore(useTerminalStore(), select);
