// `node e2e/transcripts/check.mjs FOLDER` plays the host's side of two real uploads to the built package. Each must
// complete, and every record that we send, except the query reply, must be the one that x3270 sent.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { connect } from '../../dist/node/index.mjs';

/** Returns what each end sends before the other answers, in hex. The host's turns are the even ones. */
function turnsIn(name) {
  const turns = [];
  for (const [, side, bytes] of readFileSync(join(process.argv[2], name), 'utf8').matchAll(/^([<>]) \S+ +(\w+)/gm)) {
    if (turns.length % 2 === (side === '<' ? 0 : 1)) turns.push('');
    turns[turns.length - 1] += bytes;
  }
  return turns;
}

/** Recovers the file that both uploads send. In DDM it is ASCII, except for characters that the host's table moves. */
function textIn(turns) {
  const moved = { '\xd5': '[', '\xe5': ']', ']': '|' };
  const blocks = new Set(turns.flatMap((turn) => /^88.{4}d046056306.{8}c08061.{4}(.*)ffef$/.exec(turn)?.[1] ?? []));
  const sent = Buffer.from([...blocks].join(''), 'hex').toString('latin1');
  return sent.replaceAll('\r\n', '\n').replace(/[\xd5\xe5\]]/g, (byte) => moved[byte]);
}

const isQueryReply = (record) => /^88.{4}81/.test(record);

/** Plays the host's turns. Returns an array that fills with the terminal's records. */
function play(socket, turns) {
  const records = [];
  const say = (turn) => socket.write(Buffer.from(turns[turn] ?? '', 'hex'));
  let pending = '';
  socket.on('error', () => socket.destroy());
  socket.on('data', (chunk) => {
    pending = (pending + chunk.toString('hex')).replace(/^(?:fffa(?:..)*?fff0|fff[b-e]..)+/, '');
    if (!pending.endsWith('ffef')) return;
    records.push(pending);
    say(2 + 2 * records.length);
    pending = '';
  });
  say(0);
  say(2);
  return records;
}

async function check({ name, model, hostFile, options, message, protocol, after }, text) {
  const turns = turnsIn(name);
  let ours;
  const server = createServer({ noDelay: true }, (socket) => (ours = play(socket, turns))).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const session = await connect({ host: `127.0.0.1:${server.address().port}`, model, codePage: '1047' });
  const result = await session.upload(text, hostFile, options);
  await session.waitForText(after);
  await session.close();
  server.close();

  // The first turn is negotiation, and the last record is the operator's next key.
  const theirs = turns.flatMap((turn, at) => (at % 2 === 1 && at > 1 ? turn.match(/(?:..)+?ffef/g) : [])).slice(0, -1);
  const withoutQueryReply = (records) => records.map((record) => (isQueryReply(record) ? 'a query reply' : record));
  assert.deepEqual(withoutQueryReply(ours), withoutQueryReply(theirs));
  assert.match(result.message, message);
  assert.equal(result.protocol, protocol);
  console.log(`${name}: ${result.bytes} bytes in ${ours.length} records, as x3270 sent them. ${result.message}`);
}

const text = textIn(turnsIn('ind-file-dft.txt'));
assert.match(text, /^\S+ Trace started\n[^]+Trace stopped\n$/);
// prettier-ignore
for (const upload of [
  { name: 'ind-file-dft.txt', model: '4', hostFile: 'fttext', message: /^TRANS03/, protocol: 'structured-fields', after: 'Primary Option Menu' },
  { name: 'ind-file-cut.txt', model: '2', hostFile: 'ft text a', options: { system: 'cms' }, message: /^TRANS04/, protocol: 'cut', after: 'T=0.08/0.09' },
]) await check(upload, text);
