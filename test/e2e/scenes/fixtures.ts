import { readFileSync } from 'node:fs';
import JSZip from 'jszip';
import { expect, inside, install } from '../harness.ts';

export const PICTURE = readFileSync(
  new URL('../../../catalog-sources/icon-sets/pebble-icons/shop.webp', import.meta.url),
);

export async function bundleFile(type, slug, manifest = {}, files = {}) {
  const zip = new JSZip();
  zip.file('manifest.json', JSON.stringify({ type, slug, name: slug, version: '1.0.0', ...manifest }));
  for (const [path, content] of Object.entries(files)) zip.file(path, content);
  return {
    name: `${slug}.wp`,
    mimeType: 'application/zip',
    buffer: await zip.generateAsync({ type: 'nodebuffer' }),
  };
}

export const sceneFile = (slug, script) =>
  bundleFile(
    'scene',
    slug,
    { entry: 'scene.js', wallpaper: 'wallpaper.webp', preview: 'wallpaper.webp', fallbackColor: '#102030' },
    { 'scene.js': script, 'wallpaper.webp': PICTURE },
  );

export const appFile = (slug, body, { manifest = {}, files = {} } = {}) =>
  bundleFile(
    'app',
    slug,
    { entry: 'index.html', window: { width: 400, height: 260, minWidth: 300, minHeight: 150 }, ...manifest },
    { 'index.html': `<!doctype html><html lang="en"><title>${slug}</title><body>${body}`, ...files },
  );

/** One of the bundles in the built site's own catalog. */
export async function shippedFile(page, slug) {
  const registry = new URL('catalog/v1/registry.json', page.url()).href;
  const { bundles } = await (await page.request.get(registry)).json();
  const { pathname } = new URL(bundles.find((row) => row.slug === slug).download_url, registry);
  const file = await page.request.get(new URL(`bundles/${pathname.split('/').pop()}`, registry).href);
  return { name: `${slug}.wp`, buffer: await file.body() };
}

export const sceneOf = (page, slug) => page.locator(`.ds-scene[data-slug="${slug}"]`);
export const windowOf = (page, slug) => page.locator(`.ds-window[data-slug="${slug}"]`);

export async function installAndUse(page, file) {
  const { slug } = await install(page, await file);
  await page.evaluate((name) => window.deskshop.use(name), slug);
  return slug;
}

/** Returns the inside of its window. */
export async function openApp(page, file) {
  const element = windowOf(page, await installAndUse(page, file));
  await expect(element).toHaveAttribute('data-state', 'running');
  return inside(element);
}
