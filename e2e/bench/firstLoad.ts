// What the page loads before its first screen, and how long that takes on a slow link.

import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Relay } from '../support/Relay.ts';
import { newPage, sees } from './browser.ts';
import { keep, median, startGateway, startHost } from './kit.ts';
import { report } from './report.ts';

/** 1.6 Mbit a second with a round trip of 150 ms, which is the slow link of Chromium's Lighthouse. */
const SLOW_LINK = { delayMs: 75, bytesPerMs: 200 };
const ROUNDS = 3;
/** What the first screen may load, as docs/contributors/architecture.md says. */
const BUDGET_KB = 300;

/** The scripts that Chromium loads, as the gateway sends them to a client that takes one encoding. */
export async function size() {
  const page = await newPage();
  const scripts = new Set();
  page.context().on('response', (response) => /^http.*\.js$/.test(response.url()) && scripts.add(response.url()));
  await page.goto((await startGateway(await startHost())).url);
  await sees(page, 'quick brown');
  const first = [...scripts];
  await sleep(3000);
  const later = [...scripts].slice(first.length);
  const total = async (urls, encoding) => {
    const responses = await Promise.all(urls.map((url) => fetch(url, { headers: { 'Accept-Encoding': encoding } })));
    return responses.reduce((sum, { headers }) => sum + Number(headers.get('Content-Length')), 0) / 1000;
  };
  const gzip = await total(first, 'gzip');
  report('First load, kB of script', {
    gzip,
    'ratio to the budget': gzip / BUDGET_KB,
    Brotli: await total(first, 'br, gzip'),
    files: first.length,
    'gzip, in the next 3 s': await total(later, 'gzip'),
  });
}

const behindSlowLink = (address) => keep(Relay.start(address, SLOW_LINK.delayMs, SLOW_LINK.bytesPerMs));

/** Loads a page in a new tab. Returns the time until it shows the host's text, and what crossed the link until then. */
async function load(context, relay) {
  const page = await context.newPage();
  const before = relay.bytes;
  await page.goto(relay.url, { waitUntil: 'commit' });
  const shown = await page.waitForFunction(showsHostText);
  const kB = (relay.bytes - before) / 1000;
  const ms = await shown.jsonValue();
  await page.goto('about:blank');
  return { ms, kB };
}

/** Runs in the page. Returns the time since its navigation began, once the text is there. */
function showsHostText() {
  const root = document.querySelector('dft-terminal')?.shadowRoot ?? document.body;
  return root?.textContent.includes('quick brown') && performance.now();
}

/** The baseline is the quickest that any page could be: one file, as large as all that ours loads. */
async function loadOneFile(kB) {
  const body = `<!--${'x'.repeat(kB * 1000)}-->quick brown`;
  const server = createServer((_, response) => response.setHeader('Content-Type', 'text/html').end(body));
  await keep(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return load((await newPage()).context(), await behindSlowLink(`127.0.0.1:${server.address().port}`));
}

export async function firstLoad() {
  const relay = await behindSlowLink((await startGateway(await startHost())).address);
  const loads = { cold: [], warm: [] };
  for (let round = 0; round < ROUNDS; round++) {
    const context = (await newPage()).context();
    loads.cold.push(await load(context, relay));
    loads.warm.push(await load(context, relay));
    await context.browser().close();
  }
  for (const [cache, each] of Object.entries(loads)) {
    const ms = median(each.map((one) => one.ms));
    const kB = median(each.map((one) => one.kB));
    const ratio = ms / (await loadOneFile(kB)).ms;
    report(`The first screen on a slow link, with a ${cache} cache`, {
      ms,
      kB,
      'ratio to one file of that size': ratio,
    });
  }
}
