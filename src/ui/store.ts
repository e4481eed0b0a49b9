// The page's state for one element, and what its components can ask for.

import { createContext, useContext } from 'react';
import { createStore, useStore, type StoreApi } from 'zustand';
import { TERMINALS_PER_PORT } from '../coax/tca.ts';
import type { Keystroke } from '../device/keys.ts';
import type { RemoteService } from '../worker/DeviceWorker.ts';
import type { Target } from '../worker/Slot.ts';
import { activeIn, type TerminalView, type View } from '../worker/view.ts';
import { isCommand, type Binding, type Command } from './keymap.ts';

/** What the element that holds the components does for them. */
export interface Controls {
  /** Undefined while there is no worker. */
  service(): RemoteService | undefined;
  /** The first terminal's options are the element's attributes. These take their place, or else those are used again. */
  connectFirst(target?: Target): void;
}

export type PanelName = 'printing' | 'times' | 'inspector';

export interface TerminalState extends Pick<Controls, 'service'> {
  /** Undefined until the worker has started. */
  readonly view: View | undefined;
  /** Why there will be no more views. */
  readonly failure: string | undefined;
  /** Something for the status line, until the next key. */
  readonly notice: string | undefined;
  readonly showsKeys: boolean;
  readonly showsLastTime: boolean;
  readonly panel: PanelName | undefined;
  /**
   * Where the keyboard's focus is asked to go. It is a new object each time. `terminal` is the screen, unless the list
   * of hosts is in its place.
   */
  readonly focus: { readonly on: 'screen' | 'terminal' | 'toolbar' } | undefined;

  /** `painter` hears of each view at once. `view` follows a moment later if only a screen has changed. */
  watch(painter: (view: View) => void): () => void;
  show(view: View, onlyPictures: boolean): void;
  forget(): void;
  press(strokes: readonly Keystroke[]): void;
  act(action: Binding['action']): void;
  /** These three are for the terminal that has the keyboard. Without a target, the last one. */
  connect(target?: Target): void;
  disconnect(): void;
  select(index: number): void;
  open(target: Target): void;
  notify(notice: string): void;
  hideKeys(): void;
  togglePanel(panel: PanelName): void;
}

export type TerminalStore = StoreApi<TerminalState>;

export const activeTerminal = ({ view }: TerminalState): TerminalView | undefined => view && activeIn(view);

/** Changes when another screen may have to take the keyboard. */
const arrangement = ({ active, tiled, terminals }: View): string => `${active} ${tiled} ${terminals.length}`;

function commands(
  get: () => TerminalState,
  set: (change: Partial<TerminalState>) => void,
): Record<Command, () => unknown> {
  return {
    ShowKeys: () => set({ showsKeys: true }),
    LeaveTerminal: () => set({ focus: { on: 'toolbar' } }),
    Reconnect: () => activeTerminal(get())?.status.connection.state !== 'connected' && get().connect(),
    NextTerminal: () => get().service()?.jump(1),
    PreviousTerminal: () => get().service()?.jump(-1),
    NewTerminal: () => get().open({}),
    CloseTerminal: () => get().service()?.close(),
    ToggleTiles: () => get().service()?.toggleTiles(),
    ToggleLastTime: () => set({ showsLastTime: !get().showsLastTime }),
  };
}

/** Long enough for a typed character to be painted before React is given work. */
const AFTER_PAINT_MS = 12;

export function createTerminalStore({ service, connectFirst }: Controls): TerminalStore {
  const painters = new Set<(view: View) => void>();
  let [latest, timer]: [View?, ReturnType<typeof setTimeout>?] = [];
  return createStore<TerminalState>((set, get) => ({
    view: undefined,
    failure: undefined,
    notice: undefined,
    showsKeys: false,
    showsLastTime: false,
    panel: undefined,
    focus: undefined,
    service,

    watch(painter) {
      painters.add(painter);
      if (latest) painter(latest);
      return () => painters.delete(painter);
    },
    show(view, onlyPictures) {
      const before = get().view;
      latest = view;
      for (const painter of painters) painter(view);
      if (!onlyPictures)
        set({ view, ...(before && arrangement(before) !== arrangement(view) && { focus: { on: 'terminal' } }) });
      else {
        timer ??= setTimeout(() => {
          timer = undefined;
          set({ view: latest });
        }, AFTER_PAINT_MS);
      }
    },
    forget() {
      latest = undefined;
      set({ view: undefined, failure: undefined, panel: undefined });
    },
    press(strokes) {
      void service()?.press(strokes);
      if (get().notice) set({ notice: undefined });
    },
    act(action) {
      if (isCommand(action)) commands(get, set)[action]();
      else get().press([{ kind: 'key', key: action }]);
    },
    connect(target) {
      const { view, failure } = get();
      set({ focus: { on: 'screen' } });
      if (view?.active && !failure) void service()?.connect(view.active, target);
      else connectFirst(target);
    },
    disconnect: () => void service()?.disconnect(get().view?.active ?? 0),
    select(index) {
      void service()?.select(index);
      if (index === get().view?.active) set({ focus: { on: 'terminal' } });
    },
    open(target) {
      if (get().view?.terminals.length !== TERMINALS_PER_PORT) void service()?.open(target);
      else set({ notice: `All ${TERMINALS_PER_PORT} terminals are open. Close one first` });
    },
    notify: (notice) => set({ notice }),
    hideKeys: () => set({ showsKeys: false, focus: { on: 'screen' } }),
    togglePanel: (panel) => set({ panel: get().panel === panel ? undefined : panel, focus: { on: 'terminal' } }),
  }));
}

export const StoreContext = createContext<TerminalStore | undefined>(undefined);

export function useTerminalStore(): TerminalStore {
  const store = useContext(StoreContext);
  if (!store) throw new Error('A component of the terminal is outside its App');
  return store;
}

export const useTerminal = <T>(select: (state: TerminalState) => T): T => useStore(useTerminalStore(), select);
