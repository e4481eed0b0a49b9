// The keys where x3270 is no guide. The rest are compared with s3270 under e2e/peers.

import { expect, test } from 'vitest';
import { findCodePage } from '../ebcdic/CodePage.ts';
import { CURSOR_KEYS, EDIT_KEYS, typeCharacter } from './editing.ts';
import { applyOrders } from './orders.ts';
import { visibleText } from './picture.ts';
import { Screen } from './Screen.ts';

const MODES = { codePage: findCodePage('37'), insert: true, numericLock: false };

function screenWith(orders) {
  const screen = new Screen({ rows: 24, columns: 80 });
  applyOrders(screen, Buffer.from(orders.replaceAll(' ', ''), 'hex'));
  return [screen, (from, to) => visibleText(screen, MODES.codePage).slice(from, to)];
}

test('inserting in a field that wraps carries characters to the top of the screen', () => {
  const [screen, text] = screenWith('115d7d 1d40 13 c1c2c3 00 1d60');
  typeCharacter(screen, 'x', MODES);
  expect([text(-2), text(0, 2)]).toEqual(['xA', 'BC']);
});

test('Delete on an unformatted screen draws up the rows below', () => {
  const [screen, text] = screenWith('11c14f 13 c1c2');
  EDIT_KEYS.Delete(screen, MODES);
  expect(text(79, 81)).toBe('B ');
});

test.for([
  ['on an attribute', '1d40 c1 13 1d40', 'protected', 2],
  ['in a protected field', '1d60 c1 13', 'protected', 2],
  ['at the start of a field', '1d40 13 c1', undefined, 1],
])('Backspace %s changes nothing', ([, orders, error, cursor]) => {
  const [screen, text] = screenWith(orders);
  expect([EDIT_KEYS.Backspace(screen, MODES), screen.cursor, text(0, 2)]).toEqual([error, cursor, ' A']);
});

test.for([
  ['c1 40 c2 40', 4],
  ['c1 c2 c3 c4', 4],
  ['00 00 00 00', 1],
])('Field End in %s goes to %i', ([contents, address]) => {
  expect(CURSOR_KEYS.FieldEnd(screenWith(`1d40 00 13 1140c1 ${contents} 1d60`)[0])).toBe(address);
});
