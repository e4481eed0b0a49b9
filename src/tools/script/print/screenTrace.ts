// Writes each screen to a file, as it last was before the host replaced it.

import { closeSync, openSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { viewOf } from '../actions/reading.ts';
import { withFile } from '../files.ts';
import type { Script } from '../Script.ts';
import { formatFor } from './formats.ts';

const OWNER_ONLY = 0o600;

/** Without a path, it creates a file in the temporary folder. Throws RangeError. */
export function startScreenTrace(script: Script, given: string, type: string): void {
  const { display, keyboard, port } = script.terminal;
  const suffix = type === '' || type === 'text' ? 'txt' : type;
  const path = given || join(script.settings.traceDir || tmpdir(), `x3scr.${process.pid}.${Date.now()}.${suffix}`);
  const format = formatFor(type, path);
  const file = withFile(path, () => openSync(path, given ? 'a' : 'wx', OWNER_ONLY));
  const seen = { revision: -1, erasures: display.erasures, writes: display.writes, attentions: keyboard.attentions };
  let screen: string[] | undefined;
  let isFirst = true;
  const write = (lines: readonly string[]): void => {
    try {
      writeFileSync(file, lines.map((line) => `${line}\n`).join(''));
    } catch (error) {
      console.error(`dft3270: The screen trace lacks a screen (${(error as NodeJS.ErrnoException).code})`);
    }
  };
  const flush = (): void => {
    if (screen) write([...(isFirst ? [] : format.separator(display.screen.columns)), ...screen]);
    isFirst &&= !screen;
    screen = undefined;
  };
  const update = (): void => {
    if (display.revision === seen.revision) return;
    const isAnswer = display.writes !== seen.writes && keyboard.attentions !== seen.attentions;
    if (isAnswer || display.erasures !== seen.erasures) flush();
    if (isAnswer) seen.attentions = keyboard.attentions;
    Object.assign(seen, { revision: display.revision, erasures: display.erasures, writes: display.writes });
    const view = viewOf(script);
    screen = view.screen.nvt || view.screen.codes.some(Boolean) ? format.screen(view, {}) : undefined;
  };
  const unsubscribe = port.subscribe(update);
  write(format.head(undefined));
  update();
  script.screenTrace = {
    path,
    stop() {
      script.screenTrace = undefined;
      unsubscribe();
      update();
      flush();
      write(format.tail);
      closeSync(file);
    },
  };
}
