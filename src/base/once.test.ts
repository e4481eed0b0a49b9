import { expect, test, vi } from 'vitest';
import { once } from './once.ts';

test('the result is made on first use, and only then, even if it is undefined', () => {
  const make = vi.fn();
  const get = once(make);
  expect(make).not.toHaveBeenCalled();
  get();
  get();
  expect(make).toHaveBeenCalledOnce();
});
