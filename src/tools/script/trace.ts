import { closeSync, openSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { DevicePort } from '../../client/port/DevicePort.ts';
import { describeEvent, TRACE_HEADING } from '../../client/port/trace/describe.ts';
import { TraceRecorder } from '../../client/port/trace/TraceRecorder.ts';

const STDERR = 2;
const OWNER_ONLY = 0o600;

/** Opens the trace file, or returns stderr for "-". Throws RangeError. */
function openTrace(path: string, flags: string): number {
  try {
    return path === '-' ? STDERR : openSync(path, flags, OWNER_ONLY);
  } catch (error) {
    throw new RangeError(`The trace cannot be written to ${path} (${(error as NodeJS.ErrnoException).code})`, {
      cause: error,
    });
  }
}

/** Writes the coax port's trace until the returned function is called. A failed write ends only the trace. */
function startTrace(port: DevicePort, file: number): () => void {
  const recorder = new TraceRecorder(port);
  let failed = false;
  const write = (lines: readonly string[]): void => {
    if (lines.length === 0 || failed) return;
    try {
      if (file === STDERR) process.stderr.write(`${lines.join('\n')}\n`);
      else writeFileSync(file, `${lines.join('\n')}\n`);
    } catch (error) {
      failed = true;
      recorder.stop();
      console.error(
        `dft3270: The trace ends here, since it cannot be written (${(error as NodeJS.ErrnoException).code})`,
      );
    }
  };
  const flush = (): void =>
    write(
      recorder
        .take()
        .flatMap(describeEvent)
        .map(({ text }) => text),
    );
  const unsubscribe = port.subscribe(flush);
  write([TRACE_HEADING]);
  return () => {
    unsubscribe();
    flush();
    recorder.stop();
    if (file !== STDERR) closeSync(file);
  };
}

/** Starts and stops a script's trace file. */
export class Tracer {
  /** The trace file, while tracing is on. */
  path: string | undefined;
  readonly #port: DevicePort;
  #stop: (() => void) | undefined;
  #unnamed = 0;

  constructor(port: DevicePort) {
    this.#port = port;
  }

  /** Without a path, creates a file in `folder` or the temporary one, named as in s3270. Throws RangeError. */
  start(given: string, folder = ''): void {
    if (this.#stop) return;
    const path = given || join(folder || tmpdir(), `x3trc.${process.pid}${this.#unnamed++ ? `-${this.#unnamed}` : ''}`);
    this.#stop = startTrace(this.#port, openTrace(path, given ? 'w' : 'wx'));
    this.path = path;
  }

  stop(): void {
    this.#stop?.();
    this.#stop = undefined;
    this.path = undefined;
  }
}
