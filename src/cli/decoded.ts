import { Transform, type Readable } from 'node:stream';
import { decoderFor } from '../bytes/text.ts';

/** A stream of text, from one of bytes in UTF-8 or UTF-16. */
export function decoded(input: Readable): Readable {
  let decoder: TextDecoder | undefined;
  const transform = new Transform({
    encoding: 'utf8',
    transform: (chunk: Buffer, _, done) => done(null, (decoder ??= decoderFor(chunk)).decode(chunk, { stream: true })),
  });
  return input.pipe(transform);
}
