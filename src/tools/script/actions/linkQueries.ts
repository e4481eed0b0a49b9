// The queries about the Telnet connection itself.

import type { PeerCertificate, TLSSocket } from 'node:tls';
import { isTlsSocket } from '../../../server/hosts/telnet/nodeTls.ts';
import { decodePluName } from '../../../protocol/sna/bind.ts';
import { Option, Tn3270eFunction } from '../../../server/hosts/telnet/codes.ts';
import type { TelnetLink } from '../../../server/hosts/telnet/TelnetLink.ts';
import { isConnected, type Script } from '../Script.ts';

type Query = (script: Script) => string | string[];

const OPTION_NAMES: ReadonlyMap<number, string> = new Map([
  [Option.Binary, 'BINARY'],
  [Option.Echo, 'ECHO'],
  [Option.SuppressGoAhead, 'SUPPRESS GO AHEAD'],
  [Option.TerminalType, 'TERMINAL TYPE'],
  [Option.EndOfRecord, 'END OF RECORD'],
  [Option.WindowSize, 'NAWS'],
  [Option.NewEnviron, 'NEW-ENVIRON'],
  [Option.Tn3270e, 'TN3270E'],
]);

const FUNCTION_NAMES: ReadonlyMap<number, string> = new Map([
  [Tn3270eFunction.BindImage, 'BIND-IMAGE'],
  [Tn3270eFunction.Responses, 'RESPONSES'],
  [Tn3270eFunction.SystemRequest, 'SYSREQ'],
  [Tn3270eFunction.ContentionResolution, 'CONTENTION-RESOLUTION'],
]);

const namesOf = (names: ReadonlyMap<number, string>, codes: readonly number[]): string =>
  [...names].flatMap(([code, name]) => (codes.includes(code) ? [name] : [])).join(' ');

/** Makes a query whose answer is empty while there is no such connection. */
const ofLink =
  (describe: (link: TelnetLink, script: Script) => string | string[]): Query =>
  (script) =>
    script.link && isConnected(script.terminal) ? describe(script.link, script) : '';

const ofTls = (describe: (socket: TLSSocket) => string[]): Query =>
  ofLink(({ socket }) => (isTlsSocket(socket) ? describe(socket) : ''));

const statistics = ({ terminal }: Script, records: number, bytes: number): string =>
  `${terminal.display.nvt ? '' : `records ${records} `}bytes ${bytes}`;

const distinguishedName = (name: object = {}): string =>
  Object.entries(name)
    .map(([part, value]) => `${part} = ${value}`)
    .join(', ');

const alternativeNames = ({ subjectaltname = '' }: PeerCertificate): string[] =>
  subjectaltname.split(', ').flatMap((name) => name.split(/:(.*)/s)[1] ?? []);

function describeCertificate(socket: TLSSocket): string[] {
  const certificate = socket.getPeerCertificate();
  return [
    `Public key: ${certificate.bits} bit`,
    `Subject: ${distinguishedName(certificate.subject)}`,
    `Issuer: ${distinguishedName(certificate.issuer)}`,
    `Alternate names: ${certificate.subjectaltname ?? ''}`,
  ];
}

function subjectNames(socket: TLSSocket): string[] {
  const certificate = socket.getPeerCertificate();
  return [...new Set([certificate.subject?.CN ?? [], alternativeNames(certificate)].flat())];
}

export const LINK_QUERIES: Readonly<Record<string, Query>> = {
  BindPluName: ofLink(({ client: { bindImage } }, { terminal }) =>
    bindImage ? terminal.display.settings.codePage.decode(decodePluName(bindImage)) : '',
  ),
  StatsRx: ofLink(({ client, socket }, script) => statistics(script, client.records.received, socket.bytesRead)),
  StatsTx: ofLink(({ client, socket }, script) => statistics(script, client.records.sent, socket.bytesWritten)),
  TelnetHostOptions: ofLink(({ client }) => namesOf(OPTION_NAMES, client.agreed.remote)),
  TelnetMyOptions: ofLink(({ client }) => namesOf(OPTION_NAMES, client.agreed.local)),
  TlsCertInfo: ofTls(describeCertificate),
  TlsSessionInfo: ofTls((socket) => [`Version: ${socket.getProtocol()}`, `Cipher: ${socket.getCipher().name}`]),
  TlsSubjectNames: ofTls(subjectNames),
  Tn3270eOptions: ofLink(({ client }) => namesOf(FUNCTION_NAMES, client.agreed.functions)),
};
