// Reads and writes the local file of Transfer(). A download changes the file only once it is complete.

import { constants, createReadStream, type Stats } from 'node:fs';
import { access, appendFile, readFile, realpath, rm, stat, truncate, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { MAX_FILE_BYTES, FILE_TOO_LARGE } from '../../../client/transfer/request.ts';
import { ActionError } from '../parse.ts';
import type { TransferArguments } from './keywords.ts';
import { PartFile } from './PartFile.ts';

const statOf = (path: string): Promise<Stats | undefined> => stat(path).catch(() => undefined);

export async function readLocal(path: string): Promise<Uint8Array> {
  const stats = await stat(path);
  if (stats.size > MAX_FILE_BYTES) throw new ActionError(FILE_TOO_LARGE);
  if (stats.isFile()) return readFile(path);
  const chunks: Buffer[] = []; // a pipe or a device reports no size
  for await (const chunk of createReadStream(path, { end: MAX_FILE_BYTES })) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** Throws if the file could not be written. Returns the existing file's status, if there is one. */
async function checkLocal({ localFile, exist }: TransferArguments): Promise<Stats | undefined> {
  const stats = await statOf(localFile);
  if (stats && exist === 'keep') throw new ActionError('File exists');
  if (stats?.isDirectory()) throw new ActionError(`Local file '${localFile}' is a folder`);
  await access(stats ? localFile : dirname(localFile), constants.W_OK);
  return stats;
}

/** Returns undefined if the download will be appended, or written to a pipe or a device. Throws as `checkLocal` does. */
export async function partFileFor(given: TransferArguments): Promise<PartFile | undefined> {
  const old = await checkLocal(given);
  const { localFile, exist } = given;
  if (exist === 'append' || (old && !old.isFile())) return undefined;
  return new PartFile(old ? await realpath(localFile) : localFile, old?.mode);
}

/** `data` is the part of the download that `part` does not have yet. */
export async function writeLocal(
  given: TransferArguments,
  data: Uint8Array,
  part: PartFile | undefined,
): Promise<void> {
  const old = await checkLocal(given);
  const { localFile } = given;
  if (part) return part.complete(data);
  if (old && !old.isFile()) return writeFile(localFile, data);
  await appendFile(localFile, data).catch(async (error: unknown) => {
    await (old ? truncate(localFile, old.size) : rm(localFile, { force: true }));
    throw error;
  });
}
