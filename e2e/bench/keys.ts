// The time from a key to its painted character, in Chromium.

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

async function type(page, target) {
  await target.evaluate(timeKeys);
  for (let count = 0; count < 300; count++) {
    await page.keyboard.press(count % 60 < 30 ? 'x' : 'Backspace');
    await sleep(80 + Math.random() * 80); // about 100 words a minute
  }
  const times = await page.evaluate(() => window.times);
  return { keys: times.length, 'median ms': median(times), '95th percentile ms': percentile(times, 0.95) };
}

export async function keys() {
  const bare = await newPage();
  await bare.setContent(BASELINE_PAGE);
  const baseline = await type(bare, bare.locator('pre'));
  report('A page with nothing but a key handler', baseline);

  let alone;
  for (const [model, busy, rate] of [
    ['24x80', 0],
    ['62x160', 0],
    ['62x160', 4, 20],
    ['62x160', 4, Infinity],
  ]) {
    await closeAll();
    const gateway = await keep(
      Server.gateway(
        '--host',
        `quiet=${await startHost(model)}`,
        '--host',
        `busy=${await startHost(model, rate ?? 0)}`,
      ),
    );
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
    const behind = busy
      ? `, four behind it ${rate === Infinity ? 'flooding' : `at ${rate} screens a second each`}`
      : '';
    const figures = await type(page, page.locator('.xterm-rows > div').last());
    const slowest = figures['95th percentile ms'];
    if (!busy) alone = slowest;
    report(`Key to painted character, ${model}${behind}`, {
      ...figures,
      ...(busy
        ? { 'its ratio to that with none behind': slowest / alone }
        : { "its ratio to the bare page's": slowest / baseline['95th percentile ms'] }),
    });
  }
}
