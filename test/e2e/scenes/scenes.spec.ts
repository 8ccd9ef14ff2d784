import { expect, expectAccessible, getSandboxFrame, inside, install, reload, test } from '../harness.ts';
import { downloadBundle, getScene, installAndUse, sceneFile } from './fixtures.ts';

test.use({ reducedMotion: 'no-preference', viewport: { width: 640, height: 420 } });

/**
 * Returns a scene that records what it receives in `window.seen`. Its clock is fake, so the machine's load
 * has no effect.
 */
const probe = (slug, frameCost = 0) =>
  sceneFile(
    slug,
    `const { rand } = window.__odd.helpers;
    const scriptRelativeUrl = new URL('wallpaper.webp', document.currentScript.src).href;
    const seen = (window.seen = { ticks: 0, stills: 0 });
    let now = 0;
    performance.now = () => now;
    window.__odd.scenes['${slug}'] = {
      async setup(env) {
        const urls = [window.odd.sceneMap['${slug}'].wallpaperUrl, scriptRelativeUrl, 'wallpaper.webp', env.ctx.assetUrl('wallpaper.webp')];
        const textures = await Promise.all(urls.map((url) => env.PIXI.Assets.load(url)));
        Object.assign(seen, { env, widths: textures.map(({ width }) => width), cleanups: env.ctx.storage.get('cleanups') });
        env.app.stage.addChild(new env.PIXI.Sprite(textures[0])).x = rand(0, 9);
        return { mine: true };
      },
      tick() { seen.ticks++; now += ${frameCost}; },
      stillFrame(state, env) { seen.stills++; seen.still = [state.mine, env.dt]; },
      onResize(state, env) { seen.width = Math.round(env.app.renderer.width); },
      onRipple({ x, y }) { seen.ripple = [x, y]; },
      cleanup(state, env) { env.ctx.storage.set('cleanups', 1); },
    };
    const request = requestAnimationFrame;
    window.requestAnimationFrame = (callback) => request(() => { now += 16; callback(now); });`,
  );

test('a scene gets its env and lifecycle, pauses when covered and shows a still frame under reduced motion', async ({
  desktop: page,
}) => {
  await installAndUse(page, probe('probe'));
  const scene = getScene(page, 'probe');
  await expect(scene).toHaveAttribute('data-state', 'running');
  const frame = await getSandboxFrame(scene);
  const canvas = frame.locator('canvas');
  const seen = (name) => frame.evaluate((key) => window.seen[key], name);
  expect(await seen('widths')).toEqual([160, 160, 160, 160]);
  await expect.poll(() => seen('ticks')).toBeGreaterThan(3);

  await page.mouse.click(10, 400);
  await expect.poll(() => seen('ripple')).toEqual([10, 400]);
  await frame.waitForFunction(() => seen.env.parallax.x < -0.3 && seen.env.parallax.y > 0.3);
  await frame.waitForFunction(() => wp.desktop.getWallpaperSurfaces().some(({ kind }) => kind === 'shell'));
  await page.setViewportSize({ width: 620, height: 420 });
  await expect.poll(() => seen('width')).toBe(620);

  await page.getByRole('button', { name: 'Shop', exact: true }).click();
  await expect(canvas).toHaveAttribute('data-motion', 'paused');
  const ticks = await seen('ticks');
  await page.getByRole('dialog').getByRole('searchbox').fill('lake');
  expect(await seen('ticks')).toBe(ticks);
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /^Close/ })
    .first()
    .click();
  await expect.poll(() => seen('ticks')).toBeGreaterThan(ticks);

  await page.emulateMedia({ reducedMotion: 'reduce' });
  await expect(canvas).toHaveAttribute('data-motion', 'still');
  expect(await seen('still')).toEqual([true, 0]);

  await installAndUse(page, sceneFile('broken', 'throw new Error("No sky")'));
  await expect(getScene(page, 'broken')).toHaveAttribute('data-state', 'failed');
  await expect(getScene(page, 'broken').locator('img')).toHaveJSProperty('naturalWidth', 160);
  await page.evaluate(() => window.deskshop.use('probe'));
  await expect(scene).toHaveAttribute('data-state', 'running');
  expect(
    await (await getSandboxFrame(scene)).evaluate(() => [seen.cleanups, seen.ticks, seen.stills > 0]),
  ).toEqual([1, 0, true]);
});

test('a scene whose frames are too slow becomes a still picture', async ({ desktop: page }) => {
  await installAndUse(page, probe('heavy', 200));
  await expect(inside(getScene(page, 'heavy')).locator('canvas')).toHaveAttribute('data-motion', 'still');
  await expect(getScene(page, 'heavy')).toHaveAttribute('data-state', 'running');
});

test('without WebGL, the static wallpaper shows', async ({ desktop: page }) => {
  await page.addInitScript(() => {
    HTMLCanvasElement.prototype.getContext = () => null;
  });
  await installAndUse(page, probe('flat'));
  await expect(getScene(page, 'flat')).toHaveAttribute('data-state', 'failed');
  await expect(getScene(page, 'flat').locator('img')).toHaveJSProperty('naturalWidth', 160);
});

test('our scenes are previewed from the Shop, then cancelled or kept', async ({ desktop: page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  const bar = page.getByRole('region', { name: 'Scene preview' });
  async function preview(slug) {
    await install(page, await downloadBundle(page, slug));
    await page.evaluate((name) => location.assign(`#shop/${name}`), slug);
    await page.locator('.ds-shop-sheet').getByRole('button', { name: 'Preview' }).click();
    await expect(getScene(page, slug)).toHaveAttribute('data-state', 'running');
    await expect(bar.getByRole('button', { name: 'Keep' })).toBeFocused();
  }

  await preview('firefly-lake');
  await expectAccessible(page);
  await page.keyboard.press('Enter');
  await preview('balloon-morning');
  await bar.getByRole('button', { name: 'Cancel' }).click();
  await expect(getScene(page, 'firefly-lake')).toBeAttached();
  await reload(page);
  await expect(getScene(page, 'firefly-lake')).toBeAttached();
  await expect(bar).toBeHidden();
});
