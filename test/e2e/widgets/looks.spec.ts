import { mockOpenMeteo } from '../../../scripts/previews/open-meteo.ts';
import { listWidgetSlugs, setSizeAndTheme, showSample } from '../../../scripts/previews/sample-cards.ts';
import { NOW, REGION } from '../../../scripts/previews/samples.ts';
import { expect, expectAccessible, getSandboxFrame, open, test } from '../harness.ts';
import { buildWidget } from './collection.ts';

test.use(REGION);

const SIZES_AND_THEMES = [
  ['Small', 'light'],
  ['Medium', 'dark'],
  ['Large', 'light'],
  ['Large', 'dark'],
];

const isSocial = (slug) => slug.startsWith('social-');
const getHalf = (half) =>
  listWidgetSlugs()
    .filter((slug) => !isSocial(slug))
    .filter((_, index) => index % 2 === half);

// The social widgets share nearly all their styles, so three of them stand for the rest.
const GROUPS = [
  [getHalf(0), SIZES_AND_THEMES],
  [getHalf(1), SIZES_AND_THEMES],
  [
    ['social-chat', 'social-feed-public', 'social-profile-card'],
    [SIZES_AND_THEMES[0], SIZES_AND_THEMES[3]],
  ],
];

for (const [slugs, sizesAndThemes] of GROUPS) {
  test(`${slugs.join(', ')} fit their cards and are accessible`, async ({ page, site }) => {
    test.slow();
    await page.clock.setFixedTime(NOW);
    await mockOpenMeteo(page, NOW);
    await open(page, site);
    for (const slug of slugs) {
      const card = await showSample(page, slug);
      const frame = await getSandboxFrame(card);
      for (const [preset, theme] of sizesAndThemes) {
        await test.step(`${slug}, ${preset}, ${theme}`, async () => {
          await setSizeAndTheme(card, preset, theme);
          await expectAccessible(frame);
          const overflow = await frame
            .locator(`.deskshop-${slug}`)
            .evaluate(({ parentElement: box }) => [
              box.scrollWidth - box.clientWidth,
              box.scrollHeight - box.clientHeight,
            ]);
          expect(overflow).toEqual([0, 0]);
        });
      }
      await page.evaluate((name) => window.deskshop.uninstall(name), slug);
    }
  });
}

test("all run together in a page with only ODD's ctx and dark card, and restyle nothing around them", async ({
  page,
}) => {
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  await page.setContent(`
    <!doctype html><html lang="en"><title>Host</title><body style="background: #14141a; color: #fff; font-family: system-ui">
    <main id="own"><h2>Host</h2><p class="face">Text</p><button class="edit">Button</button><ul><li>Item</ul></main>`);
  const getHostStyles = () =>
    page
      .locator('html, body, #own *')
      .evaluateAll((elements) =>
        elements.map((element) =>
          ['color', 'font', 'display', 'margin', 'padding', 'background'].map(
            (name) => getComputedStyle(element)[name],
          ),
        ),
      );
  const before = await getHostStyles();

  for (const slug of listWidgetSlugs()) {
    const { files } = (await buildWidget(slug)).bundle;
    await page.addStyleTag({ content: Buffer.from(files.get('widget.css')).toString() });
    await page.addScriptTag({ content: Buffer.from(files.get('widget.js')).toString() });
    await page.evaluate((id) => {
      const container = document.body.appendChild(document.createElement('div'));
      container.style.cssText =
        'float: left; width: 328px; height: 136px; margin: 8px; padding: 16px; overflow: auto; border-radius: 14px; background: #26262c';
      const values = new Map();
      const storage = {
        get: (key) => values.get(key) ?? null,
        set: (key, value) => void values.set(key, value),
        remove: (key) => values.delete(key),
      };
      window.desktopModeWidgets[id](container, { id, pluginUrl: '', storage });
    }, `odd/${slug}`);
    await expect(page.locator(`.deskshop-${slug}`)).toBeVisible();
  }
  await page.getByLabel('New to-do').pressSequentially('Milk\n');
  await expect(page.getByRole('checkbox', { name: 'Milk' })).toBeVisible();
  await expectAccessible(page);

  expect([await getHostStyles(), errors]).toEqual([before, []]);
});
