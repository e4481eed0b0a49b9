// Whoever sends actions: stdin, a client of a port, or a child program. Each has its own rights and its own answer.

import { ActionError } from './parse.ts';

/** What a caller may do besides using the terminal. Anybody on the machine may be behind a port without a cookie. */
export type Trust = 'full' | 'files' | 'none';

export class Caller {
  readonly name: string;
  trust: Trust;
  /** Whether it must first give the cookie. */
  needsCookie = false;
  /** What it has asked for with Capabilities(). */
  readonly capabilities = new Set<string>();
  /** How deeply files, macros and child programs are nested at present. */
  depth = 0;
  /** The `data:` lines of the request that is being performed. */
  output: string[] = [];
  /** The action that is being performed. Its arguments may be a password, and are not kept. */
  running: string | undefined;
  /** Set by an action after which the rest of the request, or of the stream or file, is skipped. */
  stop: 'request' | 'stream' | undefined;

  constructor(name: string, trust: Trust) {
    this.name = name;
    this.trust = trust;
  }

  /** Throws ActionError. */
  checkMayWriteFiles(): void {
    if (this.trust === 'none') throw refusal('write a file');
  }

  /** Throws ActionError. */
  checkMayStartPrograms(): void {
    if (this.trust !== 'full') throw refusal('start a program');
  }
}

const refusal = (what: string): ActionError =>
  new ActionError(`A client of this port may not ${what}. Guard the port with -cookiefile`);
