// Runs `dft3270 script` with a line between it and any Telnet host, so that cases for TN3270 can be played over a line.
//
//   node dist/bridge/main.js 'bsc://?framing=line' [the script's options]
//
// Each Connect(HOST) on stdin becomes a Connect to the host's end of a line. That end is a TN3270 client of HOST.

import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { NO_BYTES } from '../../src/base/bytes.ts';
import { systemClock } from '../../src/base/clock.ts';
import { findModel } from '../../src/protocol/datastream/model.ts';
import { asksForReply } from '../../src/protocol/datastream/structuredFields.ts';
import { BscTip } from '../../src/server/demo/line/BscTip.ts';
import { SnaHost } from '../../src/server/demo/line/SnaHost.ts';
import { parseHostAddress } from '../../src/server/hosts/address.ts';
import { openHostLink } from '../../src/server/hosts/factory.ts';
import { listen } from '../../src/server/hosts/listen.ts';

const [lineAddress, ...options] = process.argv.slice(2);
const addressAt = (port) => lineAddress.replace('://', `://127.0.0.1:${port}`);
const { line } = parseHostAddress(addressAt(1));
const model = findModel(options.includes('-model') ? options[options.indexOf('-model') + 1] : '4');

function serveLine(socket, telnetHost) {
  let telnet;
  /** The Telnet host's records that the terminal has not answered. */
  const unanswered = [];
  let awaitsReply = false;
  const send = (address, record) => {
    unanswered.push(record);
    host.send(address, record.data);
  };
  const application = {
    ready(address) {
      const toTerminal = (events) =>
        events.filter(({ kind }) => kind === 'record').forEach((record) => send(address, record));
      telnet ??= openHostLink(parseHostAddress(telnetHost), { host: '', model }, toTerminal);
    },
    answered(_address, isTaken) {
      const { data, sequence, response } = unanswered.shift();
      awaitsReply = isTaken && asksForReply(data);
      if (response === 'always' || (response === 'on-error' && !isTaken))
        telnet.send({ kind: 'response', sequence, response: isTaken ? 'done' : 'operation-check' });
    },
    received(address, data) {
      telnet.send({ kind: 'record', data });
      // The answer to a read gives the host the direction. TN3270 has no such thing, so an empty chain hands it back.
      if (awaitsReply && line.protocol === 'SDLC') send(address, { data: NO_BYTES, response: 'never' });
      awaitsReply = false;
    },
    lost() {},
  };
  const common = { clock: systemClock, pollMs: 5, write: (bytes) => socket.write(bytes) };
  const host =
    line.protocol === 'BSC'
      ? new BscTip({ ...common, unit: line.station, framing: line.framing }, application)
      : new SnaHost({ ...common, address: line.station }, application);
  socket.on('data', (chunk) => host.receive(chunk)).on('close', () => host.stop());
}

const cli = new URL('../node/cli.js', import.meta.url).pathname;
const script = spawn(process.execPath, [cli, 'script', ...options], { stdio: ['pipe', 'inherit', 'inherit'] });
script.on('exit', (code) => process.exit(code));
process.on('SIGTERM', () => script.kill());
for await (const action of createInterface({ input: process.stdin })) {
  const [, telnetHost] = /^Connect\((.*)\)$/.exec(action) ?? [];
  const server =
    telnetHost && (await listen({ host: '127.0.0.1', port: 0 }, (socket) => serveLine(socket, telnetHost)));
  script.stdin.write(`${server ? `Connect(${addressAt(server.address.port)})` : action}\n`);
}
script.stdin.end();
