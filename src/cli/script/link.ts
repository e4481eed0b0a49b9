// The way from the script's device to its controller.

import type { ConnectHost } from '../../controller/Host.ts';
import { ownController, throughGateway } from '../../node/links.ts';
import { parseHostAddress } from '../../telnet/address.ts';
import { connectByName } from '../../telnet/connectByName.ts';
import type { OpenLink } from '../../tunnel/link.ts';

/** Without a gateway, a host's name is its address, and s3270's L: prefix asks for TLS. */
const connectDirectly: ConnectHost = connectByName((name) => parseHostAddress(name.replace(/^L:/i, 'tls://')));

/** Throws RangeError for a bad URL or token. */
export async function linkTo(gateway: string | undefined): Promise<OpenLink> {
  if (gateway === undefined) return ownController(connectDirectly);
  return throughGateway(gateway, () => process.env.DFT3270_TOKEN?.trim() || undefined);
}
