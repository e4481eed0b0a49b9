// Serves the scripting protocol on a pair of streams.

import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import type { Caller } from '../Caller.ts';
import { MAX_LINE_LENGTH, parseLine } from '../parse.ts';
import type { Script } from '../Script.ts';
import { answer, asJson, asText } from './answer.ts';
import { bracketsOpened, callsInJson, isJson, parseJson } from './json.ts';
import { LineReader } from './LineReader.ts';

const MAX_UNWRITTEN = 64 * 1024;

/** Any web page can post to a TCP port of this machine, and the request's body must not be run as a script. */
const HTTP_REQUEST = /^(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS) [/*]/;

export interface ScriptStreams {
  readonly input: Readable;
  readonly output: Writable;
}

/** A request in JSON goes on until its brackets are closed. If it is not valid JSON, the answer is text. */
async function answerJson(script: Script, caller: Caller, first: string, lines: LineReader): Promise<string> {
  let text = first;
  for (let open = bracketsOpened(first); open > 0 && text.length <= MAX_LINE_LENGTH;) {
    const line = await lines.next();
    if (line === undefined) break;
    text += `\n${line}`;
    open += bracketsOpened(line);
  }
  const request = parseJson(text);
  const result = await answer(script, caller, callsInJson(request));
  return request === undefined ? asText(result, caller) : asJson(result);
}

/** Answers each request. Answers are buffered until the script next waits for a line or for its host. */
export async function answerAll(script: Script, caller: Caller, { input, output }: ScriptStreams): Promise<void> {
  const lines = new LineReader(input, MAX_LINE_LENGTH);
  const closed = new AbortController();
  let unwritten = '';
  let scheduled = false;
  const flush = (): void => {
    if (unwritten !== '' && output.writable) output.write(unwritten);
    unwritten = '';
    scheduled = false;
  };
  output.once('close', () => closed.abort());
  let line = await lines.next();
  if (HTTP_REQUEST.test(line ?? '')) return;
  while (line !== undefined) {
    const text = isJson(line)
      ? await answerJson(script, caller, line, lines)
      : asText(await answer(script, caller, parseLine(line)), caller);
    unwritten += text;
    const continues = caller.stop !== 'stream' && !script.quit;
    line = continues ? lines.take() : undefined;
    if (line === undefined || unwritten.length > MAX_UNWRITTEN) flush();
    else if (!scheduled) {
      scheduled = true;
      setImmediate(flush);
    }
    if (output.writableNeedDrain) await once(output, 'drain', { signal: closed.signal }).catch(() => undefined);
    if (continues) line ??= await lines.next();
  }
}
