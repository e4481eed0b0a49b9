// Opens the link from the script's device to its controller.

import { inProcessLink, webSocketLink } from '../node/links.ts';
import { hostLinksByName } from '../../server/hosts/factory.ts';
import type { HostTarget } from '../../server/hosts/telnet/TelnetLink.ts';
import type { OpenLink } from '../../protocol/tunnel/link.ts';

/** Throws RangeError for a bad URL or token. */
export const gatewayLink = (gateway: string): Promise<OpenLink> =>
  webSocketLink(gateway, () => process.env.DFT3270_TOKEN?.trim() || undefined);

/** Without a gateway, `target` says where the last Connect leads. */
export async function scriptLink(gateway: string | undefined, target: () => HostTarget): Promise<OpenLink> {
  return gateway === undefined ? inProcessLink(hostLinksByName(target)) : gatewayLink(gateway);
}

/** Returns a link like `open`'s that also calls `onMessage` before each message to the device. */
export const observeLink =
  (open: OpenLink, onMessage: () => void): OpenLink =>
  (listener) =>
    open({
      ...listener,
      message(message) {
        onMessage();
        listener.message(message);
      },
    });
