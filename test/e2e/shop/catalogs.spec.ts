import { generateKeys } from '../../../src/catalog/signature.ts';
import { createTestRow, startPublisher } from '../../catalog/publisher.ts';
import { COUNTER, card, expect, expectAccessible, inside, open, reload } from '../harness.ts';
import { button, installed, shop, test, tile, visit } from './helpers.ts';

const counter = (page) => inside(card(page, 'counter')).getByRole('button');

/** Installs and adds the catalog's counter, and counts to one. */
async function startCounting(page, site) {
  await open(page, site);
  await visit(page, 'Widgets');
  await button(tile(page, 'counter'), 'Install').click();
  await button(page, 'Allow and install').click();
  await button(page, 'Add to desktop').click();
  await button(page, 'Show desktop').click();
  await counter(page).click();
  await expect(counter(page)).toHaveText('Count 1');
}

test('browsing 10,000 rows: loading, categories, search, requirements and download progress', async ({
  page,
  site,
  catalog,
}) => {
  const rows = Array.from({ length: 10_000 }, (_, n) =>
    createTestRow(`filler-${n}`, { category: n % 2 ? 'Odd' : 'Even' }),
  );
  const pomodoro = await catalog.widget('pomodoro', '', { name: 'Pomodoro', category: 'Time' });
  catalog.publish({
    bundles: [
      createTestRow('future', { requires: { odd: '99.0.0' } }),
      { slug: 'invalid' },
      ...rows,
      pomodoro,
    ],
  });
  const hold = (path) => {
    const bytes = catalog.files.get(path);
    return new Promise((resolve) => catalog.files.set(path, resolve)).then((response) => {
      catalog.files.set(path, bytes);
      return { response, bytes };
    });
  };
  const listing = hold('registry.json');
  await open(page, site);
  await visit(page, 'Widgets');
  await expect(page.getByRole('status', { name: 'Loading the catalog' })).toBeVisible();
  await listing.then(({ response, bytes }) => response.end(bytes));

  const tiles = page.locator('[data-bundle]');
  await button(tile(page, 'future'), 'Details').click();
  await expect(page.getByRole('dialog', { name: 'future' })).toContainText('It needs ODD 99.0.0 or later');
  await page.keyboard.press('Escape');
  await expect(tiles).toHaveCount(12);
  await tiles.last().scrollIntoViewIfNeeded();
  await expect(tiles).toHaveCount(36);
  await button(page, 'Time').click();
  await expect(tiles).toHaveText([/Pomodoro/]);

  const search = page.getByRole('searchbox', { name: 'Search the Shop' });
  await search.fill('filler 9999');
  await expect(tiles).toHaveText([/filler-9999/]);
  await search.fill('zebra');
  await expect(shop(page)).toContainText('No results');
  await search.fill('pomodroo');
  await expect(tiles).toHaveText([/Pomodoro/]);

  const download = hold(pomodoro.download_url);
  await button(page, 'Install').click();
  await download.then(({ response, bytes }) =>
    response.write(bytes.subarray(0, Math.ceil(bytes.length / 2))),
  );
  await expect(page.getByRole('progressbar')).toHaveAttribute('aria-valuenow', '50');
  await page.getByRole('button', { name: 'Stop' }).click();
  await button(page, 'Install').click();
  await button(page, 'Allow and install').click();
  await expect(button(tile(page, 'pomodoro'), 'Add to desktop')).toBeVisible();
  await expect(shop(page).getByRole('alert')).toHaveCount(0);
});

test('an update keeps the data, asks for new permissions, rolls back, and leaves the old version when any step fails', async ({
  page,
  site,
  catalog,
}) => {
  catalog.publish({ bundles: [await catalog.widget('counter', COUNTER)] });
  await startCounting(page, site);
  await visit(page, 'Updates');
  const old = catalog.files.get('bundles/counter.wp');
  const next = (version, body = COUNTER, more = {}) => catalog.widget('counter', body, { version, ...more });
  async function offer(row) {
    catalog.publish({ bundles: [row] });
    await button(page, 'Refresh').click();
    await expect(tile(page, 'counter')).toContainText(`→ ${row.version}`);
  }

  const failures = [
    ['1.0.1', /answered 404/, () => undefined],
    ['1.0.2', /gives its size/, (bytes) => bytes.subarray(1)],
    ['1.0.3', /sha256/, (bytes) => bytes.toReversed()],
  ];
  for (const [version, message, corrupt] of failures) {
    await offer(await next(version));
    catalog.files.set('bundles/counter.wp', corrupt(catalog.files.get('bundles/counter.wp')));
    await button(page, 'Update').click();
    await expect(shop(page).getByRole('alert')).toContainText(message);
  }
  for (const [version, message, bytes] of [
    ['1.0.4', /version as "1\.0\.4".*"1\.0\.0"/, old],
    ['1.0.5', /not a zip/, Buffer.from('not a zip')],
  ]) {
    await offer(catalog.offer('counter', bytes, { version }));
    await button(page, 'Update').click();
    await expect(shop(page).getByRole('alert')).toContainText(message);
  }
  expect(await installed(page)).toEqual(['counter@1.0.0']);

  await offer(await next('1.1.0', 'throw new Error("Broken")'));
  await button(page, 'Update').click();
  await expect(tile(page, 'counter')).toContainText('Rolled back from version 1.1.0 to 1.0.0');
  await expect(button(page, 'Update all')).toHaveCount(0);
  await expect(counter(page)).toHaveText('Count 1');

  await offer(await next('2.0.0', COUNTER.replace('Count ', 'Total '), { permissions: ['clipboard'] }));
  await expect(button(page, 'Update all')).toBeVisible();
  await expectAccessible(page);
  await button(page, 'Update all').click();
  await expect(page.getByRole('dialog', { name: 'Update this widget?' })).toContainText(
    /also asks to.*clipboard/,
  );
  await button(page, 'Allow and install').click();
  await expect(counter(page)).toHaveText('Total 1');
  await button(page, 'Roll back').click();
  await expect(counter(page)).toHaveText('Count 1');
});

test('a revocation and an update reach a user who never opens the Shop', async ({ page, site, catalog }) => {
  catalog.publish({ bundles: [await catalog.widget('counter', COUNTER)] });
  await startCounting(page, site);
  catalog.publish({
    bundles: [await catalog.widget('counter', COUNTER, { version: '1.0.1' })],
    revoked: [{ slug: 'counter', version: '1.0.0', reason: 'It miscounts.' }],
  });
  // The second reload interrupts the toasts before they count as seen, so they are shown again.
  for (const _ of [1, 2]) {
    await reload(page);
    await expect(page.getByRole('alert')).toContainText(/counter was switched off.*It miscounts\./);
    await expect(button(page, 'Review')).toBeVisible();
    await expect(card(page, 'counter')).toHaveCount(0);
  }
  await button(page, 'Review').click();
  await expect(tile(page, 'counter')).toContainText('Revoked: It miscounts.');
  await button(page, 'Update').click();
  await expect(counter(page)).toHaveText('Count 1');
  await expect(button(page, 'Roll back')).toHaveCount(0);
});

test('a catalog is added with its key, rejected when its signature is missing, cached while unreachable, and removed', async ({
  page,
  site,
  catalog,
}) => {
  catalog.publish({});
  const keys = generateKeys();
  const other = await startPublisher();
  other.publish({ name: 'Friends', bundles: [createTestRow('theirs')] }, keys.secretKey);
  await open(page, site);
  await visit(page, 'Catalogs');
  await expect(page.locator('[data-catalog]')).toContainText('Unsigned');
  await page.getByLabel('Catalog address').fill(other.folder.replace('http://', ''));
  await page.getByLabel('Public key').fill(generateKeys().publicKey);
  await button(page, 'Add catalog').click();
  await expect(shop(page).getByRole('alert')).toContainText('signature does not match');
  await page.getByLabel('Public key').fill(keys.publicKey);
  await button(page, 'Add catalog').click();
  const panel = page.locator(`[data-catalog="${other.url}"]`);
  await expect(panel).toContainText(/Friends\s*Signed/);

  other.publish({ bundles: [createTestRow('forged')] });
  await button(panel, 'Check now').click();
  await expect(panel.getByRole('alert')).toContainText(/signature is missing.*last valid version/);
  await expectAccessible(page);

  other.files.set('registry.json', (response) => response.destroy());
  await page.clock.setFixedTime(Date.now() + 3.5 * 3_600_000);
  await reload(page);
  await visit(page, 'Widgets');
  await expect(shop(page).getByRole('alert')).toContainText(
    'Friends cannot be reached. Showing the cached catalog from 3 hours ago.',
  );
  await expect(page.locator('[data-bundle]')).toHaveText([/theirs/]);

  await visit(page, 'Catalogs');
  await button(panel, 'Remove').click();
  await button(page.getByRole('dialog', { name: 'Remove this catalog?' }), 'Remove').click();
  await visit(page, 'Widgets');
  await expect(shop(page)).toContainText('No widgets yet');
  other.stop();
});

test('“Forget its key” accepts a catalog’s new key, only after a confirmation, and pins it', async ({
  page,
  site,
  catalog,
}) => {
  const [oldKeys, newKeys] = [generateKeys(), generateKeys()];
  const publish = ({ publicKey, secretKey }, slug) =>
    catalog.publish({ public_key: publicKey, bundles: [createTestRow(slug)] }, secretKey);
  const panel = page.locator('[data-catalog]');
  const confirmation = page.getByRole('dialog', { name: 'Trust what the server sends now?' });
  publish(oldKeys, 'before');
  await open(page, site);
  await visit(page, 'Catalogs');
  await expect(panel).toContainText(`Pinned key ${oldKeys.publicKey}`);
  await expect(button(panel, 'Forget its key')).toHaveCount(0);

  publish(newKeys, 'after');
  await button(panel, 'Check now').click();
  await expect(panel.getByRole('alert')).toContainText('signature does not match');
  await button(panel, 'Forget its key').click();
  await button(confirmation, 'Cancel').click();
  await reload(page);
  await visit(page, 'Catalogs');
  await expect(panel.getByRole('alert')).toContainText('signature does not match');
  await expect(panel).toContainText(`Pinned key ${oldKeys.publicKey}`);

  await button(panel, 'Forget its key').click();
  await button(confirmation, 'Forget its key').click();
  await expect(panel).toContainText(`Pinned key ${newKeys.publicKey}`);
  await expect(panel.getByRole('alert')).toHaveCount(0);
  await expect(button(panel, 'Forget its key')).toHaveCount(0);

  // The new key is stored, so after a reload it is the old one that is rejected.
  publish(oldKeys, 'before');
  await reload(page);
  await visit(page, 'Widgets');
  await expect(shop(page).getByRole('alert')).toContainText('signature does not match');
  await expect(page.locator('[data-bundle]')).toHaveText([/after/]);
});
