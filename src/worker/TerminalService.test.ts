import { expect, test } from 'vitest';
import { characters } from '../device/keys.ts';
import { FORM, quiet, Rig } from '../session/rig.testkit.ts';
import { TerminalService } from './TerminalService.ts';

async function started(show, typed = '') {
  const rig = new Rig([{ name: 'only', tls: false }]);
  const service = new TerminalService(rig.openLink, show);
  service.connect({});
  service.press(characters(typed));
  await rig.settle();
  rig.hosts[0].ready();
  rig.hosts[0].write(FORM);
  await rig.settle();
  return [service, rig, rig.hosts[0]];
}

test('connects to the only host, with what was typed before the gateway had named it', async () => {
  const views = [];
  await started((view) => void views.push(view), 'early');
  expect([views.at(-1).status.connection.host, views.at(-1).picture.text.trim()]).toEqual(['only', 'early']);
});

test('a page that is behind gets only the newest view', async () => {
  const texts = [];
  let catchUp;
  const [, rig, host] = await started(
    ({ picture }) => new Promise((done) => (texts.push(picture.text.trim()), (catchUp = done))),
  );
  for (const digit of '123') {
    host.write(`f5c2 f${digit}`);
    await rig.settle();
  }
  catchUp();
  await quiet();
  expect(texts).toEqual(['', '3']);
});

test('no view holds what is typed in a non-display field, or typed ahead', async () => {
  const views = [];
  const [service, rig, host] = await started((view) => void views.push(view));
  host.write('f5c2 1d4c 13');
  await rig.settle();
  service.press([...characters('QQQ'), { kind: 'key', key: 'Enter' }, ...characters('QQ')]);
  await rig.settle();
  expect([host.heard, views.at(-1).status.typedAhead]).toEqual([['7d40c41140c1d8d8d8'], 2]);
  expect(JSON.stringify(views)).not.toContain('Q');
});
