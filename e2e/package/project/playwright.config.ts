import { defineConfig } from '@playwright/test';

const SITE = 'http://127.0.0.1:8328';

export default defineConfig({
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: { baseURL: SITE, launchOptions: { executablePath: process.env.DFT3270_CHROMIUM || undefined } },
  webServer: [
    { command: `npx dft3270 serve --allow-origin ${SITE}`, url: 'http://127.0.0.1:8327/healthz', stderr: 'ignore' },
    { command: 'npx vite --host 127.0.0.1 --port 8328 --strictPort', url: `${SITE}/intranet.html` },
  ],
});
