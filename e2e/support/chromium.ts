// Playwright's global setup: finds a Chromium, or obtains one, and names it in DFT3270_CHROMIUM for the workers.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { onPath } from './tools.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

const find = () => [...NAMES.map(onPath), chromium.executablePath()].find((path) => path && existsSync(path));

/** Root has the distribution's package, which brings the libraries that Chromium needs. Others have the download. */
const WAYS = [
  process.getuid?.() === 0 && onPath('apt-get') && 'apt-get update -qq && apt-get install -y -qq chromium',
  'npx playwright install --no-shell chromium',
].filter(Boolean);

export default function obtainChromium() {
  if (process.env.DFT3270_CHROMIUM) return;
  for (const command of WAYS) {
    if (find()) break;
    console.log(`No Chromium was found. Running: ${command}`);
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    spawnSync(command, { shell: true, stdio: ['ignore', 'ignore', 'inherit'], env });
  }
  if (!find()) throw new Error('Chromium could not be obtained. Install it, or give its path in DFT3270_CHROMIUM');
  process.env.DFT3270_CHROMIUM = find();
}
