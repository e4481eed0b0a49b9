// Parses s3270's command line: single-dash options, resources, and a host or a session file.

import { basename } from 'node:path';
import { readLines } from './files.ts';
import {
  checkOversize,
  parseSetting,
  DEFAULT_SETTINGS,
  settingNamed,
  type SettingName,
  type Settings,
} from './settings.ts';

/** Each option's setting and value. An option with no value here takes the next argument. */
const OPTIONS: Readonly<Record<string, readonly [SettingName, string?]>> = {
  '-4': ['preferIpv4', 'true'],
  '-6': ['preferIpv6', 'true'],
  '-accepthostname': ['acceptHostname'],
  '-cadir': ['caDir'],
  '-cafile': ['caFile'],
  '-callback': ['callback'],
  '-certfile': ['certFile'],
  '-certfiletype': ['certFileType'],
  '-chainfile': ['chainFile'],
  '-charset': ['codePage'],
  '-codepage': ['codePage'],
  '-connecttimeout': ['connectTimeout'],
  '-cookiefile': ['cookieFile'],
  '-devname': ['devName'],
  '-httpd': ['httpd'],
  '-keyfile': ['keyFile'],
  '-keyfiletype': ['keyFileType'],
  '-keypasswd': ['keyPasswd'],
  '-loginmacro': ['loginMacro'],
  '-minversion': ['minVersion'],
  '-model': ['model'],
  '-noverifycert': ['verifyHostCert', 'false'],
  '-nvt': ['nvtMode', 'true'],
  '-oversize': ['oversize'],
  '-port': ['port'],
  '-proxy': ['proxy'],
  '-scriptport': ['scriptPort'],
  '-scriptportonce': ['scriptPortOnce', 'true'],
  '-socket': ['socket', 'true'],
  '-tlsmaxprotocol': ['tlsMaxProtocol'],
  '-tlsminprotocol': ['tlsMinProtocol'],
  '-tn': ['termName'],
  '-trace': ['trace', 'true'],
  '-tracefile': ['traceFile'],
  '-user': ['user'],
  '-utf8': ['utf8', 'true'],
  '-verifycert': ['verifyHostCert', 'true'],
};

/** `-utenv` lets s3270's own tests reach into it. */
const WITHOUT_EFFECT = ['-script', '-utenv', '--'];

const SESSION_FILE = /\.w?s3270$/i;
const RESOURCE = /^(?:([\w-]+)[.*]|\*)([\w.*-]+)[ \t]*:(.*)$/s;

type Change = () => Partial<Settings>;
type Warn = (message: string) => void;

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', '\\': '\\' };

/** Inside quotes an escape is left for the action that it is an argument of. Any other backslash stays, as in a path. */
const unescape = (value: string): string =>
  value.replace(/"(?:[^"\\]|\\.)*"|\\([n\\])/gs, (quoted, letter?: string) => (letter ? ESCAPES[letter] : quoted));

/** Whether a line ends in a backslash that is not itself escaped. */
function isContinued(line: string): boolean {
  let count = 0;
  while (line.at(-1 - count) === '\\') count++;
  return count % 2 === 1;
}

/** As in s3270, an unknown resource, or one for another program, is ignored with a warning. */
function resource(text: string, program: string, warn: Warn): Partial<Settings> {
  const [, owner = program, name, value] = RESOURCE.exec(text.trim()) ?? [];
  if (name === undefined) throw new RangeError('A resource is written s3270.NAME: VALUE, or *NAME: VALUE');
  if (owner !== program && !/^w?s3270$/i.test(owner)) warn(`The resource ${owner}.${name} is not for s3270`);
  else if (settingNamed(name) === undefined) warn(`The resource ${name} is not supported, and has no effect`);
  else return parseSetting(name, unescape(value.trim()));
  return {};
}

/** Parses a session file, which has a resource on each line. A backslash at the end of a line continues it. */
export function sessionSettings(lines: readonly string[], file: string, warn: Warn): Partial<Settings> {
  const settings: Partial<Settings> = {};
  for (let at = 0; at < lines.length; at++) {
    let line = lines[at];
    if (/^\s*(?:[!#]|$)/.test(line)) continue;
    while (isContinued(lines[at]) && at + 1 < lines.length) line = line.slice(0, -1) + lines[++at];
    try {
      Object.assign(settings, resource(line, basename(file).replace(SESSION_FILE, ''), warn));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw new RangeError(`${file}, line ${at + 1}: ${error.message}`, { cause: error });
    }
  }
  return settings;
}

/** A later option overrides an earlier one, and every option overrides the session file. Throws RangeError. */
export function parseOptions(args: readonly string[], warn: Warn): Settings {
  const changes: Change[] = [];
  const words: string[] = [];
  let alias = 's3270';
  for (let at = 0; at < args.length; at++) {
    const option = args[at];
    const value = (): string => {
      if (++at === args.length) throw new RangeError(`${option} needs a value`);
      return args[at];
    };
    if (Object.hasOwn(OPTIONS, option)) {
      const [name, given = value()] = OPTIONS[option];
      changes.push(() => parseSetting(name, given));
    } else if (option === '-set' || option === '-clear') {
      const [name, given = String(option === '-set')] = value().split(/=(.*)/s);
      changes.push(() => parseSetting(name, given));
    } else if (option === '-xrm') {
      const text = value();
      changes.push(() => resource(text, alias, warn));
    } else if (option === '-alias') alias = value();
    else if (!option.startsWith('-')) words.push(option);
    else if (!WITHOUT_EFFECT.includes(option)) throw new RangeError(`The option ${option} is not supported`);
  }
  const [host, port, ...extra] = words;
  if (extra.length > 0) throw new RangeError(`"${extra[0]}" is one argument too many, after a host and its port`);
  if (SESSION_FILE.test(host ?? '')) changes.unshift(() => sessionSettings(readLines(host), host, warn));
  else if (host !== undefined) changes.push(() => ({ hostname: host }));
  if (port !== undefined) changes.push(() => parseSetting('port', port));
  const settings = { ...DEFAULT_SETTINGS };
  for (const change of changes) Object.assign(settings, change());
  try {
    checkOversize(settings);
  } catch (error) {
    warn((error as RangeError).message);
    settings.oversize = '';
  }
  return settings;
}
