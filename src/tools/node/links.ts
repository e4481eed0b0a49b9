// Links from a device in Node.js to its controller, which is either in this process or in a gateway.

import { Controller, type ControllerOptions } from '../../controller/Controller.ts';
import type { OpenHostLink } from '../../controller/host/HostLink.ts';
import { coaxUrl, webSocketOpener } from '../../client/port/webSocket.ts';
import { MAX_MESSAGE_BYTES, memoryLink, type OpenLink } from '../../protocol/tunnel/link.ts';
import { ReconnectingLink } from '../../protocol/tunnel/ReconnectingLink.ts';

export const inProcessLink = (connect: OpenHostLink, options?: Partial<ControllerOptions>): OpenLink =>
  memoryLink((link) => new Controller(link, { ...options, hosts: [], connect }), { isTrusted: true });

/** `token` is called again for each socket. Throws RangeError for a bad URL or token. */
export async function webSocketLink(gateway: string, token: () => string | undefined): Promise<OpenLink> {
  if (!/^(?:ws|http)s?:\/\//i.test(gateway) || !URL.canParse(gateway))
    throw new RangeError(`A gateway is a URL such as ws://127.0.0.1:8327/coax, and not "${gateway}"`);
  const { WebSocket } = await import('ws');
  const options = { maxPayload: MAX_MESSAGE_BYTES, perMessageDeflate: false };
  const openSocket = webSocketOpener((protocols) => new WebSocket(coaxUrl(gateway), protocols, options), token);
  return (listener) => new ReconnectingLink(openSocket, listener);
}
