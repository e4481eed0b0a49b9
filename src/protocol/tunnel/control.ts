// The text messages of a link (link.ts), in JSON. They carry what the coax cable does not: the settings that a
// technician would have customized in a 3274, its test mode, and the state of each host connection.

import * as z from 'zod/mini';
import { fromDevice, fromGateway } from './controlSchemas.ts';
import { TunnelError, type Link } from './link.ts';

const MAX_DEVICE_TEXT = 4096;

type FromGateway = ReturnType<typeof fromGateway>;
type FromDevice = ReturnType<typeof fromDevice>;

export type GatewayMessage = z.infer<FromGateway[keyof FromGateway]>;
export type Welcome = z.infer<FromGateway['welcome']>;
/** A host that the gateway reaches, with the settings that it suggests. */
export type HostOffer = Welcome['hosts'][number];
export type PrinterOffer = z.infer<FromGateway['printers']>['printers'][number];
export type Statistics = z.infer<FromGateway['statistics']>;
export type ResponseTimes = Statistics['responseTimes'][number];
export type ErrorLog = Statistics['errors'];
export type Connected = z.infer<FromGateway['connected']>;
export type HostProtocol = Connected['protocol'] | NonNullable<Connected['line']>;
export type LineTraffic = z.infer<FromGateway['line']>;

export type DeviceMessage = z.infer<FromDevice[keyof FromDevice]>;
export type Customization = z.infer<FromDevice['customize']>;
export type Reattachment = z.infer<FromDevice['reattach']>;
export type AuditEvent = z.infer<FromDevice['audit']>;
export type TestRequest = z.infer<FromDevice['test']>['request'];
export type MatrixLoad = z.infer<FromDevice['matrix']>;
export type PrinterDescriptor = MatrixLoad['rows'][number];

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

export const parseGatewayMessage = (text: string, link?: Link): GatewayMessage | undefined =>
  link?.isTrusted ? JSON.parse(text) : parse<GatewayMessage>(text, fromGateway());

export function parseDeviceMessage(text: string, link?: Link): DeviceMessage | undefined {
  if (text.length > MAX_DEVICE_TEXT) throw new TunnelError(`A text message is over ${MAX_DEVICE_TEXT} characters`);
  return link?.isTrusted ? JSON.parse(text) : parse<DeviceMessage>(text, fromDevice());
}
