import { expect, test } from 'vitest';
import { atForm } from './rig.testkit.ts';
import { createSession } from './Session.ts';

/** "ID" and a field of four that holds "OLD"; "PW" and a non-display field of four. */
const LOGON = 'f5c2 1d60 c9c4 1d40 13 d6d3c400 1df0 d7e6 1d4c 00000000 1df0';

async function atLogon() {
  const [rig, host] = await atForm();
  host.write(LOGON);
  await rig.settle();
  return [createSession(rig.terminal), rig, host];
}

test('fills fields by label and by position, and never gives a hidden one’s text', async () => {
  const [session, rig, host] = await atLogon();
  await Promise.all([session.fill('ID', 'a'), session.fill({ row: 1, column: 14 }, 'xyz'), session.press('Enter')]);
  await rig.settle();
  expect(host.heard).toEqual(['7d404f1140c48111404ca7a8a9']);
  expect((await session.text()).split('\n')[0]).toBe(' ID a    PW'.padEnd(80));
  const inputs = (await session.fields()).filter((field) => !field.protected);
  expect(inputs).toMatchObject([
    { row: 1, column: 5, length: 4, text: 'a', hidden: false, modified: true },
    { row: 1, column: 13, length: 4, text: '', hidden: true, modified: true },
  ]);
});

test('actions wait for the keyboard, and waitForText for the screen', async () => {
  const [session, rig, host] = await atLogon();
  await session.press('PF1');
  const waiting = Promise.all([session.type('new'), session.waitForText('new')]);
  host.write(LOGON);
  await rig.settle();
  await waiting;
  expect(await session.text()).toContain('ID new');
});

test.for([
  [(session) => session.fill('ID', 'abcde'), 'The field holds 4 characters, and the text has 5'],
  [(session) => session.fill('ID', 'aЖ'), 'Character 2 of the text is not in code page 37'],
  [(session) => session.fill('Name', 'a'), 'No input field follows the label "Name"'],
  [(session) => session.fill({ row: 1, column: 2 }, 'a'), 'There is no input field at row 1, column 2'],
  [(session) => session.press('F3'), 'Unknown key "F3"'],
  [(session) => session.waitForText('never', { timeout: 1 }), /"never" did not appear \(Ready\).*\n ID OLD/],
  [(session) => session.press('Left').then(() => session.type('a')), 'You cannot type here'],
  [(session) => session.press('PF1').then(() => session.type('a', { timeout: 1 })), 'Waiting for the host'],
])('rejects, and changes nothing (%#)', async ([act, message]) => {
  const [session] = await atLogon();
  await expect(act(session)).rejects.toThrow(message);
  expect(await session.text()).toContain('ID OLD');
});

test('a wait ends with the cause when the host closes', async () => {
  const [session, rig, host] = await atLogon();
  const outcome = session.waitForText('never').catch((error) => error.message);
  host.emit({ kind: 'closed', check: 505, reason: 'Gone' });
  await rig.settle();
  expect(await outcome).toContain('Communication check 505: Gone');
});
