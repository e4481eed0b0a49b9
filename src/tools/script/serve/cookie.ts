// The cookie file, which holds the secret that the clients of a port must give.

import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { chmodSync, existsSync, statSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { readLines, withFile } from '../files.ts';

const COOKIE_BYTES = 48;
const MAX_COOKIE_LENGTH = 1024;
const Mode = { OwnerReads: 0o400, OwnerWrites: 0o600 } as const;

/** These characters mean something in an action's arguments or in an HTTP header. */
const UNFIT = /[^!-~]|[=;"\\(),#@:?]/;

/** Slows down guessing. */
const WRONG_COOKIE_DELAY_MS = 1100;

/** Reads the cookie, or makes one up if the file is missing or empty. Only the owner may read the file afterwards. */
export function loadCookie(path: string): string {
  const exists = existsSync(path);
  if (exists && !statSync(path).isFile()) throw new RangeError(`${path}: A cookie file must be an ordinary file`);
  const found = exists ? readLines(path).join('\n').trim() : '';
  if (UNFIT.test(found)) throw new RangeError(`${path}: Cookie file contains invalid characters`);
  if (found.length > MAX_COOKIE_LENGTH)
    throw new RangeError(`${path}: A cookie has up to ${MAX_COOKIE_LENGTH} characters`);
  const cookie = found || randomBytes(COOKIE_BYTES).toString('base64url');
  withFile(path, () => {
    if (exists && !found) chmodSync(path, Mode.OwnerWrites);
    if (!found) writeFileSync(path, cookie, { mode: Mode.OwnerWrites });
    chmodSync(path, Mode.OwnerReads);
  });
  return cookie;
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export async function isRightCookie(given: string, cookie: string): Promise<boolean> {
  return timingSafeEqual(digest(given), digest(cookie)) || sleep(WRONG_COOKIE_DELAY_MS, false);
}
