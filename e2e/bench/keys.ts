// The time from a key to its painted character, in Chromium.

import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Server } from '../support/Server.ts';
import { newPage, sees } from './browser.ts';
import { closeAll, keep, median, percentile, startHost } from './kit.ts';
import { report } from './report.ts';

/** Runs in the page. Times each key until the frame that shows its character has been laid out and painted. */
function timeKeys(target) {
  let pressed = 0;
  let shown = target.textContent;
  window.times = [];
  window.addEventListener('keydown', ({ timeStamp }) => (pressed = timeStamp), true);
  new MutationObserver(() => {
    if (!pressed || target.textContent === shown) return;
    const start = pressed;
    const channel = new MessageChannel();
    pressed = 0;
    shown = target.textContent;
    // Timers and messages wait for the current frame, which is the one in which xterm.js writes its rows.
    channel.port1.onmessage = () => window.times.push(performance.now() - start);
    channel.port2.postMessage(0);
  }).observe(target, { childList: true, subtree: true, characterData: true });
}

/** The baseline: a page whose key handler does nothing but write the key in the next frame. */
const BASELINE_PAGE = `<pre>-</pre><script>onkeydown = ({ key }) => requestAnimationFrame(() => (document.querySelector('pre').textContent += key))</script>`;

const ROUNDS = 10;
const KEYS_IN_ROUND = 30;

/** Types, erases what it typed, and returns the time of each key. */
async function typeRound(page) {
  for (let count = 0; count < KEYS_IN_ROUND; count++) {
    await page.keyboard.press(count < KEYS_IN_ROUND / 2 ? 'x' : 'Backspace');
    await sleep(80 + Math.random() * 80); // about 100 words a minute
  }
  return page.evaluate(() => window.times.splice(0));
}

const figuresOf = (times) => ({
  keys: times.length,
  'median ms': median(times),
  '95th percentile ms': percentile(times, 0.95),
});

const slowness = (times, others) => percentile(times, 0.95) / percentile(others, 0.95);

/** Returns a page with a quiet terminal in front, and `busy` more that each get `rate` screens a second. */
async function openTerminals(model, busy = 0, rate = 0) {
  const hosts = ['--host', `quiet=${await startHost(model)}`, '--host', `busy=${await startHost(model, rate)}`];
  const gateway = await keep(Server.gateway(...hosts));
  const page = await newPage();
  await page.goto(`${gateway.url}?host=quiet&model=${model === '24x80' ? 2 : model}`);
  await sees(page, 'quick brown');
  for (let count = 0; count < busy; count++) {
    await page.keyboard.press('Alt+n');
    await page.getByLabel('Model').selectOption(model);
    await page.getByRole('button', { name: 'busy', exact: true }).click();
    await sees(page, 'quick brown');
  }
  await page.getByRole('button', { name: '1 quiet' }).click();
  await sleep(1000);
  await page.locator('.xterm-rows > div').last().evaluate(timeKeys);
  return { page, gateway };
}

async function alone(model) {
  const bare = await newPage();
  await bare.setContent(BASELINE_PAGE);
  await bare.locator('pre').evaluate(timeKeys);
  const { page } = await openTerminals(model);
  const baseline = [];
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    baseline.push(...(await typeRound(bare)));
    times.push(...(await typeRound(page)));
  }
  report(`Key to painted character, ${model}`, {
    ...figuresOf(times),
    'that of a page with nothing but a key handler': percentile(baseline, 0.95),
    ratio: slowness(times, baseline),
  });
}

const bytesWrittenBy = ({ pid }) => Number(/wchar: (\d+)/.exec(readFileSync(`/proc/${pid}/io`, 'latin1'))[1]);

/** The gateway is stopped in every other round, so both figures come from one page and the same minutes. */
async function withBusyTerminals(what, rate) {
  const { page, gateway } = await openTerminals('62x160', 4, rate);
  const quiet = [];
  const busy = [];
  let bytes = 0;
  let ms = 0;
  for (let round = 0; round < ROUNDS; round++) {
    process.kill(gateway.pid, 'SIGSTOP');
    await sleep(500);
    quiet.push(...(await typeRound(page).finally(() => process.kill(gateway.pid, 'SIGCONT'))));
    await sleep(1000);
    bytes -= bytesWrittenBy(gateway);
    ms -= performance.now();
    busy.push(...(await typeRound(page)));
    bytes += bytesWrittenBy(gateway);
    ms += performance.now();
  }
  report(`Key to painted character, 62x160, four behind it ${what}`, {
    ...figuresOf(busy),
    'that with none behind': percentile(quiet, 0.95),
    ratio: slowness(busy, quiet),
    'kB a second behind': bytes / ms,
  });
}

export async function keys() {
  for (const measure of [
    () => alone('24x80'),
    () => alone('62x160'),
    () => withBusyTerminals('at 20 screens a second each', 20),
    () => withBusyTerminals('flooding', Infinity),
  ]) {
    await measure();
    await closeAll();
  }
}
