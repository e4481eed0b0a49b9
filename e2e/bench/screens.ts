// The screens with which the benchmarks' hosts answer.

import { ebcdic } from '../support/tools.ts';

const address = (at) => `11${at.toString(16).padStart(4, '0')}`;
const WORDS = 'The quick brown fox jumps over the lazy dog 0123456789 ';

/** Returns two records to be written in turn. Each has a protected field on each row, and an input field on the last. */
export const fullScreens = (rows, columns) =>
  [0, 1].map((shift) => {
    const text = (row) => WORDS.repeat(6).slice((row % 20) + shift, (row % 20) + shift + columns - 1);
    const lines = Array.from(
      { length: rows - 1 },
      (_, row) => `${address(row * columns)}1d${row % 3 ? '60' : 'e8'}${ebcdic(text(row))}`,
    );
    return Buffer.from(`${rows === 24 ? 'f5' : '7e'}c3${lines.join('')}1d4013`, 'hex');
  });
