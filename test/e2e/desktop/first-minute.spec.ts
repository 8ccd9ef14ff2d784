import { COUNTER, card, expect, expectAccessible, inside, open, reload } from '../harness.ts';
import { button, installed, test } from '../shop/helpers.ts';
import { expectBox } from './cards.ts';

test.use({ viewport: { width: 1280, height: 720 } });

const readBoxes = (page) =>
  page
    .locator('[data-widget-id]')
    .evaluateAll((cards) => cards.map((each) => each.getBoundingClientRect().toJSON()));

test('one consent sets up a desktop that fills the screen, and it is the same after a reload', async ({
  desktop: page,
}) => {
  await button(page, 'Set up my desktop').click();
  const consent = page.getByRole('dialog', { name: 'Install 9 widgets?' });
  await expect(consent).toContainText('JavaScript');
  await expect(consent).not.toContainText(/bundle|broadcast|function/i);
  await expectAccessible(page);
  await button(consent, 'Allow and install').click();
  await expect(page.locator('[data-widget-id][data-state="running"]')).toHaveCount(9);

  const boxes = await readBoxes(page);
  expect(
    boxes.filter(({ left, top, right, bottom }) => left < 0 || top < 48 || right > 1280 || bottom > 720),
  ).toEqual([]);
  const overlap = (a, b) =>
    a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  expect(boxes.filter((a) => boxes.some((b) => overlap(a, b)))).toEqual([]);
  expect(boxes.reduce((sum, { width, height }) => sum + width * height, 0)).toBeGreaterThan(0.7 * 1280 * 720);
  await reload(page);
  await expect.poll(() => readBoxes(page)).toEqual(boxes);

  await test.step("an app's icon moves no card, and lies under none", async () => {
    await button(page, 'Shop').click();
    await button(page.getByRole('region', { name: 'Apps' }), 'Install').click();
    const icon = page.locator('.ds-desktop-icons [data-launches="notebook"]');
    const place = await icon.evaluate((each) => each.getBoundingClientRect().toJSON());
    expect(await readBoxes(page)).toEqual(boxes);
    expect(boxes.filter((box) => overlap(box, place))).toEqual([]);
  });

  await test.step('the next widget lines up with the column above it, and stays so', async () => {
    await page.keyboard.press('Escape');
    await button(page, 'Add widget').click();
    await page.getByRole('button', { name: /Habit Tracker/ }).click();
    await expect(card(page, 'habit-tracker')).toBeAttached();
    await reload(page);
    const { left, width } = boxes.reduce((a, b) => (b.right > a.right ? b : a));
    await expectBox(card(page, 'habit-tracker'), { x: left, width });
  });
});

test('setting up explains being offline, can be cancelled, and goes on without a failed download', async ({
  page,
  site,
  catalog,
}) => {
  catalog.publish({ bundles: [] });
  await open(page, site);
  const setUp = () => button(page, 'Set up my desktop').click();
  await page.route('**/registry.json*', (route) => route.abort());
  await setUp();
  await expect(page.getByRole('alert')).toContainText('Check your connection');
  await expectAccessible(page);
  await page.unrouteAll();
  await setUp();
  await expect(page.getByRole('alert')).toContainText('no ready-made set');

  const damaged = { ...(await catalog.widget('damaged', '')), sha256: '0'.repeat(64) };
  catalog.publish({
    starter_pack: { widgets: ['counter', 'damaged'] },
    bundles: [await catalog.widget('counter', COUNTER), damaged],
  });
  await setUp();
  await button(page, 'Cancel').click();
  await expect(page.getByRole('alert')).toHaveCount(0);
  expect(await installed(page)).toEqual([]);

  await setUp();
  await button(page, 'Allow and install').click();
  await expect(page.getByRole('alert')).toContainText('set up without damaged');
  await expect(inside(card(page, 'counter')).getByText('Count 0')).toBeVisible();
});

test('the picker takes keys pressed while it loads, and installs and adds several widgets', async ({
  page,
  site,
  catalog,
}) => {
  catalog.publish({
    bundles: [await catalog.widget('egg-timer', COUNTER), await catalog.widget('tally', COUNTER)],
  });
  await open(page, site);
  await expect(button(page, 'Set up my desktop')).toBeVisible();
  let release;
  const typed = new Promise((resolve) => {
    release = resolve;
  });
  await page.route('**/*.js', async (route) => typed.then(() => route.fallback()));
  await button(page, 'Add widget').click();
  await page.keyboard.type('egg t');
  release();
  const picker = page.getByRole('dialog', { name: 'Add widgets' });
  await page.getByRole('searchbox').waitFor();
  await page.keyboard.type('imer');
  await expect(page.getByRole('searchbox')).toHaveValue('egg timer');

  await picker.getByRole('button', { name: /egg-timer/ }).click();
  await button(page, 'Allow and install').click();
  await expect(picker).toContainText('egg-timer was added');
  await page.getByRole('searchbox').clear();
  await picker.getByRole('button', { name: /tally/ }).click();
  await expect(picker.getByRole('button', { name: /tally.*1 in use/ })).toBeFocused();
  await expectAccessible(page);
  await button(picker, 'Done').click();
  await expect(page.locator('[data-widget-id][data-state="running"]')).toHaveCount(2);
});
