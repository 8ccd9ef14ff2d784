import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { errorMessage } from '../../common/errors.ts';
import { authorRoutes } from '../author-page.ts';
import { reply, startServer } from '../server.ts';
import { launchClosed } from './closed-browser.ts';
import type { Checked, Trial } from './inspect.ts';
import { tryOut } from './try-out.ts';

const VIEWPORT = { width: 1280, height: 900 };
/** The desktop has its own, shorter limits. This one is for a browser that a bundle has brought to a halt. */
const TRIAL_MS = 120_000;

interface Runner {
  trial: Trial;
  close(): Promise<void>;
}

/** Runs bundles on the real desktop, in a browser with no network. Trials at work together get a page each. */
export async function startRunner(screenshots?: string): Promise<Runner> {
  if (screenshots) mkdirSync(screenshots, { recursive: true });
  const offered = new Map<string, Uint8Array>();
  const server = await startServer(
    {
      '/bundles/': async (name, response) => reply(response, 200, offered.get(name) ?? '', name),
      ...authorRoutes('check'),
    },
    0,
  );
  const browser = await launchClosed(server.url).catch(async (error: unknown) => {
    await server.close();
    throw error;
  });
  const idle: Page[] = [];
  const copies = new Map<string, number>();

  async function trial(checked: Checked): ReturnType<Trial> {
    const { slug } = checked.bundle.manifest;
    const copy = (copies.get(slug) ?? 0) + 1;
    copies.set(slug, copy);
    const name = copy === 1 ? slug : `${slug}.${copy}`;
    offered.set(`${name}.wp`, checked.bytes);
    const page = idle.pop() ?? (await openDesktop(browser, server.url));
    const picture = screenshots && join(screenshots, `${name}.png`);
    const deadline = setTimeout(() => void page.close(), TRIAL_MS);
    const found = await tryOut(page, checked, `bundles/${name}.wp`, picture).catch((error: unknown) => ({
      errors: [
        { code: 'timeout', message: `The browser gave up on it: ${errorMessage(error).split('\n')[0]}` },
      ],
      warnings: [],
    }));
    clearTimeout(deadline);
    offered.delete(`${name}.wp`);
    // A bundle that failed may have left the page in any state.
    if (found.errors.length > 0) await page.context().close();
    else idle.push(page);
    return found;
  }

  return {
    trial,
    async close() {
      await browser.close();
      await server.close();
    },
  };
}

async function openDesktop(browser: Browser, url: string): Promise<Page> {
  const page = await browser.newPage({ viewport: VIEWPORT, serviceWorkers: 'block', acceptDownloads: false });
  page.setDefaultTimeout(TRIAL_MS);
  await page.goto(url);
  await page.waitForFunction(() => window.deskshopChecker);
  return page;
}
