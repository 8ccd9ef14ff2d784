import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { join } from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { launchOptions } from '../../src/cli/browser.ts';
import { folder, type LocalServer, reply, startServer } from '../../src/cli/server.ts';
import { inTurns, median } from './figures.ts';
import { DIST, openDesktop } from './lab.ts';
import { inScratch } from './scratch.ts';

export interface Load {
  html: string;
  /** It has loaded once so many elements have `data-state="running"`. */
  running: number;
  /** Fills the storage that it will find. */
  prepare?(desktop: Page): Promise<void>;
}

/** Two loads of one page can differ by a third, so each run takes so many. */
const LOADS_A_RUN = 5;
/** Lets the frames of one load go, so that their end is not billed to the next. */
const REST_MS = 1500;
const LONGEST_LOAD_MS = 180_000;

const FLAGS = [
  '--headless',
  '--no-sandbox',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-dev-shm-usage',
  '--window-size=1280,800',
];

/** Reports the time since the start of navigation by leaving for the page that rests. */
const probe = (running: number): string => `<script>new MutationObserver((_, observer) => {
  const failed = document.querySelector('[data-state="failed"]');
  if (!failed && document.querySelectorAll('[data-state="running"]').length < ${running}) return;
  observer.disconnect();
  location.replace('/rest/' + (failed ? encodeURIComponent(failed.textContent) : performance.now()));
}).observe(document, { subtree: true, attributeFilter: ['data-state'] })</script>`;

const RESTING = `<script>setTimeout(async () => location.replace(await (await fetch('/next')).text()), ${REST_MS})</script>`;

/**
 * The median milliseconds that two pages take to load. They are timed in a browser that nothing is attached to,
 * as a driver does work for every frame and would be most of what is measured.
 */
export function timeLoads(runs: number, subject: Load, baseline: Load): Promise<[number, number]> {
  return inScratch(async (profile) => {
    const reports = new EventEmitter();
    let next = '';
    const serve = ({ html, running }: Load): Promise<LocalServer> =>
      startServer(
        {
          '/timed': async (_, response) => reply(response, 200, html + probe(running), '_.html'),
          '/next': async (_, response) => reply(response, 200, next),
          '/service-worker.js': async (_, response) => reply(response, 404, 'Not found'),
          '/rest/': async (took, response) => {
            if (took) reports.emit('took', decodeURIComponent(took));
            reply(response, 200, RESTING, '_.html');
          },
          '/': folder(join(DIST, 'site')),
        },
        0,
      );
    const time = async ({ url }: LocalServer): Promise<number> => {
      next = `${url}timed`;
      const [took] = await once(reports, 'took', { signal: AbortSignal.timeout(LONGEST_LOAD_MS) });
      if (Number.isNaN(Number(took))) throw new Error(`A widget failed: ${took}`);
      return Number(took);
    };

    // Each has an origin, and so a storage, of its own.
    const [first, second] = [await serve(subject), await serve(baseline)];
    try {
      await prepare(profile, subject, first.url);
      await prepare(profile, baseline, second.url);
      const [ours, theirs] = await whileBrowsing(profile, `${first.url}rest/`, () =>
        inTurns(
          runs * LOADS_A_RUN,
          () => time(first),
          () => time(second),
        ),
      );
      return [median(ours), median(theirs)];
    } finally {
      await Promise.all([first.close(), second.close()]);
    }
  });
}

async function prepare(profile: string, load: Load, url: string): Promise<void> {
  if (!load.prepare) return;
  const context = await chromium.launchPersistentContext(profile, launchOptions());
  await openDesktop(context, url)
    .then(load.prepare)
    .finally(() => context.close());
}

async function whileBrowsing<T>(profile: string, url: string, work: () => Promise<T>): Promise<T> {
  const { executablePath = chromium.executablePath(), args } = launchOptions();
  const browser = spawn(executablePath, [...args, ...FLAGS, `--user-data-dir=${profile}`, url], {
    stdio: 'ignore',
  });
  const exited = once(browser, 'exit');
  return work().finally(() => browser.kill() && exited);
}
