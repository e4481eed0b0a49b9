import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { CLI, removeFolder, scratchFolder } from './tools.ts';

/** A tmux server of its own, with one window that runs sh, which unlike bash mends no terminal that a job has left raw. */
export class Tmux {
  folder = scratchFolder();

  constructor(columns = 80, rows = 26) {
    const shell = ['env', 'PS1=ready$ ', 'TERM=tmux-256color', 'FORCE_COLOR=3', 'sh', '-i'];
    this.run('-f', '/dev/null', 'new-session', '-d', '-x', columns, '-y', rows, '-c', this.folder, ...shell);
  }

  run(...args) {
    const env = { PATH: process.env.PATH, LC_ALL: 'C.UTF-8' };
    return execFileSync('tmux', ['-S', join(this.folder, 'socket'), ...args.map(String)], { encoding: 'utf8', env });
  }

  /** Text, with tmux's names of keys in braces. */
  keys(text) {
    const parts = text
      .split(/\{([^}]+)\}/)
      .map((part, at) => (at % 2 ? [part] : ['-l', '--', part.replace(/;$/, '\\;')]));
    this.run(...parts.flatMap((part) => ['send-keys', ...part, ';']));
  }

  paste(text) {
    this.run('set-buffer', '--', text, ';', 'paste-buffer', '-p');
  }

  /** Starts `dft3270 attach`. Its process's number goes to the file pid, and its exit status to the screen. */
  async attach(args, prefix = '') {
    await this.sees(/ready\$\s*$/);
    const command = `sh -c 'echo $$ >pid; exec "$@"' - env ${prefix} "${process.execPath}" "${CLI}" attach ${args}`;
    this.keys(`clear; ${command}; echo "status $?"{Enter}`);
  }

  /** With `-e`, it has the escape sequences of its colours. */
  screen(...flags) {
    return this.run('capture-pane', '-p', ...flags);
  }

  ask(format) {
    return this.run('display-message', '-p', format).trim();
  }

  sees(wanted) {
    return expect.poll(() => this.screen(), { timeout: 60_000, interval: 15 }).toMatch(wanted);
  }

  close() {
    this.run('kill-server');
    removeFolder(this.folder);
  }
}
