// The arguments of Transfer(), as s3270 spells them.

import type { Space, TransferOptions, UploadOptions } from '../../../client/transfer/types.ts';
import { BufferSize } from '../../../client/transfer/request.ts';
import { ActionError } from '../parse.ts';
import type { Settings } from '../settings.ts';

/** The value that each keyword takes: one of a list of words, which may be shortened; a number; or any text. */
const KEYWORDS = {
  Direction: ['receive', 'send'],
  HostFile: 'text',
  LocalFile: 'text',
  Host: ['tso', 'vm', 'cics'],
  Mode: ['ascii', 'binary'],
  Cr: ['auto', 'remove', 'add', 'keep'],
  Remap: ['yes', 'no'],
  Exist: ['keep', 'replace', 'append'],
  Recfm: ['default', 'fixed', 'variable', 'undefined'],
  Lrecl: 'number',
  Blksize: 'number',
  Allocation: ['default', 'tracks', 'cylinders', 'avblock'],
  PrimarySpace: 'number',
  SecondarySpace: 'number',
  Avblock: 'number',
  BufferSize: 'number',
  OtherOptions: 'text',
} as const;

type Keyword = keyof typeof KEYWORDS;
type ValueOf<Kind> = Kind extends readonly (infer Word)[] ? Word : Kind extends 'number' ? number : string;
type KeywordValues = { readonly [Name in Keyword]?: ValueOf<(typeof KEYWORDS)[Name]> };

const FOR_TEXT: readonly Keyword[] = ['Cr', 'Remap'];
const FOR_SENDING: readonly Keyword[] = [
  'Recfm',
  'Lrecl',
  'Blksize',
  'Allocation',
  'PrimarySpace',
  'SecondarySpace',
  'Avblock',
];

export interface TransferArguments {
  readonly isUpload: boolean;
  readonly hostFile: string;
  readonly localFile: string;
  readonly exist: NonNullable<KeywordValues['Exist']>;
  readonly options: UploadOptions;
}

function valueOf(keyword: Keyword, text: string): string | number {
  const kind = KEYWORDS[keyword];
  if (kind === 'text') return text;
  const value =
    kind === 'number'
      ? /^\d{1,9}$/.test(text) && Number(text)
      : kind.find((word) => word.startsWith(text.toLowerCase()));
  if (value === false || value === undefined) throw new ActionError(`Invalid option value: '${text}'`);
  return value;
}

/** An argument is `keyword=value`, or a keyword whose value is the next argument. */
function readPairs(args: readonly string[]): KeywordValues {
  const given: Record<string, unknown> = {};
  for (const rest = [...args]; rest.length > 0;) {
    const argument = rest.shift() ?? '';
    const [, name, value = rest.shift()] = /^([^=]*)(?:=([^]*))?$/.exec(argument) ?? [];
    if (value === undefined) throw new ActionError(`missing value after '${argument}'`);
    if (name === '' || value === '') throw new ActionError(`Invalid option syntax: '${argument}'`);
    const keyword = (Object.keys(KEYWORDS) as Keyword[]).find((one) => one.toLowerCase() === name.toLowerCase());
    if (!keyword) throw new ActionError(`Unknown option: '${argument}'`);
    given[keyword] = valueOf(keyword, value);
  }
  return given;
}

function spaceIn({ Allocation = 'default', PrimarySpace, SecondarySpace, Avblock }: KeywordValues): Space | undefined {
  if (Allocation === 'default' && !PrimarySpace) return undefined;
  if (!PrimarySpace) throw new ActionError("Missing or invalid 'PrimarySpace'");
  if (Allocation === 'avblock' && !Avblock) throw new ActionError("Missing or invalid 'Avblock'");
  const unit = Allocation === 'avblock' ? Avblock : Allocation === 'default' ? undefined : Allocation;
  return { primary: PrimarySpace, secondary: SecondarySpace, unit };
}

function commonOptions({ Host, Mode, Remap, Cr, BufferSize: size, OtherOptions }: KeywordValues): TransferOptions {
  return {
    system: Host === 'vm' ? 'cms' : Host,
    mode: Mode === 'binary' ? 'binary' : 'text',
    remap: Remap !== 'no',
    crlf: Cr !== 'keep',
    bufferSize: size ? Math.min(Math.max(size, BufferSize.Min), BufferSize.Max) : undefined,
    extra: OtherOptions,
  };
}

/** The setting ftHost is the default for the keyword Host, and so on. */
const defaultsIn = (settings: Settings): KeywordValues =>
  readPairs(
    Object.entries(settings).flatMap(([name, value]) =>
      /^ft[A-Z]/.test(name) && value ? [name.slice(2), String(value)] : [],
    ),
  );

/** Throws ActionError. */
export function parseTransferArguments(args: readonly string[], settings: Settings): TransferArguments {
  const own = readPairs(args);
  const given = { ...defaultsIn(settings), ...own };
  const { HostFile: hostFile, LocalFile: localFile, Exist: exist = 'keep', Recfm } = given;
  if (!hostFile) throw new ActionError("Missing 'HostFile' option");
  if (!localFile) throw new ActionError("Missing 'LocalFile' option");
  const isUpload = given.Direction === 'send';
  const forbid = (keywords: readonly Keyword[], only: string): void => {
    const keyword = keywords.find((one) => one in own);
    if (keyword) throw new ActionError(`'${keyword}' is only for ${only}`);
  };
  if (given.Mode === 'binary') forbid(FOR_TEXT, 'ASCII transfers');
  if (!isUpload) forbid(FOR_SENDING, 'sending files');
  const options = {
    ...commonOptions(given),
    append: exist === 'append',
    recordFormat: Recfm === 'default' ? undefined : Recfm,
    recordLength: given.Lrecl || undefined,
    blockSize: given.Blksize || undefined,
    space: spaceIn(given),
  };
  return { isUpload, hostFile, localFile, exist, options };
}
