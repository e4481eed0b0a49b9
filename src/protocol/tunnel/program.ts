// A program is a batch of coax commands, with branches and loops, that the controller sends in one message to save
// round trips. ProgramRunner executes it beside the device. docs/contributors/tunnel.md specifies the encoding.

import { ByteReader, ByteWriter, hex } from '../../base/bytes.ts';
import { MAX_WORD } from '../coax/words.ts';
import { TunnelError } from './link.ts';

/** Passes if the byte at `address` is `value` or, with `equal` false, if it is not. */
export interface ByteTest {
  readonly address: number;
  readonly value: number;
  readonly equal: boolean;
}

export type Step =
  /** Sends any words as one transmission. A response other than TT/AR becomes a result. */
  | { readonly op: 'send'; readonly words: readonly number[] }
  /** Waits until POLL returns `word`, and acknowledges it. Any other status halts the program, unless `patient`. */
  | { readonly op: 'poll'; readonly word: number; readonly patient: boolean }
  /** `head` is written before the bytes. It saves joining the two, and is part of the bytes once encoded. */
  | { readonly op: 'write'; readonly address: number; readonly bytes: Uint8Array; readonly head?: readonly number[] }
  | { readonly op: 'read'; readonly address: number; readonly count: number }
  /** Reads as many bytes as the first two say, and at most `count`. */
  | { readonly op: 'readCounted'; readonly address: number; readonly count: number }
  /** Reads a byte and writes it again, with the bits of `flip` inverted. */
  | { readonly op: 'copy'; readonly from: number; readonly to: number; readonly flip: number }
  | { readonly op: 'if'; readonly tests: readonly ByteTest[]; readonly steps: Steps; readonly otherwise: Steps }
  /** Halts if the tests still pass after `limit` iterations. */
  | { readonly op: 'while'; readonly tests: readonly ByteTest[]; readonly limit: number; readonly steps: Steps }
  | { readonly op: 'define'; readonly routine: number; readonly steps: Steps }
  | { readonly op: 'call'; readonly routine: number }
  /** Sets the idle routine, which runs whenever the device has status between programs. */
  | { readonly op: 'park'; readonly routine: number }
  | { readonly op: 'halt' }
  /** Starts one of the runner's stopwatches. */
  | { readonly op: 'mark'; readonly watch: number }
  /** Writes the stopwatch's time as a halfword, in whole units of `unit` milliseconds, up to 65,535. */
  | { readonly op: 'elapsed'; readonly watch: number; readonly unit: number; readonly address: number };

export type Steps = readonly Step[];

export interface CoaxProgram {
  /** First discards the running and queued programs and the idle routine. A halted runner accepts only this. */
  readonly restart: boolean;
  readonly steps: Steps;
}

const Kind = { Queue: 0x01, Restart: 0x02 } as const;

/** A step's code is its place in this list; 0 ends a list of steps. */
// prettier-ignore
const OPS = [
  undefined, 'send', 'poll', 'write', 'read', 'readCounted', 'copy', 'if', 'while', 'define', 'call', 'park', 'halt',
  'mark', 'elapsed',
] as const;

export const MAX_NESTING = 16;

function encodeTests(output: ByteWriter, tests: readonly ByteTest[]): ByteWriter {
  output.byte(tests.length);
  for (const { address, value, equal } of tests) output.halfword(address).byte(value).byte(Number(equal));
  return output;
}

function encodeStep(output: ByteWriter, step: Step): ByteWriter {
  output.byte(OPS.indexOf(step.op));
  switch (step.op) {
    case 'send':
      return step.words.reduce((writer, word) => writer.halfword(word), output.halfword(step.words.length));
    case 'poll':
      return output.halfword(step.word).byte(Number(step.patient));
    case 'write': {
      const { address, head = [], bytes } = step;
      return output
        .halfword(address)
        .halfword(head.length + bytes.length)
        .bytes(head)
        .bytes(bytes);
    }
    case 'read':
    case 'readCounted':
      return output.halfword(step.address).halfword(step.count);
    case 'copy':
      return output.halfword(step.from).halfword(step.to).byte(step.flip);
    case 'if':
      return encodeSteps(encodeSteps(encodeTests(output, step.tests), step.steps), step.otherwise);
    case 'while':
      return encodeSteps(encodeTests(output, step.tests).halfword(step.limit), step.steps);
    case 'define':
      return encodeSteps(output.byte(step.routine), step.steps);
    case 'call':
    case 'park':
      return output.byte(step.routine);
    case 'halt':
      return output;
    case 'mark':
      return output.byte(step.watch);
    case 'elapsed':
      return output.byte(step.watch).byte(step.unit).halfword(step.address);
  }
}

function encodeSteps(output: ByteWriter, steps: Steps): ByteWriter {
  return steps.reduce(encodeStep, output).byte(0);
}

export function encodeProgram({ restart, steps }: CoaxProgram): Uint8Array {
  return encodeSteps(new ByteWriter().byte(restart ? Kind.Restart : Kind.Queue), steps).take();
}

export function decodeWord(input: ByteReader): number {
  const word = input.halfword();
  if (word > MAX_WORD) throw new TunnelError(`${hex(word, 4)} is not a coax word`);
  return word;
}

function decodeTests(input: ByteReader): ByteTest[] {
  return Array.from({ length: input.byte() }, () => ({
    address: input.halfword(),
    value: input.byte(),
    equal: input.byte() !== 0,
  }));
}

function decodeStep(input: ByteReader, code: number, depth: number): Step {
  const op = OPS[code];
  const nested = (): Step[] => decodeSteps(input, depth + 1);
  switch (op) {
    case 'send':
      return { op, words: Array.from({ length: input.halfword() }, () => decodeWord(input)) };
    case 'poll':
      return { op, word: decodeWord(input), patient: input.byte() !== 0 };
    case 'write':
      return { op, address: input.halfword(), bytes: input.bytes(input.halfword()) };
    case 'read':
    case 'readCounted':
      return { op, address: input.halfword(), count: input.halfword() };
    case 'copy':
      return { op, from: input.halfword(), to: input.halfword(), flip: input.byte() };
    case 'if':
      return { op, tests: decodeTests(input), steps: nested(), otherwise: nested() };
    case 'while':
      return { op, tests: decodeTests(input), limit: input.halfword(), steps: nested() };
    case 'define':
      return { op, routine: input.byte(), steps: nested() };
    case 'call':
    case 'park':
      return { op, routine: input.byte() };
    case 'halt':
      return { op };
    case 'mark':
      return { op, watch: input.byte() };
    case 'elapsed':
      return { op, watch: input.byte(), unit: input.byte(), address: input.halfword() };
    case undefined:
      throw new TunnelError(`A program has the unknown step ${hex(code)}`);
  }
}

function decodeSteps(input: ByteReader, depth: number): Step[] {
  if (depth > MAX_NESTING) throw new TunnelError(`A program is nested more than ${MAX_NESTING} deep`);
  const steps: Step[] = [];
  for (let code = input.byte(); code !== 0; code = input.byte()) steps.push(decodeStep(input, code, depth));
  return steps;
}

/** Throws TunnelError. */
export function decodeProgram(message: Uint8Array): CoaxProgram {
  const input = new ByteReader(message, () => new TunnelError('A program is cut short'));
  const kind = input.byte();
  if (kind !== Kind.Queue && kind !== Kind.Restart) throw new TunnelError(`${hex(kind)} does not start a program`);
  const steps = decodeSteps(input, 0);
  if (input.remaining > 0) throw new TunnelError('A program has bytes after its end');
  return { restart: kind === Kind.Restart, steps };
}
