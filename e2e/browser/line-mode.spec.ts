import { expect, test } from './fixtures.ts';

test('an operator goes from 3270 to line mode and back, with a password and a reload', async ({
  page,
  demo,
  operator,
}) => {
  const scripts = [];
  page.on('request', (request) => scripts.push(request.url()));
  await page.goto(demo.url);
  await operator.logOn();
  expect(scripts.join()).not.toContain('AsciiTerminal');
  await operator.keys('6{Enter}');
  await operator.sees('spice>');
  expect(scripts.join()).toContain('AsciiTerminal');
  await expect(operator.status).toContainText(/Line mode\s*Ready/);
  await operator.keys('junk{Control+c}');
  await operator.sees('Interrupted.');
  await operator.keys('password{Enter}');
  await expect(operator.input).toHaveAttribute('type', 'password');
  await operator.keys('hunter2{Enter}');
  await operator.sees('That was not shown');
  await expect(page.getByText('hunter2')).toHaveCount(0);

  await operator.keys('tock ajw{Home}s');
  await operator.sees('spice> stock ajw');
  await operator.keys('{Enter}');
  await operator.sees(/101\s+Ajwain\s+240 kg/);
  await page.reload();
  await operator.sees(/Interrupted[^]*101\s+Ajwain/);
  await operator.keys('exit{Enter}');
  await operator.sees('Hello, ADA.');
  await operator.keys('2{Enter}');
  await operator.sees('Items 1 to 15');
});
