import { pdfText } from '../support/tools.ts';
import { expect, test } from './fixtures.ts';

test("an operator works the demo's dashboard with keys and the mouse, reloads it and prints it", async ({
  page,
  demo,
  operator,
}) => {
  const partition = (name) => page.getByRole('region', { name });
  await page.goto(`${demo.url}?host=demo&model=3290`);
  await operator.logOn();
  await operator.keys('7{Enter}');
  await expect(partition('Partition 2, rows 1 to 30 of 64')).toContainText('Ajwain');
  await expect(page.locator('.graphics path[d^="M"]').first()).toBeVisible();

  await operator.keys('10{Tab}');
  await expect(operator.status).toContainText('Fill this field completely');
  await operator.keys('{Escape}2');
  await expect(partition('Partition 1'), 'the trigger field has gone to the host').toContainText('Allspice');
  await operator.keys('{Enter}');
  await expect(operator.status).toContainText('This field needs an entry');
  await operator.keys('{Escape}5{Enter}');
  await expect(partition('Partition 1')).toContainText('Booked 5 of Allspice');

  await operator.button('History').click();
  await expect(operator.dialog.locator('.graphics path[d^="M"]').first()).toBeVisible();
  await operator.keys('{Escape}');

  const { x, y, width, height } = await page.locator('.marks').boundingBox();
  await page.mouse.move(x + 0.75 * width, y + 0.25 * height);
  await page.mouse.wheel(0, 100);
  await expect(partition('Partition 2, rows 4 to 33 of 64')).toBeAttached();
  await expect(operator.status).toContainText('Partition 2');

  await page.reload();
  await expect(partition('Partition 2, rows 4 to 33 of 64')).toBeAttached();
  await expect(partition('Partition 3')).toContainText('▒▒▒▒');
  await page.keyboard.press('Alt+p');
  await operator.button('Printing').click();
  const text = pdfText(await operator.save(operator.button('Save PDF')));
  expect(text).toContain('On hand');
  expect(text, 'the symbols are drawn, and not written').not.toContain('▒');

  await page.locator('.marks').click({ position: { x: 5, y: 5 } });
  await page.keyboard.press('Alt+z');
  await expect(operator.status).toContainText('30×80');
  await operator.keys('{Alt+1}');
  await operator.sees('Hello, ADA');
});
