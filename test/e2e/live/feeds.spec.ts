import { readFile } from 'node:fs/promises';
import { card, expect, expectAccessible, getSandbox, getSandboxFrame } from '../harness.ts';
import { button, dialog } from '../server/account-helpers.ts';
import { PHONE, pair, running, settle } from '../server/sync-helpers.ts';
import { chooseInMenu } from '../services/probe.ts';
import { installWidget } from '../widgets/collection.ts';
import { test } from './source.ts';

/** Answers each path with its text, in Latin-1 and as HTML, whatever it holds. */
const serveFiles = (files) => (request, response) => {
  response.writeHead(files[request.url] ? 200 : 404, { 'Content-Type': 'text/html; charset=utf-8' });
  response.end(files[request.url], 'latin1');
};

test('a site’s feed is found and read, its marks reach another device, and it stays when the site is down', async ({
  startServer,
  startSource,
  openDevice,
}) => {
  const site = await startSource(
    serveFiles({
      '/': '<html><link rel="alternate" type="application/rss+xml" href="news/all">',
      '/news/all': `\n<rss><channel><title>Gazette</title>
        <item><title>Old ferry</title><link>1</link><pubDate>15 Jun 2026 09:00 EST</pubDate></item>
        <item><title><![CDATA[Caf\xe9 <b>opens</b><img src="/pixel">&hellip;]]></title><link>2</link>
          <pubDate>16 Jun 2026 09:00 EST</pubDate></item></channel></rss>`,
      '/news/2': 'The article',
    }),
  );
  const server = await startServer(['--allow-origin', site.origin]);
  const page = await openDevice(server.url);
  await pair(server, page);
  await button(await installWidget(page, 'feeds'), 'Add a feed').click();
  const settings = page.getByRole('dialog');
  await settings.getByLabel('Address').fill(`127.0.0.1:${site.port}`);
  await button(settings, 'Save').click();
  await expect.poll(() => site.requests.length).toBe(2);

  const feeds = await running(page, 'feeds');
  await expect(feeds.getByRole('link')).toHaveText(['Café opens …', 'Old ferry']);
  expect(site.requests.map(({ url }) => url)).toEqual(['/', '/news/all']);
  const opened = page.context().waitForEvent('page');
  await feeds.getByRole('link', { name: 'Café' }).click();
  await expect(await opened).toHaveURL(`${site.origin}/news/2`);
  await (await opened).close();
  await expect(feeds.getByLabel('Read: Café')).toBeChecked();

  const phone = await openDevice(server.url, PHONE);
  await settle(page);
  await pair(server, phone);
  const onPhone = await running(phone, 'feeds');
  await expect(onPhone.getByText('1 unread')).toBeVisible();
  await button(onPhone, 'Mark all as read').tap();
  await expect(feeds.getByLabel('Read: Old ferry')).toBeChecked();

  await site.stop();
  await chooseInMenu(card(page, 'feeds'), 'Refresh');
  await expect(feeds.getByRole('button', { name: /^As of / })).toBeVisible();
  await expect(feeds.getByRole('link')).toHaveCount(2);
  await feeds.getByRole('button', { name: /^As of / }).press('Enter');
  await expect(feeds.getByRole('list', { name: 'Problems' })).toContainText('127.0.0.1');
  await expectAccessible(await getSandboxFrame(card(page, 'feeds')));
});

test('an OPML file is allowed in one dialog, and the reader filters, explains and exports its feeds', async ({
  startServer,
  startSource,
  openDevice,
}) => {
  const sites = await Promise.all(
    [
      '<feed><entry><title>Swifts</title><summary type="html">&lt;p>They sleep aloft.</summary></entry></feed>',
      '{"version": "https://jsonfeed.org/version/1.1", "items": [{"id": "1", "title": "Tomatoes"}]}',
      undefined,
    ].map((body) => startSource(serveFiles({ '/feed': body }))),
  );
  const server = await startServer(['--allow-origin', ...sites.map(({ origin }) => origin)]);
  const page = await openDevice(server.url);
  await pair(server, page);
  const outlines = ['Birds', 'Food', 'Gone', 'Again'].map(
    (name, index) => `<outline text="${name}" xmlUrl="${sites[index % 3].origin}/feed"/>`,
  );
  const opml = `<opml><body><outline text="Folder">${outlines.join('')}</outline></body></opml>`;
  const chooser = page.waitForEvent('filechooser');
  await button(await installWidget(page, 'feeds'), 'Import OPML…').click();
  await (await chooser).setFiles({ name: 'feeds.opml', mimeType: 'text/xml', buffer: Buffer.from(opml) });
  await expect(page.getByText('Added 3 feeds. Left out: 1 duplicate.')).toBeVisible();

  await expect((await running(page, 'feeds')).getByText('not allowed yet')).toHaveCount(3);
  await button(page, 'Feeds needs permission').click();
  expect(sites.flatMap(({ requests }) => requests)).toEqual([]);
  await button(dialog(page, 'Feeds needs permission'), 'Allow').click();
  await expect.poll(() => sites.every(({ requests }) => requests.length > 0)).toBe(true);
  const feeds = await running(page, 'feeds');
  await expect(button(feeds, '1 feed not updated')).toBeVisible();

  await button(feeds, 'Open the reader').click();
  const reader = await getSandbox(dialog(page, 'Feeds'));
  await reader.getByRole('button', { name: /^Birds/ }).click();
  await expect(reader.getByRole('list', { name: 'Items' })).toHaveText('SwiftsBirdsThey sleep aloft.');
  await expectAccessible(await getSandboxFrame(dialog(page, 'Feeds')));
  await page.keyboard.press('End');
  await expect(reader.getByRole('list', { name: 'Problems' })).toContainText('nothing at this address (404)');

  page.once('dialog', (question) => question.accept());
  await button(reader, 'Remove feed').click();
  await expect(reader.getByRole('list', { name: 'Feeds' }).getByRole('button')).toHaveCount(3);

  const download = page.waitForEvent('download');
  await button(reader, 'Export OPML').click();
  expect(await readFile(await (await download).path(), 'utf8')).toContain(`xmlUrl="${sites[1].origin}/feed"`);
});
