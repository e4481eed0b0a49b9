// Loads a CommonJS bundle with V8's code cache, so that a later process need not compile it again. That saves a third
// of a short script's time. Node.js 20 has no such cache of its own, but this one obeys the same two variables.

import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { isAscii } from 'node:buffer';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';

/** The folder keeps this many files, which is enough for a few installations. */
const KEPT_FILES = 40;
const CHECKSUM_BYTES = 4;
const OwnerOnly = { Folder: 0o700, File: 0o600 } as const;

const modules = new Map<string, { exports: unknown }>();
/** The scripts that had no usable cache, by the name that it is to have. */
const uncached = new Map<string, Script>();

function cacheFolder(): string | undefined {
  const { NODE_DISABLE_COMPILE_CACHE, NODE_COMPILE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const parent = NODE_COMPILE_CACHE || XDG_CACHE_HOME || LOCALAPPDATA || (HOME && join(HOME, '.cache'));
  return parent && !NODE_DISABLE_COMPILE_CACHE ? join(parent, 'dft3270') : undefined;
}

/** V8 compares only the length of the source, so the name must change whenever the file does. */
function cacheNameOf(file: string): string {
  const { ino, size, ctimeMs } = statSync(file);
  return [basename(file), ino, size, ctimeMs, process.version, process.arch].join('-');
}

/** A cache is code, so one in a folder that another user owns or may write to is not used. */
function isPrivate(folder: string): boolean {
  const { uid, mode } = statSync(folder);
  return !process.geteuid || (uid === process.geteuid() && (mode & 0o777 & ~OwnerOnly.Folder) === 0);
}

/** V8 crashes on a damaged cache, so each file ends with a checksum. */
function withChecksum(cache: Buffer): Buffer {
  const stored = Buffer.concat([cache], cache.length + CHECKSUM_BYTES);
  stored.writeUInt32BE(crc32(cache), cache.length);
  return stored;
}

function readCache(name: string): Buffer | undefined {
  const folder = cacheFolder();
  try {
    if (!folder || !isPrivate(folder)) return undefined;
    const stored = readFileSync(join(folder, name));
    const cache = stored.subarray(0, -CHECKSUM_BYTES);
    return stored.readUInt32BE(cache.length) === crc32(cache) ? cache : undefined;
  } catch {
    return undefined;
  }
}

function compile(file: string): Script {
  const name = cacheNameOf(file);
  const bytes = readFileSync(file);
  const source = bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8'); // Latin-1 takes a millisecond less to decode
  const cachedData = readCache(name);
  const script = new Script(`(function (exports, require, module) {${source}\n})`, { filename: file, cachedData });
  if (!cachedData || script.cachedDataRejected) uncached.set(name, script);
  return script;
}

/** Returns the file's exports. The files that it requires from its own folder are loaded in the same way. */
export function requireCached(file: string): unknown {
  const known = modules.get(file);
  if (known) return known.exports;
  const module = { exports: {} };
  const requireOther = createRequire(file);
  const require = (id: string): unknown =>
    id.startsWith('./') ? requireCached(join(dirname(file), id)) : requireOther(id);
  modules.set(file, module);
  compile(file).runInThisContext()(module.exports, require, module);
  return module.exports;
}

function removeOldest(folder: string): void {
  const files = readdirSync(folder).map((name) => ({ name, time: statSync(join(folder, name)).mtimeMs }));
  for (const { name } of files.sort((a, b) => b.time - a.time).slice(KEPT_FILES)) rmSync(join(folder, name));
}

/** Stores what has been compiled so far of each file that had no cache. A failure only leaves the next start slow. */
export function saveCodeCaches(): void {
  const folder = cacheFolder();
  if (!folder || uncached.size === 0) return;
  try {
    mkdirSync(folder, { recursive: true, mode: OwnerOnly.Folder });
    if (!isPrivate(folder)) return;
    for (const [name, script] of uncached) {
      const temporary = join(folder, `${name}.${process.pid}`);
      writeFileSync(temporary, withChecksum(script.createCachedData()), { mode: OwnerOnly.File, flag: 'wx' });
      renameSync(temporary, join(folder, name));
    }
    removeOldest(folder);
  } catch {
    // The folder is read-only or full, or another process is tidying it.
  } finally {
    uncached.clear();
  }
}
