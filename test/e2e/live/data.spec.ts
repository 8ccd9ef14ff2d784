import { chooseInMenu } from '../desktop/cards.ts';
import { card, expect, expectAccessible, getSandbox, getSandboxFrame, open } from '../harness.ts';
import { button, dialog, submit } from '../server/account-helpers.ts';
import { pair, running, settle } from '../server/sync-helpers.ts';
import { installWidget } from '../widgets/collection.ts';
import { test } from './source.ts';

const SECRET = 'open-sesame-1234';

test('Data reads an API with a credential, shows the picked fields, charts them, and takes a pushed value', async ({
  page,
  startServer,
  startSource,
}) => {
  let stats = {
    visitors: 12,
    'disk.main': { used: '30.5', town: 'Malmö' },
    hosts: [{ name: 'web', load: 3 }],
  };
  const api = await startSource(({ headers }, response) => {
    response.setHeader('Content-Type', 'text/html');
    response.end(
      headers['x-api-key'] === SECRET ? Buffer.from(JSON.stringify(stats), 'latin1') : '<html>Sign in',
    );
  });
  const server = await startServer(['--allow-origin', api.origin]);
  await open(page, server.url);
  await pair(server, page);
  const chart = await installWidget(page, 'chart');
  await button(await installWidget(page, 'data'), 'Connect an API').click();
  const form = dialog(page, 'Data settings');
  await form.getByLabel('Send it as').selectOption('A header');
  await submit(
    form,
    { Address: api.origin, Credential: SECRET, 'Name of the header or parameter': 'X-Api-Key' },
    'Save',
  );
  await expect(card(page, 'data').locator('iframe:not([sandbox])')).toBeVisible();
  const data = await running(page, 'data');
  await expect(data.locator('.figure')).toHaveText('12');

  await button(data, 'Choose fields').click();
  const view = page.locator('.ds-fullscreen');
  const editor = await getSandbox(view);
  await editor.getByRole('treeitem', { name: 'visitors 12' }).focus();
  for (const key of ['ArrowDown', 'ArrowRight', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  await expect(editor.getByRole('treeitem', { name: 'town Malmö' })).toBeVisible();
  await editor.getByLabel('Unit').fill('GB');
  await expect(editor.getByRole('region', { name: 'Preview' })).toHaveText('disk.main · Used30.5GB');
  await expectAccessible(await getSandboxFrame(view));
  await button(editor, 'Done').click();
  await expect(data.locator('.figure')).toHaveText('30.5GB');

  await chooseInMenu(card(page, 'data'), 'Connect');
  for (const name of [/^Data: Series,/, /^Chart: Series,/])
    await page.getByRole('button', { name }).press('Enter');
  await button(page, 'Done').click();
  await expect(chart.locator('.reading')).toContainText(/30\.5\s*GB/);

  stats = { visitors: 13 };
  await chooseInMenu(card(page, 'data'), 'Refresh');
  await expect(data.getByRole('alert')).toHaveText('“disk.main › used” is not in the reply.');

  // The command that a second card shows pushes to that card.
  await chooseInMenu(card(page, 'data'), 'Add another');
  const second = await running(page, 'data#2');
  await button(second, 'Push a value').click();
  const command = await (await getSandbox(view)).locator('code').textContent();
  await page.keyboard.press('Escape');
  await settle(page);
  const headers = { Authorization: `Bearer ${server.readOwnerToken()}` };
  const pushUrl = command.match(/"(http.+)"/)[1];
  expect(pushUrl).toContain(server.url);
  await fetch(pushUrl, { method: 'PUT', headers, body: '{"Mon": 3, "Tue": "5", "Wed": 4}' });
  await expect(second.getByRole('listitem')).toHaveText(['Mon3', 'Tue5', 'Wed4']);
});
