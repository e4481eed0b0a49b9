import { CommunicationCheck, unpackCheckCode } from '../protocol/coax/checks.ts';
import type { Clock } from '../base/clock.ts';
import { Activation, LuOption, NO_TERMINAL, UnitStatus } from '../protocol/coax/tca.ts';
import { DataStreamError } from '../protocol/datastream/DataStreamError.ts';
import type { Rejection } from '../protocol/sna/codes.ts';
import type { DisplayAttachment, SavedAttachment } from './Attachment.ts';
import { Display, type DisplayState } from './Display.ts';
import type { ErrorReporter } from './ErrorReporter.ts';
import { Keyboard, type KeyboardContext } from './Keyboard.ts';
import type { KeyResult, Keystroke } from './keys.ts';
import { NvtMode } from './nvt/NvtMode.ts';
import type { Station } from './nonsna/Station.ts';
import { PrintQueue } from './printer/PrintQueue.ts';
import { Printer } from './printer/Printer.ts';
import type { PrintSink } from './printer/PrintSink.ts';
import { ResponseTimer } from './ResponseTimer.ts';
import { DisplayLu } from './sna/DisplayLu.ts';
import { PrinterLu } from './sna/PrinterLu.ts';
import type { TracedRecord, SecondaryLu, LuContext } from './sna/SecondaryLu.ts';
import type { StatusEntry } from './StatusPath.ts';

/** A change of state is pending until the controller acknowledges it (DFT §1.4.4). */
export type OnlineState = 'offline' | 'going-online' | 'online' | 'going-offline';

/** What the five terminals share. */
export interface TerminalContext extends KeyboardContext {
  readonly clock: Clock;
  readonly errors: ErrorReporter;
  usesAdditions(): boolean;
  expedite(status: StatusEntry): void;
  /** Presents any status that is due to the controller. */
  presentStatus(): void;
  /** Presents status and notifies the client, after a change that neither a key nor the controller caused. */
  notifyChange(): void;
}

/** A display's saved state, apart from its buffer. Type-ahead may be a password, so only its length is kept. */
export interface TerminalState {
  readonly display: DisplayState;
  readonly unit: SavedAttachment | undefined;
  readonly insert: boolean;
  readonly times: readonly number[];
  readonly lostKeys: number;
}

/** One of the device's five sessions: a display with a screen and keyboard state of its own, or a printer. */
export class LogicalTerminal implements LuContext {
  /** The terminal's index in CULTA, from 0. */
  readonly index: number;
  readonly display = new Display();
  /** The display's LU or station, which the keyboard sends through. */
  attachment: DisplayAttachment;
  /** On a channel or a BSC line, the controller talks to this station in place of the LU. */
  station: Station | undefined;
  readonly keyboard: Keyboard;
  readonly timer: ResponseTimer;
  /** The terminal's address as the host knows it, or NO_TERMINAL if the controller has assigned none. */
  address: number = NO_TERMINAL;
  onlineState: OnlineState = 'offline';
  /** The state that the operator wants. `reconnect` means online, after going offline first if need be. */
  desiredState: 'offline' | 'online' | 'reconnect' = 'offline';
  /** With a sink, the terminal becomes a printer when it next goes online. */
  printSink: PrintSink | undefined;
  onRecord: ((record: TracedRecord) => void) | undefined;
  readonly notifyChange: () => void;
  readonly #context: TerminalContext;
  readonly #displayLu: DisplayLu;
  #printerLu: PrinterLu | undefined;
  /** The state that an earlier device saved, until the controller activates the LU. */
  #restored: Pick<TerminalState, 'unit' | 'times'> | undefined;

  constructor(index: number, context: TerminalContext) {
    this.index = index;
    this.#context = context;
    this.notifyChange = context.notifyChange;
    this.#displayLu = new DisplayLu(this, this.display, context.copier);
    this.attachment = this.#displayLu;
    this.timer = new ResponseTimer((status) => context.expedite({ ...status, terminal: this.address }));
    this.keyboard = new Keyboard(this.display, this, context, this.timer);
  }

  /** Whether the controller may address the terminal. */
  get isOnline(): boolean {
    return this.onlineState === 'online' || this.onlineState === 'going-offline';
  }

  get usesAdditions(): boolean {
    return this.#context.usesAdditions();
  }

  get printer(): Printer | undefined {
    return this.#printerLu?.printer;
  }

  /** The LU that the host talks to. */
  get lu(): SecondaryLu {
    return this.#printerLu ?? this.#displayLu;
  }

  /** Whether AEEP is due. */
  get hasInbound(): boolean {
    return this.station?.hasInbound ?? !this.lu.inbound.isEmpty;
  }

  press(stroke: Keystroke): KeyResult {
    const result = this.keyboard.press(stroke);
    this.#updateTimer(false);
    this.#context.presentStatus();
    return result;
  }

  save(): TerminalState {
    const { insert, typedAhead } = this.keyboard;
    const present = this.#restored ?? { unit: this.attachment.save(), times: this.timer.times };
    return { ...present, display: this.display.state, insert, lostKeys: typedAhead };
  }

  /** The display must already have the settings that it was saved with. */
  restore({ display, unit, insert, times, lostKeys }: TerminalState, screen: Uint8Array): void {
    this.display.restore(display, display.inLineMode ? this.display.pack() : screen);
    if (display.inLineMode) this.receiveNvt(screen);
    this.#restored = { unit, times };
    this.keyboard.insert = insert;
    this.keyboard.refused = lostKeys + (unit?.inputLost ? 1 : 0);
  }

  /** Called when the terminal is to have another connection, or none. */
  discardRestoredState(): void {
    this.#restored = undefined;
  }

  receiveNvt(envelopes: Uint8Array): void {
    this.display.nvt ??= new NvtMode(this, (succeeded) => this.#handleNvtLoad(succeeded));
    this.display.nvt.receive(envelopes);
    this.display.revision++;
  }

  /** Runs a request that a host's write has caused, and updates the response timer. */
  runHostRequest<T>(request: () => T): T {
    const { writes } = this.display;
    this.#context.copier.selection.interrupt(this.keyboard);
    const completion = request();
    this.#updateTimer(this.display.writes > writes);
    return completion;
  }

  /** Plays the keys that were typed ahead, if the keyboard has come free. */
  resume(): void {
    this.#updateTimer(false);
    this.keyboard.resume();
  }

  /** Only before it goes online may a terminal change from a display to a printer, or back (DFT §11.2.1.1). */
  prepareForOnline(): void {
    const { printSink } = this;
    const { clock, errors } = this.#context;
    this.attachment = this.#displayLu;
    this.station = undefined;
    if (!printSink) {
      this.#printerLu = undefined;
      return;
    }
    // Output that the last connection could not store goes first, and holds back the new host too.
    const unfinished = this.printer?.queue.isFlushed === false ? this.printer.queue : undefined;
    const queue: PrintQueue =
      unfinished ??
      new PrintQueue(printSink, clock, () => {
        if (queue.error !== undefined) errors.printStorageFailed();
        this.notifyChange();
      });
    this.#printerLu = new PrinterLu(this, new Printer(this.display.settings.codePage, queue, clock));
  }

  handleOffline(): void {
    this.onlineState = 'offline';
    (this.station ?? this.lu).deactivate();
    this.timer.reset();
  }

  /** Handles a WCUS for this terminal. */
  handleStatus([status, second, third, fourth]: Uint8Array): void {
    const { display } = this;
    const code = unpackCheckCode(second, third);
    this.station?.handleStatus(status, second);
    switch (status) {
      case UnitStatus.LuActive:
        return this.#activate(second, third, (fourth & LuOption.PassThrough) !== 0);
      case UnitStatus.LuInactive:
        this.lu.deactivate();
        return this.keyboard.discardInput();
      case UnitStatus.ResponseTimes:
        return this.timer.control(second !== 0, third !== 0);
      case UnitStatus.ProgramCheck:
        return this.showProgramCheck(code);
      case UnitStatus.MachineCheck:
        return display.showEventCheck({ kind: 'machine', code });
      case UnitStatus.CommunicationCheck:
        display.showEventCheck({ kind: 'communication', code });
        display.pastCheck = { kind: 'communication', code };
        if (this.printer) display.endEventCheck(); // a printer has no keyboard to lock
        return;
      case UnitStatus.ReminderOn:
        display.check = { kind: 'communication', code };
        return;
      case UnitStatus.ReminderOff:
        if (second === Activation.Recovery) this.#recover();
        if (display.check?.kind === 'communication') display.check = undefined;
    }
  }

  programCheck(code: number, error: Rejection, counter: number): void {
    this.showProgramCheck(code, error);
    this.#context.errors.programCheck(this.address, code, counter);
  }

  /** As an addition, a harmless fault is shown and leaves the keyboard as it was. */
  showProgramCheck(code: number, error?: Rejection): void {
    const { check } = this.display;
    this.display.showProgramCheck(code, error?.message);
    if (error instanceof DataStreamError && error.isHarmless && this.usesAdditions) this.display.check = check;
    if (this.printer) this.display.endEventCheck(); // a printer has no keyboard to lock
  }

  #handleNvtLoad(succeeded: boolean): void {
    const reason = 'The code for line mode could not be loaded. Reload the page';
    if (!succeeded) this.display.check ??= { kind: 'communication', code: CommunicationCheck.Gateway, reason };
    else if (this.display.check?.reason === reason) this.display.check = undefined;
    this.resume();
    this.notifyChange();
  }

  /** Handles ACTLU (DFT §12.1.2). One for recovery leaves an active LU and its session as they are. */
  #activate(type: number, systemRequestMode: number, passesThrough: boolean): void {
    const isRecovery = type === Activation.Recovery;
    if (isRecovery && this.#restored && this.usesAdditions) return this.#recover();
    this.discardRestoredState();
    this.display.endEventCheck();
    if (isRecovery && this.lu.isActive) this.lu.restartSscpSession();
    else this.lu.activate(this.address, systemRequestMode, passesThrough);
  }

  /** An addition: continues from the state that an earlier device saved. */
  #recover(): void {
    const restored = this.#restored;
    this.#restored = undefined;
    if (!restored?.unit) return;
    this.attachment.restore(this.address, restored.unit);
    this.timer.times = restored.times;
  }

  /** A transaction is not counted if it ends in a check, or after the application has lost the screen. */
  #updateTimer(written: boolean): void {
    if (!this.timer.isRunning) return;
    const { attachment, display } = this;
    if (display.check || attachment.owner !== 'application') return this.timer.abort();
    const { maySend } = attachment;
    this.timer.advance({ written, hasDirection: maySend, keyboardUsable: maySend && display.lock === 'none' });
  }
}
