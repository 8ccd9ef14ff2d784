import { readFileSync } from 'node:fs';
import JSZip from 'jszip';
import { expect, install, wrapped } from '../harness.ts';

const IMAGE = readFileSync(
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
    { 'scene.js': script, 'wallpaper.webp': IMAGE },
  );

export const appFile = (slug, body, { manifest = {}, files = {} } = {}) =>
  bundleFile(
    'app',
    slug,
    { entry: 'index.html', window: { width: 400, height: 260, minWidth: 300, minHeight: 150 }, ...manifest },
    { 'index.html': `<!doctype html><html lang="en"><title>${slug}</title><body>${body}`, ...files },
  );

/** Downloads a bundle from the built site's own catalog. */
export async function downloadBundle(page, slug) {
  const indexUrl = new URL('catalog/v1/registry.json', page.url()).href;
  const { bundles } = await (await page.request.get(indexUrl)).json();
  const { pathname } = new URL(bundles.find((row) => row.slug === slug).download_url, indexUrl);
  const file = await page.request.get(new URL(`bundles/${pathname.split('/').pop()}`, indexUrl).href);
  return { name: `${slug}.wp`, buffer: await file.body() };
}

export const getScene = (page, slug) => page.locator(`.ds-scene[data-slug="${slug}"]`);
export const getWindow = (page, slug) => page.locator(`.ds-window[data-slug="${slug}"]`);

export async function installAndUse(page, file) {
  const { slug } = await install(page, await file);
  await page.evaluate((name) => window.deskshop.use(name), slug);
  return slug;
}

/** Installs and opens an app. Returns a locator for the content of its frame. */
export async function openApp(page, file) {
  const element = getWindow(page, await installAndUse(page, file));
  await expect(element).toHaveAttribute('data-state', 'running');
  return wrapped(element);
}
