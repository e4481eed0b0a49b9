// Takes the pictures of the demo's dashboard for docs/operators/3290.md again.
//
//   npm run build && DFT3270_CHROMIUM=/usr/bin/chromium node e2e/pictures/dashboard.mjs

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium, expect } from '@playwright/test';

const gateway = spawn(process.execPath, ['dist/node/cli.js', 'serve', '--listen', '127.0.0.1:0']);
const browser = await chromium.launch({ executablePath: process.env.DFT3270_CHROMIUM, args: ['--disable-lcd-text'] });
try {
  const [url] = /http:\S+/.exec((await once(gateway.stdout, 'data'))[0]);
  const page = await browser.newPage({ viewport: { width: 1320, height: 1130 } });
  const sees = (text) => expect(page.getByRole('region', { name: 'Screen', exact: true })).toContainText(text);
  await page.goto(`${url}?host=demo&model=3290`);
  await sees('Welcome');
  await page.keyboard.type('ada');
  await page.keyboard.press('Tab');
  await page.keyboard.type('secret\n7\n102');
  await sees('Allspice');
  await expect(page.getByRole('region', { name: 'Partition 1' })).toContainText('Allspice');
  await page.screenshot({ path: 'docs/images/partitions.png', animations: 'disabled' });

  await page.setViewportSize({ width: 1000, height: 720 });
  for (const chord of ['Alt+w', 'Alt+w', 'Alt+z']) await page.keyboard.press(chord);
  await expect(page.getByLabel('Status line')).toContainText('30×80');
  await page.screenshot({ path: 'docs/images/symbols.png', animations: 'disabled' });
} finally {
  gateway.kill('SIGINT');
  await browser.close();
}
