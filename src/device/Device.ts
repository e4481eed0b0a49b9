// The distributed function device: it carries out the controller's requests for its logical terminals.

import { packCheck, unpackCheck } from '../coax/checks.ts';
import { encodeIdentity, IdentityFormat } from '../coax/messages.ts';
import {
  AsyncEvent,
  AttachmentFlag,
  Completion,
  DeviceStatus,
  ErrorType,
  NO_TERMINAL,
  readHalfword,
  Request,
  RequestFault,
  SupportFlag,
  Tca,
  terminalBit,
  TERMINALS_PER_PORT,
  UnitStatus,
} from '../coax/tca.ts';
import type { Cable } from '../coax/words.ts';
import { destinationOf } from '../sna/segments.ts';
import { systemClock, type Clock } from './clock.ts';
import type { DisplaySettings } from './Display.ts';
import { LogicalTerminal } from './LogicalTerminal.ts';
import { dataArea, RequestError, type FunctionRequest } from './requests.ts';
import { collect, deliver, outboundSegment } from './sna/transfers.ts';
import { MACHINE_TYPE, TcaInterface } from './TcaInterface.ts';

export class Device {
  readonly terminals: readonly LogicalTerminal[];
  /** The machine check that disconnected the interface. Only power-on ends it. */
  machineCheck: number | undefined;
  readonly #tca: TcaInterface;
  /** Whether the controller has said that it is ready (DFT §1.4.3). */
  #ready = false;

  constructor(clock: Clock = systemClock) {
    this.#tca = new TcaInterface(
      {
        perform: (request) => this.#perform(request),
        reset: () => this.#reset(),
        disconnected: (code) => this.#disconnected(code),
      },
      clock,
    );
    this.terminals = Array.from({ length: TERMINALS_PER_PORT }, (_, index) => {
      const terminal = new LogicalTerminal(index, () => this.#announce());
      terminal.unit.onProgramCheck = (code) => this.#logProgramCheck(terminal, code);
      return terminal;
    });
  }

  get cable(): Cable {
    return this.#tca.adapter;
  }

  get #buffer(): Uint8Array {
    return this.#tca.adapter.buffer;
  }

  powerOn(): void {
    this.#tca.powerOn();
  }

  /** Asks for a terminal to be put online with a blank screen. One that is online goes offline first. */
  goOnline(terminal: LogicalTerminal, settings: DisplaySettings): void {
    terminal.display.configure(settings);
    this.#wish(terminal, 'afresh');
  }

  goOffline(terminal: LogicalTerminal): void {
    this.#wish(terminal, 'offline');
  }

  #wish(terminal: LogicalTerminal, wish: LogicalTerminal['wish']): void {
    // What is typed before a first connection is meant for it.
    if (terminal.wish !== 'offline' || wish === 'offline') terminal.keyboard.abandon();
    terminal.wish = wish;
    terminal.unit.leaving = true;
    this.#announce();
  }

  #reset(): void {
    this.#ready = false;
    this.machineCheck = undefined;
    for (const terminal of this.terminals) {
      terminal.presence = 'offline';
      terminal.unit.deactivate();
      if (terminal.display.check?.kind === 'machine') terminal.display.check = undefined;
    }
  }

  #disconnected(code: number): void {
    this.#reset();
    this.machineCheck = code;
    for (const terminal of this.terminals) {
      terminal.wish = 'offline';
      terminal.display.check = { kind: 'machine', code };
      terminal.keyboard.abandon();
    }
  }

  #perform(request: FunctionRequest): number {
    if (this.#buffer[Tca.Attachment] & AttachmentFlag.NonSna) throw new RequestError(RequestFault.Attachment);
    const completion = this.#carryOut(request);
    for (const terminal of this.terminals) terminal.keyboard.resume();
    this.#announce();
    return completion;
  }

  #carryOut(request: FunctionRequest): number {
    if (request.code === Request.NoOperation) return Completion.Complete;
    if (request.code === Request.WriteStatus) {
      this.#unitStatus(request);
      return Completion.Complete;
    }
    const reads = request.code === Request.ReadData || request.code === Request.PrepareData;
    const known = reads || request.code === Request.WriteData;
    if (!known || !this.terminals.some((terminal) => terminal.isOnline)) throw new RequestError(RequestFault.Request);

    const area = dataArea(this.#buffer, request);
    if (reads) return collect(this.#online(request.terminal).unit, area, request.parameters);
    const segment = outboundSegment(area);
    return deliver(this.#online(destinationOf(segment)).unit, segment);
  }

  #online(address: number): LogicalTerminal {
    const found = this.terminals.find((terminal) => terminal.isOnline && terminal.address === address);
    if (!found) throw new RequestError(RequestFault.Terminal);
    return found;
  }

  /** WCUS. A condition that the device does not know is complete all the same (DFT §5.2). */
  #unitStatus({ terminal: address, parameters: [status, second, third] }: FunctionRequest): void {
    if (status === UnitStatus.Ready) {
      this.#ready = true;
      for (const terminal of this.terminals) terminal.address = this.#buffer[Tca.TerminalAddresses + terminal.index];
    }
    if (status === UnitStatus.Identification) {
      this.#buffer.set(encodeIdentity(IdentityFormat.Device, MACHINE_TYPE), Tca.DataArea);
    }
    const code = unpackCheck(second, third);
    for (const terminal of this.terminals) {
      if (!terminal.isOnline || (address !== NO_TERMINAL && address !== terminal.address)) continue;
      if (terminal.wish === 'online') applyUnitStatus(terminal, status, code, third);
    }
  }

  #logProgramCheck({ address }: LogicalTerminal, code: number): void {
    const path = this.#tca.asynchronous;
    if (path.holds(address, AsyncEvent.Error)) return;
    path.add({ terminal: address, value: AsyncEvent.Error, parameters: [ErrorType.ProgramCheck, packCheck(code)[1]] });
  }

  /** Turns what the terminals want into asynchronous status. */
  #announce(): void {
    if (!this.#ready) return;
    const path = this.#tca.asynchronous;
    for (const terminal of this.terminals) {
      const { address, presence, wish } = terminal;
      if (presence === 'online' && !terminal.unit.inbound.isEmpty) {
        const value = AsyncEvent.InboundEventPending;
        if (!path.holds(address, value)) path.add({ terminal: address, value });
      } else if (presence === 'online' && wish !== 'online') this.#changePresence(terminal, false);
      else if (presence === 'offline' && wish !== 'offline' && this.#mayGoOnline(terminal)) {
        terminal.wish = 'online';
        this.#changePresence(terminal, true);
      }
    }
    this.#tca.presentStatus();
  }

  get #terminalsAreSeparate(): boolean {
    return (readHalfword(this.#buffer, Tca.SupportLevel) & SupportFlag.SeparateTerminals) !== 0;
  }

  /** Without the option, the device may go online only from wholly offline (DFT §11.2.1.1). */
  #mayGoOnline({ address }: LogicalTerminal): boolean {
    const alone = this.terminals.every(({ presence }) => presence === 'offline');
    return address !== NO_TERMINAL && (alone || this.#terminalsAreSeparate);
  }

  #changePresence(terminal: LogicalTerminal, online: boolean): void {
    const path = this.#tca.asynchronous;
    const bits = online || this.#terminalsAreSeparate ? terminalBit(terminal.index) : 0;
    terminal.presence = online ? 'going-online' : 'going-offline';
    path.add({
      terminal: NO_TERMINAL,
      value: AsyncEvent.DeviceStatus,
      parameters: [online ? DeviceStatus.Online : DeviceStatus.Offline, bits],
      onAcknowledged: () => {
        terminal.presence = online ? 'online' : 'offline';
        if (online) return;
        terminal.unit.deactivate();
        path.withdraw(terminal.address);
        // The host may have written while the request was pending.
        if (terminal.wish !== 'offline') terminal.display.configure(terminal.display.settings);
      },
    });
  }
}

function applyUnitStatus(terminal: LogicalTerminal, status: number, code: number, mode: number): void {
  const { display, unit, keyboard } = terminal;
  switch (status) {
    case UnitStatus.LuActive:
      return unit.activate(terminal.address, mode);
    case UnitStatus.LuInactive:
      unit.deactivate();
      return keyboard.abandon();
    case UnitStatus.ProgramCheck:
      return display.showProgramCheck(code);
    case UnitStatus.MachineCheck:
      display.check = { kind: 'machine', code };
      return;
    case UnitStatus.CommunicationCheck:
    case UnitStatus.ReminderOn:
      display.check = { kind: 'communication', code };
      return;
    case UnitStatus.ReminderOff:
      if (display.check?.kind === 'communication') display.check = undefined;
  }
}
