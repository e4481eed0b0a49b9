// The element's attributes, which are also the parameters of the page's URL.

import type { Target } from '../worker/Slot.ts';

const TEXT_ATTRIBUTES = {
  host: 'host',
  model: 'model',
  codePage: 'code-page',
  luName: 'lu-name',
  associate: 'associate',
} as const;
const NUMERIC_LOCK = 'numeric-lock';

export const TARGET_ATTRIBUTES: readonly string[] = [...Object.values(TEXT_ATTRIBUTES), NUMERIC_LOCK];

export function readTarget(element: Element): Target {
  const texts = Object.entries(TEXT_ATTRIBUTES).map(([name, attribute]) => [
    name,
    element.getAttribute(attribute) || undefined,
  ]);
  const lock = element.getAttribute(NUMERIC_LOCK);
  return { ...Object.fromEntries(texts), numericLock: lock === null ? undefined : lock.toLowerCase() !== 'false' };
}

export function writeTarget(element: Element, target: Target): void {
  for (const [name, attribute] of Object.entries(TEXT_ATTRIBUTES)) {
    const value = target[name as keyof typeof TEXT_ATTRIBUTES];
    if (value === undefined) element.removeAttribute(attribute);
    else element.setAttribute(attribute, value);
  }
}
