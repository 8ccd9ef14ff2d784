import { addWidget, card, expect, expectAccessible, inside, open, widgetFile } from '../harness.ts';
import { appFile, openApp } from '../scenes/fixtures.ts';
import { button, choose, shop, test, tile, visit } from './helpers.ts';

test('a permission can be switched off, Diagnostics shows the effect, and page access needs a confirmation', async ({
  page,
  site,
  catalog,
}) => {
  catalog.publish({});
  await open(page, site);
  const origin = new URL(catalog.url).origin;
  const body = `
    ctx.storage.set('note', 'x'.repeat(3000));
    container.textContent = await fetch('${catalog.url}').then(() => 'reached', () => 'blocked');
    container.append(window.deskshop ? ' in the page' : ' in a frame');
    if (!window.deskshop) setTimeout(() => { throw new Error('A late failure'); });`;
  const frame = await addWidget(page, widgetFile('probe', body, { manifest: { network: [origin] } }));
  await expect(frame.locator('body')).toContainText('reached in a frame');

  await visit(page, 'Installed');
  await button(tile(page, 'probe'), 'probe').click();
  const connect = page.getByRole('switch', { name: `Connect to ${origin}` });
  await expect(connect).toBeChecked();
  await expectAccessible(page);
  await connect.click();
  await expect(inside(card(page, 'probe')).locator('body')).toContainText('blocked');
  await page.keyboard.press('Escape');

  await visit(page, 'Diagnostics');
  await expect(tile(page, 'probe')).toContainText(/1 blocked request2\.9 KB of 10 MB/);
  await expect(tile(page, 'probe')).toContainText('A late failure');
  await expect(tile(page, 'probe')).toContainText(origin);
  await expectAccessible(page);

  await button(tile(page, 'probe'), 'probe').click();
  const access = page.getByRole('switch', { name: 'Full page access' });
  await access.click();
  await expect(button(page, 'Give full access')).toBeDisabled();
  await button(page, 'Cancel').click();
  await expect(access).not.toBeChecked();
  await access.click();
  await page.getByRole('checkbox', { name: /I trust/ }).check();
  await button(page, 'Give full access').click();
  await expect(card(page, 'probe')).toContainText('reached in the page');
  await access.click();
  await expect(inside(card(page, 'probe')).locator('body')).toContainText('blocked in a frame');
});

test('diagnostics list an app’s error and a rejected call under the bundle that had it', async ({
  page,
  site,
}) => {
  await open(page, site);
  await addWidget(page, widgetFile('nosy', `await ctx.files.list().catch(() => {});`));
  await openApp(page, appFile('shaky', `<script>setTimeout(() => { throw new Error('Wobbled'); })</script>`));
  await visit(page, 'Diagnostics');
  await expect(tile(page, 'shaky')).toContainText('Wobbled');
  await expect(tile(page, 'nosy')).toContainText('the "files" permission is not granted');
});

test('names, URLs and art from bundles and catalogs run nothing', async ({ page, site, catalog }) => {
  const markup = '<img src=x onerror="window.ran=1">';
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" onload="top.ran=1"><script>top.ran=1</script></svg>';
  const about = { name: markup, description: markup, author: markup, category: markup, tags: [markup] };
  catalog.files.set('icons/a.svg', svg);
  catalog.publish({
    name: markup,
    bundles: [
      {
        ...(await catalog.widget('listed', '', about)),
        icon_url: 'icons/a.svg',
        card_url: 'javascript:top.ran=1',
      },
    ],
  });
  await open(page, `${site}#shop/listed`);
  const sheet = page.getByRole('dialog', { name: markup });
  await expect(sheet.getByRole('heading', { name: markup })).toBeVisible();
  await button(sheet, 'Close').click();
  expect(page.url()).toBe(site);

  await choose(page, 'Upload', await widgetFile('sent', '', { manifest: about, files: { 'icon.svg': svg } }));
  // Opened in a tab, a blob URL would run the SVG's script with the page's origin.
  await expect(page.getByRole('dialog', { name: 'Install' }).locator('img')).toHaveAttribute(
    'src',
    /^data:image\/svg/,
  );
  await button(page, 'Allow and install').click();
  await expect(tile(page, 'sent')).toContainText(markup);
  for (const name of ['Installed', 'Catalogs', 'Diagnostics']) {
    await visit(page, name);
    await expect(shop(page).getByRole('heading', { name, exact: true })).toBeVisible();
    await expect(shop(page).getByRole('heading', { name: markup })).toBeVisible();
  }
  await visit(page, 'Widgets');
  await expect(tile(page, 'listed')).toBeVisible();
  await expect(page.locator('[onerror], [onload], [src^="javascript"]')).toHaveCount(0);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
});
