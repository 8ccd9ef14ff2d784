import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { FrameLocator, Locator, Page } from 'playwright-core';
import { readArchive } from '../../src/archive/read.ts';
import { writeArchive } from '../../src/archive/write.ts';
import { buildSource, openSource } from '../../src/cli/source/build.ts';
import { loadLiveSample } from './live-sample.ts';
import { SAMPLE_SITE, SAMPLES } from './samples.ts';

export const WIDGETS_DIR = fileURLToPath(new URL('../../catalog-sources/widgets', import.meta.url));

/** Lists our own widgets. Those that others add to the catalog may not have our sizes, themes or class names. */
export function listWidgetSlugs(): string[] {
  return readdirSync(WIDGETS_DIR).filter((name) => {
    const manifest = join(WIDGETS_DIR, name, 'manifest.json');
    return existsSync(manifest) && /"author": "Deskshop"/.test(readFileSync(manifest, 'utf8'));
  });
}

export type Preset = 'Small' | 'Medium' | 'Large';

/** A widget with a network grant has a wrapper frame around its sandbox. */
async function findSandbox(card: Locator): Promise<FrameLocator> {
  const outer = card.frameLocator('iframe');
  return (await card.locator('iframe[sandbox]').count()) > 0 ? outer : outer.frameLocator('iframe');
}

/** Builds a widget's `.wp`, with a few added lines that store its sample data before it mounts. */
async function buildSampleBundle(slug: string): Promise<Uint8Array> {
  const { bytes } = await buildSource(openSource(join(WIDGETS_DIR, slug)));
  const { files } = await readArchive(bytes);
  const live = await loadLiveSample(slug);
  const code = `${new TextDecoder().decode(files.get('widget.js'))}
    const mountWithoutSample = window.desktopModeWidgets['odd/${slug}'];
    window.desktopModeWidgets['odd/${slug}'] = (container, ctx) => {
      for (const [key, value] of Object.entries(${JSON.stringify({ ...SAMPLES[slug], ...live.storage })})) {
        if (ctx.storage.get(key) === null) ctx.storage.set(key, value);
      }
      const get = async (route) => ({ body: ${JSON.stringify(SAMPLE_SITE)}[route] });
      const { settings, replies = {}, icons = {}, social = {}, pages } = ${JSON.stringify(live)};
      if (pages) {
        Object.defineProperty(HTMLIFrameElement.prototype, 'src', { set(url) { this.srcdoc = pages[url]; } });
      }
      return mountWithoutSample(container, {
        ...ctx,
        wordpress: { get },
        social: {
          ...Object.fromEntries(Object.entries(social).map(([name, reply]) => [name, async () => reply])),
          onEvent: () => () => {},
        },
        settings: { ...ctx.settings, get: () => ({ ...ctx.settings.get(), ...settings }) },
        async fetch(url) {
          const { body, ...init } = replies[url] ?? { status: 404 };
          return Object.defineProperty(new Response(body, init), 'url', { value: String(url) });
        },
        fetchIcon: async (url) => icons[new URL(url).origin] ?? null,
      });
    };`;
  return writeArchive(files.set('widget.js', new TextEncoder().encode(code)));
}

/** Installs a widget with its sample, puts it on the desktop, and returns its card once it runs. */
export async function showSample(page: Page, slug: string): Promise<Locator> {
  const bytes = JSON.stringify([...(await buildSampleBundle(slug))]);
  await page.evaluate(
    `void deskshop.install(new File([new Uint8Array(${bytes})], '${slug}.wp')).then(() => deskshop.use('${slug}'))`,
  );
  const allow = page.getByRole('button', { name: 'Allow and install' });
  const card = page.locator(`[data-widget-id][data-slug="${slug}"][data-state=running]`);
  await allow.or(card).waitFor();
  if (await allow.isVisible()) await allow.click();
  await card.waitFor();
  await (await findSandbox(card)).getByText('Loading…').waitFor({ state: 'hidden' });
  return card;
}

/** Sets the card's size and the theme, and waits until the widget has been laid out in them. */
export async function setSizeAndTheme(card: Locator, preset: Preset, theme: 'light' | 'dark'): Promise<void> {
  const page = card.page();
  await page.emulateMedia({ colorScheme: theme });
  await card.getByRole('button', { name: 'Options' }).press('Enter');
  await page.getByRole('menuitemradio', { name: preset }).press('Enter');
  await (await findSandbox(card)).locator('html').evaluate(async (html, wanted) => {
    for (;;) {
      const size = innerWidth < 220 ? 'Small' : innerHeight < 260 ? 'Medium' : 'Large';
      if (`${size} ${getComputedStyle(html).colorScheme}` === wanted) return;
      await new Promise(requestAnimationFrame);
    }
  }, `${preset} ${theme}`);
}
