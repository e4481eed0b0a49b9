// Implements the public session API (see types.ts) on a terminal.

import { KEY_NAMES, URGENT_KEYS, type Keystroke } from '../../device/keys.ts';
import { snapshotOf } from '../port/snapshot.ts';
import type { Terminal } from '../port/Terminal.ts';
import type { TransferRequest } from '../transfer/request.ts';
import { CallQueue } from './CallQueue.ts';
import { fieldsOf, partitionsOf } from './fields.ts';
import { DEFAULT_QUIET_MS } from './HostActivity.ts';
import { keystrokesToFill, keystrokesToType, keystrokeToMove, requireString } from './keystrokes.ts';
import { Miss } from './labels/choose.ts';
import type { Pager } from './lists/paging.ts';
import { positionAt } from './regions.ts';
import { SessionEmitter } from './remote.ts';
import { publicStatus } from './status.ts';
import { findField, findInput, layoutOf } from './targets.ts';
import { TEXT_TOO_LONG, withTextLimit } from './textLimit.ts';
import type {
  Download,
  Key,
  PrintJob,
  RowOptions,
  Session,
  SettleOptions,
  Status,
  TransferResult,
  WaitOptions,
} from './types.ts';
import { waitForAny, waitForText } from './waiting.ts';

/** This assignment makes the compiler check that each of the device's key names is a public one. */
const KEYS: readonly Key[] = KEY_NAMES;

/** Subscribes `listener` to the port's finished print jobs. */
export type WatchJobs = (listener: (job: PrintJob) => void) => void;

function keystrokeFor(key: Key): Keystroke {
  if (KEYS.includes(key)) return { kind: 'key', key };
  throw new RangeError(`Unknown key "${key}". Use one of ${KEYS.join(', ')}`);
}

export function createSession(terminal: Terminal, watchJobs?: WatchJobs): Session {
  const { display, port } = terminal;
  const calls = new CallQueue(terminal);
  let transferAbort = new AbortController();

  const queueInput = (strokes: () => Keystroke[] | Miss, options: WaitOptions | undefined): Promise<void> =>
    calls.enqueue(() => calls.pressWhenReady(strokes, options));

  /** Input that is requested during a transfer waits for the transfer to end, however long that takes. */
  function transfer(request: TransferRequest & SettleOptions): Promise<TransferResult | Download> {
    const { signal } = transferAbort;
    const { timeout, quiet = DEFAULT_QUIET_MS } = request;
    return calls.enqueue(async () => {
      const { transferFile, TransferError } = await import('../transfer/transferFile.ts');
      await calls.wait(
        () => signal.aborted || (calls.isKeyboardReady() && calls.activity.isSettled(quiet)),
        () => 'The keyboard did not come free',
        request,
      );
      return transferFile(terminal, request, {
        signal,
        silenceMs: timeout,
        startMs: timeout,
        onProgress: (progress) => emitter.emit('transfer', progress),
      }).catch((error: Error) =>
        calls.fail(error instanceof TransferError ? error.code : 'invalid', error.message, true),
      );
    });
  }

  function pagerFor(options: RowOptions): Pager {
    const strokes = options.nextPage === undefined ? [] : [keystrokeFor(options.nextPage)];
    return {
      find: (find) => calls.findWhenSettled(() => find(layoutOf(terminal)), options),
      turn: () => calls.pressNow(strokes),
      fail: (miss) => calls.fail('invalid', miss),
    };
  }

  function emitOnChange(name: 'screen' | 'status', read: () => string | Status): void {
    let previous: string | undefined;
    const emitIfChanged = (): void => {
      const now = read();
      const json = JSON.stringify(now);
      if (json !== previous) emitter.emit(name, now);
      previous = json;
    };
    port.subscribe(emitIfChanged);
    emitIfChanged();
  }

  const emitter: SessionEmitter = new SessionEmitter((name) => {
    if (name === 'print') watchJobs?.((job) => emitter.emit(name, job));
    else if (name !== 'transfer')
      emitOnChange(name, name === 'screen' ? () => calls.text() : () => publicStatus(terminal));
  });

  const session: Session = {
    text: (region) => calls.run(() => calls.text(region)),
    fields: () => calls.run(() => fieldsOf(display)),
    partitions: () => calls.run(() => partitionsOf(display)),
    cursor: () => calls.run(() => positionAt(display.wholeScreen, display.visibleScreen.cursor)),
    status: () => calls.run(() => publicStatus(terminal)),
    field: (target, options) => calls.afterInput(() => calls.find(() => findField(terminal, target, options), options)),
    list: (heading, options = {}) =>
      calls.enqueue(async () => (await import('./lists/paging.ts')).readList(pagerFor(options), heading, options)),
    screenshot: () =>
      calls.run(async () => {
        const snapshot = snapshotOf(terminal);
        return (await import('./screenshot.ts')).screenshotOf(snapshot);
      }),

    type: (text, options) => queueInput(() => keystrokesToType(display, text), options),
    fill: (target, text, options) =>
      queueInput(() => {
        const address = findInput(terminal, target, options);
        keystrokesToType(display, text); // a bad text is refused without waiting for the field
        return address instanceof Miss ? address : keystrokesToFill(display, address, text);
      }, options),
    fillRow: (row, text, options = {}) =>
      calls.enqueue(async () => {
        keystrokesToType(display, text); // a bad text is refused before a page is turned
        const { findRow } = await import('./lists/paging.ts');
        const { address, room } = await findRow(pagerFor(options), row, options);
        calls.pressNow(keystrokesToFill(display, address, text, room));
      }),
    paste: (text, options) => queueInput(() => [{ kind: 'paste', text: requireString(text) }], options),
    moveTo: (position, options) => queueInput(() => [keystrokeToMove(display, position)], options),
    swipe: (data, options) => queueInput(() => [{ kind: 'stripe', data: requireString(data) }], options),
    press: (key, options) =>
      calls.run(() => {
        const strokes = [keystrokeFor(key)];
        return URGENT_KEYS.includes(key) ? calls.pressNow(strokes) : queueInput(() => strokes, options);
      }),

    upload: (data, hostFile, options) => transfer({ ...options, direction: 'upload', data, hostFile }),
    download: (hostFile, options) => transfer({ ...options, direction: 'download', hostFile }) as Promise<Download>,
    async cancelTransfer() {
      transferAbort.abort();
      transferAbort = new AbortController();
      port.notify();
    },

    waitForText: (wanted, options = {}) => calls.afterInput(() => waitForText(calls, wanted, options)),
    waitForAny: (screens, options = {}) => calls.afterInput(() => waitForAny(calls, screens, options)),
    waitForKeyboard: (options) => calls.afterInput(() => calls.findWhenSettled(() => undefined, options)),

    on: emitter.on,
  };
  return withTextLimit(session, async () => calls.fail('invalid', TEXT_TOO_LONG));
}
