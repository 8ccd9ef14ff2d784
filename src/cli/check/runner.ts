import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { errorMessage } from '../../common/errors.ts';
import { createAuthorRoutes } from '../author-page.ts';
import { reply, startServer } from '../server.ts';
import type { CheckedBundle, RunBundle } from './inspect.ts';
import { launchOfflineBrowser } from './offline-browser.ts';
import { runInPage } from './run-in-page.ts';

const VIEWPORT = { width: 1280, height: 900 };
/** The desktop has its own, shorter limits. This one is for a browser that a bundle has frozen. */
const RUN_TIMEOUT_MS = 120_000;

export interface Runner {
  run: RunBundle;
  close(): Promise<void>;
}

/**
 * Runs bundles on the real desktop, in a browser with no network. Concurrent runs each get their own page.
 */
export async function startRunner(screenshots?: string): Promise<Runner> {
  if (screenshots) mkdirSync(screenshots, { recursive: true });
  const servedBundles = new Map<string, Uint8Array>();
  const server = await startServer(
    {
      '/bundles/': async (name, response) => reply(response, 200, servedBundles.get(name) ?? '', name),
      ...createAuthorRoutes('check'),
    },
    0,
  );
  const browser = await launchOfflineBrowser(server.url).catch(async (error: unknown) => {
    await server.close();
    throw error;
  });
  const idlePages: Page[] = [];
  const runsBySlug = new Map<string, number>();

  async function run(checked: CheckedBundle): ReturnType<RunBundle> {
    const { slug } = checked.bundle.manifest;
    const runNumber = (runsBySlug.get(slug) ?? 0) + 1;
    runsBySlug.set(slug, runNumber);
    const name = runNumber === 1 ? slug : `${slug}.${runNumber}`;
    servedBundles.set(`${name}.wp`, checked.bytes);
    const page = idlePages.pop() ?? (await openDesktop(browser, server.url));
    const screenshotPath = screenshots && join(screenshots, `${name}.png`);
    const deadline = setTimeout(() => void page.close(), RUN_TIMEOUT_MS);
    const findings = await runInPage(page, checked, `bundles/${name}.wp`, screenshotPath).catch(
      (error: unknown) => ({
        errors: [
          {
            code: 'timeout',
            message: `The run did not finish in the browser: ${errorMessage(error).split('\n')[0]}`,
          },
        ],
        warnings: [],
      }),
    );
    clearTimeout(deadline);
    servedBundles.delete(`${name}.wp`);
    // A bundle that failed may have left the page in any state.
    if (findings.errors.length > 0) await page.context().close();
    else idlePages.push(page);
    return findings;
  }

  return {
    run,
    async close() {
      await browser.close();
      await server.close();
    },
  };
}

async function openDesktop(browser: Browser, url: string): Promise<Page> {
  const page = await browser.newPage({ viewport: VIEWPORT, serviceWorkers: 'block', acceptDownloads: false });
  page.setDefaultTimeout(RUN_TIMEOUT_MS);
  await page.goto(url);
  await page.waitForFunction(() => window.deskshopChecker);
  return page;
}
