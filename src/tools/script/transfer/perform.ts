// Transfer(), which moves a file to or from the host with IND$FILE.

import { TransferError, transferFile } from '../../../client/transfer/transferFile.ts';
import type { TransferResult } from '../../../client/transfer/types.ts';
import type { Caller } from '../Caller.ts';
import { ActionError } from '../parse.ts';
import { isConnected, isAwaitingHost, type Script } from '../Script.ts';
import { parseTransferArguments, type TransferArguments } from './keywords.ts';
import { partFileFor, readLocal, writeLocal } from './localFile.ts';

const PROTOCOLS = { 'structured-fields': 'DFT', cut: 'CUT' } as const;

/** How long to wait for the host to unlock the keyboard, before the transfer and after it. */
const UnlockTimeoutMs = { Before: 30_000, After: 2000 } as const;

/** The transfers in progress, which another client of the script port can cancel. */
const running = new WeakMap<Script, AbortController>();

function describeRate(bytesPerSecond: number): string {
  const power = bytesPerSecond >= 1024 ** 2 ? 2 : bytesPerSecond >= 1024 ? 1 : 0;
  return `${(bytesPerSecond / 1024 ** power).toFixed(2)} ${['', 'K', 'M'][power]}bytes/sec`;
}

async function runTransfer(script: Script, given: TransferArguments, signal: AbortSignal): Promise<TransferResult> {
  const { terminal } = script;
  const { isUpload, hostFile, localFile, options } = given;
  const data = isUpload ? await readLocal(localFile) : undefined;
  const part = isUpload ? undefined : await partFileFor(given);
  await terminal.until(() => !isAwaitingHost(terminal), UnlockTimeoutMs.Before);
  script.download = part;
  try {
    const result = await transferFile(
      terminal,
      data ? { ...options, direction: 'upload', hostFile, data } : { ...options, direction: 'download', hostFile },
      { signal, takeBlocks: part?.write.bind(part) },
    );
    if (!('data' in result)) return result;
    await writeLocal(given, result.data, part);
    return options.mode === 'binary' ? result : { ...result, bytes: result.data.length };
  } finally {
    await part?.close();
    await terminal.until(() => !isAwaitingHost(terminal), UnlockTimeoutMs.After);
  }
}

export async function performTransfer(script: Script, args: readonly string[], caller: Caller): Promise<string[]> {
  if (!isConnected(script.terminal)) throw new ActionError('Not connected in 3270 mode');
  if (args.length === 1 && args[0].toLowerCase() === 'cancel') {
    running.get(script)?.abort();
    return [running.has(script) ? 'Cancel initiated.' : 'No transfer pending.'];
  }
  if (running.has(script)) throw new ActionError('Another transfer is under way');
  const given = parseTransferArguments(args, script.settings);
  if (!given.isUpload) caller.checkMayWriteFiles();
  const start = performance.now();
  const cancel = new AbortController();
  running.set(script, cancel);
  try {
    const { bytes, protocol, warning } = await runTransfer(script, given, cancel.signal);
    const rate = describeRate(bytes / ((performance.now() - start) / 1000));
    return [
      `Transfer complete, ${bytes} bytes transferred`,
      `${rate} in ${PROTOCOLS[protocol]} mode`,
      ...(warning ? [warning] : []),
    ];
  } catch (error) {
    if (error instanceof TransferError) throw new ActionError(error.message);
    if (error instanceof Error && 'syscall' in error)
      throw new ActionError(`Local file '${given.localFile}': ${error.message}`);
    throw error;
  } finally {
    running.delete(script);
  }
}
