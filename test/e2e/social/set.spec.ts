import { test as base, card, expect, expectAccessible, open, serve } from '../harness.ts';
import { openSocialSet, socialFrame } from './widget-helpers.ts';

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  staticSite: async ({}, use) => {
    const site = await serve(['serve', '--static']);
    await use(site.url);
    await site.stop();
  },
});

const NO_SERVER = 'These need a Deskshop server, and this desktop has none.';

test('the Social set says that it needs a server, installs after one consent, and fills a page', async ({
  page,
  staticSite,
}) => {
  await open(page, staticSite);
  const sheet = await openSocialSet(page);
  await expect(sheet.getByRole('listitem')).toHaveCount(8);
  await expect(sheet).toContainText(NO_SERVER);
  await expectAccessible(page);
  await sheet.getByRole('button', { name: 'Install 8 widgets' }).click();
  const consent = page.getByRole('dialog', { name: 'Install 8 widgets?' });
  await expect(consent).toContainText(NO_SERVER);
  await expect(consent.locator('.ds-consent-asks')).toHaveText([
    /^All 8 ask toSee the people.*Post, chat/,
    /^It also asks toRead your direct messages/,
  ]);
  await page.getByRole('button', { name: 'Allow and install' }).click();

  await expect(page.getByRole('tab', { name: 'Social' })).toHaveAttribute('aria-selected', 'true');
  const cards = page.locator('[data-widget-id][data-state=running]');
  await expect(cards).toHaveCount(8);
  for (const each of await cards.all()) await expect(each).toBeInViewport({ ratio: 1 });
  await expect(socialFrame(page, 'chat').getByRole('status')).toContainText('this desktop has none');

  await page.setViewportSize({ width: 390, height: 844 });
  await expect.poll(async () => (await card(page, 'social-chat').boundingBox()).width).toBe(358);
});
