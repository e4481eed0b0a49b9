import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { CLI } from './tools.ts';

/** A process that speaks s3270's scripting protocol. */
export class Script {
  static ours = (...args) => new Script(process.execPath, [CLI, 'script', ...args]);
  static s3270 = (...args) => new Script('s3270', ['-utf8', '-clear', 'blankFill', ...args]);

  #child;
  #lines;

  constructor(command, args, env = {}) {
    this.#child = spawn(command, args, {
      stdio: ['pipe', 'pipe', 'inherit'],
      env: { ...process.env, LC_ALL: 'C.UTF-8', ...env },
    });
    this.#lines = createInterface({ input: this.#child.stdout })[Symbol.asyncIterator]();
    this.pid = this.#child.pid;
    this.exited = once(this.#child, 'exit').then(([code]) => code);
  }

  /** Returns `ok`, the data lines, and the status line's fields without the time. */
  async run(action) {
    this.#child.stdin.write(`${action}\n`);
    const lines = [];
    for (let line = await this.#line(action); ; line = await this.#line(action)) {
      if (line !== 'ok' && line !== 'error') lines.push(line);
      else
        return {
          ok: line === 'ok',
          status: lines.pop().split(' ').slice(0, -1),
          data: lines.map((text) => text.slice(6)),
        };
    }
  }

  /** Runs actions that must succeed, and returns the screen after them. */
  async screenAfter(...actions) {
    for (const action of actions) {
      const { ok, data } = await this.run(action);
      if (!ok) throw new Error(`${action}: ${data.join(' ')}`);
    }
    return (await this.run('Ascii()')).data.join('\n');
  }

  endInput(lastLine) {
    this.#child.stdin.end(`${lastLine}\n`);
  }

  close() {
    this.#child.kill();
  }

  async #line(action) {
    const { value, done } = await this.#lines.next();
    if (done) throw new Error(`The process ended during ${action}`);
    return value;
  }
}
