// The text messages of a link (link.ts), in JSON. They carry what the coax cable does not: the settings that a
// technician would have customized in a 3274, its test mode, and the state of each host connection.

import * as z from 'zod/mini';
import { ATTACHMENT_NAMES } from '../coax/attachments.ts';
import { TERMINALS_PER_PORT } from '../coax/tca.ts';
import { TunnelError } from './link.ts';
import { jsonNumber, RESUME_TOKEN } from './socket.ts';

const MAX_DEVICE_TEXT = 4096;

/** Only a name that matches may reach a host's Telnet negotiation. */
export const LU_NAME = /^[A-Za-z0-9@#$._-]{1,32}$/;
export const LU_NAME_RULE = 'An LU name has 1 to 32 letters, digits or @ # $ . _ -';

const integer = z.int();
const terminal = integer.check(z.gte(0), z.lt(TERMINALS_PER_PORT));

const HostOffer = z.object({
  name: z.string(),
  description: z.optional(z.string()),
  tls: z.boolean(),
  model: z.optional(z.string()),
  codePage: z.optional(z.string()),
  luName: z.optional(z.string()),
  numericLock: z.optional(z.boolean()),
  features: z.optional(z.array(z.string())),
});

const luName = z.optional(z.string().check(z.regex(LU_NAME)));

const PrinterOffer = z.object({ number: integer, name: z.string(), classes: z.array(integer) });

const ResponseTimes = z.object({
  terminal,
  definition: z.string(),
  /** In milliseconds. Each is the longest time that its counter counts, and the fifth counter counts the rest. */
  boundaries: z.array(jsonNumber),
  counters: z.array(integer),
  total: jsonNumber,
});

const ErrorLog = z.object({
  temporary: integer,
  permanent: integer,
  programChecks: integer,
  /** The four RAS counters, whose meanings the device defines. */
  counters: z.array(integer),
  machineChecks: integer,
  lastCode: z.optional(integer),
  lastQualifier: z.optional(integer),
});

const Statistics = z.object({
  type: z.literal('statistics'),
  responseTimes: z.array(ResponseTimes),
  errors: ErrorLog,
  /** The last dump, in hexadecimal. */
  dump: z.optional(z.string()),
});

const Connected = z.object({
  type: z.literal('connected'),
  terminal,
  attempt: integer,
  /** Devices of the first release take no other values. So a line is named in `line`, with its nearest match here. */
  protocol: z.enum(['TN3270', 'TN3270E', 'Telnet']),
  line: z.optional(z.enum(['BSC', 'SDLC'])),
  tls: z.enum(['none', 'verified', 'unverified']),
  luName: z.optional(z.string()),
});

const FROM_GATEWAY = {
  /** The gateway's first message. It is sent again whenever any of it changes. */
  welcome: z.object({
    type: z.literal('welcome'),
    hosts: z.array(HostOffer),
    reattached: z.optional(z.string()),
    user: z.optional(z.string()),
    /** The URL of the page on which that user signs out. */
    account: z.optional(z.string()),
    /** A notice to show to the operator until a welcome comes without one. */
    notice: z.optional(z.string()),
    /** The gateway takes `audit` messages. */
    audits: z.optional(z.boolean()),
  }),
  connected: Connected,
  closed: z.object({ type: z.literal('closed'), terminal, attempt: integer, check: integer, reason: z.string() }),
  printers: z.object({ type: z.literal('printers'), printers: z.array(PrinterOffer) }),
  printFault: z.object({ type: z.literal('printFault'), reason: z.string() }),
  statistics: Statistics,
  /** While the device traces: a transmission on a terminal's line. */
  line: z.object({ type: z.literal('line'), terminal, inbound: z.boolean(), text: z.string() }),
};

export const MAX_REPORTED_NAME = 200;

const bits = z.string().check(z.regex(/^[01]{0,32}$/));

/**
 * One row of a printer authorization matrix (PTS §4.2). `classes` has a digit for each class from 70 on, and `sources`
 * one for each device that may copy to the printer, from 0 on.
 */
const PrinterDescriptor = z.object({ printer: integer, takesCopies: z.boolean(), classes: bits, sources: bits });

const FROM_DEVICE = {
  /** Sent in reply to the welcome, so before the device is identified. The default attachment is SNA. */
  attachment: z.object({ type: z.literal('attachment'), attachment: z.enum(ATTACHMENT_NAMES) }),
  customize: z.object({
    type: z.literal('customize'),
    terminal,
    /** Any number. `connected` and `closed` repeat it, so that those of an earlier connection can be ignored. */
    attempt: integer,
    host: z.string(),
    model: z.string(),
    luName,
    /** For a printer: the LU of the display whose printer it is to be. */
    associate: luName,
  }),
  /** After a reload, the new device will bring these connections online again. The link's token becomes `token`. */
  reattach: z.object({
    type: z.literal('reattach'),
    token: z.string().check(z.regex(RESUME_TOKEN)),
    terminals: z.array(z.object({ terminal, attempt: integer })),
  }),
  /** The device will not take over this terminal after all. */
  release: z.object({ type: z.literal('release'), terminal }),
  /** The device's end accepts print jobs (printout.ts). */
  printer: z.object({ type: z.literal('printer') }),
  /** A file transfer or a print job has ended at the device's end. The gateway puts that in its audit trail. */
  audit: z.object({
    type: z.literal('audit'),
    kind: z.enum(['upload', 'download', 'print']),
    terminal: z.optional(terminal),
    name: z.string().check(z.maxLength(MAX_REPORTED_NAME)),
    bytes: integer,
    isComplete: z.boolean(),
  }),
  /** Whether the device wants `line` messages. */
  trace: z.object({ type: z.literal('trace'), isOn: z.boolean() }),
  /** The operator loads the matrix that is on the screen. It is not `isWhole` if a row after these was malformed. */
  matrix: z.object({ type: z.literal('matrix'), terminal, rows: z.array(PrinterDescriptor), isWhole: z.boolean() }),
  /** A service request, as from a 3274's test mode. */
  test: z.object({ type: z.literal('test'), request: z.enum(['statistics', 'reset-times', 'dump']) }),
};

/** A host that the gateway reaches, with the settings that it suggests. */
export type HostOffer = z.infer<typeof HostOffer>;
export type GatewayMessage = z.infer<(typeof FROM_GATEWAY)[keyof typeof FROM_GATEWAY]>;
export type Welcome = z.infer<typeof FROM_GATEWAY.welcome>;
export type Customization = z.infer<typeof FROM_DEVICE.customize>;
export type DeviceMessage = z.infer<(typeof FROM_DEVICE)[keyof typeof FROM_DEVICE]>;
export type Reattachment = z.infer<typeof FROM_DEVICE.reattach>;
export type AuditEvent = z.infer<typeof FROM_DEVICE.audit>;
export type TestRequest = z.infer<typeof FROM_DEVICE.test>['request'];
export type PrinterOffer = z.infer<typeof PrinterOffer>;
export type ResponseTimes = z.infer<typeof ResponseTimes>;
export type ErrorLog = z.infer<typeof ErrorLog>;
export type Statistics = z.infer<typeof Statistics>;
export type Connected = z.infer<typeof Connected>;
export type HostProtocol = Connected['protocol'] | NonNullable<Connected['line']>;
export type PrinterDescriptor = z.infer<typeof PrinterDescriptor>;
export type LineTraffic = z.infer<typeof FROM_GATEWAY.line>;
export type MatrixLoad = z.infer<typeof FROM_DEVICE.matrix>;

/** Ignores unknown types and drops unknown members, so that later releases may add them. Throws TunnelError. */
function parse<T>(text: string, schemas: Record<string, z.ZodMiniType<T>>): T | undefined {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new TunnelError('A text message is not JSON');
  }
  const type = (json as { type?: unknown } | null)?.type;
  if (typeof type !== 'string') throw new TunnelError('A text message has no type');
  if (!Object.hasOwn(schemas, type)) return undefined;
  const result = z.safeParse(schemas[type], json);
  if (result.success) return result.data;
  throw new TunnelError(`A ${type} message has a bad ${result.error.issues[0].path.join('.')}`);
}

export const parseGatewayMessage = (text: string): GatewayMessage | undefined =>
  parse<GatewayMessage>(text, FROM_GATEWAY);

export function parseDeviceMessage(text: string): DeviceMessage | undefined {
  if (text.length > MAX_DEVICE_TEXT) throw new TunnelError(`A text message is over ${MAX_DEVICE_TEXT} characters`);
  return parse<DeviceMessage>(text, FROM_DEVICE);
}
