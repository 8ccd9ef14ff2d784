import { addWidget, card, expect, frameOf, inside, install, test, widgetFile } from '../harness.ts';
import { appFile, installAndUse, shippedFile, windowOf } from './fixtures.ts';

const ICONS = '.ds-desktop-icons .ds-set-icon';

test('an icon set restyles the icons, and a cursor set follows the pointer over a frame', async ({
  desktop: page,
}) => {
  await installAndUse(page, shippedFile(page, 'pebble-icons'));
  await expect(page.locator(ICONS)).toHaveCount(3);
  await expect(page.locator(ICONS).first()).toHaveJSProperty('naturalWidth', 160);

  await installAndUse(page, shippedFile(page, 'wet-ink-cursor'));
  await addWidget(page, widgetFile('plain', 'container.textContent = "Hello";'));
  const { x, y } = await card(page, 'plain').boundingBox();
  const canvas = page.locator('canvas.ds-cursor');
  const inkAt = (point) =>
    canvas.evaluate(
      (element, [left, top]) => element.getContext('2d').getImageData(left, top, 1, 1).data[3],
      point,
    );
  for (const point of [
    [300, 400],
    [x + 90, y + 90],
  ]) {
    await expect
      .poll(async () => {
        await page.mouse.move(point[0], point[1]);
        return inkAt(point);
      })
      .toBeGreaterThan(0);
  }
  await expect.poll(() => inkAt([300, 400])).toBe(0);
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await expect(canvas).toHaveCount(0);

  await page.getByRole('button', { name: 'Catalog' }).click();
  await expect(page.getByRole('dialog')).toBeVisible();
});

test('__odd.api reads the desktop freely, and changes it only with the permission', async ({
  desktop: page,
}) => {
  await install(page, await shippedFile(page, 'pebble-icons'));
  await install(
    page,
    await appFile('pad', '<script>onmessage = ({ data }) => document.body.append(data.data)</script>'),
  );
  const body = `container.textContent = 'Sets: ' + window.__odd.api.iconSets().map((set) => set.slug);
    window.__odd.api.onIconSetChange((slug) => { container.textContent = 'Now: ' + slug; });`;
  const nosy = await addWidget(page, widgetFile('nosy', body));
  await expect(nosy.getByText('Sets: pebble-icons')).toBeVisible();
  const ask = async (slug, call) => (await frameOf(card(page, slug))).evaluate(`__odd.api.${call}`);
  expect(await ask('nosy', 'setIconSet("pebble-icons")')).toBe(false);
  await expect(card(page, 'nosy').getByRole('button', { name: /^Allow/ })).toBeVisible();
  await expect(page.locator(ICONS)).toHaveCount(0);

  await addWidget(page, widgetFile('trusted', body, { manifest: { permissions: ['desktop'] } }));
  expect(await ask('trusted', 'setIconSet("missing")')).toBe(false);
  expect(await ask('trusted', 'setAudioReactive(true)')).toBe(false);
  expect(await ask('trusted', 'setIconSet("pebble-icons")')).toBe(true);
  await expect(nosy.getByText('Now: pebble-icons')).toBeVisible();
  await expect(page.locator(ICONS).first()).toBeVisible();
  await ask('trusted', 'resetDecorations()');
  await expect(page.locator(ICONS)).toHaveCount(0);

  await ask('trusted', 'mountWidget("odd/nosy")');
  await ask('trusted', 'openApp("pad")');
  await expect(windowOf(page, 'pad')).toHaveAttribute('data-state', 'running');
  await expect(page.locator('[data-widget-id="odd/nosy"]')).toHaveCount(1);

  const link = `<script>parent.postMessage({ type: 'odd.apps:navigate', ware: 'pad', route: '/inbox' }, '*')</script>`;
  await installAndUse(page, appFile('link', link, { manifest: { permissions: ['desktop'] } }));
  await expect(inside(windowOf(page, 'pad')).getByText('/inbox')).toBeVisible();
  await ask('trusted', 'openPanel()');
  await expect(page.getByRole('dialog')).toBeVisible();
});
