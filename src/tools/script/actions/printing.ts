// PrintText() and ScreenTrace(), which send screens to a file, to a command or back to the script.

import { writeFileSync } from 'node:fs';
import { withFile } from '../files.ts';
import { ActionError, VerbatimError } from '../parse.ts';
import { documentOf, formatFor, FORMATS } from '../print/formats.ts';
import { oiaLine } from '../print/oia.ts';
import { startScreenTrace } from '../print/screenTrace.ts';
import type { Action } from '../Script.ts';
import { viewOf } from './reading.ts';

const KEYWORD =
  /^(?:text|html|rtf|modi|oia|append|replace|secure|dialog|nodialog|caption|string|file|command|printer)$/i;
const FOR_WINDOWS = /^(?:gdi|wordpad)$/i;

interface PrintArguments {
  readonly keywords: ReadonlySet<string>;
  readonly caption: string | undefined;
  readonly formatName: string | undefined;
  /** The file or the command. */
  readonly target: string | undefined;
}

function parseArguments(args: readonly string[]): PrintArguments {
  const rest = [...args];
  const keywords = new Set<string>();
  let caption: string | undefined;
  while (!keywords.has('file') && !keywords.has('command') && KEYWORD.test(rest[0] ?? '')) {
    const keyword = String(rest.shift()).toLowerCase();
    keywords.add(keyword);
    if (keyword !== 'caption') continue;
    caption = rest.shift()?.replaceAll('%T%', new Date().toLocaleString('sv-SE'));
    if (caption === undefined) throw new ActionError('missing caption parameter');
  }
  if (!keywords.has('file') && FOR_WINDOWS.test(rest[0] ?? '')) throw new ActionError(`${rest[0]} is not supported`);
  if (keywords.has('string') && rest.length > 0) throw new ActionError("extra argument with 'string'");
  if (rest.length > 1) throw new ActionError('extra arguments');
  return { keywords, caption, formatName: [...keywords].findLast((word) => word in FORMATS), target: rest[0] };
}

export const printText: Action = async (script, args, caller) => {
  const { keywords, caption, formatName, target } = parseArguments(args);
  const isToFile = !keywords.has('command') && (keywords.has('file') || keywords.has('html') || keywords.has('rtf'));
  const options = {
    caption,
    marksModified: keywords.has('modi'),
    oia: keywords.has('oia') ? oiaLine(script) : undefined,
  };
  const lines = documentOf(formatFor(formatName, isToFile ? target : ''), viewOf(script), options);
  if (keywords.has('string')) return lines;
  const text = `${lines.join('\n')}\n`;
  if (!isToFile)
    return (await import('./programs.ts')).pipeTo(script, caller, target ?? script.settings.printTextCommand, text);
  if (target === undefined) throw new ActionError('missing filename');
  caller.checkMayWriteFiles();
  return withFile(target, (path) => writeFileSync(path, text, { flag: keywords.has('replace') ? 'w' : 'a' }));
};

/** Takes no argument, Off, or On with an optional format and file. */
export const screenTrace: Action = (script, [onOrOff, ...args], caller) => {
  const { settings, screenTrace: running } = script;
  if (onOrOff === undefined)
    return [running ? `Screen tracing is enabled, file: ${running.path}.` : 'Screen tracing is disabled.'];
  if (!/^(?:on|off)$/i.test(onOrOff)) throw new ActionError('Parameter must be on or off');
  if (onOrOff.toLowerCase() === 'off') {
    if (!running) throw new VerbatimError('Screen tracing is already disabled.');
    running.stop();
    return [`Screen tracing complete. Trace file is ${running.path}.`];
  }
  const { keywords, formatName, target } = parseArguments(args);
  if (running) throw new VerbatimError('Screen tracing is already enabled.');
  if (keywords.has('printer') || keywords.has('command'))
    throw new ActionError('A printer is not supported. Use a file');
  caller.checkMayWriteFiles();
  startScreenTrace(script, target ?? settings.screenTraceFile, formatName ?? settings.screenTraceType);
  return [`Screen tracing is enabled, file: ${script.screenTrace?.path}.`];
};
