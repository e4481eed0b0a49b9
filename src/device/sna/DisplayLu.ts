// A logical terminal as an LU of type 2: its sessions, and which of them owns the screen (PTS §7.1.2 to §7.1.5).

import { SystemRequestMode } from '../../protocol/coax/tca.ts';
import { Aid } from '../../protocol/datastream/codes.ts';
import { isPartitionInput } from '../../protocol/datastream/structuredFields.ts';
import { acceptBind, STANDARD_SIZE, type SessionParameters } from '../../protocol/sna/bind.ts';
import { LuStatus, Rejection, Sense } from '../../protocol/sna/codes.ts';
import { NvtSignal } from '../../protocol/sna/envelope.ts';
import {
  carriesData,
  RuCategory,
  categoryOf,
  commandHeader,
  DEFINITE_RESPONSE,
  encodeCode,
  EXCEPTION_RESPONSE,
  hasFlag,
  nextSequence,
  ONLY_IN_CHAIN,
  Rh,
  SnaCommand,
  SSCP_ADDRESS,
  senseOf,
  type Piu,
} from '../../protocol/sna/piu.ts';
import type { DisplayAttachment, ScreenOwner, SavedAttachment } from '../Attachment.ts';
import type { Copier, CopyHost } from '../copy/Copier.ts';
import { ScreenCopy } from '../copy/ScreenCopy.ts';
import type { Display } from '../Display.ts';
import type { Presentation, SessionState } from './ApplicationSession.ts';
import { responseIfWanted, withPacing, SecondaryLu, type LuContext } from './SecondaryLu.ts';

/** Returns false for a record that cannot hold a field's text: an AID alone, or the reply to a query. */
export const holdsFields = (record: Uint8Array): boolean =>
  record.length !== 1 && (record[0] !== Aid.StructuredField || isPartitionInput(record));

export const carriesFields = (piu: Pick<Piu, 'rh' | 'ru'>): boolean =>
  carriesData(piu) && (!hasFlag(piu, Rh.BeginChain) || hasFlag(piu, Rh.Ascii) || holdsFields(piu.ru));

interface DisplayLuContext extends LuContext {
  readonly keyboard: { refused: number };
  receiveNvt(envelopes: Uint8Array): void;
}

type SscpFlow = 'contention' | 'sent' | 'receive';

/** An LU's saved state, without any record that may hold what was typed in a non-display field. */
export interface DisplayLuState extends SavedAttachment {
  readonly owner: ScreenOwner;
  readonly systemRequestMode: number;
  readonly passesThrough?: boolean;
  readonly sscpFlow: SscpFlow;
  readonly sscpSequence: number;
  readonly session: SessionState | undefined;
  /** Only a response has its sequence number yet. */
  readonly inbound: readonly (Omit<Piu, 'ru'> & { readonly ru: readonly number[] })[];
}

export class DisplayLu extends SecondaryLu implements DisplayAttachment, CopyHost {
  owner: ScreenOwner = 'none';
  leaving = false;
  sentSecret = false;

  declare protected readonly terminal: DisplayLuContext;
  readonly #display: Display;
  readonly #copier: Copier;
  #systemRequestMode: number = SystemRequestMode.SwitchOwner;
  /** On the SSCP-LU session: free, awaiting the response to the operator's message, or awaiting a message. */
  #sscpFlow: SscpFlow = 'contention';
  #sscpSequence = 0;
  /** The copy that the current request has asked for, and the copies whose responses the host still awaits. */
  #newCopy: ScreenCopy | undefined;
  readonly #copies = new Set<ScreenCopy>();

  constructor(terminal: DisplayLuContext, display: Display, copier: Copier) {
    super(terminal);
    this.#display = display;
    this.#copier = copier;
  }

  get maySend(): boolean {
    if (this.leaving) return false;
    if (this.owner === 'line') return this.#display.nvt?.terminal !== undefined;
    if (this.owner === 'sscp') return this.#sscpFlow === 'contention';
    return this.owner === 'application' && this.session?.maySend === true && this.#copies.size === 0;
  }

  get hasTestRequest(): boolean {
    return this.#systemRequestMode === SystemRequestMode.TestRequest;
  }

  override activate(address: number, systemRequestMode: number, passesThrough = false): void {
    this.#reset(address, systemRequestMode, passesThrough);
    // An SSCP need not send a message first, and the operator should not have to press SysReq to log on.
    if (passesThrough) this.#giveToSscp();
  }

  #reset(address: number, systemRequestMode: number, passesThrough: boolean): void {
    super.activate(address, systemRequestMode, passesThrough);
    this.leaving = false;
    this.owner = 'unowned';
    this.#systemRequestMode = systemRequestMode;
    this.#sscpFlow = 'contention';
  }

  override restartSscpSession(): void {
    super.restartSscpSession();
    this.#sscpFlow = 'contention';
  }

  /** The screen is kept, so that the operator can read a host's last message. */
  override deactivate(): void {
    super.deactivate();
    this.owner = 'none';
    this.#forgetCopies();
  }

  save(): DisplayLuState | undefined {
    if (this.owner === 'none') return undefined;
    const isSecret = (piu: Pick<Piu, 'rh' | 'ru'>): boolean => this.sentSecret && carriesFields(piu);
    return {
      owner: this.owner,
      systemRequestMode: this.#systemRequestMode,
      passesThrough: this.passesThrough || undefined,
      sscpFlow: this.#sscpFlow,
      sscpSequence: this.#sscpSequence,
      session: this.session?.save(),
      inbound: this.inbound.waiting.map(({ number, expedited, destination, origin, rh, ru }) => ({
        expedited,
        destination,
        origin,
        rh,
        sequence: hasFlag({ rh }, Rh.Response) ? number() : 0,
        ru: isSecret({ rh, ru }) ? [] : [...ru],
      })),
      inputLost: this.inbound.waiting.some(isSecret),
    };
  }

  /** Handles ACTLU for recovery: the LU continues from the state that an earlier device saved. */
  restore(address: number, state: DisplayLuState): void {
    this.#reset(address, state.systemRequestMode, state.passesThrough === true);
    this.owner = state.owner;
    this.#sscpFlow = state.sscpFlow;
    this.#sscpSequence = state.sscpSequence;
    if (state.session) this.open(state.session.primary, state.session.parameters).restore(state.session);
    for (const { sequence, ru, ...piu } of state.inbound) {
      const toSession = piu.destination !== SSCP_ADDRESS ? this.session : undefined;
      const nextNumber = (): number =>
        toSession?.nextNumber(piu.expedited ? 'expedited' : 'normal') ?? this.#nextSscpSequence();
      const ruLimit = toSession?.parameters.inboundRuLimit ?? Infinity;
      this.inbound.add({
        ...piu,
        ru: Uint8Array.from(ru),
        ruLimit,
        number: hasFlag(piu, Rh.Response) ? () => sequence : nextNumber,
      });
    }
    if (!state.inputLost) return;
    this.#display.lock = 'none';
    this.requestTurn();
  }

  send(record: Uint8Array): void {
    if (this.owner === 'line') return this.#sendToSscp(ONLY_IN_CHAIN | EXCEPTION_RESPONSE | Rh.Ascii, record);
    if (this.owner !== 'sscp') return this.session?.send(record);
    this.#sscpFlow = 'sent';
    this.terminal.onRecord?.({ kind: 'to-sscp', data: record });
    this.#sendToSscp(RuCategory.Data | ONLY_IN_CHAIN | DEFINITE_RESPONSE, record);
  }

  claimInput(): void {
    if (this.owner === 'application') this.session?.claimInput();
  }

  /** A host need not send a message after an UNBIND. So, as an addition, a screen that nobody owns goes to the SSCP. */
  requestTurn(): void {
    if (this.owner === 'application') this.session?.requestTurn();
    else if (this.owner === 'unowned' && this.terminal.usesAdditions) this.#giveToSscp();
    else if (this.#sscpFlow === 'receive') this.#sscpFlow = 'contention';
  }

  attention(): boolean {
    if (this.owner === 'line') this.send(Uint8Array.of(NvtSignal.Break));
    return this.owner === 'line' || (this.owner === 'application' && this.session?.attention() === true);
  }

  systemRequest(): boolean {
    if (this.owner === 'line') return true;
    if (this.owner === 'none' || this.#systemRequestMode !== SystemRequestMode.SwitchOwner) return false;
    const entering = this.owner !== 'sscp';
    this.#reportOwner(entering ? LuStatus.DisplayAvailable : LuStatus.DisplayDisconnected);
    if (entering) {
      this.session?.releaseInput();
      this.#giveToSscp();
      return true;
    }
    this.owner = this.session ? 'application' : 'unowned';
    this.#display.changeOwner(
      this.session ? this.#display.area.implicit.sizes.normal : this.#display.area.implicit,
      'none',
    );
    this.session?.sendLuStatus(LuStatus.PresentationSpaceLost);
    return true;
  }

  printerAvailable(): void {
    this.session?.sendLuStatus(LuStatus.PrinterAvailable);
  }

  protected bind(ru: Uint8Array): SessionParameters {
    const parameters = acceptBind(ru, this.#display.area.implicit.largest);
    this.owner = 'application';
    this.#sscpFlow = 'contention';
    this.#display.resetForSession(parameters.sizes);
    return parameters;
  }

  protected presentation(): Presentation {
    const display = this.#display;
    return {
      isAvailable: () => this.owner === 'application',
      keyboardIsFree: () => display.lock === 'none',
      execute: (data) => {
        const effects = display.execute(data);
        this.terminal.onRecord?.({ kind: 'outbound', data, screen: display.screen });
        // Without local copy, the bit that asks for one means nothing, as on other emulators.
        if (effects.print && this.#copier.assignment !== undefined) this.#newCopy = new ScreenCopy(display);
        else if (effects.wrote) this.#copier.release(this);
        return effects;
      },
      sent: (data) => {
        this.sentSecret ||= display.hasSecrets;
        this.terminal.onRecord?.({ kind: 'inbound', data, screen: display.screen });
      },
      bracketEnded: () => display.restoreKeyboard(),
    };
  }

  protected sessionReset(command: 'clear' | 'unbind'): void {
    this.#forgetCopies();
    if (this.owner !== 'application') return;
    if (command === 'clear') this.#display.lock = 'none';
    else {
      this.owner = 'unowned';
      this.#display.changeOwner(STANDARD_SIZE, 'write');
    }
  }

  protected fromSscp(piu: Piu): void {
    if (!hasFlag(piu, Rh.Response)) this.#handleSscpMessage(piu);
    else if (hasFlag(piu, Rh.Ascii) && this.usesAdditions)
      this.terminal.keyboard.refused += (senseOf(piu) ?? 0) % 65536;
    else if (this.#sscpFlow === 'sent' && categoryOf(piu) === RuCategory.Data) {
      this.#sscpFlow = hasFlag(piu, Rh.Exception) ? 'receive' : 'contention';
    }
  }

  /** A write that asks for a copy is answered when that has been printed, or has failed (PTS §4.5.2). */
  protected answer(request: Piu, response: Piu | undefined): void {
    const copy = this.#newCopy;
    const prints = copy && (!response || senseOf(response) === undefined);
    this.#newCopy = undefined;
    this.response = withPacing(request, prints ? undefined : response);
    if (!prints) return;
    this.#copies.add(copy);
    const { session } = this;
    const respond = this.lateResponder();
    const done = (sense: number | undefined): void => {
      this.#copies.delete(copy);
      if (sense !== undefined) session?.refuseLate(request);
      respond(responseIfWanted(request, sense));
    };
    this.#copier.print({ copy, host: { session: this, done } });
  }

  #forgetCopies(): void {
    this.#copies.clear();
    this.#copier.release(this);
  }

  #handleSscpMessage(request: Piu): void {
    if (categoryOf(request) !== RuCategory.Data || hasFlag(request, Rh.Formatted)) {
      throw new Rejection(Sense.CategoryNotSupported, 'The SSCP sent something other than a message');
    }
    if (hasFlag(request, Rh.Ascii) && !this.usesAdditions)
      throw new Rejection(Sense.FunctionNotSupported, 'The SSCP sent a message that is not in EBCDIC');
    if (this.owner === 'application')
      throw new Rejection(Sense.ReceiverInTransmitMode, 'An application has the screen');
    const owner = hasFlag(request, Rh.Ascii) ? 'line' : 'sscp';
    if (this.owner !== owner) this.#giveToSscp(owner);
    if (owner === 'line') return this.terminal.receiveNvt(request.ru);
    if (this.#sscpFlow === 'receive') this.#sscpFlow = 'contention';
    this.#display.showSscpMessage(request.ru);
    this.terminal.onRecord?.({ kind: 'from-sscp', data: request.ru });
  }

  /** An addition, since a TN3270E host must learn of SysReq. By the manual, a display sends nothing (PTS §3.2.22). */
  #reportOwner(status: number): void {
    if (!this.usesAdditions) return;
    const rh = commandHeader(RuCategory.DataFlowControl, EXCEPTION_RESPONSE);
    this.#sendToSscp(rh, Uint8Array.of(SnaCommand.LuStatus, ...encodeCode(status)));
  }

  /** A message that the SSCP has not yet answered still holds back the next one (PTS §7.1.5.1). */
  #giveToSscp(owner: ScreenOwner = 'sscp'): void {
    this.owner = owner;
    if (this.#sscpFlow === 'receive') this.#sscpFlow = 'contention';
    this.#display.changeOwner(this.#display.area.implicit.largest, 'none');
  }

  #nextSscpSequence(): number {
    this.#sscpSequence = nextSequence(this.#sscpSequence);
    return this.#sscpSequence;
  }

  #sendToSscp(rh: number, ru: Uint8Array): void {
    const number = (): number => this.#nextSscpSequence();
    const addresses = { destination: SSCP_ADDRESS, origin: this.address };
    this.inbound.add({ ...addresses, expedited: false, rh, ru, number, ruLimit: Infinity });
  }
}
