// The shapes of a link's text messages (control.ts), by type. They are built on first use, which saves 4 ms at the start
// of a script that needs none.

import * as z from 'zod/mini';
import { once } from '../../base/once.ts';
import { ATTACHMENT_NAMES } from '../coax/attachments.ts';
import { TERMINALS_PER_PORT } from '../coax/tca.ts';
import { jsonNumber, RESUME_TOKEN } from './socket.ts';

/** Only a name that matches may reach a host's Telnet negotiation. */
export const LU_NAME = /^[A-Za-z0-9@#$._-]{1,32}$/;
export const LU_NAME_RULE = 'An LU name has 1 to 32 letters, digits or @ # $ . _ -';

export const MAX_REPORTED_NAME = 200;

const terminalNumber = (): z.ZodMiniInt => z.int().check(z.gte(0), z.lt(TERMINALS_PER_PORT));

export const fromGateway = once(() => {
  const integer = z.int();
  const terminal = terminalNumber();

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

  const PrinterOffer = z.object({ number: integer, name: z.string(), classes: z.array(integer) });

  const ResponseTimes = z.object({
    terminal,
    definition: z.string(),
    /** In milliseconds. Each is the longest time that its counter counts, and the fifth counter counts the rest. */
    boundaries: z.array(jsonNumber()),
    counters: z.array(integer),
    total: jsonNumber(),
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

  return {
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
});

export const fromDevice = once(() => {
  const integer = z.int();
  const terminal = terminalNumber();
  const luName = z.optional(z.string().check(z.regex(LU_NAME)));
  const bits = z.string().check(z.regex(/^[01]{0,32}$/));

  /**
   * One row of a printer authorization matrix (PTS §4.2). `classes` has a digit for each class from 70 on, and `sources`
   * one for each device that may copy to the printer, from 0 on.
   */
  const PrinterDescriptor = z.object({ printer: integer, takesCopies: z.boolean(), classes: bits, sources: bits });

  return {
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
});
