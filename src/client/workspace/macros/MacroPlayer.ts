// Plays macros on one terminal. A step waits for the host, by default with no time-out. Keys
// pressed meanwhile are typed ahead.

import { isHidden } from '../../../protocol/datastream/CellBuffer.ts';
import { MAX_TYPE_AHEAD } from '../../../device/Keyboard.ts';
import { keystrokesFor, URGENT_KEYS, type KeyName, type Keystroke } from '../../../device/keys.ts';
import { DEFAULT_QUIET_MS, HostActivity } from '../../api/HostActivity.ts';
import { snapshotOf, statusOf, textOf } from '../../port/snapshot.ts';
import type { Terminal } from '../../port/Terminal.ts';
import { describeInhibit, isWaitingForHost } from '../../port/statusMessages.ts';
import type { InputStep, MacroStep } from '../../settings/macro.ts';
import { MacroRun, MAX_ROUNDS } from './MacroRun.ts';

export interface ParsedMacro {
  readonly kind: 'macro';
  readonly name: string;
  readonly steps: readonly MacroStep[];
}

export type OperatorInput = Keystroke | ParsedMacro;

/** `text` is the text that the macro is waiting for, its question, or the reason why it has stopped. */
export interface MacroStatus {
  readonly name: string;
  readonly state: 'playing' | 'password' | 'asking' | 'stopped';
  readonly text?: string;
  /** What the operator has typed in answer to the question. */
  readonly answer?: string;
}

/** The keys that say that a password is complete. */
const CONFIRMING_KEYS: readonly KeyName[] = ['Enter', 'NewLine', 'Tab'];
const CORRECTING_KEYS: readonly KeyName[] = ['Backspace', 'Delete', 'Left', 'Right', 'EraseEOF', 'DeleteField'];

const isKey = (input: OperatorInput, keys: readonly KeyName[]): boolean =>
  input.kind === 'key' && keys.includes(input.key);

export function isInHiddenField({ display: { screen, mode } }: Terminal): boolean {
  return mode === 'character' || (screen.acceptsInput(screen.cursor) && isHidden(screen.attributeAt(screen.cursor)));
}

function strokesOf(step: Exclude<InputStep, { verb: 'password' }>): Keystroke[] {
  if ('row' in step) return [{ kind: step.verb, row: step.row - 1, column: step.column - 1 }];
  if ('key' in step) return [{ kind: 'key', key: step.key }];
  return step.verb === 'paste' ? [{ kind: 'paste', text: step.text }] : keystrokesFor(step.text);
}

/** A step that `jumps` leaves or repeats its block. One that `asks` waits for the operator, and has no time-out. */
type StepResult = 'done' | 'jumps' | 'waits' | 'asks' | { readonly failure: string };

const OFF_SCREEN = { failure: 'That position is not on the screen' };
const TOO_LONG = { failure: 'The value is too long' };

export class MacroPlayer {
  status: MacroStatus | undefined;
  readonly #terminal: Terminal;
  readonly #activity: HostActivity;
  #cancelRetry: (() => void) | undefined;
  #run: MacroRun | undefined;
  #queue: OperatorInput[] = [];
  #advancing = false;

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
    this.#activity = new HostActivity(terminal);
  }

  get isPlaying(): boolean {
    return this.#run !== undefined;
  }

  get typedAhead(): number {
    return this.#queue.length;
  }

  /** All of the operator's input comes through here, so that keys and macros keep their order. */
  press(inputs: readonly OperatorInput[]): void {
    if (inputs.some((input) => isKey(input, URGENT_KEYS))) this.stop('It was called off');
    else if (!this.#run) this.status = undefined;
    this.#queue = this.#queue.concat(inputs);
    if (this.#queue.length > MAX_TYPE_AHEAD && this.#run) this.stop('Too many keys were typed ahead');
    this.advance();
    this.#terminal.port.notify();
  }

  /** Stops the macro. Keys that were typed ahead are refused, since they were meant for the screen after the macro. */
  stop(reason: string): void {
    this.status = this.#run && { name: this.#run.name, state: 'stopped', text: reason };
    this.#terminal.keyboard.refused += this.#queue.length;
    this.#run = undefined;
    this.#queue = [];
  }

  /** Plays on until a step has to wait. Call this whenever the terminal may have changed. */
  advance(): void {
    this.#activity.update();
    if (this.#advancing) return;
    this.#advancing = true;
    while (this.#run ? this.#playStep(this.#run) : this.#release());
    this.#advancing = false;
  }

  /** Presses the queued keys up to the next macro. Returns true if it has then started a macro. */
  #release(): boolean {
    if (this.#queue.length === 0) return false;
    const at = this.#queue.findIndex(({ kind }) => kind === 'macro');
    const strokes = this.#queue.splice(0, at < 0 ? Infinity : at) as Keystroke[];
    if (!this.#terminal.pressAll(strokes)) this.#terminal.keyboard.refused += this.#queue.splice(0).length;
    const macro = this.#queue.shift() as ParsedMacro | undefined;
    this.#run = macro && new MacroRun(macro.name, macro.steps);
    return macro !== undefined;
  }

  #playStep(run: MacroRun): boolean {
    const { name, step } = run;
    this.#cancelRetry?.();
    this.status = step && { name, state: 'playing', text: step.verb === 'wait' ? step.text : undefined };
    let result = step ? this.#tryStep(step, run) : 'done';
    if (result === 'waits') result = this.#checkTimeout(run);
    if (!step) this.#run = undefined;
    if (typeof result === 'object')
      this.stop(step?.verb === 'stop' ? result.failure : `Step ${run.next + 1}: ${result.failure}`);
    if (result !== 'done' && result !== 'jumps') return false;
    run.advance(result === 'jumps');
    return true;
  }

  #checkTimeout(run: MacroRun): StepResult {
    const now = this.#terminal.port.clock.now();
    if (run.timeoutSeconds === 0) return 'waits';
    run.waitingSince ??= now;
    const remaining = run.waitingSince + run.timeoutSeconds * 1000 - now;
    return remaining > 0 ? this.#resultOf(remaining) : { failure: `It waited longer than ${run.timeoutSeconds} s` };
  }

  /** Takes the result of a `Condition`, and has the step tried again after as long as that asks for. */
  #resultOf(holds: boolean | number): StepResult {
    const { port } = this.#terminal;
    if (typeof holds !== 'number') return holds ? 'done' : 'waits';
    const timers = [this.#cancelRetry, port.clock.after(Math.ceil(holds), () => port.notify())];
    this.#cancelRetry = () => {
      this.#cancelRetry = undefined;
      for (const cancel of timers) cancel?.();
    };
    return 'waits';
  }

  #tryStep(step: MacroStep, run: MacroRun): StepResult {
    const terminal = this.#terminal;
    const { keyboard, connection, display } = terminal;
    const cause = (): StepResult => ({ failure: describeInhibit(statusOf(terminal)) ?? 'The key was refused' });
    if (connection.state === 'idle' || connection.state === 'closed' || terminal.isPrinter) return cause();
    if (keyboard.typedAhead > 0) return 'waits';
    switch (step.verb) {
      case 'wait':
        return this.#resultOf(this.#activity.search(step.text).isFinal);
      case 'timeout':
        run.timeoutSeconds = step.seconds;
        return 'done';
      case 'set':
        return run.assign(step.name, step.text) ? 'done' : TOO_LONG;
      case 'ask':
        return this.#ask(step.name, step.text, run);
      case 'else':
      case 'end':
        return run.rounds < MAX_ROUNDS ? 'jumps' : { failure: `The loop has gone round ${MAX_ROUNDS} times` };
      case 'stop':
        return { failure: step.text };
      case 'if':
      case 'until':
      case 'read':
        return this.#look(step, run);
    }
    // Reset waits for the host's answer like any other key. After that it clears a keyboard lock that the host has
    // left.
    const urgent =
      'key' in step && URGENT_KEYS.includes(step.key) && (step.key !== 'Reset' || keyboard.inhibit !== 'waiting');
    if (!urgent && keyboard.inhibit) return isWaitingForHost(keyboard.inhibit) ? 'waits' : cause();
    if (step.verb === 'password') return this.#askForPassword(run);
    if ('row' in step && (step.row > display.wholeScreen.rows || step.column > display.wholeScreen.columns))
      return OFF_SCREEN;
    if (run.stepHasVariable && !display.nvt && isInHiddenField(terminal))
      return { failure: 'A variable cannot go into a non-display field. Use the step password' };
    if (!terminal.pressAll(strokesOf(step))) return cause();
    const failure = step.verb === 'paste' ? statusOf(terminal).pasteReport : undefined;
    return failure === undefined ? 'done' : { failure };
  }

  /** These steps look at the screen once the host has finished writing it. */
  #look(step: Extract<MacroStep, { verb: 'if' | 'until' | 'read' }>, run: MacroRun): StepResult {
    const { inhibit } = this.#terminal.keyboard;
    const isStuck = inhibit !== undefined && !isWaitingForHost(inhibit);
    const settled = isStuck ? 'done' : this.#resultOf(this.#activity.isSettled(DEFAULT_QUIET_MS));
    if (settled !== 'done') return settled;
    if (step.verb !== 'read') {
      const holds = (this.#activity.search(step.text).match !== '') !== step.negated;
      return holds === (step.verb === 'if') ? 'done' : 'jumps';
    }
    const snapshot = snapshotOf(this.#terminal);
    const start = (step.row - 1) * snapshot.columns + step.column - 1;
    if (step.column > snapshot.columns || start + step.length > snapshot.text.length) return OFF_SCREEN;
    run.assign(step.name, textOf(snapshot, start, start + step.length).trim());
    return 'done';
  }

  /** The answer is typed like any other keys, so it can be typed ahead, and it works in a text terminal too. */
  #ask(variable: string, question: string, run: MacroRun): StepResult {
    let answer = run.answer ?? '';
    for (let input = this.#queue.shift(); input; input = this.#queue.shift()) {
      if (isKey(input, CONFIRMING_KEYS)) return run.assign(variable, answer) ? 'done' : TOO_LONG;
      if (input.kind === 'character') answer += input.character;
      else if (input.kind === 'paste') answer += input.text.trim().replace(/\p{Cc}+/gu, ' ');
      else if (isKey(input, ['Backspace'])) answer = answer.replace(/.$/u, '');
      else if (input.kind !== 'move') return { failure: 'Another key was pressed in place of the answer' };
    }
    run.answer = answer;
    this.status = { name: run.name, state: 'asking', text: question, answer };
    return 'asks';
  }

  /** The operator types the password straight into the field, so it is stored nowhere else. */
  #askForPassword(run: MacroRun): StepResult {
    const terminal = this.#terminal;
    if (run.answer === undefined && !isInHiddenField(terminal))
      return terminal.display.nvt ? 'waits' : { failure: 'The cursor is not in a non-display field' };
    run.answer = '';
    this.status = { name: run.name, state: 'password' };
    for (let input = this.#queue.shift(); input; input = this.#queue.shift()) {
      if (isKey(input, CONFIRMING_KEYS)) return 'done';
      const edits = input.kind === 'character' || input.kind === 'paste' || isKey(input, CORRECTING_KEYS);
      if (!edits) return { failure: 'Another key was pressed in place of the password' };
      if (!isInHiddenField(terminal) || !terminal.pressAll([input as Keystroke]) || statusOf(terminal).pasteReport)
        return { failure: 'The password does not fit the field' };
    }
    return 'asks';
  }
}
