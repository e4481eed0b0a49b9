// The parsers of text: what comes over a link, and what people write.

import assert from 'node:assert/strict';
import { PassThrough } from 'node:stream';
import { KeyDecoder } from '../../src/tools/attach/KeyDecoder.ts';
import { performAll } from '../../src/tools/script/actions/index.ts';
import { Caller } from '../../src/tools/script/Caller.ts';
import { directTarget, nameAtGateway, parseHostName } from '../../src/tools/script/hosts.ts';
import { LineReader } from '../../src/tools/script/serve/LineReader.ts';
import { parseOptions, sessionSettings } from '../../src/tools/script/options.ts';
import { ActionError, parseLine } from '../../src/tools/script/parse.ts';
import { answer, asText } from '../../src/tools/script/serve/answer.ts';
import { callsInJson, parseJson } from '../../src/tools/script/serve/json.ts';
import { DEFAULT_SETTINGS } from '../../src/tools/script/settings.ts';
import { parseTransferArguments } from '../../src/tools/script/transfer/keywords.ts';
import { validate, ConfigError } from '../../src/server/gateway/config/validate.ts';
import { fileSchema } from '../../src/server/gateway/config/schema.ts';
import { parseRecording } from '../../src/server/replay/recording.ts';
import { replay } from '../../src/server/replay/replay.ts';
import { TestClock } from '../../src/base/base.testkit.ts';
import { formatSettings, parseSettings } from '../../src/client/settings/settings.ts';
import { commandFor } from '../../src/client/transfer/command.ts';
import { checkRequest } from '../../src/client/transfer/request.ts';
import { decodeText, encodeText } from '../../src/client/transfer/text.ts';
import { Ebcdic } from '../../src/protocol/ebcdic/codes.ts';
import { parseDeviceMessage, parseGatewayMessage } from '../../src/protocol/tunnel/control.ts';
import { TunnelError } from '../../src/protocol/tunnel/link.ts';
import { LinkRegistry } from '../../src/protocol/tunnel/LinkRegistry.ts';
import { findResumeRequest, formatResumeRequest, parseGreeting } from '../../src/protocol/tunnel/socket.ts';
import { SCRIPTS } from '../peers/actionScripts.ts';
import { assertNoControls, allowingError } from './checks.ts';
import { logOn } from './operator.ts';
import { anyCodePage, fromHost } from './protocols.ts';
import { TEXT } from './samples.ts';
import { FuzzHarness } from './FuzzHarness.ts';

const TOKEN = '0123456789ABCDEF'.repeat(2);

const MESSAGES = [
  { type: 'customize', terminal: 0, attempt: 1, host: 'a', model: '62x160', luName: 'LU1', associate: 'LU2' },
  { type: 'reattach', token: TOKEN, terminals: [{ terminal: 4, attempt: 2 }] },
  { type: 'welcome', hosts: [{ name: 'a', tls: true, model: '4' }], user: 'ada', notice: 'Soon' },
  { type: 'connected', terminal: 1, attempt: 1, protocol: 'TN3270E', tls: 'none' },
  { type: 'printers', printers: [{ number: 2, name: 'P', classes: [70] }] },
  { type: 'link', token: TOKEN, key: TOKEN + TOKEN, received: 0, holdSeconds: 300, gateway: 'one' },
].map((message) => JSON.stringify(message));

/** Control messages, resume requests and acknowledgements. Every link that is admitted must be closed exactly once. */
export function control(random) {
  const text = random.mutateJson(random.pick(MESSAGES));
  for (const parse of [parseDeviceMessage, parseGatewayMessage, parseGreeting])
    allowingError(TunnelError, () => parse(text));

  const clock = new TestClock();
  const socket = { send() {}, close() {} };
  const registry = new LinkRegistry(undefined, clock);
  let port = undefined;
  let openLinks = 0;
  const admit = (link) => {
    port = link;
    openLinks++;
    return { isInUse: true, queuedBytes: 0, message: (one) => link.send(one), closed: () => openLinks-- };
  };
  let listener = registry.accept(socket, undefined, admit, () => undefined);
  const resumeRequest = () =>
    formatResumeRequest({ tokens: [port.token], received: random.below(4), sent: random.below(9) }).map((one) =>
      random.oneIn(2) ? random.mutateText(one) : one,
    );
  random.some(20, () =>
    random.either(
      () =>
        listener.message(
          random.pick([text, Uint8Array.of(0, random.below(3), ...random.randomBytes(3)), random.randomBytes(4)]),
        ),
      () => listener.closed(1006, ''),
      () =>
        (listener = registry.accept(
          socket,
          findResumeRequest(resumeRequest()) ?? { tokens: [] },
          admit,
          () => undefined,
        )),
      () => clock.advance(random.pick([1000, 200_000])),
    ),
  );
  registry.close('The end');
  assert.equal(openLinks, 0, 'A link is not closed exactly once');
}

const SETTINGS = {
  version: 1,
  preferences: { theme: 'light', cursorBlink: true },
  keymap: { preset: 'x3270', bindings: { 'Ctrl+Shift+K': 'PF3', F1: null } },
  macros: [{ name: 'Log on', steps: ['wait "READY"', 'move 4 20', 'type "ada"', 'password', 'key Enter'] }],
  codePages: { tso: '1141' },
};

export function settings(random) {
  assert.ok(parseSettings(JSON.stringify(SETTINGS)));
  const read = allowingError(RangeError, () => parseSettings(random.mutateJson(JSON.stringify(SETTINGS))));
  if (read) assert.deepEqual(parseSettings(formatSettings(read)), read, 'Settings do not open as they were saved');
}

/** It names no file and no secret, so that a damaged copy cannot read one. */
const CONFIGURATION = {
  version: 1,
  name: 'one',
  listen: '127.0.0.1:8327',
  publicUrl: 'https://terminal.example/3270/',
  proxies: ['127.0.0.1', '10.0.0.0/8', '::1/128'],
  allowOrigins: ['https://intranet.example'],
  admin: { groups: ['operations'] },
  hosts: [
    {
      name: 'tso',
      address: 'tls://mainframe.example:992',
      model: '62x160',
      codePage: '1141',
      luName: 'LU1',
      allow: { users: ['ada'] },
    },
  ],
  hold: { seconds: 60, megabytes: 10 },
  defaults: SETTINGS,
};
const SCHEMA = fileSchema('.');

export function configuration(random) {
  assert.ok(validate(SCHEMA, CONFIGURATION, 'The sample'));
  allowingError(ConfigError, () =>
    validate(SCHEMA, JSON.parse(JSON.stringify(random.mutateValue(CONFIGURATION))), 'The file'),
  );
}

const hexOf = (data) => Buffer.from(data).toString('hex');

/** A recording that opens can be played, to any terminal. */
export function recording(random) {
  const entry = () =>
    random.either(
      () => ({ connection: 1, host: hexOf(fromHost(random)) }),
      () => ({ connection: 1, terminalType: 'IBM-3278-2-E' }),
      () => ({ connection: 1, terminal: { key: 'Enter', fields: { 81: 'c1c2' } } }),
      () => ({ connection: random.pick([1, 2]), closed: true }),
    );
  const lines = [{ version: 1 }, ...random.some(8, entry)].map((line) => JSON.stringify(line));
  const text = lines.map((line) => (random.oneIn(6) ? random.mutateJson(line) : line)).join('\n');
  for (const entries of allowingError(RangeError, () => parseRecording(text)) ?? []) {
    let onData;
    const socket = { writable: true, write() {}, end() {}, destroy() {}, on: (_, listener) => (onData = listener) };
    replay(socket, entries, {
      keysOnly: random.oneIn(2),
      onMismatch: (message) => assertNoControls(message, 'A complaint'),
    });
    const [type, enter] = [`fffa1800${hexOf('IBM-3278-2-E')}fff0`, '7d40c111c1d1c1c2ffef'].map((hex) =>
      Buffer.from(hex, 'hex'),
    );
    random.some(5, () => onData(random.pick([type, enter, random.mutateBytes(type), random.mutateBytes(enter)])));
  }
}

const TRANSFER =
  'Direction=send HostFile=a.b LocalFile=c Host=tso Recfm=variable Lrecl=84 Allocation=tracks PrimarySpace=5 OtherOptions=x';

/** Files for a host and from one, and the command that asks for them. */
export async function files(random) {
  const codePage = await anyCodePage(random);
  const options = {
    remap: !random.oneIn(4),
    crlf: !random.oneIn(4),
    encoding: random.pick([undefined, undefined, 'shift_jis']),
  };
  const file = Buffer.from(
    random.mutateText(random.pick([TEXT, 'plain\nlines\n']), 20_000),
    random.pick(['utf8', 'utf16le', 'latin1']),
  );
  const sent = await allowingError(RangeError, () =>
    encodeText(random.oneIn(3) ? random.mutateBytes(file) : file, codePage, options),
  );
  await decodeText(random.mutateBytes(sent ?? file), codePage, options);

  const request = random.mutateValue({
    direction: 'upload',
    system: 'tso',
    hostFile: "'a.b(c)'",
    extra: 'x',
    recordLength: 80,
    space: { primary: 1 },
  });
  const checkedCommand = () => {
    checkRequest(request);
    return commandFor(request, codePage);
  };
  const command = request?.direction ? allowingError(RangeError, checkedCommand) : undefined;
  assert.ok(!command?.some((code) => code < Ebcdic.Space), "A host's command has a control in it");
  allowingError(ActionError, () => parseTransferArguments(random.mutateText(TRANSFER).split(' '), DEFAULT_SETTINGS));
}

/** What a terminal window sends to `dft3270 attach`. */
export function keys(random) {
  const clock = new TestClock();
  const typed = [];
  const decoder = new KeyDecoder((one) => typed.push(one), clock);
  const samples = ['\x1b[1;5A', '\x1bOP', '\x1b[200~ab\r\x1b[201~', '\x1b[<0;10;5M', '\x1b[97;5u', '\x1b\x1b[Z', TEXT];
  for (const chunk of random.chunks(random.some(6, () => random.mutateText(random.pick(samples), 20_000)).join('')))
    decoder.read(chunk);
  for (let left = 3; left > 0; left--) clock.advance(60_000);
  const before = typed.length;
  decoder.read('a');
  assert.equal(typed.length, before + 1, 'A key is lost after a pause');
}

const LINES = Object.values(SCRIPTS).flatMap(({ actions }) =>
  actions.split(/[;\n]/).map((line) => line.trim().replace(/^~/, '')),
);
const OPTIONS =
  '-model 3279-4-E -oversize 100x50 -charset bracket -set unlockDelayMs=5 -xrm s3270.port:23 -scriptport *:1 a 992';

/** The script's lines, options and names of hosts, which are only read. */
export async function syntax(random) {
  const text = random.some(4, () => random.mutateText(random.pick(LINES))).join(' ');
  allowingError(ActionError, () => [...parseLine(text)]);
  allowingError(ActionError, () => [...callsInJson(parseJson(random.mutateText('[{"action":"PF","args":[3]}]')))]);
  allowingError(RangeError, () => parseOptions(random.mutateText(OPTIONS).split(' '), () => undefined));
  allowingError(RangeError, () =>
    sessionSettings(random.mutateText('! a\ns3270.model: 2\n*loginMacro: a\\\nb').split('\n'), 'a', () => undefined),
  );
  const name = allowingError(RangeError, () => parseHostName(random.mutateText('L:Y:A,B@[::1]:992=name')));
  for (const resolve of name ? [directTarget, nameAtGateway] : [])
    allowingError(RangeError, () => resolve(name, DEFAULT_SETTINGS));

  const input = new PassThrough();
  const wanted = [TEXT, ...random.some(3, () => random.pick(LINES)), 'Quit'].join('\r\n');
  const lines = new LineReader(input, 10_000);
  const read = [];
  const encoded = Buffer.from(random.pick(['', '\ufeff']) + wanted, random.pick(['utf8', 'utf16le']));
  for (const chunk of random.chunks(encoded))
    await new Promise((resolve) => input.write(chunk, () => setImmediate(resolve)));
  input.end();
  for (let line = await lines.next(); line !== undefined; line = await lines.next()) read.push(line);
  assert.deepEqual(read, wanted.split(/\r?\n/), 'Cutting the input changes its lines');
}

/** These touch files, start programs, or wait by the real clock. */
const LEFT_OUT =
  /^(?:Source|PrintText|ScreenTrace|Script|Execute|Transfer|Trace|Pause|Wait|Expect|Snap\(Wait|Quit|Exit|CloseScript)|unlockDelay/i;
const CALLS = LINES.filter((line) => !LEFT_OUT.test(line)).flatMap(
  (line) => allowingError(ActionError, () => [...parseLine(line)]) ?? [],
);

/** Actions with damaged arguments, on damaged screens. Each is answered, in the protocol's form. */
export async function script(random) {
  const harness = await new FuzzHarness(random).start();
  const tracer = { start() {}, stop() {} };
  const state = { settings: { ...DEFAULT_SETTINGS }, deferred: {}, callers: new Set(), children: new Set() };
  const own = { ...state, terminal: harness.terminal, throughGateway: true, tracer, loginTrust: 'none' };
  const caller = new Caller('fuzz', 'none');
  own.run = (calls, from) => performAll(own, calls, from);
  await logOn(harness, harness.terminal, { codePage: String((await anyCodePage(random)).info.number) });
  if (random.oneIn(4)) await harness.type('6{Enter}');
  for (let left = 30; left > 0; left--) {
    if (random.oneIn(6)) harness.hostConnections.at(-1).toTerminal.push(fromHost(random, !harness.isPlain));
    const { name, args } = random.pick(CALLS);
    const given = args.map((one) =>
      (random.oneIn(3) ? random.mutateText(one, 3000) : one).replace(/["\r\n]|\\+$/g, ''),
    );
    let text;
    const answered = answer(own, caller, [{ name, args: given }]).then((result) => (text = asText(result, caller)));
    answered.catch(() => undefined);
    await harness.settle();
    if (text === undefined) harness.terminal.disconnect();
    await answered;
    assert.match(
      text,
      /^(?:data: [^\n\r]*\n)*[ULE] [FU] [PU] (?:N|C\(\S*\)) \w [2-5]( \d+){4} 0x0 [\d.]+\n(?:ok|error)\n$/,
    );
  }
}
