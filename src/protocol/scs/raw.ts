// A print job as the bytes for a raw printer: its transparent data unchanged, and the text around that in UTF-8.

import { ByteWriter } from '../../base/bytes.ts';
import { DBCS_FILLER } from '../ebcdic/DbcsSet.ts';
import { columnText } from './Paper.ts';
import { extractTransparent, TRANSPARENT_RUN } from './transparent.ts';

export const RAW_EXTENSION = 'prn';

const UTF_8 = new TextEncoder();

/** Blanks are dropped at the end of a line, but not before transparent data. The result has a buffer of its own. */
export function rawBytes(printed: string, lineEnd: 'lf' | 'crlf' = 'lf'): Uint8Array<ArrayBuffer> {
  const trimmed = columnText(printed).replaceAll(DBCS_FILLER, '');
  const job = lineEnd === 'crlf' ? trimmed.replaceAll('\n', '\r\n') : trimmed;
  const output = new ByteWriter().reserve(job.length);
  let done = 0;
  for (const { 0: run, index } of job.matchAll(TRANSPARENT_RUN)) {
    output.bytes(UTF_8.encode(job.slice(done, index))).bytes(extractTransparent(run));
    done = index + run.length;
  }
  return output
    .bytes(UTF_8.encode(job.slice(done)))
    .take()
    .slice();
}
