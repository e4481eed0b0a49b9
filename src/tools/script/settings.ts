// s3270's settings, which it also calls resources and toggles. Options, -xrm, session files and Set() all use these.

import { BufferSize } from '../../client/transfer/request.ts';
import { DEFAULT_DDM_BUFFER_SIZE } from '../../protocol/datastream/ddm.ts';
import { findModel } from '../../protocol/datastream/model.ts';
import { BRACKET_CODE_PAGE, findCodePage, CODE_PAGE_VARIANTS } from '../../protocol/ebcdic/lookup.ts';
import { parseAddress, type Address } from '../../server/hosts/address.ts';
import { parseProxy } from '../../server/hosts/proxy.ts';
import { RAW_INPUT_MODES } from '../../server/hosts/telnet/NvtMode.ts';

/** The version of s3270 that this program stands in for. */
export const S3270_VERSION = '4.6';

/** An empty string means that the setting has not been set. */
export const DEFAULT_SETTINGS = {
  acceptHostname: '',
  aidWait: true,
  alwaysInsert: false,
  attnBreakOnly: false,
  blankFill: true,
  caDir: '',
  caFile: '',
  callback: '',
  certFile: '',
  certFileType: '',
  chainFile: '',
  codePage: '',
  connectTimeout: 0,
  contentionResolution: true,
  cookieFile: '',
  devName: '',
  extendedDataStream: true,
  fallbacks: '',
  ftAllocation: '',
  ftAvblock: '',
  ftBlksize: '',
  ftBufferSize: DEFAULT_DDM_BUFFER_SIZE,
  ftCr: '',
  ftDirection: '',
  ftExist: '',
  ftHost: '',
  ftHostFile: '',
  ftLocalFile: '',
  ftLrecl: '',
  ftMode: '',
  ftOtherOptions: '',
  ftPrimarySpace: '',
  ftRecfm: '',
  ftRemap: '',
  ftSecondarySpace: '',
  hostname: '',
  httpd: '',
  insertMode: false,
  keyFile: '',
  keyFileType: '',
  keyPasswd: '',
  loginMacro: '',
  macros: '',
  minVersion: '',
  model: '',
  monoCase: false,
  newEnviron: true,
  nopSeconds: 0,
  noTelnetInputMode: 'line',
  numericLock: false,
  nvtMode: false,
  oerrLock: true,
  oversize: '',
  port: '',
  preferIpv4: false,
  preferIpv6: false,
  printTextCommand: 'lpr',
  proxy: '',
  reconnect: false,
  retry: false,
  rpq: '',
  screenTrace: false,
  screenTraceFile: '',
  screenTraceType: '',
  scriptedAlways: false,
  scriptPort: '',
  scriptPortOnce: false,
  showTiming: false,
  socket: false,
  startTls: true,
  suppressActions: '',
  termName: '',
  tls992: true,
  tlsCiphers: '',
  tlsLegacyRenegotiation: false,
  tlsMaxProtocol: '',
  tlsMinProtocol: '',
  tlsSecurityLevel: '',
  trace: false,
  traceDir: '',
  traceFile: '',
  underscoreBlankFill: true,
  unlockDelay: false,
  unlockDelayMs: 350,
  user: process.env.USER ?? process.env.USERNAME ?? 'UNKNOWN',
  utf8: true,
  verifyHostCert: true,
  wrongTerminalName: false,
};

export type Settings = typeof DEFAULT_SETTINGS;
export type SettingName = keyof Settings;

/** Settings of s3270 that have one value here, and cannot be given another. */
export const FIXED_SETTINGS: Readonly<Record<string, boolean | ''>> = {
  bindLimit: true,
  hostsFile: '',
  lineWrap: false,
  'printer.options': '',
  printerLu: '',
  reverseInputMode: false,
  rightToLeftMode: false,
  secure: false,
  traceFileSize: '',
  xtwinops: true,
};

const NAMES = new Map<string, string>([
  ...Object.keys({ ...DEFAULT_SETTINGS, ...FIXED_SETTINGS }).map((name) => [name.toLowerCase(), name] as const),
  ['charset', 'codePage'],
]);

/** Returns a setting's name as s3270 spells it, or undefined if there is no such setting. */
export const settingNamed = (given: string): string | undefined => NAMES.get(given.toLowerCase());
export const isSetting = (name: string): name is SettingName => Object.hasOwn(DEFAULT_SETTINGS, name);

/** A bad value whose message needs no action's name before it. */
export class SettingError extends RangeError {}

export const BRACKET = 'bracket';

export const codePageName = (number: number): string => `cp${String(number).padStart(3, '0')}`;

function codePage(given: string): string {
  try {
    if (!/^(?:bracket(?:437)?|oldibm)$/i.test(given)) return codePageName(findCodePage(given).info.number);
  } catch (error) {
    throw new SettingError(`Cannot find definition of host code page '${given}'\n${(error as Error).message}`);
  }
  CODE_PAGE_VARIANTS.set(BRACKET, BRACKET_CODE_PAGE);
  return BRACKET;
}

/** Converts s3270's size, which has the columns first, to a model's name, which has the rows first. */
export function oversizeModel(size: string): string {
  const match = /^(\d+)x(\d+)$/i.exec(size);
  if (!match) throw new RangeError(`oversize takes COLUMNSxROWS, such as 160x62, and not "${size}"`);
  return findModel(`${match[2]}x${match[1]}`).name;
}

const matching =
  (pattern: RegExp, rule: string) =>
  (given: string, name: string): string => {
    if (!pattern.test(given)) throw new RangeError(`${name} takes ${rule}`);
    return given;
  };

const fileType = matching(/^(?:pem|asn1)$/i, 'pem or asn1');

/** Takes [ADDR:]PORT, where the address is loopback if it is left out, and every address if it is `*`. */
export const scriptAddress = (given: string): Address =>
  parseAddress(given.replace(/^:?(?=\d+$)/, '127.0.0.1:').replace(/^\*:/, '0.0.0.0:'));

const listenerAddress = (given: string): string => (scriptAddress(given), given);

const oneOf =
  (words: readonly string[]) =>
  (given: string, name: string): string => {
    const word = words.find((one) => one.toLowerCase() === given.toLowerCase());
    if (word === undefined) throw new RangeError(`${name} takes one of ${words.join(', ')}`);
    return word;
  };

function proxy(given: string): string {
  try {
    return (parseProxy(given), given);
  } catch (error) {
    throw new SettingError((error as Error).message);
  }
}

function minVersion(given: string, name: string): string {
  const [wanted] = matching(/^\d+(?:\.\d+\w*)?$/, 'a version such as 4.3')(given, name).split(/[a-z]/i);
  if (wanted.localeCompare(S3270_VERSION, 'en', { numeric: true }) <= 0) return given;
  throw new RangeError(`This program stands in for s3270 ${S3270_VERSION}, which is older than ${given}`);
}

/** Throws RangeError if a custom size is smaller than the model's. */
export function checkOversize({ model, oversize }: Settings): void {
  if (!oversize || !model) return;
  const least = findModel(model).size;
  const { rows, columns } = findModel(oversizeModel(oversize)).size;
  if (rows < least.rows || columns < least.columns)
    throw new RangeError(`Invalid oversize ${oversize}: model ${model} has ${least.columns}x${least.rows} already`);
}

/** Each check returns the text to store, or throws RangeError. */
const CHECKS: Partial<Record<SettingName, (given: string, name: string) => string>> = {
  callback: listenerAddress,
  certFileType: fileType,
  codePage,
  httpd: listenerAddress,
  keyFileType: fileType,
  keyPasswd: matching(/^(?:string|file):/i, 'string:TEXT or file:FILE'),
  minVersion,
  model: (given) => (findModel(given), given),
  noTelnetInputMode: oneOf(RAW_INPUT_MODES),
  oversize: (given) => oversizeModel(given).split('x').reverse().join('x'),
  port: (given, name) => matching(/^\d{1,5}$/, "a port's number")(given.replace(/^telnet$/i, '23'), name),
  proxy,
  screenTraceType: oneOf(['text', 'html', 'rtf']),
  scriptPort: listenerAddress,
  termName: matching(/^[!-~]{1,40}$/, 'up to 40 characters of ASCII, without spaces'),
};

function parseBoolean(given: string, name: string): boolean {
  if (/^(?:t|true|on|set|1)$/i.test(given)) return true;
  if (/^(?:f|false|off|clear|0)$/i.test(given)) return false;
  throw new RangeError(`${name} value must be true or false`);
}

/** Returns the change that setting a name to this value would make. Throws RangeError. */
export function parseSetting(givenName: string, given: string): Partial<Settings> {
  const name = settingNamed(givenName);
  if (name === undefined) throw new RangeError(`Unknown toggle name '${givenName}'`);
  if (!isSetting(name)) {
    const fixed = FIXED_SETTINGS[name];
    if ((fixed === '' ? given : given !== '' && parseBoolean(given, name)) === fixed) return {};
    throw new RangeError(`${name} is not supported${fixed === true ? ' with another value than true' : ''}`);
  }
  const kind = typeof DEFAULT_SETTINGS[name];
  if (kind === 'boolean') return { [name]: parseBoolean(given, name) };
  if (kind === 'string') return { [name]: given && (CHECKS[name]?.(given, name) ?? given) };
  const number = Number(matching(/^\d{1,6}$/, 'a whole number')(given, name));
  return { [name]: name === 'ftBufferSize' ? Math.min(Math.max(number, BufferSize.Min), BufferSize.Max) : number };
}
