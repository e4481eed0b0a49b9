// Actions that wait for the host or for a time.

import { setTimeout as sleep } from 'node:timers/promises';
import { isProtected, NO_FIELD } from '../../../protocol/datastream/CellBuffer.ts';
import { Screen } from '../../../protocol/datastream/Screen.ts';
import { locate } from '../../../client/api/fields.ts';
import { screenReader } from '../dump.ts';
import { hasNoLogin, parseHostName } from '../hosts.ts';
import { ActionError, VerbatimError } from '../parse.ts';
import {
  listAlternatives,
  isConnected,
  isAwaitingHost,
  isLive,
  type ActionDefinition,
  type Script,
} from '../Script.ts';
import { parsePosition } from './cursor.ts';
import { inNvtMode } from './nvt.ts';

/** s3270 takes a cursor that the host has placed anywhere on a formatted screen as a sign that the screen is complete. */
function isReadyForInput({ terminal, lastConnect }: Script): boolean {
  const { screen, check } = terminal.display;
  if (isAwaitingHost(terminal) || check) return false;
  if (terminal.logical.attachment.owner === 'sscp' || screen.nvt) return true;
  if (lastConnect && hasNoLogin(parseHostName(lastConnect.name))) return true;
  return screen.fieldAt(0) !== NO_FIELD && (screen.cursor > 0 || screen.acceptsInput(0));
}

const in3270Mode = ({ terminal }: Script): boolean => terminal.display.mode === '3270';

const CONDITIONS: Readonly<Record<string, (script: Script) => boolean>> = {
  '3270': in3270Mode,
  '3270mode': in3270Mode,
  nvtmode: inNvtMode,
  ansi: inNvtMode,
  disconnect: ({ terminal }) => !isLive(terminal),
  unlock: ({ terminal }) => !isAwaitingHost(terminal),
  output: ({ terminal, writesSeen }) => terminal.display.writes !== writesSeen,
  inputfield: isReadyForInput,
};

function showsText({ terminal: { display } }: Script, address: number, text: string): boolean {
  const screen = display.visibleScreen;
  const read = screenReader({ screen, codePage: display.settings.codePage, monoCase: false });
  return read(address, screen.positions).startsWith(text);
}

/** The conditions that take a position, from 1 or as an offset. `stringat` takes a text after it. */
const AT_POSITION: Readonly<Record<string, (script: Script, address: number, text: string) => boolean>> = {
  cursorat: ({ terminal }, address) => terminal.display.wholeScreen.cursor === address,
  stringat: showsText,
  inputfieldat({ terminal }, shownAt) {
    const { screen, address } = locate(terminal.display, shownAt);
    return screen.fieldAt(address) !== NO_FIELD && !isProtected(screen.attributeAt(address));
  },
};

/** Throws ActionError. */
function conditionOf(script: Script, name: string, args: readonly string[]): () => boolean {
  const { display } = script.terminal;
  if (Object.hasOwn(CONDITIONS, name) && args.length === 0) return () => CONDITIONS[name](script);
  if (!Object.hasOwn(AT_POSITION, name)) {
    const names = Object.keys({ ...CONDITIONS, ...AT_POSITION });
    throw new ActionError(`Parameter must be ${listAlternatives(names)}, or a time and seconds`);
  }
  const hasText = name === 'stringat';
  const place = hasText ? args.slice(0, -1) : args;
  if (place.length < 1 || place.length > 2)
    throw new ActionError(`${name} requires a row and a column, or an offset${hasText ? ', and a text' : ''}`);
  // The position may be one of a larger screen that has yet to come.
  parsePosition(new Screen(display.area.implicit.largest), place, 1);
  return () => {
    try {
      return AT_POSITION[name](script, parsePosition(display.wholeScreen, place, 1), String(args.at(-1)));
    } catch (error) {
      if (error instanceof ActionError) return false;
      throw error;
    }
  };
}

export async function wait(script: Script, args: readonly string[]): Promise<void> {
  const { terminal } = script;
  const timed = /^\d*\.?\d+$/.test(args[0] ?? '') && args[0] !== '3270';
  const timeoutMs = timed ? Number(args[0]) * 1000 : Infinity;
  const [given = 'InputField', ...rest] = args.slice(timed ? 1 : 0);
  const name = given.toLowerCase();
  if (name === 'seconds' && timed) return void (await terminal.until(() => script.quit === true, timeoutMs));
  const condition = conditionOf(script, name, rest);
  const needsHost = name !== 'disconnect';
  const holds = (): boolean => condition() && (!needsHost || isConnected(terminal));
  const inTime = await terminal.until(() => holds() || !isLive(terminal), timeoutMs);
  if (!inTime) throw new VerbatimError(`Wait(${name}): Timed out`);
  if (!holds()) throw new VerbatimError('Wait(): Not connected');
}

export const WAITING: ActionDefinition[] = [
  { name: 'Wait', run: wait },
  { name: 'Pause', run: ({ settings }) => sleep(settings.unlockDelayMs), argumentCounts: [0] },
];
