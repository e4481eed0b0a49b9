// The kinds of value that several sections of the configuration file have.

import * as z from 'zod';
import { findCodePage } from '../../../protocol/ebcdic/lookup.ts';
import { LU_NAME, LU_NAME_RULE } from '../../../protocol/tunnel/controlSchemas.ts';
import { isValidName, NAME_RULE } from '../access/identity.ts';
import { isLoopback, parseSubnet } from '../access/Subnets.ts';

/** Adapts a function that throws RangeError for zod's `transform`: the error becomes a validation issue. */
export const orIssue =
  <From, To>(make: (value: From) => To) =>
  (value: From, context: z.RefinementCtx): To => {
    try {
      return make(value);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      context.addIssue(error.message);
      return z.NEVER;
    }
  };

/** A schema for text that `parse` turns into a value, or refuses with a RangeError. A number is accepted as text. */
export const parsedBy = <T>(parse: (text: string) => T): z.ZodType<T, string | number> =>
  z.union([z.string(), z.number()], 'Write text, in double quotes').transform(orIssue((text) => parse(String(text))));

/** One of these words, in any letter case. */
export const oneOf = <T extends string>(...words: T[]): z.ZodType<T, string | number> =>
  parsedBy((text) => {
    const found = words.find((one) => one.toLowerCase() === text.toLowerCase());
    if (!found) throw new RangeError(`Use one of ${words.join(', ')}`);
    return found;
  }).meta({ examples: words });

export function integerBetween(first: number, last: number, what = 'It'): z.ZodInt {
  const rule = `${what} is a whole number from ${first} to ${last}`;
  return z.int(rule).min(first, rule).max(last, rule);
}

export const LuName = z.string().regex(LU_NAME, LU_NAME_RULE);
export const CodePageName = parsedBy((name) => String(findCodePage(name).info.number));
export const SubnetList = z.array(parsedBy(parseSubnet));

const Names = z.array(z.string().refine(isValidName, NAME_RULE)).optional();

export const GRANT_KEYS = { users: Names, groups: Names };
export const Allow = z
  .strictObject(GRANT_KEYS)
  .describe('Who may use it. Without this, everybody who gets in')
  .optional();

/** A URL that secrets are sent to or keys are fetched from, so it needs TLS unless it is on loopback. */
export const SafeUrl = parsedBy((text) => {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === 'https:' || (url?.protocol === 'http:' && isLoopback(url.hostname))) return url;
  throw new RangeError(`${JSON.stringify(text)} is not an https:// URL. Only loopback may do without TLS`);
});
