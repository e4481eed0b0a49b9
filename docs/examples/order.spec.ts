import { expect, test } from 'dft3270/playwright';

test('an order is placed', async ({ terminal }) => {
  await terminal.fill('User ID', 'ada');
  await terminal.fill('Password', 'secret');
  await terminal.press('Enter');
  await terminal.fill('Option', '1');
  await terminal.press('Enter');

  await expect(terminal).toHaveField('Express', 'N');
  await terminal.fill('Item number', '101');
  await terminal.fill('Kilograms', '5');
  await terminal.fill('Customer', 'Corner Shop');
  await terminal.press('Enter');
  await expect(terminal).toShow(/Order \d+ placed: 5 kg of Ajwain/);
});
