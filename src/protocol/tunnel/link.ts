// The tunnel carries one coax port between a device and its controller. A link is its top layer: whole messages, each
// once and in order. Programs (program.ts), their results (results.ts), print jobs (printout.ts) and text (control.ts)
// travel on a link. Across a network, its ends are ReconnectingLink and ResumableLink, over sockets (socket.ts).

export const SUBPROTOCOL = 'dft-coax.v1';

/** Neither end sends or accepts a longer message, including its acknowledgement. */
export const MAX_MESSAGE_BYTES = 256 * 1024;

/** A binary message is a program, its results or a print job. A text message is one of those in control.ts. */
export type TunnelMessage = Uint8Array | string;

export interface Link {
  /** The other end is this program's own code, so the shape of its text messages need not be checked. */
  readonly isTrusted?: boolean;
  send(message: TunnelMessage): void;
  /** Closes the link, and notifies the listeners at both ends. */
  close(reason: string): void;
  /** Says that an operator is waiting for a reply to what was just sent, so a dead socket should be detected soon. */
  expectAnswer?(): void;
  /** The messages that may not have arrived yet. A link within one process has no such list. */
  readonly unacknowledged?: readonly TunnelMessage[];
  /** Asks the other end to acknowledge what it has received. */
  requestAcknowledgement?(): void;
}

export interface LinkListener {
  message(message: TunnelMessage): void;
  closed(reason: string): void;
  /** An acknowledgement has arrived without a message. */
  acknowledged?(): void;
  /** The socket is lost, and the link can be resumed `until` this wall clock time. Undefined: it has been resumed. */
  interrupted?(until: number | undefined): void;
}

/** Opens a link. The device's end sends nothing on it before the controller's first message. */
export type OpenLink = (listener: LinkListener) => Link;

/** A message that breaks the tunnel's rules. It ends the link. */
export class TunnelError extends Error {}

/** Links a device and a controller in one process, with no socket. `accept` creates the controller's end. */
export function memoryLink(accept: (link: Link) => LinkListener, { isTrusted = false } = {}): OpenLink {
  return (device) => {
    let open = true;
    const towards = (listener: () => LinkListener): Link => ({
      isTrusted,
      send(message) {
        if (open) queueMicrotask(() => listener().message(message));
      },
      close(reason) {
        if (open) queueMicrotask(() => [device, controller].forEach((end) => end.closed(reason)));
        open = false;
      },
    });
    const controller: LinkListener = accept(towards(() => device));
    return towards(() => controller);
  };
}
