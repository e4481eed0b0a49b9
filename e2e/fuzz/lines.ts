// A host that sends a line's station anything, while an operator works at a terminal on it.

import assert from 'node:assert/strict';
import { bytes } from '../../src/base/base.testkit.ts';
import { encodeTransmission } from '../../src/protocol/bsc/transmissions.ts';
import { TestLine } from '../integration/line.testkit.ts';
import { BINDS, damaged, RECORDS } from './samples.ts';

const hex = (data) => Buffer.from(data).toString('hex');

async function run(random, line, attachment, next) {
  const operator = await line.add({ attachment, model: random.pick(['2', '4', '3287']) });
  for (let count = 0; count < 40; count++) {
    const sent = bytes(next());
    for (const chunk of random.chunks(random.oneIn(6) ? random.mutateBytes(sent) : sent)) line.read(chunk);
    await line.wait(random.pick([0, 0, 0, 400, 4000]));
    if (random.oneIn(4))
      await operator.type(random.pick(['A{Enter}', '{Reset}', '{SysReq}', '{Attn}', '{LoadMatrix}']));
    if (random.oneIn(30)) await line.drop().then(() => line.connect());
  }
  assert.equal(operator.port.state.name, 'open');
  assert.equal(operator.port.device.machineCheck, undefined);
}

export function bsc(random) {
  const framing = random.pick(['bare', 'line']);
  const block = () => ({
    kind: 'block',
    text: Uint8Array.of(0x27, ...(random.oneIn(5) ? [0xf7, random.byte(), 0x40] : damaged(random, RECORDS))),
    isTransparent: !random.oneIn(4),
    isLast: !random.oneIn(4),
  });
  const transmission = () =>
    random.either(
      () => ({ kind: 'address', unit: 0x60, device: 0x40 }),
      () => ({ kind: 'address', unit: 0x40, device: random.pick([0x40, 0x7f, 0xc1]) }),
      () => ({ kind: random.pick(['EOT', 'ENQ', 'NAK', 'TTD', 'ACK0', 'ACK1', 'ACK1', 'WACK', 'RVI']) }),
      block,
      block,
    );
  const attachment = random.pick(['sna', 'channel', 'bsc']);
  return run(random, new TestLine(`bsc://?framing=${framing}`), attachment, () =>
    hex(encodeTransmission(transmission(), framing)),
  );
}

export function sdlc(random) {
  let sent = 0;
  let sequence = 0;
  const frame = (control, information = '') => `7ec1 ${hex([control])} ${information} 470f7e`;
  const piu = (text) => frame((sent++ % 8) << 1, text);
  const start = () => {
    sent = 0;
    sequence = 0;
    const commands = ['0000 0001 6b8000 110101', '0200 0001 6b8000 0d0101'];
    const session = [`0201 0001 6b8000 ${hex(damaged(random, BINDS))}`, '0201 0002 6b8000 a0'];
    return frame(0x93) + [...commands, ...session].map((command) => piu(`2d00 ${command}`)).join('');
  };
  const record = () => hex(damaged(random, RECORDS).slice(0, 256));
  const next = () =>
    sent === 0 || random.oneIn(12)
      ? start()
      : random.either(
          () => piu(`2c00 0201 00${hex([++sequence])} 0380${random.pick(['a0', '20', 'c0', '00'])} ${record()}`),
          () => piu(`2c00 0200 0001 038000 ${record()}`),
          () => piu(`2c00 0000 0001 0b8000 410304 0000 0000 ${hex([random.byte()])}`),
          () => piu(`${random.pick(['2c', '2d', '28', '24'])}00 020${random.below(2)} ${hex(random.randomBytes())}`),
          () => frame(random.oneIn(4) ? random.byte() : 0x11),
        );
  return run(random, new TestLine(random.pick(['sdlc://', 'sdlc://?notify'])), 'sna', next);
}
