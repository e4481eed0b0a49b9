// The public types of `connect`.

import type { Session, WaitOptions } from '../../client/api/types.ts';

/** How `connect` reaches a host. These cannot be used with `gateway`, which has its own settings for each host. */
export interface HostOptions {
  /** The terminal type to send in place of the model's, such as "xterm". */
  readonly terminalType?: string;
  /** Up to 15 more addresses of the host, which are tried in order if `host` cannot be reached. */
  readonly fallbacks?: readonly string[];
  /** A proxy, as `TYPE://[USER:PASSWORD@]HOST[:PORT]`. The type is `http`, `socks4`, `socks4a`, `socks5`, `socks5d`, `passthru` or `telnet`. */
  readonly proxy?: string;
  /** The device name for a host that asks for one with NEW-ENVIRON, such as IBM i. It has 1 to 64 characters. */
  readonly deviceName?: string;
  /** The user name for a host that asks for one with NEW-ENVIRON. It has 1 to 64 characters. */
  readonly telnetUser?: string;
  /** If false, TN3270E's contention resolution is not asked for. The default is true. */
  readonly contentionResolution?: boolean;
  /** If true, Attn over plain TN3270 sends BREAK without a PA1 before it. The default is false. */
  readonly attnBreakOnly?: boolean;
  /** Whether a connection that begins unencrypted must switch to TLS, or may. By default it does not. */
  readonly startTls?: 'offered' | 'required';
  /** The certificate authorities to trust, as the contents of a PEM file. The default is those of Node.js. */
  readonly ca?: string | Uint8Array;
  /** A client certificate, as the contents of a PEM file. */
  readonly cert?: string | Uint8Array;
  /** The client certificate's key, as the contents of a PEM file. */
  readonly key?: string | Uint8Array;
  /** The passphrase that unlocks `key`. */
  readonly passphrase?: string;
  /** The name that the host's certificate must have. The default is the name in `host`. */
  readonly serverName?: string;
  /** If false, any certificate is accepted. The default is true. */
  readonly verifyCertificate?: boolean;
  /** The lowest version of TLS to accept. The default is "1.2". A lower one also needs `securityLevel` 0. */
  readonly minTlsVersion?: '1.0' | '1.1' | '1.2' | '1.3';
  /** The highest version of TLS to offer. The default is "1.3". */
  readonly maxTlsVersion?: '1.0' | '1.1' | '1.2' | '1.3';
  /** The ciphers to offer, as a list in OpenSSL's format. The default is that of Node.js. */
  readonly ciphers?: string;
  /** OpenSSL's limit on weak keys and signatures, from 0 to 5. The default is that of Node.js. */
  readonly securityLevel?: number;
  /** If true, a host that lacks secure renegotiation (RFC 5746) is accepted. The default is false. */
  readonly legacyRenegotiation?: boolean;
}

/** Where and how `connect` connects. */
export interface ConnectOptions extends WaitOptions, HostOptions {
  /** The host as `[tls://]HOST[:PORT]`, or a line's `bsc://` or `sdlc://` address. With `gateway`, it is the name of one of that gateway's hosts. */
  readonly host: string;
  /** The URL of a gateway's page or WebSocket. Without one, this process connects to the host itself. */
  readonly gateway?: string;
  /** The access token, if the gateway requires one. A function is called again each time the link reconnects. */
  readonly token?: string | (() => string);
  /** Whether the terminal behaves as it would on SNA (the default), on a local channel or on a BSC line. */
  readonly attachment?: 'sna' | 'channel' | 'bsc';
  /** "2" to "5", "3290", a size such as "62x160", or "3287" for a printer. The default is the gateway's, or else "2". */
  readonly model?: string;
  /** The host's code page, such as "37" or "IBM-1141". The default is the gateway's, or else "37". */
  readonly codePage?: string;
  /** The LU to ask the host for. By default the host chooses one. */
  readonly luName?: string;
  /** Makes a printer the associated printer of the display with this LU name. Use it in place of `luName`. */
  readonly associate?: string;
  /** Whether numeric fields accept only numbers. The default is the gateway's, or else false. */
  readonly numericLock?: boolean;
}

/** A session that `connect` has opened, and that the program closes when it is done. */
export interface Connection extends Session {
  /**
   * Waits until the last input has been delivered, also across a cut in the link to a gateway, and then disconnects.
   * If that fails or takes longer than `timeout`, it disconnects and rejects.
   */
  close(options?: WaitOptions): Promise<void>;
}
