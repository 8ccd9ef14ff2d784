import { readFileSync } from 'node:fs';
import { addWidget, expect, expectAccessible, reload, widgetFile } from '../harness.ts';
import { button, callApi, dialog, test } from '../server/account-helpers.ts';
import { openDesktop } from './open-desktop.ts';

const readColor = (locator, name) =>
  locator.evaluate((element, variable) => getComputedStyle(element).getPropertyValue(variable), name);

test('the Shop makes, edits and deletes records, a theme recolours the desktop, and an artifact stays text', async ({
  startServer,
  openDevice,
}) => {
  const server = await startServer();
  const page = await openDesktop(server, openDevice);
  const widget = await addWidget(
    page,
    await widgetFile('plain', "container.textContent = 'Hello';", { manifest: { themed: true } }),
  );
  const root = page.locator('.ds-root');
  const shop = dialog(page, 'Shop');
  await button(page, 'Shop').click();
  await button(shop, 'Extensions').click();

  await button(shop, 'New extension').click();
  await page.getByRole('button', { name: /^Theme/ }).click();
  await page.getByLabel('Name').fill('Deep Forest');
  await page.getByLabel('Cards').fill('#203830');
  await expectAccessible(page);
  await button(page, 'Create').click();
  await expect(shop.getByRole('heading', { name: 'deep-forest' })).toBeVisible();
  await expect(root).toHaveAttribute('data-theme', 'dark');
  await expect.poll(() => readColor(widget.locator('body'), '--ds-card')).toBe('#203830');

  await button(shop, 'Edit').click();
  await page.getByText('As JSON').click();
  const json = page.getByRole('textbox', { name: 'Definition' });
  const text = await json.inputValue();
  await json.fill(text.replace('#5fd3a5', 'url(a)'));
  await button(page, 'Save').click();
  await expect(page.getByRole('alert')).toContainText('definition.colors.accent: Use a CSS colour');
  await json.fill(text.replace('#5fd3a5', 'gold'));
  const [theme] = await (await callApi(server, 'GET', '/extensions?type=theme')).json();
  await callApi(server, 'PATCH', `/extensions/${theme.id}`, { body: { description: 'From my phone' } });
  await button(page, 'Save').click();
  await expect(page.getByRole('alert')).toContainText('changed elsewhere');
  await button(page, 'Save').click();
  await expect.poll(() => readColor(root, '--ds-primary')).toBe('#ffd700');

  const content = '<img src=x onerror="document.title = 1"><b>Report</b>';
  const artifact = { type: 'artifact', name: 'report', description: '<i>Weekly</i>', source: 'agent' };
  await callApi(server, 'POST', '/extensions', {
    body: { ...artifact, definition: { mime_type: 'text/html', content } },
  });
  await button(shop, 'Back to extensions').click();
  await expect(shop.locator('[data-extension="report"]')).toContainText('<i>Weekly</i>');
  await expectAccessible(page);
  await shop.getByRole('button', { name: /^report/ }).click();
  await expect(shop.getByRole('region', { name: 'Content' })).toContainText(content);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    shop.getByRole('link', { name: 'Download' }).click(),
  ]);
  expect([download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]).toEqual([
    'report.html',
    content,
  ]);
  await button(shop, 'Delete').click();
  await button(dialog(page, 'Delete report?'), 'Delete').click();
  await expect(shop.locator('[data-extension="report"]')).toHaveCount(0);

  await shop.getByRole('button', { name: /^daemion/ }).click();
  await button(shop, 'New file').click();
  await page.getByLabel('File name').fill('soul.md');
  await page.getByLabel('Content').fill('Be brief.\nBe kind.');
  await button(page, 'Save').click();
  await expect(button(shop, 'Open soul.md')).toBeVisible();
  const soul = await callApi(server, 'GET', '/filesystem/file?path=agents/daemion/soul.md');
  expect(await soul.json()).toEqual({ content: 'Be brief.\nBe kind.' });

  await page.route('**/api/v1/extensions*', (route) => route.abort());
  await reload(page);
  expect(await readColor(root, '--ds-primary')).toBe('#ffd700');
  await page.unrouteAll();
  await callApi(server, 'POST', `/extensions/${theme.id}/toggle`);
  await expect(root).toHaveAttribute('data-theme', 'light');
  await expect.poll(() => readColor(widget.locator('body'), '--ds-card')).toBe('#ffffff');
});
