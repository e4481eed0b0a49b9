// What the actions of a script work on, and what they have in common.

import { statusOf } from '../../session/snapshot.ts';
import type { Terminal } from '../../session/Terminal.ts';
import { describeInhibit, hostWillEnd } from '../../session/words.ts';
import type { ScriptOptions } from './options.ts';
import { ActionError } from './parse.ts';

export interface Script {
  readonly terminal: Terminal;
  readonly options: ScriptOptions;
  /** The count of the host's writes when the script last read the screen. */
  writesSeen: number | undefined;
  quit: boolean;
}

type Output = string[] | void;

/** Gives its `data:` lines. An ActionError or a RangeError ends it with `error`. */
export type Action = (script: Script, args: readonly string[]) => Output | Promise<Output>;

/** Each action, with the numbers of arguments that it takes; any number if that is left out. */
export type Family = readonly (readonly [name: string, action: Action, counts?: readonly number[]])[];

export const isConnected = ({ connection }: Terminal): boolean => connection.state === 'connected';
export const cause = (terminal: Terminal): string => describeInhibit(statusOf(terminal)) ?? 'Ready';
export const isHostsTurn = (terminal: Terminal): boolean =>
  isConnected(terminal) && hostWillEnd(terminal.keyboard.inhibit);

export function integer(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new ActionError(`Invalid argument '${text}'`);
  return Number(text);
}
