import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { type BrowserContext, chromium, type Page } from 'playwright-core';
import { writeArchive } from '../../src/archive/write.ts';
import { getLaunchOptions } from '../../src/cli/browser.ts';
import { createFolderHandler, type Handler, startServer } from '../../src/cli/server.ts';
import { DeskshopError } from '../../src/common/errors.ts';
import type { Deskshop } from '../../src/index.ts';
import { DIST } from '../build/paths.ts';

declare global {
  interface Window {
    deskshop: Deskshop;
  }
}

export interface Settings {
  runs: number;
  /** Multiplies the sizes of the server's rows, and the cards on other pages. */
  scale: number;
  /** The path of CouchDB's program. */
  couchdb?: string;
  postgres?: boolean;
  oddSources?: string;
  oddSeconds?: number;
}

/** A browser and the built site. */
export interface Harness extends Settings {
  machine: string;
  /** Opens the desktop in a profile of its own. `routes` take precedence over the site's files. */
  open(routes?: Record<string, Handler>): Promise<Page>;
  /** Closes every page and server that `open` started. */
  closePages(): Promise<void>;
  close(): Promise<void>;
}

export async function startHarness(settings: Settings): Promise<Harness> {
  if (!existsSync(join(DIST, 'site/index.html'))) {
    throw new DeskshopError('not_found', 'There is nothing in dist/ to measure. Run `npm run build` first.');
  }
  const browser = await chromium.launch(getLaunchOptions());
  const opened: { close(): Promise<void> }[] = [];
  const closePages = async (): Promise<void> => {
    for (const resource of opened.splice(0).reverse()) await resource.close();
  };
  return {
    ...settings,
    machine: `${cpus().length} × ${cpus()[0]?.model}, Chromium ${browser.version()}, Node ${process.version}`,
    closePages,
    close: () => closePages().then(() => browser.close()),
    async open(routes = {}) {
      const server = await startServer({ ...routes, '/': createFolderHandler(join(DIST, 'site')) }, 0);
      const context = await browser.newContext({
        viewport: { width: 1280, height: 800 },
        serviceWorkers: 'block',
      });
      opened.push(server, context);
      return openDesktop(context, server.url);
    },
  };
}

export async function openDesktop(context: BrowserContext, url: string): Promise<Page> {
  context.setDefaultTimeout(180_000);
  // tsx wraps named functions in a helper, and functions that are sent to the page still call it.
  await context.addInitScript('window.__name = (named) => named');
  const page = await context.newPage();
  await page.goto(url);
  await page.waitForFunction(() => window.deskshop);
  await page.evaluate(() => window.deskshop.ready);
  return page;
}

/** Creates a widget's `.wp`. `body` is the body of `mount(container, ctx)`. */
export function createWidget(
  slug: string,
  body: string,
  files: Record<string, Uint8Array> = {},
): Promise<Uint8Array> {
  const all = {
    'manifest.json': JSON.stringify({ type: 'widget', slug, name: slug, version: '1.0.0' }),
    'widget.js': `window.desktopModeWidgets['odd/${slug}'] = (container, ctx) => {\n${body}\n};`,
    ...files,
  };
  return writeArchive(new Map(Object.entries(all).map(([path, content]) => [path, Buffer.from(content)])));
}

/** The body of a small widget that reads its storage, draws a field, and saves what is typed. */
export const NOTE_WIDGET = `
  const field = container.appendChild(document.createElement('textarea'));
  field.value = ctx.storage.get('text') ?? 'A note';
  field.oninput = () => ctx.storage.set('text', field.value);
  return () => field.remove();`;

/** Installs bundles one after another into a new profile, and accepts the consent sheet. */
export async function installAll(page: Page, bundles: Uint8Array[]): Promise<void> {
  const installing = page.evaluate(
    async (files) => {
      for (const bytes of files)
        await window.deskshop.install(new File([new Uint8Array(bytes)], 'bundle.wp'));
    },
    bundles.map((bytes) => [...bytes]),
  );
  await Promise.all([installing, page.getByRole('button', { name: 'Allow and install' }).click()]);
}

/** Installs different small widgets, puts `count` of them on the desktop, and waits until those run. */
export async function fillDesktop(page: Page, count: number, installed = count): Promise<void> {
  const slugs = Array.from({ length: installed }, (_, index) => `note-${index}`);
  await installAll(page, await Promise.all(slugs.map((slug) => createWidget(slug, NOTE_WIDGET))));
  await useAll(page, slugs.slice(0, count));
}

/** Adds a card of each widget to the page in view, and waits until those run. */
export async function useAll(page: Page, slugs: string[]): Promise<void> {
  await page.evaluate(async (all) => {
    for (const slug of all) await window.deskshop.use(slug);
  }, slugs);
  await page
    .locator('[data-state="running"]:not([inert])')
    .nth(slugs.length - 1)
    .waitFor();
}
