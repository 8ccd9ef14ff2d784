import { readFile } from 'node:fs/promises';
import JSZip from 'jszip';
import { card, expect, expectAccessible, inside, reload, test, wrapped } from '../harness.ts';
import { addProbe, chooseInMenu, chooseInPalette, getOutput, run } from './probe.ts';

const settings = {
  fields: {
    token: {
      data_type: 'secret',
      label: 'API key',
      description: 'From your account page.',
      display_index: 1,
    },
    city: { data_type: 'string', default_value: 'Oslo', display_index: 0 },
    days: { data_type: 'integer', default_value: 3, min: 1, max: 7 },
    unit: { data_type: 'enum', enum_values: ['Celsius', 'Fahrenheit'], default_value: 'Celsius' },
    wind: { data_type: 'bool', label: '<b>Wind</b>' },
    every: { data_type: 'duration', default_value: '30m' },
    until: { data_type: 'time' },
    note: { data_type: 'text' },
    extra: { data_type: 'json' },
    feeds: { data_type: 'object', is_list: true, object: { fields: { address: { data_type: 'url' } } } },
  },
  requirements: [['token']],
};

test.use({ timezoneId: 'America/New_York' });

test('the form validates, its values arrive live and per card, and secrets stay out of logs and backups', async ({
  desktop: page,
}) => {
  await addProbe(
    page,
    'forecast',
    { settings, network: ['https://example.com'] },
    'ctx.settings.onChange(({ city }) => say(city));',
  );
  await chooseInMenu(card(page, 'forecast'), 'Add another');
  await chooseInMenu(card(page, 'forecast'), 'Settings');
  const form = page.getByRole('dialog', { name: 'forecast settings' });
  await expect(form.getByLabel('City')).toBeFocused();
  await form.getByLabel('City').fill('Lima');
  // A stray click beside the form must not discard that.
  await page.mouse.click(5, 300);
  await form.getByLabel('Days').fill('9');
  await form.getByLabel('Extra').fill('{oops');
  await form.getByRole('button', { name: 'Add to Feeds' }).click();
  await page.keyboard.type('nowhere');
  await page.keyboard.press('Enter');

  const key = form.getByLabel('API key').and(page.locator('input'));
  await expect(key).toBeFocused();
  await expect(key).toHaveAttribute('type', 'password');
  await expect(form.locator('.ds-form-problem')).toHaveText([
    'Fill in API key.',
    'Days must be at most 7.',
    /^Extra must be JSON/,
    /^Address must be a web address/,
  ]);
  await expectAccessible(page);

  await key.fill('s3cret-key');
  await form.getByLabel('Days').fill('5');
  await form.getByLabel('Unit', { exact: true }).selectOption('Fahrenheit');
  await form.getByRole('switch', { name: '<b>Wind</b>' }).check();
  await form.getByLabel('Unit of Every').selectOption('seconds');
  await form.getByLabel('Until').fill('2030-01-01T09:30');
  await form.getByLabel('Note').fill('one\ntwo');
  await form.getByLabel('Extra').fill('{"a": [1]}');
  // A new origin would be granted, which restarts the widget.
  await form.getByLabel('Address').fill('https://example.com/feed');
  await form.getByRole('button', { name: 'Save' }).click();
  await expect(wrapped(card(page, 'forecast')).locator('output')).toHaveText('Lima;');
  await expect(wrapped(card(page, 'forecast', 1)).locator('output')).toHaveText('');

  await reload(page);
  expect(await run(page, 'forecast', (ctx) => ctx.settings.get())).toEqual({
    city: 'Lima',
    token: 's3cret-key',
    days: 5,
    unit: 'Fahrenheit',
    wind: true,
    every: 30_000,
    until: Date.UTC(2030, 0, 1, 14, 30),
    note: 'one\ntwo',
    extra: { a: [1] },
    feeds: [{ address: 'https://example.com/feed' }],
  });

  await run(page, 'forecast', (ctx) => reportError(new Error(`Refused ${ctx.settings.get().token}`)));
  await chooseInPalette(page, 'Shop: Diagnostics');
  await expect(page.getByText('Refused [secret]').first()).toBeVisible();
  await expect(page.locator('body')).not.toContainText('s3cret');

  await page.getByRole('dialog').getByRole('button', { name: 'Backup' }).click();
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Download backup' }).click();
  const zip = await JSZip.loadAsync(await readFile(await (await download).path()));
  const texts = (await Promise.all(zip.file(/./).map((file) => file.async('string')))).join();
  expect([texts.includes('Lima'), texts.includes('s3cret')]).toEqual([true, false]);
});

test('a bundle has its own settings view, and a view for the bar', async ({ desktop: page }) => {
  const widget = await addProbe(
    page,
    'own',
    {
      settings: { fields: { size: { type: 'integer' } } },
      views: { settings: true, bar: { title: 'Own size' } },
    },
    `ctx.settings.onChange(({ size }) => say(ctx.view + size));
     if (ctx.view === 'card') button('Set up', ctx.settings.open);
     if (ctx.view === 'settings') button('Grow', () => ctx.settings.set({ size: 2 }));`,
  );
  await widget.getByRole('button', { name: 'Set up' }).click();
  const dialog = page.getByRole('dialog', { name: 'own settings' });
  await inside(dialog).getByRole('button', { name: 'Grow' }).click();
  await expect(getOutput(page, 'own')).toHaveText('card2;');
  const bar = page.getByRole('region', { name: 'Own size' });
  await expect(inside(bar).locator('output')).toHaveText('bar2;');
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(dialog).toBeHidden();
  await chooseInMenu(card(page, 'own'), 'Remove');
  await expect(bar).toBeHidden();
});
