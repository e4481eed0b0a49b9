// Finds the field that a label or a position names. Each function throws RangeError for a bad target.

import { toDisplay } from '../../protocol/datastream/compose.ts';
import { snapshotOf } from '../port/snapshot.ts';
import type { Terminal } from '../port/Terminal.ts';
import { fieldsOf, locate } from './fields.ts';
import { describePosition, Miss } from './labels/choose.ts';
import { Layout } from './labels/Layout.ts';
import { resolveLabel } from './labels/resolve.ts';
import { addressAt } from './regions.ts';
import type { Field, LabelOptions, Position } from './types.ts';

type Target = string | RegExp | Position;

const isLabel = (target: Target): target is string | RegExp => typeof target === 'string' || target instanceof RegExp;

export const layoutOf = (terminal: Terminal): Layout => new Layout(snapshotOf(terminal));

function addressOf({ display }: Terminal, target: Position): number {
  if (typeof target !== 'object' || target === null) throw new RangeError('Give a label, or a { row, column }');
  return addressAt(display.visibleScreen, target);
}

/** Returns the address at which the input field begins. On an unformatted screen, that is the position itself. */
export function findInput(terminal: Terminal, target: Target, options?: LabelOptions): number | Miss {
  const { display } = terminal;
  if (isLabel(target)) {
    const field = resolveLabel(layoutOf(terminal), fieldsOf(display), target, 'input field', options);
    return field instanceof Miss ? field : addressAt(display.visibleScreen, field);
  }
  const { screen, address } = locate(display, addressOf(terminal, target));
  const start = screen.fields().length === 0 ? address : screen.step(screen.fieldAt(address));
  const takesInput = !screen.nvt && !screen.composed && !screen.viewport?.isProtected && screen.acceptsInput(address);
  const shownAt = takesInput ? toDisplay(display.area, screen, start) : undefined;
  return shownAt ?? new Miss(`There is no input field at ${describePosition(target)}`);
}

export function findField(terminal: Terminal, target: Target, options?: LabelOptions): Field | Miss {
  const { display } = terminal;
  const fields = fieldsOf(display);
  if (isLabel(target)) return resolveLabel(layoutOf(terminal), fields, target, 'field', options);
  const { screen, address } = locate(display, addressOf(terminal, target));
  const start = toDisplay(display.area, screen, screen.step(screen.fieldAt(address)));
  const field =
    screen.fields().length > 0 ? fields.find((one) => addressAt(display.visibleScreen, one) === start) : undefined;
  return field ?? new Miss(`There is no field at ${describePosition(target)}`);
}
