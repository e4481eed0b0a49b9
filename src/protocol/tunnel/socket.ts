// The tunnel's bottom layer: one WebSocket, and the handshake that opens it. A link (link.ts) outlasts its sockets. The
// device's end offers a resume request as a subprotocol, and the gateway answers with a greeting or a close code.

import * as z from 'zod/mini';
import { hex } from '../../base/bytes.ts';
import { once } from '../../base/once.ts';
import { TunnelError, type TunnelMessage } from './link.ts';

export interface TunnelSocket {
  send(message: TunnelMessage): void;
  /** Without a code, the socket is dropped as if the network had failed, so the link can be resumed. */
  close(code?: number, reason?: string): void;
}

export interface TunnelSocketListener {
  message(message: TunnelMessage): void;
  closed(code: number, reason: string): void;
}

/** Each of these codes ends the link. After a socket closes in any other way, the link may be resumed. */
export const CloseCode = {
  Finished: 1000,
  Refused: 1008,
  TooLong: 1009,
  /** The gateway has ended the link, or is stopping. */
  Stopped: 4000,
  /** The gateway does not have the requested link, or another client has resumed it and gone further. */
  Gone: 4001,
  /** Another socket has resumed the link. */
  Replaced: 4002,
  /** The sign-in or token is missing, bad or expired, or its user has been granted nothing. */
  Denied: 4003,
  OverLimit: 4004,
} as const;
export const endsLink = (code: number): boolean => Object.values<number>(CloseCode).includes(code);

/** Asks the gateway to resume a link. It is also stored in the reload checkpoint. */
export interface ResumeRequest {
  /** They identify the link. There are several while the device's end cannot know which one the gateway has. */
  readonly tokens: readonly string[];
  /** How many messages the device's end has received and sent. */
  readonly received: number;
  readonly sent: number;
  /** The name of the gateway that has the link, for a load balancer. */
  readonly gateway?: string;
}

/** `protocols` are further subprotocols to offer. */
export type OpenTunnelSocket = (
  resume: ResumeRequest | undefined,
  listener: TunnelSocketListener,
  protocols?: readonly string[],
) => TunnelSocket;

export const RESUME_TOKEN = /^[0-9A-F]{32}$/;
export const MAX_RESUME_TOKENS = 8;
export const randomHex = (bytes: number): string =>
  Array.from(crypto.getRandomValues(new Uint8Array(bytes)), (byte) => hex(byte)).join('');
export const newResumeToken = (): string => randomHex(16);

const RESUME_PROTOCOL = 'dft-resume';
const GATEWAY_PREFIX = 'dft-gateway.';

export const GATEWAY_NAME = /^[a-z\d-]{1,32}$/;

/** A resume request travels as further subprotocols, since a URL would end up in the logs of proxies. */
export const formatResumeRequest = ({ tokens, received, sent, gateway }: ResumeRequest): string[] => [
  [RESUME_PROTOCOL, received, sent, ...tokens].join('.'),
  ...(gateway ? [GATEWAY_PREFIX + gateway] : []),
];

const findByPrefix = (prefix: string, protocols: readonly string[]): string | undefined =>
  protocols.find((protocol) => protocol.startsWith(prefix))?.slice(prefix.length);

/** Returns undefined if no subprotocol is a resume request. A malformed one gets no tokens, and so is refused. */
export function findResumeRequest(protocols: readonly string[]): ResumeRequest | undefined {
  const [, received, sent, ...tokens] =
    protocols.find((one) => one.startsWith(`${RESUME_PROTOCOL}.`))?.split('.') ?? [];
  if (received === undefined) return undefined;
  const isValid = [received, sent].every((count) => /^\d{1,15}$/.test(count)) && tokens.length <= MAX_RESUME_TOKENS;
  const gateway = findByPrefix(GATEWAY_PREFIX, protocols);
  return { received: Number(received), sent: Number(sent), tokens: isValid ? tokens : [], gateway };
}

/** Any number that JSON can spell. `z.number()` would refuse 1e999, which parses as Infinity. */
export const jsonNumber = (): z.ZodMiniCustom<number, number> => z.custom<number>((value) => typeof value === 'number');

const greetingSchema = once(() =>
  z.object({
    type: z.literal('link'),
    token: z.string().check(z.regex(RESUME_TOKEN)),
    /** The key with which the device's end encrypts its checkpoint. The gateway forgets it when the link ends. */
    key: z.string().check(z.regex(/^[0-9A-F]{64}$/)),
    received: z.int(),
    holdSeconds: jsonNumber(),
    gateway: z.optional(z.string().check(z.regex(GATEWAY_NAME))),
  }),
);

/** The gateway's first message on each socket. */
export type Greeting = z.infer<ReturnType<typeof greetingSchema>>;

/** Throws TunnelError. */
export function parseGreeting(message: TunnelMessage): Greeting {
  try {
    return z.parse(greetingSchema(), JSON.parse(message as string));
  } catch {
    throw new TunnelError('The first message is not a greeting');
  }
}

const ACCESS_PREFIX = 'dft-token.';

/**
 * An access token travels as a subprotocol, because a browser can set no other header and a URL ends up in logs.
 * Characters that a subprotocol cannot hold are replaced, so the gateway refuses a malformed token with a reason.
 */
export const formatAccessToken = (token: string): string => ACCESS_PREFIX + token.replace(/[^\w.-]/g, '~');

export const findAccessToken = (protocols: readonly string[]): string | undefined =>
  findByPrefix(ACCESS_PREFIX, protocols);
