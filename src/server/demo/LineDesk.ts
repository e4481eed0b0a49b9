// The demo's line desk: a stock enquiry as on a teletype. It takes lines and gives lines, however those are carried.

import type { Item } from './stock.ts';

export interface DeskOutput {
  readonly lines: readonly string[];
  readonly prompt: string;
  /** What is typed next must not be shown. */
  readonly isSecret: boolean;
}

/** Marks text with one of ECMA-48's graphic renditions, or leaves it plain. */
export type Decorate = (rendition: number, text: string) => string;

const Rendition = { Bold: 1, Red: 31, Yellow: 33, Cyan: 36 } as const;

export class LineDesk {
  readonly #stock: readonly Item[];
  readonly #decorate: Decorate;
  #awaitsSecret = false;

  constructor(stock: readonly Item[], decorate: Decorate = (_, text) => text) {
    this.#stock = stock;
    this.#decorate = decorate;
  }

  /** `hints` say how to type on this kind of terminal. */
  greet(...hints: string[]): DeskOutput {
    return this.#say(this.#decorate(Rendition.Bold, 'The warehouse, in line mode'), ...hints, '', ...this.#help, '');
  }

  interrupt(): DeskOutput {
    return this.#say('', 'Interrupted.');
  }

  /** Returns undefined when the operator leaves. */
  answer(line: string): DeskOutput | undefined {
    const [command, ...words] = line.toLowerCase().split(' ');
    if (this.#awaitsSecret) return this.#say('', 'Thank you. That was not shown, and is not kept.');
    if (command === 'exit') return undefined;
    if (command === 'stock') return this.#say(...this.#list(words.join(' ')));
    if (command !== 'password') return this.#say(...(command === '' ? [] : this.#help));
    this.#awaitsSecret = true;
    return { lines: [], prompt: 'Password: ', isSecret: true };
  }

  get #help(): string[] {
    const command = (name: string): string => this.#decorate(Rendition.Cyan, name);
    return [
      `${command('stock')} [NAME]  List the stock, or what has NAME in its name`,
      `${command('password')}      Type something with the echo off`,
      `${command('exit')}          Go back to the 3270 menu`,
    ];
  }

  #list(wanted: string): string[] {
    const items = this.#stock.filter(({ name }) => name.toLowerCase().includes(wanted));
    const row = ({ number, name, kilos }: Item): string =>
      `${number}  ${name.padEnd(24)}${String(kilos).padStart(5)} kg`;
    return items.length > 0 ? items.map(row) : [this.#decorate(Rendition.Red, 'No item has such a name.')];
  }

  #say(...lines: string[]): DeskOutput {
    this.#awaitsSecret = false;
    return { lines, prompt: this.#decorate(Rendition.Yellow, 'spice> '), isSecret: false };
  }
}
