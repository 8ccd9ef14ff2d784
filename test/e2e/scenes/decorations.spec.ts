import { addWidget, card, expect, getSandboxFrame, install, test, widgetFile, wrapped } from '../harness.ts';
import { appFile, downloadBundle, getWindow, installAndUse } from './fixtures.ts';

test.use({ reducedMotion: 'no-preference' });

const ICONS = '.ds-desktop-icons .ds-set-icon';

test('an icon set restyles the icons, and a cursor set follows the pointer over a frame', async ({
  desktop: page,
}) => {
  await installAndUse(page, downloadBundle(page, 'pebble-icons'));
  await expect(page.locator(ICONS)).toHaveCount(3);
  await expect(page.locator(ICONS).first()).toHaveJSProperty('naturalWidth', 160);

  await installAndUse(page, downloadBundle(page, 'wet-ink-cursor'));
  await addWidget(page, widgetFile('plain', 'container.textContent = "Hello";'));
  const { x, y } = await card(page, 'plain').boundingBox();
  const canvas = page.locator('canvas.ds-cursor');
  const getAlphaAt = (point) =>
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
        return getAlphaAt(point);
      })
      .toBeGreaterThan(0);
  }
  await expect.poll(() => getAlphaAt([300, 400])).toBe(0);
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await expect(canvas).toHaveCount(0);

  await page.getByRole('button', { name: 'Discover' }).click();
  await expect(page.getByRole('dialog')).toBeVisible();
});

test('__odd.api reads the desktop freely, and changes it only with the permission', async ({
  desktop: page,
}) => {
  await install(page, await downloadBundle(page, 'pebble-icons'));
  await install(
    page,
    await appFile('pad', '<script>onmessage = ({ data }) => document.body.append(data.data)</script>'),
  );
  const body = `container.textContent = 'Sets: ' + window.__odd.api.iconSets().map((set) => set.slug);
    window.__odd.api.onIconSetChange((slug) => { container.textContent = 'Now: ' + slug; });`;
  const reader = await addWidget(page, widgetFile('reader', body));
  await expect(reader.getByText('Sets: pebble-icons')).toBeVisible();
  const callApi = async (slug, call) =>
    (await getSandboxFrame(card(page, slug))).evaluate(`__odd.api.${call}`);
  expect(await callApi('reader', 'setIconSet("pebble-icons")')).toBe(false);
  await expect(card(page, 'reader').getByRole('button', { name: 'needs permission' })).toBeVisible();
  await expect(page.locator(ICONS)).toHaveCount(0);

  await addWidget(page, widgetFile('trusted', body, { manifest: { permissions: ['desktop'] } }));
  expect(await callApi('trusted', 'setIconSet("missing")')).toBe(false);
  expect(await callApi('trusted', 'setAudioReactive(true)')).toBe(false);
  expect(await callApi('trusted', 'setIconSet("pebble-icons")')).toBe(true);
  await expect(reader.getByText('Now: pebble-icons')).toBeVisible();
  await expect(page.locator(ICONS).first()).toBeVisible();
  await callApi('trusted', 'resetDecorations()');
  await expect(page.locator(ICONS)).toHaveCount(0);

  await callApi('trusted', 'mountWidget("odd/reader")');
  await callApi('trusted', 'openApp("pad")');
  await expect(getWindow(page, 'pad')).toHaveAttribute('data-state', 'running');
  await expect(page.locator('[data-widget-id="odd/reader"]')).toHaveCount(1);

  const link = `<script>parent.postMessage({ type: 'odd.apps:navigate', ware: 'pad', route: '/inbox' }, '*')</script>`;
  await installAndUse(page, appFile('link', link, { manifest: { permissions: ['desktop'] } }));
  await expect(wrapped(getWindow(page, 'pad')).getByText('/inbox')).toBeVisible();
  await callApi('trusted', 'openPanel()');
  await expect(page.getByRole('dialog')).toBeVisible();
});
