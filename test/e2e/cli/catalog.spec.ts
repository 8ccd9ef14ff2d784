import { join } from 'node:path';
import { createFolderHandler, startServer } from '../../../src/cli/server.ts';
import { inTree, removeScratch, scratch, under, write } from '../../cli/sources.ts';
import { CLI, card, expect, expectAccessible, inside, open, serve, test } from '../harness.ts';
import { deskshop, run } from './shell.ts';

test.afterAll(removeScratch);

test("a new source is built, refreshed and installed, and the catalog's page leads into the Shop", async ({
  page,
}) => {
  const cwd = scratch(under('sources', inTree('rain', { name: 'Rain Gauge' })));
  const build = () => deskshop(['catalog', 'build', 'sources', '--out', 'catalog'], cwd);
  await build();
  const server = await serve(['serve', '--catalog', 'catalog'], { cwd });
  try {
    await open(page, server.url);
    await page.getByRole('button', { name: 'Shop', exact: true }).click();
    const shop = page.getByRole('dialog', { name: 'Shop' });
    await shop.getByRole('button', { name: 'Widgets', exact: true }).click();
    await expect(shop.locator('[data-bundle=rain]')).toBeVisible();

    write(join(cwd, 'sources'), inTree('tea', { name: 'Tea <Timer>' }));
    await build();
    await shop.getByRole('button', { name: 'Refresh' }).click();
    const tile = shop.locator('[data-bundle=tea]');
    await tile.getByRole('button', { name: 'Install', exact: true }).click();
    await page.getByRole('button', { name: 'Allow and install' }).click();
    await tile.getByRole('button', { name: 'Add to desktop' }).click();
    await expect(inside(card(page, 'tea')).getByText('tea')).toBeVisible();

    await page.goto(`${server.url}catalog/v1/`);
    await expect(page.getByRole('heading', { level: 3 })).toHaveText(['Rain Gauge', 'Tea <Timer>']);
    await expect
      .poll(() =>
        page
          .locator('img')
          .first()
          .evaluate((image) => image.naturalWidth),
      )
      .toBeGreaterThan(0);
    await expectAccessible(page);
    await page.getByRole('searchbox').fill('snow');
    await expect(page.getByRole('status')).toContainText('Nothing matches');
    await page.getByRole('searchbox').fill('GAUGE rain');
    await page.getByRole('link', { name: 'Open in Shop' }).click();
    await expect(page.getByRole('dialog').getByRole('heading', { name: 'Rain Gauge' }).last()).toBeVisible();
  } finally {
    await server.stop();
  }
});

test("site keeps a catalog that is there, rejects someone else's folder, and serve relays a URL", async ({
  request,
}) => {
  const cwd = scratch({ ...under('sources', inTree('rain')), 'blog/index.html': 'Mine' });
  await deskshop(['catalog', 'build', 'sources', '--out', 'public/catalog/v1'], cwd);
  await deskshop(['site', 'public'], cwd);
  const rejection = await run(process.execPath, [CLI, 'site', 'blog'], { cwd });
  expect(rejection).toMatchObject({ code: 1, err: expect.stringContaining('blog is not a Deskshop site') });
  expect(rejection.err).not.toMatch(/^\s+at /m);

  const host = await startServer({ '/': createFolderHandler(join(cwd, 'public')) }, 0);
  const desktop = await serve(['serve', '--catalog', `${host.url}catalog/v1/`]);
  try {
    expect(await (await request.get(host.url)).text()).toContain('<title>Deskshop</title>');
    expect(await deskshop(['catalog', 'verify', `${desktop.url}catalog/v1/`])).toContain('1 bundle,');
  } finally {
    await desktop.stop();
    await host.close();
  }
});
