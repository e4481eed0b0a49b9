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
