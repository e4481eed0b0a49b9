import { expect, test } from './fixtures.ts';

test('an operator logs on, is corrected by the form, places an order and pages the list', async ({
  page,
  demo,
  operator,
}) => {
  await page.goto(demo.url);
  await operator.logOn();
  await expect(operator.status).toHaveText(/Application\s*Ready\s*No TLS\s*LU DEMO0001.*Row 16, column 15/);
  await operator.keys('1{Enter}');
  await operator.sees('Fill in the order');
  await operator.keys('1019999Café Zoë{Enter}');
  await operator.sees('Only 240 kg of Ajwain is in stock.');
  await operator.keys('{Shift+End}2{Enter}');
  await operator.sees('Order 1 placed: 2 kg of Ajwain for 24.80.');
  await operator.keys('{F3}2{Enter}{PageDown}');
  await operator.sees('Items 16 to 30 of 60');
});

test('keys typed without waiting for any screen all arrive, in order', async ({ page, demo, operator }) => {
  await page.goto(demo.url);
  await operator.keys(`ada{Tab}secret{Enter}1{Enter}${'1011{Tab}Shop{Enter}'.repeat(20)}{F3}2{Enter}`);
  await operator.sees(/Ajwain\s+India\s+12\.40\s+220/);
});

test('a password reaches no part of the page, its storage or the log', async ({ page, demo, operator }) => {
  await page.goto(demo.url);
  await operator.sees('Welcome');
  await page.evaluate(() => {
    const root = document.querySelector('dft-terminal').shadowRoot;
    const note = () => (window.seen += root.innerHTML + root.querySelector('textarea').value);
    new MutationObserver(note).observe(root, { subtree: true, childList: true, characterData: true, attributes: true });
    document.addEventListener('keyup', note, true);
  });
  await operator.keys('quill{Tab}zq7');
  await page.keyboard.insertText('xj4');
  await expect(operator.status).toContainText('Row 15, column 50');
  const fields = await page.locator('dft-terminal').evaluate((element) => element.session.fields());
  await operator.keys('{Enter}');
  await operator.sees('Hello, QUILL.');
  const seen = await page.evaluate(() => window.seen + JSON.stringify([localStorage, sessionStorage, document.cookie]));
  expect(seen).toContain('quill');
  expect(seen + JSON.stringify(fields) + demo.log.join()).not.toMatch(/zq7|xj4/);
});

test('Attn and SysReq reach the host, and Reconnect follows LOGOFF', async ({ page, demo, operator }) => {
  await page.goto(demo.url);
  await operator.logOn();
  await operator.keys('{Alt+a}');
  await operator.sees('You pressed Attn.');
  await operator.keys('{Alt+s}');
  await operator.sees('Type LOGOFF');
  await expect(operator.status).toContainText('System (SSCP)');
  await operator.keys('logoff{Enter}');
  await expect(operator.alert).toContainText('The host closed the connection');
  await operator.keys('{Alt+r}');
  await operator.logOn();
});

test('a key can be pressed from the list of keys', async ({ page, demo, operator }) => {
  await page.goto(demo.url);
  await operator.logOn();
  await operator.keys('{Alt+k}');
  await page.getByRole('button', { name: 'PF3', exact: true }).click();
  await operator.sees('You are logged off.');
  await operator.logOn();
});
