// Saving and restoring DEC's private modes (XTSAVE and XTRESTORE), which xterm.js lacks.

import type { Terminal } from '@xterm/headless';

interface Parameters {
  readonly length: number;
  readonly params: readonly number[];
}

/** The part of the core of xterm.js that changes a mode at once, in the middle of a write. */
interface ModeSwitch {
  setModePrivate(modes: Parameters): unknown;
  resetModePrivate(modes: Parameters): unknown;
}

/** For each mode that can be saved, by its number, whether it is set. */
function modesOf({ modes, buffer }: Terminal): ReadonlyMap<unknown, boolean> {
  const isAlternate = buffer.active.type === 'alternate';
  return new Map([
    [1, modes.applicationCursorKeysMode],
    [7, modes.wraparoundMode],
    [45, modes.reverseWraparoundMode],
    [47, isAlternate],
    [1049, isAlternate],
  ]);
}

export function keepPrivateModes(xterm: Terminal): void {
  const saved = new Map(modesOf(xterm));
  const input: ModeSwitch = Reflect.get(xterm, '_core')._inputHandler;
  const handle = (final: string, task: (mode: number) => unknown): unknown =>
    xterm.parser.registerCsiHandler({ prefix: '?', final }, (modes) => {
      for (const mode of modes) if (saved.has(mode)) task(Number(mode));
      return true;
    });
  handle('s', (mode) => saved.set(mode, modesOf(xterm).get(mode) === true));
  handle('r', (mode) => {
    if (saved.get(mode) === modesOf(xterm).get(mode)) return;
    input[saved.get(mode) ? 'setModePrivate' : 'resetModePrivate']({ length: 1, params: [mode] });
  });
}
