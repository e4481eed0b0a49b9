import assert from 'node:assert/strict';

/** Gives undefined if `work` refuses its input with an error of this class. Any other error is a finding. */
export function refusing(Refusal, work) {
  const judge = (error) => {
    // The engine's own RangeErrors are faults, and not refusals.
    if (
      !(error instanceof Refusal) ||
      /^(?:Maximum call stack|Invalid (?:array|typed array|string|code point|time|count))/.test(error.message)
    )
      throw error;
    return undefined;
  };
  try {
    const result = work();
    return result instanceof Promise ? result.catch(judge) : result;
  } catch (error) {
    return judge(error);
  }
}

/** Text that a terminal window or a log could act on has no place in what is shown. */
export const assertInert = (text, what) =>
  assert.doesNotMatch(text, /[^\P{Cc}\n\f]/u, `${what} has a control character`);
