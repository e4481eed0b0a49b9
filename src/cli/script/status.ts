// The line that ends each answer.

import { isProtected, NO_FIELD } from '../../datastream/Screen.ts';
import { DEFAULT_MODEL } from './options.ts';
import type { Script } from './Script.ts';

export function statusLine({ terminal, options }: Script, seconds: number): string {
  const { connection, keyboard, display } = terminal;
  const { screen } = display;
  const connected = connection.state === 'connected';
  const host = connected ? connection.host.replace(/^(?:L:|tls:\/\/)|:\d+$/gi, '').replace(/\s/g, '_') : undefined;
  const field = screen.fieldAt(screen.cursor);
  const formatted = field !== NO_FIELD;
  const [row, column] = [Math.trunc(screen.cursor / screen.columns), screen.cursor % screen.columns];
  const flags = `${keyboard.inhibit || !connected ? 'L' : 'U'} ${formatted ? 'F' : 'U'} ${formatted && isProtected(screen.attributes[field]) ? 'P' : 'U'}`;
  const model = options.modelNumber ?? display.settings.model.number ?? DEFAULT_MODEL;
  return `${flags} ${connected ? `C(${host}) I` : 'N N'} ${model} ${screen.rows} ${screen.columns} ${row} ${column} 0x0 ${seconds.toFixed(3)}`;
}
