// Actions that read a host's output in line mode (NVT).

import { ActionError, VerbatimError } from '../parse.ts';
import { parseInteger, isConnected, type ActionDefinition, type Script } from '../Script.ts';

const DEFAULT_SECONDS = '30';

const ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

/** The letter that stands for each mode in the status line. */
export const MODE_LETTERS = { '3270': 'I', line: 'L', character: 'C' } as const;

export const inNvtMode = ({ terminal }: Script): boolean => terminal.logical.attachment.owner === 'line';

const unescapeText = (text: string): string =>
  text.replace(/\\(?:x([\da-f]{1,2})|([0-7]{1,3})|(.))/gis, (_, hex?: string, octal?: string, letter = '') =>
    (hex ?? octal)
      ? String.fromCharCode(hex ? parseInt(hex, 16) : parseInt(octal ?? '', 8))
      : (ESCAPES[letter] ?? letter),
  );

function escapeCharacter(character: string): string {
  const letter = character === '\\' ? character : [...'bnr'].find((one) => ESCAPES[one] === character);
  return `\\${letter ?? character.charCodeAt(0).toString(8).padStart(3, '0')}`;
}

/** Waits for the text, and discards the host's output up to its end. */
async function expect(script: Script, [given, seconds = DEFAULT_SECONDS]: readonly string[]): Promise<void> {
  const { terminal } = script;
  const wanted = unescapeText(given);
  const timeoutMs = parseInteger(seconds) * 1000;
  await terminal.until(() => terminal.connection.state !== 'connecting', timeoutMs);
  const { nvt } = terminal.display;
  if (!nvt) throw new VerbatimError('Expect() is valid only when connected in NVT mode');
  const find = (): number => nvt.terminal?.transcript.indexOf(wanted) ?? -1;
  const isOver = (): boolean => terminal.display.nvt !== nvt || (!isConnected(terminal) && nvt.terminal !== undefined);
  const inTime = await terminal.until(() => find() >= 0 || isOver(), timeoutMs);
  if (!nvt.terminal || find() < 0) {
    if (!inTime) throw new ActionError('Timed out');
    throw new ActionError(isConnected(terminal) ? 'The host has left NVT mode' : 'Not connected');
  }
  nvt.terminal.transcript = nvt.terminal.transcript.slice(find() + wanted.length);
}

/** Returns the host's output since it was last read. */
function nvtText({ terminal }: Script): string[] {
  const ascii = terminal.display.nvt?.terminal;
  const text = ascii?.transcript.replace(/[\p{Cc}\\]/gu, escapeCharacter);
  if (ascii) ascii.transcript = '';
  return text ? [text] : [];
}

export const NVT: ActionDefinition[] = [
  { name: 'Expect', run: expect, argumentCounts: [1, 2] },
  { name: 'NvtText', run: nvtText, argumentCounts: [0] },
  { name: 'AnsiText', run: nvtText, argumentCounts: [0] },
];
