// s3270's options, which have one dash and whole words.

import { findModel } from '../../datastream/model.ts';
import { findCodePage } from '../../ebcdic/CodePage.ts';

export interface ScriptOptions {
  model?: string;
  codePage?: string;
  /** The model's number as it was asked for, which the status line shows also with -oversize. */
  modelNumber?: number;
  /** A host to connect to before the first action. */
  host?: string;
}

/** s3270's default. */
export const DEFAULT_MODEL = '4';

/** The toggles that are always off here. */
const CLEARED_TOGGLES = ['blankfill', 'monocase'];

export const S3270_OPTIONS_HELP = `
s3270 options:
  -model MODEL          2 to 5, or a name such as 3279-4-E (default: 4, or what the gateway suggests)
  -oversize COLSxROWS   a custom screen size, such as 160x62
  -codepage NAME        the host's code page, such as cp037
  -utf8                 accepted; input and output are always UTF-8
  -clear TOGGLE         accepted for blankFill and monoCase, which are always off`;

/** Throws RangeError. */
export function parseOptions(args: readonly string[]): ScriptOptions {
  const options: ScriptOptions = {};
  let oversize: string | undefined;
  for (let at = 0; at < args.length; at++) {
    const option = args[at];
    const value = (): string => {
      if (++at === args.length) throw new RangeError(`${option} needs a value`);
      return args[at];
    };
    if (option === '-model') {
      const model = findModel(value());
      [options.model, options.modelNumber] = [model.name, model.number];
    } else if (option === '-oversize') oversize = findModel(rowsFirst(value())).name;
    else if (option === '-codepage') options.codePage = String(findCodePage(value()).info.number);
    else if (option === '-clear') {
      if (!CLEARED_TOGGLES.includes(value().toLowerCase())) throw new RangeError(`-clear ${args[at]} is not supported`);
    } else if (!option.startsWith('-') && options.host === undefined) options.host = option;
    else if (option !== '-utf8') throw new RangeError(`The option ${option} is not supported`);
  }
  return { ...options, model: oversize ?? options.model };
}

function rowsFirst(size: string): string {
  const match = /^(\d+)x(\d+)$/i.exec(size);
  if (!match) throw new RangeError(`-oversize takes COLUMNSxROWS, such as 160x62, and not "${size}"`);
  return `${match[2]}x${match[1]}`;
}
