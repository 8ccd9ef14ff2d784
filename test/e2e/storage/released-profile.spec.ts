import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import JSZip from 'jszip';
import { getLaunchOptions } from '../../../src/cli/browser.ts';
import { sample } from '../../store/samples.ts';
import { card, expect, inside, open, reload, test } from '../harness.ts';
import { buildWidget } from '../widgets/collection.ts';

/** The origin at which the first release wrote the profile. */
const ORIGIN = 'http://deskshop.localhost/';

async function unpackProfile(folder) {
  for (const [name, file] of Object.entries(
    (await JSZip.loadAsync(sample('chromium-profile-1.zip'))).files,
  )) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), await file.async('nodebuffer'));
  }
}

const getNote = (page, id) => inside(page.locator(`[data-card-id="${id}"]`)).getByRole('textbox');

async function expectWholeDesktop(page) {
  await expect(page.locator('[data-widget-id][data-state="running"]')).toHaveCount(7);
  await expect(card(page, 'pomodoro')).toHaveAttribute('data-state', 'paused');
  await expect(page.locator('.ds-root')).toHaveAttribute('data-theme', 'dark');
  await expect(getNote(page, 'odd/sticky-note')).toHaveValue('Call the plumber on Monday');
  await expect(getNote(page, 'odd/sticky-note#2')).toHaveValue('Crème fraîche, 6 eggs');
  expect(await page.locator('[data-card-id="odd/sticky-note#2"]').boundingBox()).toMatchObject({
    x: 24,
    y: 96,
  });
  const todo = inside(card(page, 'todo'));
  await expect(todo.getByRole('checkbox', { name: 'Buy milk' })).not.toBeChecked();
  await expect(todo.getByRole('checkbox', { name: 'Renew the passport' })).toBeChecked();
  await expect(inside(card(page, 'bookmarks')).getByRole('link', { name: 'Recipes' })).toBeVisible();
  await expect(inside(card(page, 'world-clock')).getByText('Mumbai')).toBeVisible();
  await expect(inside(card(page, 'habit-tracker')).getByText('Read', { exact: true })).toBeVisible();
  await expect(inside(card(page, 'chart')).getByRole('slider', { name: 'Habits' })).toBeVisible();
}

test('a profile that the first release wrote opens whole, also with the current widgets', async ({
  playwright,
  site,
}) => {
  const folder = test.info().outputPath('profile');
  await unpackProfile(folder);
  const options = getLaunchOptions();
  const context = await playwright.chromium.launchPersistentContext(folder, {
    ...options,
    args: [...(options.args ?? []), `--host-resolver-rules=MAP deskshop.localhost ${new URL(site).host}`],
    viewport: { width: 1440, height: 900 },
  });
  const page = await context.newPage();
  await open(page, ORIGIN);
  await expectWholeDesktop(page);

  for (const slug of ['sticky-note', 'todo', 'bookmarks', 'world-clock', 'habit-tracker', 'chart']) {
    const bytes = [...(await buildWidget(slug)).bytes];
    await Promise.all([
      page.evaluate((list) => window.deskshop.install(new Blob([Uint8Array.from(list)])), bytes),
      page.getByRole('button', { name: 'Allow and install' }).click(),
    ]);
  }
  await reload(page);
  await expectWholeDesktop(page);

  // A removed card is reused once nothing can undo its removal.
  await page.clock.setSystemTime('2030-01-01');
  await page.evaluate(() => window.deskshop.use('sticky-note'));
  await expect(getNote(page, 'odd/sticky-note#3')).toHaveValue('A removed note');
  await context.close();
});
