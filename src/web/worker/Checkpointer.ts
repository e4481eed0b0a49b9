// Makes the checkpoints with which the next load of the page resumes this one's coax port. No message leaves for the
// gateway until the page holds a checkpoint that covers it. So whenever the page is unloaded, its checkpoint is not
// behind the gateway.

import { systemClock, type Clock } from '../../base/clock.ts';
import { redactReport, type RedactedReport } from '../../client/port/redactReport.ts';
import {
  TunnelError,
  type Link,
  type LinkListener,
  type TunnelMessage,
  type OpenLink,
} from '../../protocol/tunnel/link.ts';
import { ReconnectingLink } from '../../protocol/tunnel/ReconnectingLink.ts';
import { newResumeToken, type Greeting, type OpenTunnelSocket } from '../../protocol/tunnel/socket.ts';
import {
  createCipher,
  type Checkpoint,
  type CheckpointContents,
  type Cipher,
  type UnsentMessage,
} from './checkpoint.ts';
import { AFTER_PAINT_MS, CheckpointPacer } from './CheckpointPacer.ts';
import type { ConnectTarget } from '../../client/workspace/TerminalTab.ts';
import type { Workspace } from '../../client/workspace/Workspace.ts';

/** Hands the page a checkpoint, or undefined if there is nothing to resume. Resolves once the page has it. */
export type StoreCheckpoint = (checkpoint: Checkpoint | undefined) => Promise<void>;

export class Checkpointer {
  readonly #openSocket: OpenTunnelSocket;
  readonly #store: StoreCheckpoint;
  readonly #clock: Clock;
  readonly #redacted = new WeakMap<Uint8Array, RedactedReport>();
  /** The previous load's checkpoint, until the gateway has answered its claim. */
  #previous: Checkpoint | undefined;
  #workspace: Workspace | undefined;
  #target: ConnectTarget = {};
  #link: ReconnectingLink | undefined;
  #cipher: Cipher | undefined;
  /** What the page's checkpoint covers: the count of sent messages, the contents, and the revision of each screen. */
  #stored: { sent?: number; contents?: string; revisions: number[] } = { revisions: [] };
  readonly #pacer = new CheckpointPacer();
  #timer: { readonly due: number; readonly cancel: () => void } | undefined;

  constructor(
    openSocket: OpenTunnelSocket,
    store: StoreCheckpoint,
    previous: Checkpoint | undefined,
    clock: Clock = systemClock,
  ) {
    this.#openSocket = openSocket;
    this.#store = store;
    this.#previous = previous;
    this.#clock = clock;
  }

  readonly openLink: OpenLink = (listener: LinkListener): Link => {
    const previous = this.#previous;
    const link = new ReconnectingLink(
      this.#openSocket,
      { ...listener, closed: (reason) => this.#handleClose(listener, reason) },
      {
        clock: this.#clock,
        restored: previous && {
          resumeRequest: previous.claim,
          holdSeconds: previous.holdSeconds,
          accept: (greeting) => this.#restore(previous, greeting),
        },
        onHeldBack: () => this.#schedule(0),
      },
    );
    this.#link = link;
    this.#cipher = undefined;
    this.#stored = { revisions: [] };
    return {
      close: (reason) => link.close(reason),
      expectAnswer: () => {
        this.#pacer.noteAttention();
        link.expectAnswer();
      },
      send: (message) => {
        const port = this.#workspace?.port;
        const redacted = typeof message !== 'string' && port && redactReport(message, port.device);
        if (redacted) this.#redacted.set(message, redacted);
        link.send(message);
      },
    };
  };

  /** Restores the previous load's terminals if it can, and otherwise connects the first terminal to `target`. */
  start(workspace: Workspace, target: ConnectTarget): void {
    this.#workspace = workspace;
    this.#target = target;
    workspace.port.subscribe(() => this.#handleChange());
    workspace.onPress = () => this.#pacer.noteKey(this.#clock.now());
    workspace.onChange = () => this.#schedule(AFTER_PAINT_MS);
    if (this.#previous) workspace.beginRestore();
    else workspace.connect(0, target);
  }

  checkConnection(): void {
    this.#link?.checkConnection();
  }

  replaceSocket(): void {
    this.#link?.replaceSocket();
  }

  #handleClose(listener: LinkListener, reason: string): void {
    const wasRestoring = this.#previous !== undefined;
    this.#previous = undefined;
    void this.#store(undefined);
    listener.closed(reason);
    if (wasRestoring) this.#workspace?.abandonRestore(this.#target);
  }

  #restore({ contents: encrypted, screens, claim }: Checkpoint, { key, received }: Greeting): TunnelMessage[] {
    const workspace = this.#workspace;
    const cipher = createCipher(key);
    const token = newResumeToken();
    let decrypted: [CheckpointContents, Uint8Array[]];
    try {
      decrypted = [
        JSON.parse(new TextDecoder().decode(cipher.decrypt(encrypted))),
        screens.map((screen = encrypted) => cipher.decrypt(screen)),
      ];
    } catch {
      throw new TunnelError('Its key does not open what this page had kept');
    }
    const [{ desk, terminals, unsent, lostCopies }, positions] = decrypted;
    const missing = unsent.slice(unsent.length - (claim.sent - received));
    const saved = terminals.map((terminal, index) => {
      const { unit } = terminal.state;
      const lost = unit && missing.some(({ emptied }) => emptied?.includes(index));
      return [
        lost ? { ...terminal, state: { ...terminal.state, unit: { ...unit, inputLost: true } } } : terminal,
        positions[index],
      ] as const;
    });
    const reattach = workspace?.port.restore(saved, token);
    this.#previous = undefined;
    this.#link?.addToken(token);
    workspace?.restore(desk, lostCopies, this.#target);
    const messages = missing.map(({ message }) => (typeof message === 'string' ? message : Uint8Array.from(message)));
    return [...messages, JSON.stringify(reattach)];
  }

  #handleChange(): void {
    const holdsBack = this.#link?.resumeRequest.sent !== this.#stored.sent;
    if (holdsBack && this.#workspace?.port.isIdle) this.#commit();
    else this.#schedule(holdsBack ? 0 : AFTER_PAINT_MS);
  }

  #schedule(milliseconds: number): void {
    const due = this.#clock.now() + milliseconds;
    if (this.#timer && this.#timer.due <= due) return;
    this.#timer?.cancel();
    const cancel = this.#clock.after(milliseconds, () => {
      this.#timer = undefined;
      this.#commit();
    });
    this.#timer = { due, cancel };
  }

  #commit(): void {
    const link = this.#link;
    const workspace = this.#workspace;
    const now = this.#clock.now();
    if (!link?.greeting || link.isClosed || !workspace) return;
    const wait = this.#pacer.delayMs(now);
    if (wait > 0) return this.#schedule(wait);
    const { resumeRequest: claim } = link;
    this.#cipher ??= createCipher(link.greeting.key);
    const checkpoint = this.#checkpoint(link, workspace, this.#cipher);
    if (!checkpoint) return;
    const hasChangedBehind = checkpoint.screens.some((screen, at) => screen && at !== workspace.activeIndex);
    this.#pacer.noteCheckpoint(now, hasChangedBehind);
    void this.#store(checkpoint).then(() => link.release(claim));
  }

  /** Returns undefined if the page's checkpoint is still up to date. */
  #checkpoint(link: ReconnectingLink, workspace: Workspace, cipher: Cipher): Checkpoint | undefined {
    const { resumeRequest: claim } = link;
    const { terminals, device } = workspace.port;
    const stored = this.#stored;
    const contents: CheckpointContents = {
      desk: workspace.save(),
      terminals: terminals.map((terminal) => terminal.save()),
      lostCopies: device.copier.outstanding,
      unsent: link.unacknowledged.map((message) => this.#unsent(message)),
    };
    const json = JSON.stringify({ ...contents, received: claim.received });
    const revisions = terminals.map(({ display }) => display.revision);
    const screens = terminals.map(({ display }, at) =>
      revisions[at] === stored.revisions[at] ? undefined : cipher.encrypt(display.pack()),
    );
    if (json === stored.contents && claim.sent === stored.sent && screens.every((screen) => !screen)) return undefined;
    this.#stored = { sent: claim.sent, contents: json, revisions };
    return {
      claim,
      holdSeconds: link.greeting?.holdSeconds ?? 0,
      contents: cipher.encrypt(new TextEncoder().encode(json)),
      screens,
    };
  }

  #unsent(message: TunnelMessage): UnsentMessage {
    if (typeof message === 'string') return { message };
    const redacted = this.#redacted.get(message);
    return { message: [...(redacted?.report ?? message)], emptied: redacted?.terminals };
  }
}
