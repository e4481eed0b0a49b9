// Builds the IND$FILE command that starts a transfer, and types it on the screen.

import { isHidden, NO_FIELD } from '../../protocol/datastream/CellBuffer.ts';
import type { Screen } from '../../protocol/datastream/Screen.ts';
import type { CodePage } from '../../protocol/ebcdic/CodePage.ts';
import { findCodePage } from '../../protocol/ebcdic/lookup.ts';
import { checkHostFile } from './hostFile.ts';
import type { Space, UploadOptions } from './types.ts';
import type { TransferRequest, HostSystem } from './request.ts';

/**
 * Hosts go by codes and not by characters: what is $ here is £ in Britain, and @ is § in Germany. So the command is
 * checked and put together as it reads in this code page.
 */
const HOST_CODE_PAGE = findCodePage('37');

/** On VM, # ends a command. Where CP's line editing is on, ¢ and @ delete the command or a part of it. */
const SEPARATORS: Readonly<Record<HostSystem, RegExp>> = { tso: /;/, cms: /[;#¢]|@@/, cics: /;/ };
const FORMATS = { fixed: 'F', variable: 'V', undefined: 'U' } as const;

function asHostReads(what: string, text: unknown, codePage: CodePage): string {
  if (typeof text !== 'string') throw new RangeError(`The ${what} must be a string`);
  const typed = text.trim().normalize();
  const missing = [...typed].find((character) => codePage.byte(character) === undefined);
  if (missing) throw new RangeError(`The ${what} has ${JSON.stringify(missing)}, which cannot be typed here`);
  // In code pages that have Katakana in place of the lower-case letters, a host would not recognize those letters.
  const hasLowerCase = codePage.byte('a') === HOST_CODE_PAGE.byte('a');
  return HOST_CODE_PAGE.decode(
    codePage.encode(hasLowerCase ? typed : typed.replace(/[a-z]/g, (letter) => letter.toUpperCase())),
  );
}

function spaceOptions({ primary, secondary, unit }: Space): string[] {
  const units = unit === undefined ? [] : [typeof unit === 'number' ? `AVBLOCK(${unit})` : unit.toUpperCase()];
  return [`SPACE(${secondary ? `${primary},${secondary}` : primary})`, ...units];
}

function uploadOptions({
  system = 'tso',
  append,
  recordFormat,
  recordLength,
  blockSize,
  space,
}: UploadOptions): string[] {
  const values = { RECFM: recordFormat && FORMATS[recordFormat], LRECL: recordLength, BLKSIZE: blockSize };
  return [
    ...(append ? ['APPEND'] : []),
    ...Object.entries(values).flatMap(([name, value]) =>
      value ? (system === 'tso' ? `${name}(${value})` : `${name} ${value}`) : [],
    ),
    ...(space ? spaceOptions(space) : []),
  ];
}

/** The request must have passed `checkRequest`. Throws RangeError for a name or option that could inject a command. */
export function commandFor(request: TransferRequest, codePage: CodePage): Uint8Array {
  const { system = 'tso', mode = 'text', crlf = true } = request;
  const name = asHostReads("host file's name", request.hostFile, codePage);
  const extra = asHostReads('text of the extra options', request.extra ?? '', codePage);
  const program = request.program === undefined ? 'IND$FILE' : asHostReads("program's name", request.program, codePage);
  checkHostFile(system, name, request.hostFile);
  if (!/^[A-Z@$][A-Z0-9@$]{0,7}$/i.test(program))
    throw new RangeError("A program's name is up to 8 letters and digits");
  if (SEPARATORS[system].test(extra)) throw new RangeError('The extra options would begin a second command');

  // Only CICS defaults to text, so only CICS has keywords for the opposite.
  const choice = (chosen: boolean, yes: string, no: string): string => (chosen ? yes : system === 'cics' ? no : '');
  const options = [
    choice(mode === 'text', 'ASCII', 'BINARY'),
    choice(mode === 'text' && crlf, 'CRLF', 'NOCRLF'),
    ...(request.direction === 'upload' ? uploadOptions(request) : []),
    extra,
  ].filter(Boolean);
  const tail = options.length === 0 ? '' : ` ${system === 'tso' ? '' : '('}${options.join(' ')}`;
  return HOST_CODE_PAGE.encode(`${program} ${request.direction === 'upload' ? 'PUT' : 'GET'} ${name}${tail}`);
}

const ADVICE = "Go to the host's command line first";

/**
 * Returns the start and length of the input field at or after the cursor. On an unformatted screen it returns the
 * blanks from the cursor on.
 */
function findCommandField(screen: Screen): readonly [start: number, room: number] {
  const { cursor } = screen;
  if (screen.fieldAt(cursor) === NO_FIELD) {
    let room = 0;
    while (cursor + room < screen.positions && screen.isBlank(cursor + room)) room++;
    return [cursor, room];
  }
  const start = screen.acceptsInput(cursor) ? screen.step(screen.fieldAt(cursor)) : screen.nextInput(cursor);
  if (!screen.beginsInput(start)) throw new RangeError(`The screen has no input field. ${ADVICE}`);
  if (isHidden(screen.attributeAt(start))) throw new RangeError(`The cursor is in a non-display field. ${ADVICE}`);
  return [start, screen.lengthFrom(start)];
}

/** Throws RangeError if there is no place for the whole command, and then changes nothing. */
export function typeCommand(screen: Screen, command: Uint8Array): void {
  const [start, room] = findCommandField(screen);
  if (room < command.length)
    throw new RangeError(`The command needs ${command.length} positions, and the input field has ${room}. ${ADVICE}`);
  for (let offset = 0; offset < room; offset++) screen.blank(screen.step(start, offset));
  command.forEach((code, offset) => (screen.codes[screen.step(start, offset)] = code));
  screen.setModified(screen.fieldAt(start), true);
  screen.cursor = screen.step(start, command.length);
}
