/**
 * Returns a function that calls `make` the first time, and from then on returns the same result. The tag below lets the
 * bundler leave out such a function if nothing uses it.
 *
 * @__NO_SIDE_EFFECTS__
 */
export function once<Result>(make: () => Result): () => Result {
  let made: { readonly result: Result } | undefined;
  return () => (made ??= { result: make() }).result;
}
