// A session whose terminal is somewhere else: in a worker, or in a browser that Playwright drives.

import { TEXT_TOO_LONG, withTextLimit } from './textLimit.ts';
import type { Session, SessionError, SessionEvents } from './types.ts';

// prettier-ignore
const METHODS = [
  'text', 'fields', 'field', 'cursor', 'status', 'type', 'fill', 'paste', 'press', 'moveTo', 'swipe',
  'upload', 'download', 'cancelTransfer', 'waitForText', 'waitForKeyboard',
  'list', 'fillRow', 'waitForAny', 'screenshot', 'partitions',
] as const satisfies (keyof Session)[];

export type SessionMethod = (typeof METHODS)[number];
export type SessionEventName = keyof SessionEvents;

const EVENT_NAMES: readonly string[] = ['screen', 'status', 'print', 'transfer'] satisfies SessionEventName[];

/** The property of `window` by which a Playwright test asks a page's terminals to seal their links. */
export const SEAL_FLAG = 'dft3270SealLinks';

/** An error loses its own properties when it is cloned, so a failure travels as plain data. */
export type CallResult = { readonly value: unknown } | Pick<SessionError, 'message' | 'code' | 'screen'>;

export const sessionError = ({
  message,
  code,
  screen,
}: Pick<SessionError, 'message' | 'code' | 'screen'>): SessionError =>
  Object.assign(new Error(message), { name: 'SessionError', code, screen } as const);

export function callSession(session: Session, method: SessionMethod, args: readonly unknown[]): Promise<CallResult> {
  return (session[method] as (...all: readonly unknown[]) => Promise<unknown>)(...args).then(
    (value) => ({ value }),
    ({ message, code = 'invalid', screen = '' }: SessionError) => ({ message, code, screen }),
  );
}

type Listener = (event: never) => void;

/** Implements `Session.on`. A new `screen` or `status` listener first receives the latest value. */
export class SessionEmitter {
  readonly #byName = new Map<SessionEventName, Set<Listener>>();
  readonly #latest = new Map<SessionEventName, unknown>();
  readonly #onFirst: (name: SessionEventName) => void;

  /** `onFirst` is called when an event gets its first listener. */
  constructor(onFirst: (name: SessionEventName) => void) {
    this.#onFirst = onFirst;
  }

  /** The events that have ever been listened to. */
  get names(): SessionEventName[] {
    return [...this.#byName.keys()];
  }

  readonly on: Session['on'] = (name, listener) => {
    if (!EVENT_NAMES.includes(name))
      throw new RangeError(`Unknown event "${name}". Use one of ${EVENT_NAMES.join(', ')}`);
    const all = this.#byName.get(name) ?? new Set();
    const isFirst = !this.#byName.has(name);
    this.#byName.set(name, all.add(listener));
    if (isFirst) this.#onFirst(name);
    else if (this.#latest.has(name)) this.#deliver(name, listener, this.#latest.get(name));
    return () => void all.delete(listener);
  };

  emit<Name extends SessionEventName>(name: Name, event: SessionEvents[Name]): void {
    if (name === 'screen' || name === 'status') this.#latest.set(name, event);
    for (const listener of this.#byName.get(name) ?? []) this.#deliver(name, listener, event);
  }

  /** Each listener runs in its own microtask, so one that throws disturbs neither the terminal nor the others. */
  #deliver(name: SessionEventName, listener: Listener, event: unknown): void {
    queueMicrotask(() => this.#byName.get(name)?.has(listener) && listener(event as never));
  }
}

export function remoteSession(
  send: (method: SessionMethod, args: unknown[]) => Promise<CallResult>,
  on: Session['on'],
): Session {
  const call = async (method: SessionMethod, args: unknown[]): Promise<unknown> => {
    const result = await send(method, args);
    if ('code' in result) throw sessionError(result);
    return result.value;
  };
  const methods = METHODS.map((method) => [method, (...args: unknown[]) => call(method, args)]);
  // A text that is too long is refused here, since sending it would take a while.
  return withTextLimit({ ...Object.fromEntries(methods), on }, async () => {
    const screen = (await call('text', [])) as string;
    throw sessionError({ message: `${TEXT_TOO_LONG}. The screen was:\n${screen}`, code: 'invalid', screen });
  });
}
