import { chooseInMenu } from '../desktop/cards.ts';
import { card, expect, open, wrapped } from '../harness.ts';
import { button, dialog } from '../server/account-helpers.ts';
import { pair } from '../server/sync-helpers.ts';
import { installWidget } from '../widgets/collection.ts';
import { test } from './source.ts';

test('Status knows only reachability with no server, and each status with one', async ({
  page,
  startServer,
  startSource,
}) => {
  const statuses = { '/login': 401, '/broken': 502, '/no-head': 200 };
  const site = await startSource(({ method, url }, response) =>
    response.writeHead(url === '/no-head' && method === 'HEAD' ? 405 : statuses[url]).end(),
  );
  const unapproved = await startSource((_, response) => response.end());
  const server = await startServer(['--allow-origin', site.origin]);
  await open(page, server.url);
  await button(await installWidget(page, 'status'), 'Add services').click();
  const form = dialog(page, 'Status settings');
  for (const url of [...Object.keys(statuses).map((path) => site.origin + path), unapproved.origin]) {
    if (await form.getByLabel('Address').last().inputValue()) await button(form, 'Add to Services').click();
    await form.getByLabel('Address').last().fill(url);
  }
  await button(form, 'Save').click();
  const status = wrapped(card(page, 'status'));
  await expect(status.getByRole('heading')).toHaveText('4 of 4 reachable');
  await expect(status.getByText('Reachability only')).toBeVisible();

  await pair(server, page);
  await chooseInMenu(card(page, 'status'), 'Refresh');
  await expect(status.locator('.result')).toHaveText(['Down · 502', /\d/, /\d/, 'Not checked']);
  expect(site.requests).toContainEqual(
    expect.objectContaining({ url: '/no-head', headers: expect.objectContaining({ range: 'bytes=0-0' }) }),
  );

  await site.stop();
  await chooseInMenu(card(page, 'status'), 'Refresh');
  await expect(status.locator('.note')).toHaveText('3 down · 1 not checked');
  await status.locator('summary').first().press('Enter');
  await expect(status.locator('[open] .facts')).toContainText('and down in 1.');
});
