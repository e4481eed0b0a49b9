import { once } from 'node:events';
import { createServer } from 'node:http';
import { Server } from '../support/Server.ts';
import { expect, test } from './fixtures.ts';

/** A site of its own origin, whose page embeds the widget of a gateway that allows it. */
async function openSite(page, keep) {
  const site = await keep(createServer().listen(0, '127.0.0.1'));
  await once(site, 'listening');
  const origin = `http://127.0.0.1:${site.address().port}`;
  const gateway = await keep(Server.gateway('--allow-origin', origin));
  const html = `<script type="module" src="${gateway.url}widget.js"></script>
    <input aria-label="Other"><dft-terminal host="demo" style="width: 800px"></dft-terminal>`;
  site.on('request', (_, response) =>
    response.writeHead(200, { 'Content-Type': 'text/html', Connection: 'close' }).end(html),
  );
  await page.goto(origin);
  return page.locator('dft-terminal');
}

test('a page of another origin drives the element through its session', async ({ page, keep, operator }) => {
  const element = await openSite(page, keep);
  const fields = await element.evaluate(async ({ session }) => {
    await session.fill('User ID', 'grace');
    await session.fill('Password', 'secret');
    await session.press('Enter');
    await session.waitForText('Hello, GRACE.');
    await session.type('9');
    return (await session.fields()).filter((field) => !field.protected);
  });
  expect(fields).toMatchObject([{ row: 16, column: 15, length: 2, text: '9' }]);
  await operator.sees('Option ===> 9');
  await expect(element.evaluate(({ session }) => session.waitForText('Absent', { timeout: 0 }))).rejects.toThrow(
    /"Absent" did not appear[^]*Hello, GRACE/,
  );
});

test('the element takes keys only while it has the focus, and ends its worker when removed', async ({
  page,
  keep,
  operator,
}) => {
  const element = await openSite(page, keep);
  await operator.sees('Welcome');
  await page.getByLabel('Other').click();
  await operator.keys('out');
  await operator.click(13, 44);
  await operator.keys('in');
  await operator.sees(/User ID[ .]+in /);
  await expect(page.getByLabel('Other')).toHaveValue('out');
  await element.evaluate((terminal) => terminal.remove());
  await expect.poll(() => page.workers().length).toBe(0);
});

test('the element makes a PDF on a page of another origin', async ({ page, keep, operator }) => {
  const element = await openSite(page, keep);
  await element.evaluate(({ session }) => session.press('Print'));
  await operator.button('Printing').click();
  expect(String(await operator.save(operator.button('Save PDF')))).toMatch(/^%PDF/);
});
