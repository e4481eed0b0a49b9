import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { LineReader } from './LineReader.ts';

test.for([
  ['\ufeffé\r\nb', 'utf16le', ['é', 'b']],
  ['a\nb', 'utf16le', ['a', 'b']],
  ['\né', 'utf8', ['', 'é']],
  ['a', 'utf8', ['a']],
])('%j in %s is read though it comes a byte at a time', async ([text, encoding, expected]) => {
  const lines = new LineReader(Readable.from([...Buffer.from(text, encoding)].map((byte) => Buffer.of(byte))), 100);
  for (const line of [...expected, undefined]) expect(await lines.next()).toBe(line);
});
