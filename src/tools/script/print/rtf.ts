// Renders a screen in Rich Text Format, black on white, for PrintText().

import type { ScreenView } from '../dump.ts';
import { rowsOfRuns, type PrintOptions, type Run } from './runs.ts';

/** RTF writes a UTF-16 code unit as a signed number, followed by what a reader without Unicode shows. */
const escapeRtf = (text: string): string =>
  text.replace(/[\\{}]/g, '\\$&').replace(/[^ -~]/g, (unit) => `\\u${new Int16Array([unit.charCodeAt(0)])[0]}?`);

function group({ text, isBold, isUnderlined, isItalic }: Run): string {
  const words = `${isBold ? '\\b' : ''}${isUnderlined ? '\\ul' : ''}${isItalic ? '\\i' : ''}`;
  return words ? `{${words} ${escapeRtf(text)}}` : escapeRtf(text);
}

export const rtfHead = (caption: string | undefined): string[] => [
  String.raw`{\rtf1\ansi\deff0{\fonttbl{\f0\fmodern Courier New;}}\f0\fs16`,
  ...(caption === undefined ? [] : [`${escapeRtf(caption)}\\par\\par`]),
];

export const rtfScreen = (view: ScreenView, options: PrintOptions): string[] =>
  rowsOfRuns(view, options).map((runs) => `${runs.map(group).join('')}\\par`);
