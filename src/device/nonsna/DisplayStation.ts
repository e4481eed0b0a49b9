// A logical terminal as a non-SNA display. It has one host, and only the keyboard lock decides whose turn it is.

import { Activation, UnitStatus } from '../../protocol/coax/tca.ts';
import { Aid } from '../../protocol/datastream/codes.ts';
import { isPartitionInput } from '../../protocol/datastream/structuredFields.ts';
import type { DisplayAttachment, ScreenOwner, SavedAttachment } from '../Attachment.ts';
import type { SyncStatus } from '../requests.ts';
import { holdsFields } from '../sna/DisplayLu.ts';
import type { ReadCause, PendingRead } from './PendingRead.ts';
import { Station, type Execution } from './Station.ts';

/** A station's saved state, without a record that may hold what was typed in a non-display field. */
interface StationState extends SavedAttachment {
  readonly awaitsHost: boolean;
  readonly pending: { readonly record: readonly number[]; readonly cause: ReadCause } | undefined;
}

export class DisplayStation extends Station implements DisplayAttachment {
  /** The screen has no owner until the controller says that the line is up, or selects the station. */
  owner: ScreenOwner = 'none';
  leaving = false;
  sentSecret = false;
  readonly hasTestRequest = true;
  /** The host has had an attention key, and has not written since. */
  #awaitsHost = false;
  /** Input from this turn of the event loop. Reset leaves it, since a script can press Reset before any poll. */
  #fresh: PendingRead | undefined;

  get inbound(): { readonly isEmpty: boolean } {
    return { isEmpty: !this.pending };
  }

  /** A selected display makes no inbound operation (DFT §12.3.1). Its keys wait as type-ahead. */
  get maySend(): boolean {
    return this.owner === 'application' && !this.leaving && !this.isSelected && !this.pending && !this.#awaitsHost;
  }

  /** A local copy never needs intervention, since the screen is copied when the key is pressed. */
  get needsIntervention(): boolean {
    return this.terminal.display.secured;
  }

  takeDeferredStatus(): undefined {
    return undefined;
  }

  handleStatus(status: number, activation: number): void {
    if (status === UnitStatus.ReminderOff) this.#activate(activation === Activation.Cold);
    if (status !== UnitStatus.ReminderOn) return;
    this.deactivate();
    this.terminal.keyboard.discardInput();
  }

  override deactivate(): void {
    super.deactivate();
    this.owner = 'none';
    this.#awaitsHost = false;
  }

  override select(): SyncStatus {
    this.#activate(false);
    return super.select();
  }

  send(record: Uint8Array): void {
    this.#awaitsHost = true;
    this.offer(record, record[0] === Aid.StructuredField && !isPartitionInput(record) ? 'structured-field' : 'key');
    const fresh = this.pending;
    this.#fresh = fresh;
    this.line.clock.after(0, () => {
      if (this.#fresh === fresh) this.#fresh = undefined;
    });
  }

  claimInput(): void {}

  /** Reset takes back an attention key that the host has not begun to read (DFT §12.2.4, §12.3.3). */
  requestTurn(): void {
    const { pending } = this;
    this.#awaitsHost = false;
    if (!pending || pending === this.#fresh || pending.phase === 'reading') return;
    if (pending.phase === 'new' && pending.cause !== 'key') return;
    this.pending = undefined;
    this.terminal.display.area.resetAid();
  }

  attention(): boolean {
    return false;
  }

  systemRequest(): boolean {
    return false;
  }

  save(): StationState | undefined {
    if (this.owner === 'none') return undefined;
    const { pending } = this;
    const inputLost = pending !== undefined && this.sentSecret && holdsFields(pending.record);
    const kept = pending && !inputLost && pending.cause !== 'command';
    return {
      awaitsHost: this.#awaitsHost,
      pending: kept ? { record: [...pending.record], cause: pending.cause } : undefined,
      inputLost,
    };
  }

  restore(_address: number, { awaitsHost, pending, inputLost }: StationState): void {
    this.owner = 'application';
    this.#awaitsHost = awaitsHost && !inputLost;
    if (pending) this.offer(Uint8Array.from(pending.record), pending.cause);
    if (inputLost) this.terminal.display.lock = 'none';
  }

  /** Only SNA lets a host ask for a copy (DFT §9.0), so the bit that starts a printer means nothing here. */
  protected execute(data: Uint8Array): Execution {
    const { display } = this.terminal;
    const effects = display.execute(data);
    this.terminal.onRecord?.({ kind: 'outbound', data, screen: display.screen });
    this.#awaitsHost = effects.reply !== undefined && display.lock !== 'none';
    return effects;
  }

  protected sent(data: Uint8Array): void {
    const { display } = this.terminal;
    this.sentSecret ||= display.hasSecrets && holdsFields(data);
    this.terminal.onRecord?.({ kind: 'inbound', data, screen: display.screen });
  }

  protected override channelReset(): void {
    const { display } = this.terminal;
    super.channelReset();
    this.#awaitsHost = false;
    display.area.resetAid();
    display.restoreKeyboard();
  }

  /** With `isNewHost`, the screen is erased and the keyboard waits for the host's first write. */
  #activate(isNewHost: boolean): void {
    if (isNewHost) {
      this.deactivate();
      this.terminal.discardRestoredState();
      this.terminal.display.resetForSession(undefined);
    }
    this.owner = 'application';
  }
}
