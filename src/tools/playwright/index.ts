// `dft3270/playwright`: Playwright's `test` and `expect`, with terminals.

import { dirname, resolve } from 'node:path';
import { expect as baseExpect, test as baseTest } from '@playwright/test';
import type { Expect, Locator, TestInfo, TestType } from '@playwright/test';
import type { Session } from '../../client/api/types.ts';
import { sessionOf } from './bridge.ts';
import { matchers } from './matchers.ts';
import { SealedContexts, UNSEALED_WARNING } from './sealing.ts';
import { startServer, type Server } from './servers.ts';
import { withSteps } from './steps.ts';

export type * from '../../client/api/types.ts';

/** The host and terminal for a test, set as the `dft3270` option. File paths are relative to the test file. */
export interface TerminalOptions {
  /** The URL of a running gateway. Without one, each test starts its own gateway, by default for the demo host. */
  readonly gateway?: string;
  /** The host for the test's own gateway, as `[tls://]HOST:PORT`. */
  readonly address?: string;
  /** A configuration file for the test's own gateway. */
  readonly config?: string;
  /** Records the test's connections to the host in this file. */
  readonly record?: string;
  /** Replays this recording in place of a host. It cannot be used with `record`. */
  readonly replay?: string;
  /** If true, a replayed host checks only which key was pressed, and accepts any text. The default is false. */
  readonly keysOnly?: boolean;
  /** The origins of pages that embed the terminal. The origin of `baseURL` is always allowed. */
  readonly allowOrigins?: readonly string[];
  /** The host's name on the gateway, by default its only host. A host from `address` or `replay` gets this name. */
  readonly host?: string;
  /** The model for `terminal`: "2" to "5", "3290", or a size such as "62x160". The default is the gateway's, or "2". */
  readonly model?: string;
  /** The code page for `terminal`, such as "37" or "IBM-1141". The default is the gateway's, or else "37". */
  readonly codePage?: string;
  /** The LU that `terminal` asks the host for. By default the host chooses one. */
  readonly luName?: string;
  /** The access token for `terminal`, if the gateway requires one. */
  readonly token?: string;
}

/** The fixtures that `test` adds to Playwright's own. */
export interface TerminalFixtures {
  /** The test's options. Set them with `test.use`, or under `use` in Playwright's configuration. */
  readonly dft3270: TerminalOptions;
  /** The gateway's URL, which ends in a slash. */
  readonly gateway: string;
  /** Returns the session of a <dft-terminal> in any page or frame. */
  readonly terminalIn: (element: Locator) => Session;
  /** Opens the gateway's own page in `page`, and is the session of the terminal there. */
  readonly terminal: Session;
}

/** How long to wait for a failed test's screen. The page may have closed, or may never have had the element. */
const READ_SCREEN_TIMEOUT_MS = 2000;

/** The contexts of the running test that have been asked to seal their terminals' links. */
let sealed = new SealedContexts();

const hasFailed = (info: TestInfo): boolean => info.status !== info.expectedStatus;

/** Names a test's part of a recording. Runs of one test that may overlap have different names. */
const nameOf = ({ project, repeatEachIndex, titlePath }: TestInfo): string =>
  [repeatEachIndex > 0 && `repeat ${repeatEachIndex}`, project.name, ...titlePath].filter(Boolean).join(' › ');

async function startGateway(
  options: TerminalOptions,
  origins: readonly string[],
  info: TestInfo,
  started: Server[],
): Promise<string> {
  const { record, replay, config, keysOnly, host = 'host' } = options;
  const start = async (...args: string[]): Promise<string> => {
    const server = await startServer(args);
    started.push(server);
    return server.address;
  };
  const folder = dirname(info.file);
  const part = `--test=${nameOf(info)}`;
  let { address } = options;
  if (record && replay) throw new RangeError('Give record or replay, and not both');
  if (record) address = await start('record', resolve(folder, record), part, ...(address ? ['--host', address] : []));
  if (replay) address = await start('replay', resolve(folder, replay), part, ...(keysOnly ? ['--keys-only'] : []));
  return start(
    'serve',
    ...(address ? ['--host', `${host}=${address}`] : []),
    ...(config ? ['--config', resolve(folder, config)] : []),
    ...origins.flatMap((origin) => ['--allow-origin', origin]),
  );
}

type Extended<Test> = Test extends TestType<infer Own, infer Shared> ? TestType<Own & TerminalFixtures, Shared> : never;

/** Playwright's `test`, with the fixtures of `TerminalFixtures`. */
export const test: Extended<typeof baseTest> = baseTest.extend<TerminalFixtures>({
  dft3270: [{}, { option: true }],

  context: async ({ context }, provide, info) => {
    sealed = new SealedContexts();
    await sealed.ask(context);
    await provide(context);
    if (!sealed.hasUnsealedLink) return;
    info.annotations.push({ type: 'warning', description: UNSEALED_WARNING });
    console.warn(UNSEALED_WARNING);
  },

  gateway: async ({ dft3270: options, baseURL }, provide, info) => {
    if (options.gateway) {
      if (options.record || options.replay || options.address)
        throw new RangeError('A gateway that is joined has its own hosts');
      return provide(options.gateway.replace(/^ws/, 'http').replace(/\/?(?:\/coax)?$/, '/'));
    }
    const origins = [...(options.allowOrigins ?? []), ...(baseURL ? [new URL(baseURL).origin] : [])];
    const started: Server[] = [];
    try {
      await provide(await startGateway(options, origins, info, started));
    } finally {
      for (const server of started.toReversed()) await server.stop();
    }
    if (hasFailed(info)) await info.attach('gateway log', { body: started.map((server) => server.log()).join('') });
  },

  // Depending on `page` and `gateway` makes Playwright close them after this fixture, which still reads the screens.
  terminalIn: async ({ page: _page, gateway: _gateway }, provide, info) => {
    const sessions: Session[] = [];
    await provide((element) => {
      // The test may have made this context itself. If it has been closed, the session's first call says so.
      sealed.ask(element.page().context()).catch(() => undefined);
      const session = sessionOf(element);
      sessions.push(session);
      return withSteps(session);
    });
    for (const session of hasFailed(info) ? sessions : []) {
      const timedOut = new Promise<undefined>((done) => setTimeout(done, READ_SCREEN_TIMEOUT_MS, undefined).unref());
      const reading = Promise.all([session.text(), session.status(), session.screenshot()]).catch(() => undefined);
      const screen = await Promise.race([reading, timedOut]);
      if (!screen) continue;
      const [text, { message }, picture] = screen;
      await info.attach('screen', { body: `${text}\n\n${message}\n`, contentType: 'text/plain' });
      await info.attach('picture of the screen', { body: picture, contentType: 'image/svg+xml' });
    }
  },

  terminal: async ({ page, gateway, terminalIn, dft3270: { host, model, codePage, luName, token } }, provide) => {
    const parameters = Object.entries({ host, model, 'code-page': codePage, 'lu-name': luName }).filter(
      ([, value]) => value,
    );
    const query = new URLSearchParams(parameters as string[][]);
    await page.goto(`${gateway}?${query}${token ? `#token=${token}` : ''}`);
    await provide(terminalIn(page.locator('dft-terminal')));
  },
});

/** Playwright's `expect`, with the matchers for a session. */
export const expect: Expect<typeof matchers> = baseExpect.extend(matchers);
