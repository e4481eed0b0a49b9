// Answers a host's questions about the window (XTWINOPS). A host cannot move or resize it.

import type { Terminal } from '@xterm/headless';
import { Control, CSI } from './sequences.ts';

/** Without these, xterm.js does not pass the questions on. */
// prettier-ignore
const QUESTIONS = [
  'getWinState', 'getWinPosition', 'getWinSizePixels', 'getScreenSizePixels', 'getCellSizePixels', 'getWinSizeChars',
  'getScreenSizeChars', 'getIconTitle', 'getWinTitle',
];

const { Escape } = Control;

/** Pixels are unknown. A title is reported as empty, since a host's own text must never come back as input. */
export function answerWindowReports(xterm: Terminal, reply: (text: string) => void): void {
  const size = `${xterm.rows};${xterm.cols}`;
  const answers: ReadonlyMap<unknown, string> = new Map([
    [11, `${CSI}1t`],
    [13, `${CSI}3;0;0t`],
    [14, `${CSI}4;0;0t`],
    [15, `${CSI}5;0;0t`],
    [16, `${CSI}6;0;0t`],
    [18, `${CSI}8;${size}t`],
    [19, `${CSI}9;${size}t`],
    [20, `${Escape}]L${Escape}\\`],
    [21, `${Escape}]l${Escape}\\`],
  ]);
  xterm.options.windowOptions = Object.fromEntries(QUESTIONS.map((name) => [name, true]));
  xterm.parser.registerCsiHandler({ final: 't' }, ([question]) => {
    reply(answers.get(question) ?? '');
    return true;
  });
}
