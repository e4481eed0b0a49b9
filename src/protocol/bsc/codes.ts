// The codes of binary synchronous communication (BSC) for 3270 control units, in EBCDIC (CDC §7 to §11).

import { asGraphic } from '../datastream/addresses.ts';

// prettier-ignore
export const Bsc = {
  SOH: 0x01, STX: 0x02, ETX: 0x03, DLE: 0x10, ITB: 0x1f, ETB: 0x26, ESC: 0x27, ENQ: 0x2d, SYN: 0x32, EOT: 0x37,
  NAK: 0x3d, PAD: 0xff,
} as const;

/** The byte after DLE in each two-byte reply. */
export const DleReply = { ACK0: 0x70, ACK1: 0x61, WACK: 0x6b, RVI: 0x7c } as const;

/** A line has up to this many control units, and each of them up to this many devices. */
export const BSC_ADDRESSES = 32;

/** In place of a device's address, it polls all devices. */
export const GENERAL_POLL = 0x7f;

export const deviceCode = (device: number): number => asGraphic(device);
export const pollCode = (unit: number): number => asGraphic(unit);
export const selectionCode = (unit: number): number => asGraphic(unit + BSC_ADDRESSES);

/** Returns the number of the device that has this address, if one has. */
export function deviceOf(code: number): number | undefined {
  const device = code % BSC_ADDRESSES;
  return deviceCode(device) === code ? device : undefined;
}

/** The two status and sense bytes, as one number (CDC §11.1, table 1). */
export const DeviceStatus = {
  Busy: 0x0800, // DB
  UnitSpecify: 0x0400, // US
  DeviceEnd: 0x0200, // DE
  CommandReject: 0x0020, // CR
  InterventionRequired: 0x0010, // IR
  EquipmentCheck: 0x0008, // EC
  DataCheck: 0x0004, // DC
  ControlCheck: 0x0002, // CC
  OperationCheck: 0x0001, // OC
} as const;

/** What stands between SOH and STX: `%R` for status, and `%/` for a test request. */
export const Heading = { Status: Uint8Array.of(0x6c, 0xd9), TestRequest: Uint8Array.of(0x6c, 0x61) } as const;

/** The command that only BSC has. The controller carries it out. */
export const COPY_COMMAND = 0xf7;
