// The workspace: a device's coax port, the tabs of its terminals, the active terminal, named actions and macros. It has
// no DOM and no TTY, and the page and `attach` are two views of it. The workspace and not the view knows which terminal
// is active, so a key that follows the jump key reaches the new terminal however far behind the view is.

import { Tca, TERMINALS_PER_PORT } from '../../protocol/coax/tca.ts';
import type { PrintSink } from '../../device/printer/PrintSink.ts';
import { DevicePort, type DevicePortOptions } from '../port/DevicePort.ts';
import { copyStatusOf } from '../port/snapshot.ts';
import type { Terminal } from '../port/Terminal.ts';
import type { TraceEvent } from '../port/trace/events.ts';
import type { TraceRecorder } from '../port/trace/TraceRecorder.ts';
import { COPY_TITLE, jobTitleOf } from '../port/statusMessages.ts';
import { isCommand, isMacro, macroNameOf } from '../settings/actions.ts';
import { parseSteps } from '../settings/macro.ts';
import type { ActionResult, TerminalCommand, WorkspaceAction } from './actions.ts';
import type { ResolvedSettings } from './resolveSettings.ts';
import type { OpenLink } from '../../protocol/tunnel/link.ts';
import type { PastScreen } from './ScreenHistory.ts';
import type { JobStore } from './JobStore.ts';
import type { OperatorInput } from './macros/MacroPlayer.ts';
import { PrintJobs } from './PrintJobs.ts';
import { TerminalTab, type SavedTab, type ConnectTarget, type TabSettings } from './TerminalTab.ts';
import type { TransferJob } from './TransferJob.ts';
import type { ViewUpdate, WorkspaceView } from './view.ts';

export interface Inspection {
  readonly tca: Uint8Array;
  readonly table: Uint8Array | undefined;
  readonly events: readonly TraceEvent[];
}

/** The workspace's part of the reload checkpoint. It is a stored format, so its property names must not change. */
export interface SavedWorkspace {
  readonly slots: readonly (SavedTab | null)[];
  readonly active: number;
  readonly tiled: boolean;
  /** The target that the view last gave for the first terminal. */
  readonly asked: ConnectTarget;
  /** The PIN, while the terminals are locked. */
  readonly key: string | undefined;
}

/** A call that waits until the terminals are restored, and how many keystrokes it carries. */
interface DeferredCall {
  readonly run: () => void;
  readonly keys: number;
}

export class Workspace {
  readonly jobs: PrintJobs;
  readonly port: DevicePort;
  /** Called when the result of `save` may have changed. */
  onChange: (() => void) | undefined;
  /** Called when the operator presses keys. */
  onPress: (() => void) | undefined;
  /** The open tabs by terminal number, with gaps. The first is never closed. */
  readonly #tabs: (TerminalTab | undefined)[];
  readonly #show: (update: ViewUpdate) => Promise<void> | void;
  #active = 0;
  #tiled = false;
  #firstTarget: ConnectTarget = {};
  #pin: string | undefined;
  #settings: ReturnType<TabSettings> = { macros: [], profiles: [] };
  /** Defined only while the terminals of the page's previous load are being restored. */
  #deferred: DeferredCall[] | undefined;
  #restoring: WorkspaceView['restoring'];
  #traceRecorder: Promise<TraceRecorder> | undefined;
  #sending: 'idle' | 'busy' | 'outdated' = 'idle';
  /** What the view was last sent. */
  #sent: Partial<Pick<WorkspaceView, 'link' | 'jobs'>> & { rest?: string } = {};

  readonly #commands: Readonly<Record<TerminalCommand, () => ActionResult | void>> = {
    NextTerminal: () => this.#jump(1),
    PreviousTerminal: () => this.#jump(-1),
    NewTerminal: () => this.openTab({}),
    CloseTerminal: () => this.closeTab(),
    ToggleTiles: () => this.#toggleTiles(),
    Reconnect: () => this.#reconnect(),
    Disconnect: () => this.disconnect(),
    PasteRest: () => (this.#tabs[this.#active]?.pasteRest() ? undefined : { notice: 'Nothing is left to paste' }),
    RecordMacro: () => this.#toggleRecording(),
  };

  /** `show` is not called again until it has resolved, so a view that is behind gets only the newest state. */
  constructor(
    openLink: OpenLink,
    store: JobStore,
    show: (update: ViewUpdate) => Promise<void> | void,
    options?: Pick<DevicePortOptions, 'attachment' | 'clock' | 'takeFiles'>,
  ) {
    this.jobs = new PrintJobs(store, () => this.#publish());
    this.port = new DevicePort(openLink, {
      printout: (scs) => this.#addCopy(scs),
      printSinkFor: (terminal) => this.#printSinkFor(terminal),
      ...options,
    });
    this.#tabs = [new TerminalTab(this.port.terminals[0], () => this.#settings)];
    this.#show = show;
    this.port.subscribe(() => {
      if (this.port.state.name === 'open') this.jobs.setUser(this.port.state.user);
      for (const tab of this.#tabs) tab?.handleChange();
      this.#publish();
    });
  }

  get activeIndex(): number {
    return this.#active;
  }

  /** Whether every terminal of the coax port has a tab. */
  get isFull(): boolean {
    return this.#tabs.filter(Boolean).length === TERMINALS_PER_PORT;
  }

  save(): SavedWorkspace {
    const slots = Array.from(this.#tabs, (tab) => tab?.save() ?? null);
    return { slots, active: this.#active, tiled: this.#tiled, asked: this.#firstTarget, key: this.#pin };
  }

  /** Defers the operator's calls, in their order, until `restore` or `abandonRestore`. */
  beginRestore(): void {
    this.#deferred = [];
    this.#restoring = 'under-way';
    this.#publish();
  }

  /** Call this once the port's terminals are restored. If `target` is not the saved one, the first terminal takes it. */
  restore({ slots, active, tiled, asked, key }: SavedWorkspace, lostCopies: number, target: ConnectTarget): void {
    for (const [index, saved] of slots.entries())
      this.#tabs[index] = saved ? new TerminalTab(this.port.terminals[index], () => this.#settings, saved) : undefined;
    this.#active = active;
    this.#tiled = tiled;
    this.#firstTarget = asked;
    this.#restoring = undefined;
    this.#setLock(key);
    this.port.device.copier.reportLost(lostCopies);
    const deferred = this.#takeDeferred();
    const differs = JSON.stringify(target) !== JSON.stringify(asked);
    if (differs || this.port.terminals[0].connection.state !== 'connected') this.#reconnectFirst(target, differs);
    for (const { run } of deferred) run();
    this.#publish();
  }

  /** Starts afresh if the terminals cannot be restored. Deferred keys are refused, as they were meant for those screens. */
  abandonRestore(target: ConnectTarget): void {
    const deferred = this.#takeDeferred();
    this.#restoring = 'failed';
    this.connect(0, target);
    for (const { run, keys } of deferred) if (keys === 0) run();
    this.port.terminals[0].keyboard.refused += deferred.reduce((sum, { keys }) => sum + keys, 0);
  }

  connect(index: number, target?: ConnectTarget): void {
    if (this.#defer(() => this.connect(index, target))) return;
    if (index === 0 && target) this.#firstTarget = target;
    this.#tabs[index]?.connect(target);
  }

  /** Disconnects a terminal, by default the active one. */
  disconnect(index?: number): void {
    if (this.#defer(() => this.disconnect(index))) return;
    this.#tabs[index ?? this.#active]?.disconnect();
  }

  /** Sends input to the active terminal. */
  press(inputs: readonly OperatorInput[]): void {
    if (inputs.length === 0 || this.#defer(() => this.press(inputs), inputs.length)) return;
    this.onPress?.();
    this.#tabs[this.#active]?.press(inputs);
    if (this.#restoring === 'failed') this.#restoring = undefined;
  }

  /** Carries out a named action, in its turn among the keys. */
  perform(action: WorkspaceAction): ActionResult | void {
    if (isCommand(action)) return this.#commands[action]();
    if (!isMacro(action)) return this.press([{ kind: 'key', key: action }]);
    const name = macroNameOf(action);
    const macro = this.#settings.macros.find((one) => one.name === name);
    if (!macro) return { notice: `There is no macro named ${name}` };
    return this.press([{ kind: 'macro', name, steps: parseSteps(macro.steps) }]);
  }

  applySettings({
    preferences,
    codePages,
    macros,
    profiles,
  }: Pick<ResolvedSettings, 'preferences' | 'codePages' | 'macros' | 'profiles'>): void {
    this.#settings = { macros, profiles };
    this.port.device.preferences = preferences;
    this.port.codePages = new Map(Object.entries(codePages));
  }

  /** Changes the signed-in user's file on the gateway. Resolves to the stored text, or to a disk error's code. */
  updateFile(change: (text: string) => Promise<string>): Promise<string | number> | undefined {
    return this.port.loader?.updateUserFile(change);
  }

  /** Returns the active terminal's earlier screens, or none while the terminals are locked. */
  history(): readonly PastScreen[] {
    return (this.#pin === undefined && this.#tabs[this.#active]?.history.screens) || [];
  }

  clearHistory(): void {
    this.#tabs[this.#active]?.history.clear();
  }

  /** Turns the device's security key. `pin` unlocks the terminals again, and may be empty. */
  lock(pin: string): void {
    if (!this.#defer(() => this.lock(pin)) && this.#pin === undefined) this.#setLock(pin);
  }

  /** Returns false if the PIN is wrong. */
  unlock(pin: string): boolean {
    if (pin === this.#pin) this.#setLock(undefined);
    return this.#pin === undefined;
  }

  /** Opens another terminal. By default it becomes active only if a host has yet to be chosen. */
  openTab(target: ConnectTarget, selects = (target.host ?? target.profile) === undefined): ActionResult | void {
    if (this.#defer(() => this.openTab(target, selects))) return;
    const terminal = this.port.terminals.find((_, index) => !this.#tabs[index]);
    if (!terminal) return { notice: `All ${TERMINALS_PER_PORT} terminals are open. Close one first` };
    const { index } = terminal.logical;
    terminal.disconnectAndClear(); // its last host may have written while it was going offline
    const tab = new TerminalTab(terminal, () => this.#settings);
    this.#tabs[index] = tab;
    tab.connect(target);
    if (selects) this.selectTab(index);
  }

  /** Closes a terminal, by default the active one, and returns any macro that it was recording. The first stays open. */
  closeTab(given?: number): ActionResult | void {
    if (this.#defer(() => this.closeTab(given))) return;
    const index = given ?? this.#active;
    if (index === 0) return;
    if (index === this.#active) this.#jump(-1);
    const recorded = this.#tabs[index]?.endRecording();
    this.disconnect(index);
    this.#tabs[index] = undefined;
    this.#publish();
    if (recorded?.length) return { recorded };
  }

  selectTab(index: number): void {
    if (this.#defer(() => this.selectTab(index))) return;
    if (this.#tabs[index]) this.#active = index;
    this.#publish();
  }

  async newTransfer(index: number): Promise<TransferJob> {
    return new (await import('./TransferJob.ts')).TransferJob(this.port.terminals[index]);
  }

  /** The first call starts the trace. Each call returns what has happened since the previous one. */
  async inspect(): Promise<Inspection> {
    const { port } = this;
    this.#traceRecorder ??= import('../port/trace/TraceRecorder.ts').then((module) => new module.TraceRecorder(port));
    const recorder = await this.#traceRecorder;
    return {
      tca: port.device.buffer.slice(0, Tca.DataArea),
      table: port.loader?.configurationTable,
      events: recorder.take(),
    };
  }

  stopInspecting(): void {
    this.#traceRecorder?.then((recorder) => recorder.stop()).catch(() => undefined); // `inspect` reports failures
    this.#traceRecorder = undefined;
  }

  #jump(step: 1 | -1): void {
    if (this.#defer(() => this.#jump(step))) return;
    const open = this.#tabs.flatMap((tab, index) => (tab ? [index] : []));
    this.selectTab(open[(open.indexOf(this.#active) + step + open.length) % open.length]);
  }

  #toggleTiles(): void {
    if (this.#defer(() => this.#toggleTiles())) return;
    this.#tiled = !this.#tiled;
    this.#publish();
  }

  /** The first terminal uses the view's target again, and not the only host that it may since have taken. */
  #reconnect(): void {
    if (this.#defer(() => this.#reconnect())) return;
    const index = this.#active;
    if (this.port.terminals[index].connection.state === 'connected') return;
    this.connect(index, index === 0 ? this.#firstTarget : undefined);
  }

  #toggleRecording(): ActionResult {
    const recorded = this.#tabs[this.#active]?.toggleRecording();
    this.#publish();
    return recorded?.length === 0 ? { notice: 'Nothing was recorded' } : { recorded };
  }

  #setLock(pin: string | undefined): void {
    this.#pin = pin;
    for (const tab of this.#tabs) tab?.player.stop('The terminals were locked');
    this.port.device.setSecurityKey(pin !== undefined);
    this.port.notify();
  }

  /** People also reload the page in order to connect again. */
  #reconnectFirst(target: ConnectTarget, differs: boolean): void {
    if (differs) this.#active = 0;
    if (differs || this.port.terminals[0].connection.state !== 'connecting') this.connect(0, target);
  }

  /** Returns true if the call has been deferred until the terminals are restored. */
  #defer(run: () => void, keys = 0): boolean {
    return this.#deferred?.push({ run, keys }) !== undefined;
  }

  #takeDeferred(): DeferredCall[] {
    const deferred = this.#deferred ?? [];
    this.#deferred = undefined;
    return deferred;
  }

  #printSinkFor(terminal: Terminal): PrintSink {
    const tab = this.#tabs[terminal.logical.index];
    let title = jobTitleOf(terminal.connection);
    let bytes = 0;
    const sink = this.jobs.createSink(() => {
      if (tab) tab.jobCount++;
      if (terminal.connection.state === 'connected') title = jobTitleOf(terminal.connection);
      return title;
    });
    return async (piece) => {
      await sink(piece);
      bytes = (piece.first ? 0 : bytes) + piece.lines.length;
      if (piece.last)
        this.port.audit({ kind: 'print', terminal: terminal.logical.index, name: title, bytes, isComplete: true });
    };
  }

  #addCopy(scs: Uint8Array): void {
    this.jobs.addCopy(scs);
    this.port.audit({ kind: 'print', terminal: this.#active, name: COPY_TITLE, bytes: scs.length, isComplete: true });
  }

  #publish(): void {
    this.onChange?.();
    if (this.#sending === 'idle') void this.#sendUpdates();
    else this.#sending = 'outdated';
  }

  async #sendUpdates(): Promise<void> {
    this.#sending = 'busy';
    await Promise.resolve(); // what else changes in this turn goes into the same view
    do {
      this.#sending = 'busy';
      const update = this.#nextUpdate();
      if (update) await this.#show(update);
    } while ((this.#sending as string) === 'outdated');
    this.#sending = 'idle';
  }

  /** Returns undefined if nothing visible has changed, so a busy host in a hidden tab costs the view nothing. */
  #nextUpdate(): ViewUpdate | undefined {
    const port = this.port;
    const active = this.#active;
    const tiled = this.#tiled;
    const sent = this.#sent;
    const terminals = this.#tabs.flatMap((tab, index) => (tab ? [tab.view(tiled || index === active)] : []));
    const { statistics, state: link } = port;
    const { list: jobs, droppedCopies } = this.jobs;
    const summary = {
      terminals,
      active,
      tiled,
      copy: copyStatusOf(port),
      droppedCopies,
      statistics,
      restoring: this.#restoring,
      lock: this.#pin === undefined ? undefined : this.#pin ? 'with-key' : 'without-key',
    } as const;
    const rest = JSON.stringify(summary, (key, value: unknown) => (key === 'snapshot' ? undefined : value));
    const same = rest === sent.rest && link === sent.link && jobs === sent.jobs;
    this.#sent = { rest, link, jobs };
    if (same && terminals.every(({ snapshot }) => !snapshot)) return undefined;
    return {
      ...summary,
      onlySnapshots: same,
      ...(link !== sent.link && { link }),
      ...(jobs !== sent.jobs && { jobs }),
    };
  }
}
