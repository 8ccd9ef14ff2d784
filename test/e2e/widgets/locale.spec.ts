import { getLaunchOptions } from '../../../src/cli/browser.ts';
import { expect, test } from '../harness.ts';
import { enter, installWidget } from './collection.ts';

// Playwright's `locale` can reach a new frame after its widget has read `navigator.language`. The flag cannot.
const launchOptions = getLaunchOptions();
test.use({
  locale: 'de-DE',
  launchOptions: { ...launchOptions, args: [...launchOptions.args, '--accept-lang=de-DE'] },
});

test('in German, expressions, units and dates are typed and shown in the locale’s notation', async ({
  desktop: page,
}) => {
  const sum = (await installWidget(page, 'calculator')).getByLabel('Sum');
  await sum.pressSequentially('1,5*3\n');
  await expect(sum).toHaveValue('4,5');
  await sum.pressSequentially('+1=');
  await expect(sum).toHaveValue('5,5');
  await sum.pressSequentially('1.000*3\n');
  await expect(sum).toHaveValue('3000');

  const chart = await installWidget(page, 'chart');
  await enter(chart.getByLabel('Add a value'), '1.200,5');
  await expect(chart.locator('.reading b')).toHaveText('1.200,5');

  const converter = await installWidget(page, 'unit-converter');
  await converter.getByLabel('To amount').fill('1.000,5');
  await expect(converter.getByLabel('From amount')).toHaveValue('1.610,15');
  await expect(converter.getByLabel('To unit')).toContainText('Meilen');

  const calendar = await installWidget(page, 'calendar');
  await expect(calendar.getByRole('columnheader')).toHaveText([...'MDMDFSS']);
  const selected = calendar.getByRole('gridcell', { selected: true });
  await selected.press('End');
  await expect(selected).toHaveAccessibleName(/^Sonntag/);
  await expect(selected).toBeFocused();
});
