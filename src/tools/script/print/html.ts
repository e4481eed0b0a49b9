// Renders a screen as an HTML page, for PrintText().

import type { ScreenView } from '../dump.ts';
import { rowsOfRuns, type PrintOptions, type Run } from './runs.ts';

/** The CSS name of each 3270 color, from neutral black to white. */
// prettier-ignore
const COLORS = [
  'black', 'deepskyblue', 'red', 'pink', 'lime', 'turquoise', 'yellow', 'white',
  'black', 'royalblue', 'orange', 'mediumorchid', 'palegreen', 'paleturquoise', 'darkgrey', 'white',
];

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
export const escapeHtml = (text: string): string => text.replace(/[&<>]/g, (character) => ENTITIES[character]);

function span({ text, foreground, background, isBold, isUnderlined, isItalic }: Run): string {
  const style = [
    `color:${COLORS[foreground]}`,
    COLORS[background] !== COLORS[0] && `background:${COLORS[background]}`,
    isBold && 'font-weight:bold',
    isUnderlined && 'text-decoration:underline',
    isItalic && 'font-style:italic',
  ];
  return `<span style="${style.filter(Boolean).join(';')}">${escapeHtml(text)}</span>`;
}

export const htmlHead = (caption: string | undefined): string[] => [
  '<!doctype html>',
  '<meta charset="utf-8">',
  `<title>${escapeHtml(caption ?? '3270 screen')}</title>`,
  ...(caption === undefined ? [] : [`<p>${escapeHtml(caption)}</p>`]),
];

export const htmlScreen = (view: ScreenView, options: PrintOptions): string[] => [
  `<pre style="background:${COLORS[0]};width:fit-content;padding:2px">`,
  ...rowsOfRuns(view, options).map((runs) => runs.map(span).join('')),
  '</pre>',
];
