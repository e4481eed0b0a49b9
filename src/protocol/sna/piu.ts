// Path information units of format 2 (PTS §6.2.3, §6.2.4).
//
//   | TH: format and mapping, 0, destination, origin, sequence (2) | RH (3), in the first segment only | RU |

/** The request/response header as one 24-bit number. */
export const Rh = {
  Response: 0x800000,
  Formatted: 0x080000,
  SenseIncluded: 0x040000,
  BeginChain: 0x020000,
  EndChain: 0x010000,
  Definite1: 0x008000,
  Definite2: 0x002000,
  /** In a request: answer only if something is wrong. In a response: something was. */
  Exception: 0x001000,
  Pacing: 0x000100,
  BeginBracket: 0x000080,
  EndBracket: 0x000040,
  ChangeDirection: 0x000020,
  /** Not in the manual. The direction is passed only for the reply to a read, so the device does not ask for it again. */
  ReplyOnly: 0x000010,
  /** Code selection: the data is ASCII, and not EBCDIC. See envelope.ts. */
  Ascii: 0x000008,
} as const;

export const RuCategory = {
  Data: 0x000000,
  NetworkControl: 0x200000,
  DataFlowControl: 0x400000,
  SessionControl: 0x600000,
} as const;
const CATEGORY_BITS = RuCategory.SessionControl;

export const ONLY_IN_CHAIN = Rh.BeginChain | Rh.EndChain;
export const DEFINITE_RESPONSE = Rh.Definite1;
export const EXCEPTION_RESPONSE = Rh.Definite1 | Rh.Exception;
const RESPONSE_BITS = Rh.Definite1 | Rh.Definite2;

/** The first byte of a command's RU (PTS §7.2). */
export const SnaCommand = {
  LuStatus: 0x04,
  ReadyToReceive: 0x05,
  ActivateLu: 0x0d,
  DeactivateLu: 0x0e,
  ActivatePu: 0x11,
  DeactivatePu: 0x12,
  Bind: 0x31,
  Unbind: 0x32,
  Cancel: 0x83,
  Chase: 0x84,
  StartDataTraffic: 0xa0,
  Clear: 0xa1,
  Shutdown: 0xc0,
  ShutdownComplete: 0xc1,
  Bid: 0xc8,
  Signal: 0xc9,
} as const;

export const SSCP_ADDRESS = 0;
export const PU_ADDRESS = 0;
export const TH_LENGTH = 6;
export const RH_LENGTH = 3;

/** A formatted request on one of the SSCP's sessions begins with a code of three bytes, which its response repeats. */
const NETWORK_SERVICE_CODE_LENGTH = 3;

/** The longest chain, and so the longest 3270 record, that either end accepts. */
export const MAX_RECORD_BYTES = 1024 * 1024;

export interface Piu {
  readonly expedited: boolean;
  readonly destination: number;
  readonly origin: number;
  readonly sequence: number;
  readonly rh: number;
  readonly ru: Uint8Array;
}

export const hasFlag = (piu: Pick<Piu, 'rh'>, flag: number): boolean => (piu.rh & flag) !== 0;
export const categoryOf = (piu: Pick<Piu, 'rh'>): number => piu.rh & CATEGORY_BITS;
export const wantsResponse = (request: Piu): boolean => hasFlag(request, RESPONSE_BITS);
export const wantsDefiniteResponse = (request: Piu): boolean =>
  wantsResponse(request) && !hasFlag(request, Rh.Exception);
export const carriesData = (piu: Pick<Piu, 'rh' | 'ru'>): boolean =>
  categoryOf(piu) === RuCategory.Data && !hasFlag(piu, Rh.Response) && piu.ru.length > 0;
export const nextSequence = (sequence: number): number => (sequence + 1) % 65536;

/** Returns the RH of a command, which is always formatted and a chain by itself. */
export function commandHeader(category: number, response: number = DEFINITE_RESPONSE): number {
  return category | Rh.Formatted | ONLY_IN_CHAIN | response;
}

/** Returns the RH of one element of a chain, given the RH that the chain would have in one piece. */
export function elementHeader(chain: number, first: boolean, last: boolean): number {
  let rh = chain & ~ONLY_IN_CHAIN;
  rh = first ? rh | Rh.BeginChain : rh & ~(Rh.BeginBracket | Rh.EndBracket);
  return last ? rh | Rh.EndChain : (rh & ~Rh.ChangeDirection) | Rh.Exception;
}

/** Encodes sense data, a signal code or an LU status as four bytes. */
export function encodeCode(code: number): Uint8Array {
  return Uint8Array.of(code >>> 24, code >>> 16, code >>> 8, code);
}

export function decodeCode(bytes: Uint8Array, at: number): number {
  return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
}

/** Builds the positive response to a request or, given sense data, the negative one. */
export function responseTo(request: Piu, sense?: number): Piu {
  const kept = request.rh & (CATEGORY_BITS | Rh.Formatted | RESPONSE_BITS);
  const isNetworkService =
    hasFlag(request, Rh.Formatted) && [request.origin, request.destination].includes(SSCP_ADDRESS);
  const codeLength = categoryOf(request) !== RuCategory.Data ? 1 : isNetworkService ? NETWORK_SERVICE_CODE_LENGTH : 0;
  const command = request.ru.subarray(0, codeLength);
  return {
    expedited: request.expedited,
    destination: request.origin,
    origin: request.destination,
    sequence: request.sequence,
    rh: Rh.Response | ONLY_IN_CHAIN | kept | (sense === undefined ? 0 : Rh.SenseIncluded | Rh.Exception),
    ru: Uint8Array.of(...(sense === undefined ? [] : encodeCode(sense)), ...command),
  };
}

/** Returns the sense data of a negative response, or undefined for a positive one. */
export function senseOf(response: Piu): number | undefined {
  return hasFlag(response, Rh.Exception) ? decodeCode(response.ru, 0) : undefined;
}
