// Requests in JSON: a string of actions, an object such as {"action": "PF", "args": [3]}, or an array of objects.

import { ActionError, MAX_LINE_LENGTH, parseLine, type Call } from '../parse.ts';

export const isJson = (line: string): boolean => /^\s*[{["]/.test(line);

/** How many more brackets a line opens than it closes. A string in JSON cannot span lines. */
export function bracketsOpened(line: string): number {
  let open = 0;
  let isInString = false;
  for (let at = 0; at < line.length; at++) {
    if (line[at] === '"') isInString = !isInString;
    else if (isInString) at += Number(line[at] === '\\');
    else open += Number('[{'.includes(line[at])) - Number(']}'.includes(line[at]));
  }
  return open;
}

/** Returns undefined if the text is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return text.length > MAX_LINE_LENGTH ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}

function callOf(value: unknown, place = ''): Call {
  const refusal = (reason: string): ActionError => new ActionError(place + reason);
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw refusal('Not an object');
  const { action, args = [], ...others } = value as Record<string, unknown>;
  const [unknown] = Object.keys(others);
  if (action === undefined) throw refusal("Missing object member 'action'");
  if (typeof action !== 'string') throw refusal("Invalid 'action' type");
  if (!Array.isArray(args)) throw refusal("Invalid 'args' type");
  if (unknown !== undefined) throw refusal(`Unknown object member '${unknown}'`);
  if (args.some((one) => typeof one === 'object' && one !== null)) throw refusal("Invalid 'args' element type");
  return { name: action, args: args.map((one) => String(one ?? '')) };
}

/** Takes what `parseJson` has returned. The error quotes none of the text, which may hold a password. */
export function* callsInJson(value: unknown): Generator<Call> {
  if (value === undefined)
    throw new ActionError(`JSON parse error: a request is one value of up to ${MAX_LINE_LENGTH} characters`);
  if (typeof value === 'string') yield* parseLine(value);
  else if (Array.isArray(value)) yield* value.map((element, at) => callOf(element, `Element ${at}: `));
  else yield callOf(value);
}
