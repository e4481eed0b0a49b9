// Chromium, for the benchmarks of the page.

import { chromium } from '@playwright/test';
import { onPath } from '../support/tools.ts';
import { keep } from './kit.ts';

export async function newPage() {
  const browser = await keep(chromium.launch({ executablePath: process.env.DFT3270_CHROMIUM ?? onPath('chromium') }));
  return (await browser.newContext({ viewport: { width: 1600, height: 1000 } })).newPage();
}

export const sees = (page, text) =>
  page.getByRole('region', { name: 'Screen', exact: true }).getByText(text).first().waitFor();
