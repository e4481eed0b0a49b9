// Performs one request of a caller, and formats the answer as text or as JSON.

import { inCaretNotation } from '../../../device/nvt/sequences.ts';
import type { Caller } from '../Caller.ts';
import { ActionError, type Call } from '../parse.ts';
import type { Script } from '../Script.ts';
import { statusLine } from '../status.ts';

export interface Answer {
  readonly data: readonly string[];
  /** Empty if the request succeeded. */
  readonly errors: readonly string[];
  readonly status: string;
}

/** A request ends at its first error. `calls` may throw one too. */
export async function answer(script: Script, caller: Caller, calls: Iterable<Call>): Promise<Answer> {
  const start = performance.now();
  let errors: string[] = [];
  caller.output = [];
  caller.stop = undefined;
  script.callers.add(caller);
  try {
    await script.run(calls, caller);
  } catch (error) {
    if (!(error instanceof ActionError)) throw error;
    errors = error.message.split('\n').map(inCaretNotation);
  } finally {
    script.callers.delete(caller);
  }
  const seconds = ((performance.now() - start) / 1000).toFixed(3);
  return { data: caller.output, errors, status: `${statusLine(script)} ${seconds}` };
}

const prefixed = (prefix: string, lines: readonly string[]): string =>
  lines.length > 0 ? `${prefix}${lines.join(`\n${prefix}`)}\n` : '';

export function asText({ data, errors, status }: Answer, { capabilities }: Caller): string {
  const lines = prefixed('data: ', data) + prefixed(capabilities.has('errd') ? 'errd: ' : 'data: ', errors);
  return `${lines}${status}\n${errors.length === 0 ? 'ok' : 'error'}\n`;
}

export function asJson({ data, errors, status }: Answer): string {
  const result = [...data, ...errors];
  const isError = result.map((_, at) => at >= data.length);
  return `${JSON.stringify({ result, 'result-err': isError, success: errors.length === 0, status })}\n`;
}
