// The formats in which screens are printed.

import { wholeScreen } from '../actions/reading.ts';
import { screenReader, type ScreenView } from '../dump.ts';
import { htmlHead, htmlScreen } from './html.ts';
import { rtfHead, rtfScreen } from './rtf.ts';
import type { PrintOptions } from './runs.ts';

/** A document is its head, its screens with the separator between them, and its tail. */
export interface Format {
  head(caption: string | undefined): string[];
  screen(view: ScreenView, options: PrintOptions): string[];
  separator(columns: number): string[];
  readonly tail: readonly string[];
}

export const FORMATS: Readonly<Record<string, Format>> = {
  text: {
    head: (caption) => (caption === undefined ? [] : [caption, '']),
    screen: (view, { oia }) => [...wholeScreen(view.screen, screenReader(view)), ...(oia === undefined ? [] : [oia])],
    separator: (columns) => ['='.repeat(columns)],
    tail: [],
  },
  html: { head: htmlHead, screen: htmlScreen, separator: () => [], tail: [] },
  rtf: { head: rtfHead, screen: rtfScreen, separator: () => ['\\par'], tail: ['}'] },
};

/** Returns the format that is named, or else the one that a file's suffix suggests. */
export function formatFor(name: string | undefined, path = ''): Format {
  const bySuffix = /\.html?$/i.test(path) ? 'html' : /\.rtf$/i.test(path) ? 'rtf' : 'text';
  return FORMATS[name || bySuffix];
}

export const documentOf = (format: Format, view: ScreenView, options: PrintOptions): string[] => [
  ...format.head(options.caption),
  ...format.screen(view, options),
  ...format.tail,
];
