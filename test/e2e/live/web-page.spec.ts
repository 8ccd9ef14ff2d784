import { chooseInMenu } from '../desktop/cards.ts';
import { card, expect, open, wrapped } from '../harness.ts';
import { button, dialog, submit } from '../server/account-helpers.ts';
import { pair } from '../server/sync-helpers.ts';
import { installWidget } from '../widgets/collection.ts';
import { test } from './source.ts';

test('Web page embeds a local page without the server, and explains one that cannot be shown', async ({
  page,
  startServer,
  startSource,
}) => {
  let visits = 0;
  const elsewhere = await startSource((_, response) => response.end());
  const site = await startSource(({ url }, response) => {
    if (url === '/moved') return response.writeHead(302, { Location: elsewhere.origin }).end();
    if (url === '/guarded') response.setHeader('Content-Security-Policy', 'frame-ancestors *');
    response.writeHead(200, { 'Content-Type': 'text/html' }).end(`<h1>Visit ${++visits}</h1>`);
  });
  const server = await startServer(['--allow-origin', site.origin]);
  await open(page, server.url);
  await pair(server, page);
  await button(await installWidget(page, 'web-page'), 'Choose a page').click();
  const form = dialog(page, 'Web page settings');
  await submit(form, { Address: site.origin, 'Zoom (%)': '50' }, 'Save');
  const widget = wrapped(card(page, 'web-page'));
  const heading = widget.frameLocator('iframe:first-child').getByRole('heading');
  await expect(heading).toHaveText(/Visit/);
  expect(await heading.evaluate(() => [window.origin, innerWidth])).toEqual(['null', 720]);
  const nextVisit = `Visit ${visits + 1}`;
  await button(widget, 'Reload').click();
  await expect(heading).toHaveText(nextVisit);
  expect(site.requests.filter(({ headers }) => headers['sec-fetch-dest'] !== 'iframe')).toEqual([]);

  await chooseInMenu(card(page, 'web-page'), 'Settings');
  await submit(form, { Address: `${site.origin}/guarded` }, 'Save');
  await button(widget, 'Page not showing?').click();
  await expect(widget.getByRole('alert')).toContainText('lists who may embed this page');
  await expect(widget.getByRole('link', { name: /in a new tab/ })).toHaveAttribute(
    'href',
    `${site.origin}/guarded`,
  );

  await button(widget, 'Settings').click();
  await submit(form, { Address: `${site.origin}/moved` }, 'Save');
  await expect(widget.getByRole('alert')).toContainText(`leads to ${elsewhere.origin}`);
  expect(elsewhere.requests).toEqual([]);
});
