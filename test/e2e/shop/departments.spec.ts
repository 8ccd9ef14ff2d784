import { readFile } from 'node:fs/promises';
import {
  addWidget,
  COUNTER,
  card,
  expect,
  expectAccessible,
  inside,
  install,
  open,
  widgetFile,
} from '../harness.ts';
import { button, choose, installed, shop, test, tile, visit } from './helpers.ts';

test.use({ colorScheme: 'dark' });

/** Installs the first bundle of a department, and returns its tile and slug. */
async function installFirst(page, department) {
  await visit(page, department);
  await expect(shop(page).getByRole('heading', { name: department, exact: true })).toBeVisible();
  const first = page.locator('[data-bundle]').first();
  await button(first, 'Install').click();
  return [first, await first.getAttribute('data-bundle')];
}

test('a wallpaper is previewed, kept and shuffled, and the workspace is rebuilt in another browser', async ({
  desktop: page,
  browser,
  site,
}) => {
  await button(page, 'Shop').click();
  await expect(page.getByRole('region', { name: 'Icon sets' })).toBeVisible();
  await expectAccessible(page);

  // A cursor set contains no code, so it needs no consent.
  const [cursors] = await installFirst(page, 'Cursor sets');
  await button(cursors, 'Apply').click();

  const [wallpaper, scene] = await installFirst(page, 'Wallpapers');
  await button(page, 'Allow and install').click();
  await page.getByLabel('Time between wallpapers').selectOption('1 hour');
  await page.getByRole('switch', { name: 'Shuffle' }).click();
  await button(wallpaper, 'Preview').click();
  await expect(shop(page)).toBeHidden();
  await button(page, 'Keep').click();
  await visit(page, 'Wallpapers');
  await expect(wallpaper).toContainText('In use');

  const [widgetTile, widget] = await installFirst(page, 'Widgets');
  const consent = button(page, 'Allow and install');
  await expect(consent.or(button(widgetTile, 'Add to desktop'))).toBeVisible();
  if (await consent.isVisible()) await consent.click();
  await button(widgetTile, 'Add to desktop').click();
  await expect(widgetTile).toContainText('On your desktop');
  await button(page, 'Show desktop').click();
  const listed = await installed(page);
  await addWidget(page, widgetFile('homemade', COUNTER));

  await visit(page, 'Backup');
  const saved = page.waitForEvent('download');
  await button(page, 'Export workspace').click();
  const file = {
    name: (await saved).suggestedFilename(),
    mimeType: 'application/octet-stream',
    buffer: await readFile(await (await saved).path()),
  };
  expect(JSON.parse(file.buffer)).toMatchObject({
    prefs: { wallpaper: scene, iconSet: '', shuffle: { enabled: true, minutes: 60 } },
    desktop: { widgets: { enabled: [`odd/${widget}`, 'odd/homemade'] } },
  });
  await page.close();

  const other = await browser.newPage();
  await open(other, site);
  // A workspace asks even when JavaScript was agreed to earlier in the session.
  await install(other, await widgetFile('earlier', ''));
  await other.evaluate(() => window.deskshop.uninstall('earlier'));
  await visit(other, 'Backup');
  await choose(other, 'Import workspace', file);
  await button(other, 'Cancel').click();
  await expect(shop(other).getByRole('status')).toHaveCount(0);
  expect(await installed(other)).toEqual([]);

  await choose(other, 'Upload', file);
  await button(other.getByRole('dialog', { name: 'Install 3 items?' }), 'Allow and install').click();
  await expect(shop(other).getByRole('alert')).toContainText('None of your catalogs lists homemade');
  expect(await installed(other)).toEqual(listed);
  await expect(card(other, widget)).toHaveCount(1);
  await visit(other, 'Wallpapers');
  await expect(tile(other, scene)).toContainText('In use');
  await expect(other.getByRole('switch', { name: 'Shuffle' })).toBeChecked();
  await other.close();
});

test('the starter pack installs with one consent, and recorded time has goals and is erased', async ({
  page,
  site,
  catalog,
}) => {
  catalog.publish({
    starter_pack: { widgets: ['counter', 'gone', 'timesheet'] },
    bundles: [
      await catalog.widget('counter', COUNTER),
      await catalog.widget('timesheet', '', { permissions: ['usage'] }),
    ],
  });
  await open(page, site);
  await button(page, 'Shop').click();
  await button(shop(page), 'Set up my desktop').click();
  await expect(page.getByRole('dialog', { name: 'Install 2 widgets?' })).toBeVisible();
  expect(await installed(page)).toEqual([]);
  await button(page, 'Allow and install').click();
  await expect(page.locator('[data-widget-id][data-state="running"]')).toHaveCount(2);

  // Time counts in whole seconds, so the widget is used until some shows.
  await expect(async () => {
    if (await shop(page).isVisible()) await button(shop(page), 'Close').click();
    await inside(card(page, 'counter')).getByRole('button').click();
    await visit(page, 'Screen time');
    await expect(page.getByRole('region', { name: 'Today' })).toContainText('counter', { timeout: 1000 });
  }).toPass();
  await page.getByLabel('Widget, app or category').selectOption('counter');
  await button(page, 'Add goal').click();
  await expect(page.getByRole('region', { name: 'Goals' })).toContainText(
    /counter, at most 30 min a day.*within/,
  );
  await expectAccessible(page);
  await button(page, 'Erase').click();
  await button(page.getByRole('dialog', { name: 'Erase all' }), 'Erase').click();
  await expect(page.getByRole('region', { name: 'Records' })).toContainText('None are kept');
  await button(page, 'Remove goal').click();
  await expect(button(page, 'Remove goal')).toHaveCount(0);
});
