import { readFileSync } from 'node:fs';
import { card, expect, open, wrapped } from '../harness.ts';
import { button } from '../server/account-helpers.ts';
import { pair } from '../server/sync-helpers.ts';
import { installWidget } from '../widgets/collection.ts';
import { test } from './source.ts';

/** A PNG of 16 by 16 pixels. */
const [ICON] = readFileSync('test/store/samples/widget-bookmarks-1.json', 'utf8').match(/data:[^"]*/);
const serveIcon = ({ url }, response) =>
  response.end(url === '/favicon.ico' ? Buffer.from(ICON.split(',')[1], 'base64') : '');
const getIcon = (bookmarks, name) => bookmarks.getByRole('link', { name, exact: true }).locator('i');

async function importLinks(page, links) {
  const bookmarks = await installWidget(page, 'bookmarks');
  const html = links
    .map(([name, url, icon = '']) => `<DT><A HREF="${url}" ICON="${icon}">${name}</A>`)
    .join('\n');
  await bookmarks
    .getByLabel('File of bookmarks')
    .setInputFiles({ name: 'bookmarks.html', mimeType: 'text/html', buffer: Buffer.from(html) });
  return bookmarks;
}

async function toggleSetting(page, label) {
  await card(page, 'bookmarks').getByRole('button', { name: 'Options' }).press('Enter');
  await page.getByRole('menuitem', { name: 'Settings' }).press('Enter');
  await page.getByLabel(label).click();
  await button(page, 'Save').click();
}

test('the server fetches the icons of the tiles in view', async ({ page, startServer, startSource }) => {
  const whiteLogo =
    "data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 2 2'><circle cx='1' cy='1' r='1' fill='white'/></svg>";
  const near = await startSource((_, response) => response.end(`<link rel="icon" href="${whiteLogo}">`));
  const bare = await startSource((_, response) => response.writeHead(404).end());
  const far = await startSource(serveIcon);
  const server = await startServer(['--allow-origin', near.origin, bare.origin, far.origin]);
  await open(page, server.url);
  await pair(server, page);
  const pages = Array.from({ length: 30 }, (_, index) => [`Page ${index}`, `${near.origin}/${index}`]);
  const bookmarks = await importLinks(page, [['Bare', bare.origin], ...pages, ['Far', far.origin]]);

  await expect(getIcon(bookmarks, 'Page 1')).toHaveAttribute('data-look', 'dark');
  await expect(getIcon(bookmarks, 'Bare')).toHaveText('B');
  expect([near.requests.length, far.requests.length]).toEqual([1, 0]);
  await getIcon(bookmarks, 'Far').scrollIntoViewIfNeeded();
  await expect(getIcon(bookmarks, 'Far')).toHaveAttribute('data-look', 'light');
  const widthsAfterRedraw = await button(bookmarks, 'Edit').evaluate((edit) => {
    edit.click();
    return [...document.images].map(({ naturalWidth }) => naturalWidth);
  });
  expect(widthsAfterRedraw).toEqual([...pages.map(() => 150), 16]);

  await toggleSetting(page, "Show the sites' icons");
  await expect(bookmarks.locator('img')).toHaveCount(0);
});

test('with no server, icons come from the imported file, and from the sites if the user allows it', async ({
  desktop: page,
  startSource,
}) => {
  const sources = await Promise.all([0, 1, 2, 3].map(() => startSource(serveIcon)));
  const links = sources.map(({ origin }, index) => [`Site ${index}`, origin, index === 0 ? ICON : '']);
  const before = await importLinks(page, links);
  await expect(getIcon(before, 'Site 0').locator('img')).toBeVisible();
  await expect(getIcon(before, 'Site 1')).toHaveText('S');

  await toggleSetting(page, 'load icons from the sites');
  await button(page, 'Bookmarks needs permission').click();
  expect(sources.flatMap(({ requests }) => requests)).toEqual([]);
  await button(page.getByRole('dialog'), 'Allow').click();
  const bookmarks = wrapped(card(page, 'bookmarks'));
  await expect(bookmarks.locator('img')).toHaveCount(4);
  await button(bookmarks, 'Edit').click();
  await expect(button(bookmarks, 'Edit Site 3').locator('img')).toHaveJSProperty('naturalWidth', 16);
  expect(sources.map(({ requests }) => requests.length)).toEqual([0, 1, 1, 1]);
});
