// Follows the guide in docs/administrators/lines.md in Chromium, and takes its picture again. It needs Hercules.
//
//   npm run build && DFT3270_CHROMIUM=/usr/bin/chromium node e2e/pictures/line.mjs

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium, expect } from '@playwright/test';

const HOST = 'hercules=bsc://127.0.0.1:3780?cu=0&framing=bare';
const env = { ...process.env, HERCULES_RC: 'docs/hercules/bsc.rc' };

const hercules = spawn('hercules', ['-d', '-f', 'docs/hercules/bsc.cnf'], { env, stdio: 'ignore' });
const gateway = spawn(process.execPath, ['dist/node/cli.js', 'serve', '--listen', '127.0.0.1:0', '--host', HOST]);
const browser = await chromium.launch({ executablePath: process.env.DFT3270_CHROMIUM, args: ['--disable-lcd-text'] });
try {
  const [url] = /http:\S+/.exec((await once(gateway.stdout, 'data'))[0]);
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  const sees = (text) =>
    expect(page.getByRole('region', { name: 'Screen', exact: true })).toContainText(text, { timeout: 30_000 });
  await page.goto(url);
  await sees('Hercules 2703');
  await page.getByRole('button', { name: 'Inspector' }).click();
  for (const name of ['TCA', 'SNA']) await page.getByRole('button', { name, exact: true }).click();
  await page.locator('.xterm-screen').click({ position: { x: 1, y: 1 } });
  await page.keyboard.press('Tab');
  await page.keyboard.type('Hello from a browser\n');
  await sees('The host read: Hello');
  await expect(page.getByRole('log', { name: 'Trace' })).toContainText('ACK1');
  await page.screenshot({ path: 'docs/images/bsc-line.png', animations: 'disabled' });
} finally {
  hercules.kill('SIGKILL');
  gateway.kill('SIGINT');
  await browser.close();
}
