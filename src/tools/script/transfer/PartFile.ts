// A download that is written beside its file, and takes that file's place only once it is complete.

import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { open, rename, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';

/** `writev` may stop early without an error, as when the disk fills up. */
async function writeAll(file: FileHandle, blocks: readonly Uint8Array[]): Promise<void> {
  const { bytesWritten } = await file.writev(blocks);
  if (bytesWritten < blocks.reduce((sum, { length }) => sum + length, 0))
    await file.writeFile(Buffer.concat(blocks).subarray(bytesWritten));
}

export class PartFile {
  readonly #path: string;
  readonly #temporary: string;
  readonly #mode: number | undefined;
  #file: Promise<FileHandle> | undefined;
  #written: Promise<void> = Promise.resolve();

  /** `mode` is that of the file at `path`, if there is one. Nothing is created before the first write. */
  constructor(path: string, mode: number | undefined) {
    this.#path = path;
    this.#temporary = join(dirname(path), `.${randomUUID()}.part`);
    this.#mode = mode;
  }

  /** Writes in the background. If that fails, `complete` rejects. */
  write(blocks: readonly Uint8Array[]): void {
    const file = this.#open();
    this.#written = Promise.all([file, this.#written]).then(([handle]) => writeAll(handle, blocks));
    this.#written.catch(() => undefined);
  }

  async complete(rest: Uint8Array): Promise<void> {
    this.write([rest]);
    await this.#written;
    const file = await this.#open();
    if (this.#mode !== undefined) await file.chmod(this.#mode);
    await file.sync();
    await file.close();
    await rename(this.#temporary, this.#path);
  }

  /** Call this at the end, whether or not the download was completed. */
  async close(): Promise<void> {
    await this.#written.catch(() => undefined);
    await this.#file?.then((file) => file.close()).catch(() => undefined);
    this.remove();
  }

  /** Removes an incomplete download at once, for a process that is about to end. */
  remove(): void {
    if (this.#file) rmSync(this.#temporary, { force: true });
  }

  #open(): Promise<FileHandle> {
    return (this.#file ??= open(this.#temporary, 'wx', this.#mode));
  }
}
