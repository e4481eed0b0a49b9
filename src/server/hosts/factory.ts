// Opens every host link, for the gateway and for the tools alike.

import { CommunicationCheck } from '../../protocol/coax/checks.ts';
import type {
  HostEvent,
  HostLink,
  HostLinkRequest,
  HostListener,
  OpenHostLink,
} from '../../controller/host/HostLink.ts';
import { FailoverLink, type AddressFailed, type AddressLink } from './FailoverLink.ts';
import { holdLine, type LineAddress } from './line/Line.ts';
import { CONNECT_TIMEOUT_MS, LONGEST_TIMER_MS, TelnetLink, type HostTarget } from './telnet/TelnetLink.ts';

/** A link that closes at once. */
function refusedLink(listener: HostListener, check: number, reason: string): HostLink {
  const refusal = setImmediate(() => listener([{ kind: 'closed', check, reason }]));
  return { send: () => false, setPaused() {}, close: () => clearImmediate(refusal) };
}

/** The terminals of one line share its connection, which the first of them opens. */
function openLineLink(target: HostTarget & LineAddress, request: HostLinkRequest, listener: HostListener): HostLink {
  try {
    const { cluster, release } = holdLine(target);
    const link = cluster.attach(
      request,
      listener,
      Math.min(target.connectTimeoutMs ?? CONNECT_TIMEOUT_MS, LONGEST_TIMER_MS),
    );
    release();
    return link;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return refusedLink(listener, CommunicationCheck.Protocol, error.message);
  }
}

/** Opens a link of the type that the scheme of the target's address has chosen. */
export function openHostLink(
  target: HostTarget,
  request: HostLinkRequest,
  listener: HostListener,
  addressFailed?: AddressFailed,
): HostLink {
  if (target.line) return openLineLink({ ...target, line: target.line }, request, listener);
  const open = (at: HostTarget, events: HostListener): AddressLink => new TelnetLink(at, request, events);
  return target.fallbacks ? new FailoverLink(target, open, listener, addressFailed) : open(target, listener);
}

/** A tool's user has given the host's address, so nothing about it need be kept back. */
const withDetail = (event: HostEvent): HostEvent =>
  event.kind === 'closed' && event.detail ? { ...event, reason: `${event.reason}. ${event.detail}` } : event;

/** Opens links to the hosts that `find` knows by name. If `find` throws a RangeError, the link closes with its message. */
export function hostLinksByName(find: (name: string) => HostTarget): OpenHostLink {
  return (request, listener) => {
    try {
      return openHostLink(find(request.host), request, (events) => listener(events.map(withDetail)));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return refusedLink(listener, CommunicationCheck.UnknownHost, error.message);
    }
  };
}
