import { startHercules, startHerculesLine } from '../support/Hercules.ts';
import { Server } from '../support/Server.ts';
import { CLOSED_ADDRESS, isPeerMissing } from '../support/tools.ts';
import { expect, test } from './fixtures.ts';

for (const [attachment, flags] of [
  ['sna', '00'],
  ['channel', 'C0'],
  ['bsc', '40'],
])
  test(`on ${attachment}, an operator lists the disks with ZZSA, an S/390 program on Hercules`, async ({
    page,
    keep,
    operator,
  }) => {
    test.skip(isPeerMissing('hercules'), 'hercules is not installed');
    const hercules = await keep(startHercules());
    const gateway = await keep(Server.gateway('--host', `hercules=${hercules.address}`));
    await page.goto(`${gateway.url}?attachment=${attachment}`);
    await operator.sees('Hercules Version');
    await operator.keys('{Enter}');
    await operator.sees(/Enter Password/i);
    await operator.keys('ZZSECRET{Enter}');
    await operator.sees('ListDev');
    await operator.keys('0{Enter}');
    await operator.sees('VOL=WORK01');
    await operator.button('Inspector').click();
    await expect(page.getByLabel('Terminal control area')).toContainText(`CUAT${flags}`);
  });

test('several hosts are offered, and one that refuses says so and leads back to them', async ({
  page,
  keep,
  operator,
}) => {
  const demo = await keep(Server.demoHost());
  const gateway = await keep(Server.gateway('--host', `down=${CLOSED_ADDRESS}`, '--host', `spice=${demo.address}`));
  await page.goto(gateway.url);
  await expect(page.getByRole('button', { name: 'down' })).toBeFocused();
  await operator.keys('{Enter}');
  await expect(operator.alert).toContainText('The host refused the connection');
  await expect(operator.status).toContainText('Communication check 501');
  await page.getByRole('button', { name: 'Choose a host' }).click();
  await page.getByLabel('Model').selectOption('5');
  await page.getByRole('button', { name: 'spice' }).click();
  await operator.logOn();
  await expect(operator.status).toContainText('27×132');
  await expect(page).toHaveURL(/host=spice&model=5/);
  await page.reload();
  await operator.sees('Hello, ADA.');
});

test('an unknown host and a bad setting are named', async ({ page, demo, operator }) => {
  await page.goto(`${demo.url}?host=<b>other</b>`);
  await expect(operator.alert).toContainText('The gateway has no host named "<b>other</b>"');
  await page.goto(`${demo.url}?host=demo&code-page=9999`);
  await expect(operator.alert).toContainText('9999');
  await page.goto(`${demo.url}?host=demo&attachment=sdlc`);
  await expect(operator.alert).toContainText('An attachment is sna, channel or bsc, and not "sdlc"');
});

test('the last screen stays when the gateway stops, and Reconnect finds a new one', async ({
  page,
  keep,
  demo,
  operator,
}) => {
  await page.goto(demo.url);
  await operator.logOn();
  expect(await demo.close()).toBe(0);
  await expect(operator.alert).toContainText('The gateway was stopped');
  await operator.sees('Hello, ADA.');
  await keep(Server.gateway('--listen', demo.address));
  await page.getByRole('button', { name: 'Reconnect' }).click();
  await operator.logOn();
});

test("an operator works on Hercules' BSC line, sees it fail, and goes on when it is back", async ({
  page,
  keep,
  operator,
}) => {
  test.skip(isPeerMissing('hercules'), 'hercules is not installed');
  const hercules = await keep(startHerculesLine());
  const gateway = await keep(Server.gateway('--host', `hercules=bsc://${hercules.address}`));
  const status = page.getByLabel('Status line');
  await page.goto(gateway.url);
  await operator.sees('Hercules 2703');
  await expect(status).toContainText('BSC');
  await operator.button('Inspector').click();
  await expect(page.getByLabel('Terminal control area')).toContainText('CUAT');
  await page.locator('.xterm-screen').click({ position: { x: 1, y: 1 } });
  await operator.keys('{Tab}hello{Enter}');
  await operator.sees('The host read: hello');
  await expect(page.getByRole('log', { name: 'Trace' })).toContainText('Terminal 1: General poll 40 7F');

  await hercules.close();
  await expect(status).toContainText('Communication check 501: The line to the host is down');
  await keep(startHerculesLine(hercules.port));
  await expect(status).toContainText('Ready');
});

for (const line of ['bsc', 'sdlc'])
  test(`a session on the demo's ${line} line outlasts a reload`, async ({ page, keep, operator }) => {
    const demo = await keep(Server.start('demo-host', ['--line', line, '--poll', '10']));
    const gateway = await keep(Server.gateway('--host', `spice=${line}://${demo.address}`));
    await page.goto(gateway.url);
    await operator.sees('Welcome to the demo host');
    await operator.keys('ada{Tab}secret{Enter}');
    await operator.sees('Hello, ADA');
    await page.reload();
    await operator.sees('Hello, ADA');
    await expect(page.getByLabel('Status line')).toContainText('Ready');
    await operator.keys('2{Enter}');
    await operator.sees('Ajwain');
  });
