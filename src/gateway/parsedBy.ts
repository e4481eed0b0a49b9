import * as z from 'zod';

/** Text, turned into a value by a function that throws RangeError. A number will do for text. */
export const parsedBy = <T>(parse: (text: string) => T): z.ZodType<T, string | number> =>
  z.union([z.string(), z.number()], 'Expected text').transform((text, context) => {
    try {
      return parse(String(text));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      context.addIssue(error.message);
      return z.NEVER;
    }
  });
