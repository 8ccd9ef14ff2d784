import { readFile, writeFile } from 'node:fs/promises';
import {
  addWidget,
  COUNTER,
  card,
  expect,
  expectAccessible,
  inside,
  open,
  reload,
  widgetFile,
} from '../harness.ts';
import { button, choose, drag, installed, shop, test, tile, visit } from './helpers.ts';

// These are the main flows, so they run with animations, as most users see them.
test.use({ reducedMotion: 'no-preference' });

const counter = (page) => inside(card(page, 'counter')).getByRole('button');

test('upload, consent, add, use, reload, switch off, uninstall', async ({ desktop: page }) => {
  const file = await widgetFile('counter', COUNTER, { manifest: { name: 'Counter' } });
  await button(page, 'Shop').click();
  await choose(page, 'Upload', file);
  const consent = page.getByRole('dialog', { name: 'Install this widget?' });
  await expect(consent).toContainText(/runs JavaScript.*It can.*It cannot.*Counter/);
  await expectAccessible(page);
  await button(consent, 'Cancel').click();
  await expect(shop(page).getByRole('alert')).toHaveCount(0);
  expect(await installed(page)).toEqual([]);

  await choose(page, 'Upload', file);
  await expect(consent).toBeVisible();
  await expect(page.locator('iframe')).toHaveCount(0);
  await button(page, 'Allow and install').click();
  await expect(button(page, 'Widgets')).toHaveAttribute('aria-current', 'page');
  await expect(tile(page, 'counter')).toHaveClass(/flash/);
  await expect(button(page, 'Add to desktop')).toBeFocused();
  await page.keyboard.press('Enter');
  await counter(page).click();
  await expect(counter(page)).toHaveText('Count 1');
  await reload(page);
  await expect(counter(page)).toHaveText('Count 1');

  await visit(page, 'Installed');
  await expect(tile(page, 'counter')).toContainText(/1\.0\.0 · Widget · Uploaded file · \d+ bytes/);
  await page.getByRole('switch', { name: 'Enable Counter' }).click();
  await expect(card(page, 'counter')).toHaveCount(0);
  await page.getByRole('switch', { name: 'Enable Counter' }).click();
  await expect(card(page, 'counter')).toHaveCount(1);

  const confirmation = page.getByRole('dialog', { name: 'Uninstall Counter?' });
  for (const [deleteData, afterwards] of [
    [false, 'Count 1'],
    [true, 'Count 0'],
  ]) {
    await visit(page, 'Installed');
    await button(tile(page, 'counter'), 'Uninstall').click();
    await confirmation.getByRole('checkbox').setChecked(deleteData);
    await expect(confirmation).toContainText(deleteData ? 'is deleted with it' : 'is kept');
    await confirmation.getByRole('button', { name: 'Uninstall' }).click();
    await expect(shop(page)).toContainText('Nothing here yet');
    await expect(shop(page).getByRole('region', { name: 'Page' })).toBeFocused();
    await expect(card(page, 'counter')).toHaveCount(0);
    // Consent lasts for the session.
    await choose(page, 'Upload', file);
    await button(page, 'Add to desktop').click();
    await expect(counter(page)).toHaveText(afterwards);
  }
});

test('on a phone, several files install with one consent, and a bad one is explained', async ({
  page,
  site,
}) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await open(page, site);
  await button(page, 'Shop').click();
  await expect(button(page, 'Upload')).toBeInViewport({ ratio: 1 });
  await choose(page, 'Upload', [
    { ...(await widgetFile('one', '', { manifest: { version: '2.0.0' } })), name: 'one (1).wp' },
    await widgetFile('one', ''),
    { name: 'broken.wp', mimeType: 'application/zip', buffer: Buffer.from('not a zip') },
    await widgetFile('two', '', {
      manifest: { network: ['https://api.example'] },
      files: { 'build.sh': '' },
    }),
  ]);
  await expect(page.getByRole('dialog', { name: 'Install 2 widgets?' })).toContainText(
    /Connect to https:\/\/api\.example.*build\.sh/,
  );
  // In landscape, the button is below the permissions, so the user must scroll past them.
  await page.setViewportSize({ width: 844, height: 390 });
  await expect(button(page, 'Allow and install')).not.toBeInViewport();
  await page.setViewportSize({ width: 390, height: 844 });
  await button(page, 'Allow and install').click();
  await expect(button(page, 'Add to desktop')).toHaveCount(2);
  await expect(shop(page).getByRole('alert')).toHaveText([/one\.wp was left out/, /broken\.wp.*not a zip/]);
  expect(await installed(page)).toEqual(['one@2.0.0', 'two@1.0.0']);
  await expectAccessible(page);
});

test('files dropped on the desktop install, and replace with the data kept', async ({
  desktop: page,
}, info) => {
  await (await addWidget(page, widgetFile('counter', COUNTER))).getByRole('button').click();
  const [next, broken] = [info.outputPath('counter.wp'), info.outputPath('broken.wp')];
  await writeFile(next, (await widgetFile('counter', COUNTER, { manifest: { version: '1.1.0' } })).buffer);
  await writeFile(broken, 'not a zip');

  const files = await drag(page, [broken, next], { x: 200, y: 400 });
  await expect.poll(() => files.over().then(() => page.getByText('Drop to install').isVisible())).toBe(true);
  await files.over();
  await files.drop();
  // The bad file opens the Shop, which must not cover the consent dialog.
  await expect(shop(page).getByRole('alert')).toContainText('broken.wp');
  await expect(page.getByRole('dialog', { name: 'Update this widget?' })).toContainText(
    'Replaces counter 1.0.0',
  );
  await button(page, 'Allow and install').click();
  await expect.poll(() => installed(page)).toEqual(['counter@1.1.0']);
  await expect(counter(page)).toHaveText('Count 1');
});

test('a backup restores in another browser, after one consent that covers its permissions', async ({
  desktop: page,
  browser,
  site,
}) => {
  const file = widgetFile('counter', COUNTER, { manifest: { permissions: ['clipboard'] } });
  await (await addWidget(page, file)).getByRole('button').click();
  await visit(page, 'Backup');
  const saved = page.waitForEvent('download');
  await button(page, 'Download backup').click();
  const backup = {
    name: 'mine.zip',
    mimeType: 'application/zip',
    buffer: await readFile(await (await saved).path()),
  };

  const other = await browser.newPage();
  await open(other, site);
  await visit(other, 'Backup');
  await choose(other, 'Restore backup', await file);
  await expect(shop(other).getByRole('alert')).toContainText('counter.wp was not restored');
  await choose(other, 'Upload', backup);
  const consent = other.getByRole('dialog', { name: 'Restore this backup?' });
  await expect(consent).toContainText('Copy to your clipboard');
  await button(consent, 'Allow and install').click();
  await expect(counter(other)).toHaveText('Count 1');
  await visit(other, 'Installed');
  await button(tile(other, 'counter'), 'counter').click();
  await expect(other.getByRole('switch', { name: /clipboard/ })).toBeChecked();
  await expect(other.getByRole('switch', { name: 'Full page access' })).not.toBeChecked();
  await other.close();
});
