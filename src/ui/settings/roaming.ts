// Keeps a signed-in user's settings the same here and on the gateway. The browser's copy is the one in use, so a change
// that cannot be stored now is stored at the next chance.

import { proxy } from 'comlink';
import { createStore } from 'zustand';
import { DiskError, MAX_FILE_BYTES } from '../../coax/files.ts';
import { differ, merge } from '../../settings/merge.ts';
import { formatSettings, parseSettings, type Settings } from '../../settings/settings.ts';
import type { TerminalStore } from '../state.ts';
import { belongTo, changeSettings, readItem, stored, writeItem } from './storage.ts';

/** Changes that follow one another closely are stored together. */
const QUIET_MS = 200;

/** Each wait for a lock is twice the last. Together they outlast the lock of a device that has gone. */
const LOCK_TRIES = 7;

const CAUSES: Readonly<Record<number, string>> = {
  [DiskError.Media]: 'Its file is damaged',
  [DiskError.Overrun]: 'Its disk is too slow',
  [DiskError.NotWritable]: 'It may not write its file',
  [DiskError.NotReady]: 'Its disk is missing or full',
  [DiskError.Locked]: 'Another terminal is storing them',
  [DiskError.Overflow]: `They are over ${MAX_FILE_BYTES / 1024} KiB. Delete a macro`,
  [DiskError.NotReadable]: 'It may not read its file',
  [DiskError.NotLocked]: 'The link was too slow',
};

/** Undefined while the settings are this browser's alone. */
export const roaming = createStore<{ readonly text: string; readonly failed: boolean } | undefined>(() => undefined);

/** The elements whose gateways keep a user's settings, each with its owner. A page has the first one's settings. */
const keepers = new Map<TerminalStore, string>();
let owner = '';
/** The gateway's file as it last was, where storage does not take it. */
let unsavedBase: Settings | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let storing = false;

const baseKey = (): string => `dft3270 base ${owner}`;

function base(): Settings {
  try {
    return unsavedBase ?? parseSettings(readItem(baseKey()) ?? '');
  } catch {
    return {};
  }
}

/** A base that is ahead of the stored settings would make the next load undo what the gateway has. */
function setBase(settings: Settings): void {
  const saved = !stored.getState().problem && writeItem(baseKey(), formatSettings(settings));
  unsavedBase = saved ? undefined : settings;
}

function keeper(): TerminalStore | undefined {
  const fits = ([store, whose]: [TerminalStore, string]): boolean =>
    whose === owner && store.getState().view?.link.name === 'open';
  return [...keepers].find(fits)?.[0];
}

function tell(cause?: string | number): void {
  if (cause === undefined) return roaming.setState({ text: 'Your settings are kept on the gateway.', failed: false });
  const words = typeof cause === 'string' ? cause : `${CAUSES[cause] ?? 'Its disk has failed'} (${cause})`;
  const text = `Your settings are in this browser only, not on the gateway. ${words}`;
  roaming.setState({ text: `${text}.`, failed: true });
  keeper()?.getState().notify(text);
}

/** Brings what has changed in the gateway's file into this browser's settings. False if that cannot be done. */
function take(text: string, isKnown = true): boolean {
  const { own, unreadable } = stored.getState();
  try {
    const theirs = text === '' ? {} : parseSettings(text);
    // A gateway that has no file has lost it, and settings that cannot be read have not been deleted.
    const merged =
      isKnown && unreadable === undefined ? merge(text === '' ? {} : base(), own, theirs) : merge({}, theirs, own);
    if (!isKnown || differ(merged, own)) changeSettings({ keymap: undefined, ...merged });
    setBase(theirs);
    return true;
  } catch (error) {
    tell(`Its copy cannot be used. ${(error as Error).message}`);
    return false;
  }
}

async function store(tries: number): Promise<void> {
  const [service, whose] = [keeper()?.getState().service(), owner];
  if (!service || storing || !differ(stored.getState().own, base())) return;
  let offered: string | undefined;
  const change = async (text: string): Promise<string> =>
    whose === owner && take(text) ? (offered = formatSettings(stored.getState().own)) : text;
  // A worker that is ended never answers.
  let unsubscribe: (() => void) | undefined;
  const gone = new Promise<undefined>((resolve) => {
    unsubscribe = keeper()?.subscribe((state) => state.service() !== service && resolve(undefined));
  });
  storing = true;
  const result = await Promise.race([service.updateFile(proxy(change)), gone]).finally(unsubscribe);
  storing = false;
  if (whose !== owner || keeper()?.getState().service() !== service) return storeSoon();
  if (offered !== undefined && result === offered) {
    setBase(parseSettings(offered));
    tell();
    storeSoon();
  } else if ((result === DiskError.Locked || result === DiskError.NotLocked) && tries < LOCK_TRIES)
    storeSoon(tries + 1);
  else if (typeof result === 'number') tell(result);
}

function storeSoon(tries = 0): void {
  clearTimeout(timer);
  timer = setTimeout(() => void store(tries), QUIET_MS * 2 ** tries);
}

/** An element's device has loaded the user's file, or has had a disk error for it. `whose` is empty if there is none. */
export function roam(element: TerminalStore, whose: string, file: string | number): void {
  for (const one of keepers.keys()) if (!one.getState().gateway) keepers.delete(one);
  if (whose) keepers.set(element, whose);
  else keepers.delete(element);
  const [first = ''] = keepers.values();
  if (whose !== first) return;
  if (whose !== owner) [owner, unsavedBase] = [whose, undefined];
  const isKnown = belongTo(whose) || unsavedBase !== undefined;
  if (!whose) return roaming.setState(undefined, true);
  if (!isKnown) setBase({});
  if (typeof file === 'number') return tell(file);
  if (!take(file, isKnown)) return;
  if (differ(stored.getState().own, base())) storeSoon();
  else tell();
}

stored.subscribe((now, before) => now.own !== before.own && storeSoon());
