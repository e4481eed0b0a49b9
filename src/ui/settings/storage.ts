// The operator's own settings. Every element and every tab of an origin shares them, but for a signed-in user's.

import { createStore } from 'zustand';
import { formatSettings, MAX_SETTINGS_LENGTH, parseSettings, type Settings } from '../../settings/settings.ts';

const KEY = 'dft3270 settings';
const OWNER_KEY = 'dft3270 owner';

/** A gateway and a user, or empty. Until a gateway has answered it is the last one, so that keys mean the same. */
let owner = readItem(OWNER_KEY) ?? '';
const keyOf = (whose: string): string => (whose ? `${KEY} ${whose}` : KEY);

export interface Stored {
  readonly own: Settings;
  /** Why changes will not outlast the page. */
  readonly problem: string | undefined;
  /** What is in storage, if it cannot be read. It is left there until the operator says otherwise. */
  readonly unreadable: string | undefined;
}

export const stored = createStore<Stored>(() => ({ own: {}, problem: undefined, unreadable: undefined }));

/** Undefined also where a page may not use storage. */
export function readItem(key: string): string | undefined {
  try {
    return localStorage.getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

export function writeItem(key: string, text: string): boolean {
  try {
    localStorage.setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

function load(): void {
  const text = readItem(keyOf(owner)) ?? readItem(KEY);
  try {
    stored.setState({ own: text === undefined ? {} : parseSettings(text), problem: undefined, unreadable: undefined });
  } catch (error) {
    stored.setState({ problem: `Your saved settings cannot be read. ${(error as Error).message}`, unreadable: text });
  }
}

/** Replaces the parts that are given. Throws RangeError if the whole would be too large, and then changes nothing. */
export function changeSettings(change: Settings): void {
  const { own: before, unreadable } = stored.getState();
  const own = { ...before, ...change };
  const text = formatSettings(own);
  if (formatSettings(own, 2).length > MAX_SETTINGS_LENGTH)
    throw new RangeError(`The settings would be longer than ${MAX_SETTINGS_LENGTH} characters. Delete a macro first`);
  if (unreadable !== undefined) return stored.setState({ own });
  const problem = writeItem(keyOf(owner), text) ? undefined : 'This browser does not let the page save settings';
  stored.setState({ own, problem });
}

/** False if this browser has no settings of that owner's yet. They then start as those of nobody in particular. */
export function belongTo(whose: string): boolean {
  if (whose !== owner) {
    writeItem(OWNER_KEY, (owner = whose));
    load();
  }
  return readItem(keyOf(owner)) !== undefined;
}

export function overwriteUnreadable(): void {
  stored.setState({ unreadable: undefined });
  changeSettings({});
}

const defaultsKey = (gateway: string): string => `dft3270 defaults ${gateway}`;

/** A gateway's defaults as they last were, so that keys mean the same before it has answered as after. */
export function recallDefaults(gateway: string): Settings {
  try {
    return parseSettings(readItem(defaultsKey(gateway)) ?? '');
  } catch {
    return {};
  }
}

export function rememberDefaults(gateway: string, defaults: Settings): void {
  const [key, text] = [defaultsKey(gateway), formatSettings(defaults)];
  if (text !== (readItem(key) ?? formatSettings({}))) writeItem(key, text);
}

load();
window.addEventListener('storage', ({ key }) => (key === keyOf(owner) || key === null) && load());
