import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { join } from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { getLaunchOptions } from '../../src/cli/browser.ts';
import { createFolderHandler, type LocalServer, reply, startServer } from '../../src/cli/server.ts';
import { DIST } from '../build/paths.ts';
import { median, sampleAlternately } from './figures.ts';
import { openDesktop } from './harness.ts';
import { withTempDir } from './temp-dir.ts';

export interface Load {
  html: string;
  /** The page counts as loaded once this many elements have `data-state="running"`. */
  running: number;
  /** Fills the page's storage before it is timed. */
  prepare?(desktop: Page): Promise<void>;
}

/** Two loads of one page can differ by a third, so each run takes several samples. */
const LOADS_PER_RUN = 5;
/** The pause lets one load's frames be destroyed, so that their teardown does not slow the next load. */
const PAUSE_MS = 1500;
const LOAD_TIMEOUT_MS = 180_000;

const BROWSER_FLAGS = [
  '--headless',
  '--no-sandbox',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-dev-shm-usage',
  '--window-size=1280,800',
];

/** The script reports the time since navigation started, in the URL of the pause page that it then opens. */
const createTimingScript = (running: number): string => `<script>new MutationObserver((_, observer) => {
  const failed = document.querySelector('[data-state="failed"]');
  if (!failed && document.querySelectorAll('[data-state="running"]').length < ${running}) return;
  observer.disconnect();
  location.replace('/pause/' + (failed ? encodeURIComponent(failed.textContent) : performance.now()));
}).observe(document, { subtree: true, attributeFilter: ['data-state'] })</script>`;

const PAUSE_PAGE = `<script>setTimeout(async () => location.replace(await (await fetch('/next')).text()), ${PAUSE_MS})</script>`;

/**
 * Returns the median milliseconds that each of two pages takes to load. No driver is attached to the browser,
 * because a driver does work for every frame, and that work would dominate the measurement.
 */
export function timeLoads(runs: number, subject: Load, baseline: Load): Promise<[number, number]> {
  return withTempDir(async (profile) => {
    const reports = new EventEmitter();
    let next = '';
    const serve = ({ html, running }: Load): Promise<LocalServer> =>
      startServer(
        {
          '/timed': async (_, response) => reply(response, 200, html + createTimingScript(running), '_.html'),
          '/next': async (_, response) => reply(response, 200, next),
          '/service-worker.js': async (_, response) => reply(response, 404, 'Not found'),
          '/pause/': async (elapsed, response) => {
            if (elapsed) reports.emit('elapsed', decodeURIComponent(elapsed));
            reply(response, 200, PAUSE_PAGE, '_.html');
          },
          '/': createFolderHandler(join(DIST, 'site')),
        },
        0,
      );
    const time = async ({ url }: LocalServer): Promise<number> => {
      next = `${url}timed`;
      const [elapsed] = await once(reports, 'elapsed', { signal: AbortSignal.timeout(LOAD_TIMEOUT_MS) });
      if (Number.isNaN(Number(elapsed))) throw new Error(`A widget failed: ${elapsed}`);
      return Number(elapsed);
    };

    // Each page has its own origin, and therefore its own storage.
    const [first, second] = [await serve(subject), await serve(baseline)];
    try {
      await prepare(profile, subject, first.url);
      await prepare(profile, baseline, second.url);
      const [subjectMs, baselineMs] = await withBrowser(profile, `${first.url}pause/`, () =>
        sampleAlternately(
          runs * LOADS_PER_RUN,
          () => time(first),
          () => time(second),
        ),
      );
      return [median(subjectMs), median(baselineMs)];
    } finally {
      await Promise.all([first.close(), second.close()]);
    }
  });
}

async function prepare(profile: string, load: Load, url: string): Promise<void> {
  if (!load.prepare) return;
  const context = await chromium.launchPersistentContext(profile, getLaunchOptions());
  await openDesktop(context, url)
    .then(load.prepare)
    .finally(() => context.close());
}

async function withBrowser<T>(profile: string, url: string, work: () => Promise<T>): Promise<T> {
  const { executablePath = chromium.executablePath(), args } = getLaunchOptions();
  const browser = spawn(executablePath, [...args, ...BROWSER_FLAGS, `--user-data-dir=${profile}`, url], {
    stdio: 'ignore',
  });
  const exited = once(browser, 'exit');
  return work().finally(async () => {
    if (browser.kill()) await exited;
  });
}
