// Prints the benchmarks' figures, and their spread over several runs.

import { median } from './kit.ts';

/** For each row and each of its figures, the value in every run. */
const rows = new Map();

const rounded = (value) => (value >= 1000 ? Math.round(value) : Number(value.toPrecision(3)));

function print(what, figures, format) {
  const parts = Object.entries(figures).map(([name, value]) => `${name} ${format(value)}`);
  console.log(`  ${what}: ${parts.join(', ')}`);
}

export function report(what, figures) {
  const row = rows.get(what) ?? {};
  for (const [name, value] of Object.entries(figures)) (row[name] ??= []).push(value);
  rows.set(what, row);
  print(what, figures, rounded);
}

/** Prints the median, the lowest and the highest value of each figure. */
export function reportSpread() {
  const spread = (values) =>
    `${rounded(median(values))} (${rounded(Math.min(...values))} to ${rounded(Math.max(...values))})`;
  for (const [what, row] of rows) print(what, row, spread);
}
