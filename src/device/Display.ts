// A logical terminal's screen, with the keyboard lock and the checks that hosts leave on it.

import { Aid } from '../protocol/datastream/codes.ts';
import { executeRecord, type RecordEffects } from '../protocol/datastream/commands.ts';
import { compose, displaySize } from '../protocol/datastream/compose.ts';
import type { DdmHandler } from '../protocol/datastream/ddm.ts';
import { DEFAULT_MODEL, findModel, type Feature, type Model } from '../protocol/datastream/model.ts';
import type { QueryOptions } from '../protocol/datastream/queryReplies.ts';
import { isHidden } from '../protocol/datastream/CellBuffer.ts';
import { Screen, type ScreenState } from '../protocol/datastream/Screen.ts';
import { SscpDialog } from '../protocol/datastream/sscp.ts';
import { plainSscpMessage } from '../protocol/datastream/sscpOrders.ts';
import { UsableArea, type AreaState } from '../protocol/datastream/UsableArea.ts';
import type { CodePage } from '../protocol/ebcdic/CodePage.ts';
import { DEFAULT_CODE_PAGE, findCodePage } from '../protocol/ebcdic/lookup.ts';
import { STANDARD_SIZE, type ScreenSize, type ScreenSizes } from '../protocol/sna/bind.ts';
import { EditHistory } from './EditHistory.ts';
import type { TextMode } from './keys.ts';
import type { NvtMode } from './nvt/NvtMode.ts';

export interface DisplaySettings {
  readonly model: Model;
  readonly codePage: CodePage;
  readonly numericLock: boolean;
  /** What the host's configuration turns on, besides what the model has. */
  readonly features?: readonly Feature[];
}

export interface Check {
  readonly kind: 'machine' | 'communication' | 'program';
  readonly code: number;
  readonly reason?: string;
  /** Set for a machine or communication check that reports an event, and not a state that lasts (DFT §5.2). */
  readonly isEvent?: boolean;
}

const isEvent = (check: Check): boolean => check.kind === 'program' || check.isEvent === true;

/** What the keyboard is waiting for from the host: nothing, any write, or a write that restores it. */
export type HostLock = 'none' | 'write' | 'restore';

/** A file transfer, which has the keyboard to itself. */
export interface Transfer extends DdmHandler {
  /** Called after each record from the host has been executed. */
  handleRecord(effects: RecordEffects): void;
  /** Called while a key could be sent. It may change the screen, and return the AID to send the screen with. */
  nextAid(): number | undefined;
}

export interface DisplayState extends Pick<Display, 'lock' | 'check' | 'pastCheck'> {
  readonly screen: ScreenState;
  /** Explicit partitions and programmed symbols, if there are any. */
  readonly area?: AreaState;
  readonly inputStart: number;
  /** The packed screen holds line mode's envelopes in place of buffer positions. */
  readonly inLineMode?: boolean;
}

export class Display {
  settings: DisplaySettings = {
    model: findModel(DEFAULT_MODEL),
    codePage: findCodePage(DEFAULT_CODE_PAGE),
    numericLock: false,
  };
  area = new UsableArea(new Screen(STANDARD_SIZE));
  lock: HostLock = 'none';
  /** The check that inhibits input. */
  check: Check | undefined;
  /** The last program check or communication event, which stays in view after a good record has freed the keyboard. */
  pastCheck: Check | undefined;
  /** How often a host has written, the screen has been erased, and the alarm has sounded. */
  writes = 0;
  erasures = 0;
  alarms = 0;
  /** Changes whenever the screen may have. */
  revision = 0;
  /** The security key is in the locked position (PTS §2.2.1). */
  secured = false;
  /** The running file transfer. It is cleared when its application is left or interrupted. */
  transfer: Transfer | undefined;
  /** Set from a host's first text in line mode (NVT) until the screen is next erased. */
  nvt: NvtMode | undefined;
  queryOptions: QueryOptions = {};
  readonly edits = new EditHistory();
  readonly sscp = new SscpDialog();
  onRestore: (() => void) | undefined;
  /** The positions of the non-display fields that have been typed in since the screen was erased. */
  readonly #secrets = new Map<Screen, Set<number>>();
  /** The explicit partitions as they were last laid out, and the revision that they had then. */
  #composed: { readonly screen: Screen; readonly revision: number } | undefined;

  /** The active partition, which keys act on. */
  get screen(): Screen {
    return this.area.active;
  }

  configure(settings: DisplaySettings): void {
    this.settings = settings;
    this.transfer = undefined;
    this.edits.clear();
    this.#noteErasure();
    this.revision++;
    const { model, codePage, features = [] } = settings;
    this.area = new UsableArea(new Screen(model.size, codePage.dbcs !== undefined), model.features ?? features);
    this.check = undefined;
    this.pastCheck = undefined;
  }

  /**
   * Called when an LU-LU session begins or ends. Without `sizes`, the model's apply and the screen keeps its size,
   * unless line mode ends here (RFC 2355 §9.1).
   */
  resetForSession(sizes: ScreenSizes | undefined): void {
    const screen = this.area.implicit;
    screen.sizes = sizes ?? { normal: STANDARD_SIZE, alternate: screen.largest };
    screen.resetReplyMode();
    this.changeOwner(sizes || this.nvt ? screen.sizes.normal : screen, 'write');
  }

  /** Erases the screen for a new owner. */
  changeOwner(size: ScreenSize, lock: HostLock): void {
    this.transfer = undefined;
    this.erase(size);
    this.screen.aid = Aid.None;
    this.lock = lock;
    this.endEventCheck();
  }

  /** Also destroys any explicit partitions. */
  erase(size?: ScreenSize): void {
    const { implicit, explicit } = this.area;
    if (explicit.length > 0) implicit.resetReplyMode();
    this.area.reset(size ?? (explicit.length > 0 ? implicit.sizes.normal : implicit));
    this.edits.clear();
    this.#noteErasure();
    this.revision++;
    this.sscp.startInputAt(0);
  }

  /** The whole display as a person or a program may see it, which is empty while the security key is locked. */
  get visibleScreen(): Screen {
    return this.secured ? new Screen(displaySize(this.area)) : this.wholeScreen;
  }

  /** The implicit partition, or else a screen without fields that shows the explicit ones. */
  get wholeScreen(): Screen {
    const { area, revision } = this;
    if (area.explicit.length === 0) return area.implicit;
    if (this.#composed?.revision !== revision)
      this.#composed = { screen: compose(area, this.settings.codePage), revision };
    return this.#composed.screen;
  }

  /** The partitions whose fields a person or a program may see. */
  get visiblePartitions(): readonly Screen[] {
    return this.secured ? [] : this.area.screens;
  }

  /** Whether a record from this screen may hold what was typed in a non-display field. */
  get hasSecrets(): boolean {
    return this.#secrets.size > 0;
  }

  get mode(): TextMode {
    return this.nvt ? (this.nvt.terminal?.mode ?? 'line') : '3270';
  }

  get state(): DisplayState {
    const { lock, check, pastCheck } = this;
    return {
      lock,
      check,
      pastCheck,
      screen: this.area.implicit.state,
      area: this.area.state,
      inputStart: this.sscp.inputStart,
      inLineMode: this.nvt && true,
    };
  }

  /** Returns the screen's positions as bytes, without what was typed in non-display fields. */
  pack(): Uint8Array {
    if (this.nvt) return this.nvt.pack();
    return this.area.pack((screen) =>
      screen.pack([...(this.#secrets.get(screen) ?? [])].filter((address) => isHidden(screen.attributeAt(address)))),
    );
  }

  restore({ screen, area, inputStart, lock, check, pastCheck }: DisplayState, packed: Uint8Array): void {
    this.area.restore(screen, area, packed);
    this.sscp.startInputAt(inputStart);
    this.lock = lock;
    this.check = check;
    this.pastCheck = pastCheck;
    this.revision++;
  }

  /** Notes input at this address. Editing can move the input, so all of a non-display field counts as secret. */
  noteTyping(address: number): void {
    const { screen } = this;
    const field = screen.fieldAt(address);
    if (!isHidden(screen.attributes[field] ?? 0)) return;
    const secrets = this.#secrets.get(screen) ?? new Set();
    this.#secrets.set(screen, secrets);
    for (let left = screen.lengthFrom(screen.step(field)); left > 0; left--) secrets.add(screen.step(field, left));
  }

  execute(record: Uint8Array): RecordEffects {
    const effects = executeRecord(
      this.area,
      this.settings.codePage,
      record,
      undefined,
      this.transfer,
      this.queryOptions,
    );
    if (effects.erased) this.#noteErasure();
    if (effects.rearranged) this.#noteRearrangement();
    if (effects.wrote) {
      this.edits.clear();
      this.revision++;
      this.writes++;
      if (this.check?.kind !== 'machine') this.endEventCheck();
      if (this.lock === 'write') this.lock = 'none';
    }
    if (effects.restoreKeyboard) this.restoreKeyboard();
    if (effects.queried && this.lock === 'none') this.lock = 'write';
    if (effects.alarm) this.alarms++;
    this.transfer?.handleRecord(effects);
    return effects;
  }

  showSscpMessage(message: Uint8Array): void {
    const { erases, text } = plainSscpMessage(message, this.area.implicit.largest);
    if (erases) this.erase();
    this.sscp.write(this.screen, text);
    this.edits.clear();
    this.revision++;
    this.writes++;
    this.restoreKeyboard();
  }

  takeSscpInput(): Uint8Array {
    return this.sscp.takeInput(this.screen);
  }

  restoreKeyboard(): void {
    this.lock = 'none';
    this.onRestore?.();
  }

  showProgramCheck(code: number, reason?: string): void {
    this.pastCheck = { kind: 'program', code, reason };
    if (!this.check || isEvent(this.check)) this.check = this.pastCheck;
  }

  /** Shows a check until Reset, unless one is shown that Reset must not end. */
  showEventCheck(check: Check): void {
    if (!this.check || isEvent(this.check)) this.check = { ...check, isEvent: true };
  }

  endEventCheck(): void {
    if (this.check && isEvent(this.check)) this.check = undefined;
  }

  /** Handles the Reset key. A reminder, or the check of a disconnected interface, stays until its cause is gone. */
  reset(): void {
    this.endEventCheck();
    this.pastCheck = undefined;
    this.lock = 'none';
  }

  #noteRearrangement(): void {
    const { screens, explicit } = this.area;
    if (this.nvt && explicit.length > 0) this.#noteErasure();
    for (const screen of this.#secrets.keys()) if (!screens.includes(screen)) this.#secrets.delete(screen);
    this.edits.clear();
    this.revision++;
  }

  #noteErasure(): void {
    this.nvt?.end();
    this.nvt = undefined;
    this.#secrets.clear();
    this.erasures++;
  }
}
