// Node.js's modules for TLS. They are loaded on first use, which saves 5 ms at the start of a script that needs none.

import type * as Crypto from 'node:crypto';
import type { Socket } from 'node:net';
import type * as Tls from 'node:tls';

export const nodeTls = (): typeof Tls => process.getBuiltinModule('node:tls');
export const nodeCrypto = (): typeof Crypto => process.getBuiltinModule('node:crypto');

export const isTlsSocket = (socket: Socket): socket is Tls.TLSSocket => 'encrypted' in socket;
