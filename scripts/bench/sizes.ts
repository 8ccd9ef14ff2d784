import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ODD_GUEST } from '../build/budgets.ts';
import { bundleGuest, ROOT } from '../build/page-bundler.ts';
import type { Bench } from './figures.ts';

const kilobytes = (body: string): number => gzipSync(body).length / 1024;

/** By then the page has fetched what it loads ahead, on timers of two seconds or more. */
const SETTLED_MS = 4000;
const NO_LOADING_AHEAD = `{
  const later = setTimeout;
  window.setTimeout = (run, delay, ...rest) => delay >= 2000 ? 0 : later(run, delay, ...rest);
}`;

/** Weighs the scripts that a first visit really fetches. They hold the CSS too. */
export const sizes: Bench = async (lab) => {
  const page = await lab.open();
  const soFar = async (): Promise<number> => {
    // Whatever loads lazily right away counts too.
    await page.waitForTimeout(1000);
    const urls = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
    const code = [...new Set(urls)].filter((url) => /\.(js|css)$/.test(url));
    const bodies = await Promise.all(code.map(async (url) => (await fetch(url)).text()));
    return bodies.reduce((sum, body) => sum + kilobytes(body), 0);
  };

  await page.waitForTimeout(SETTLED_MS);
  const settled = await soFar();
  // The Shop is weighed as for a user who opens it at once.
  await page.addInitScript(NO_LOADING_AHEAD);
  await page.reload();
  await page.getByRole('button', { name: 'Shop', exact: true }).waitFor();
  const desktop = await soFar();
  await page.getByRole('button', { name: 'Shop', exact: true }).click();
  await page.getByRole('searchbox').waitFor();
  const shop = (await soFar()) - desktop;
  const guest = await Promise.all(ODD_GUEST.map((path) => bundleGuest(join(ROOT, path))));

  // ODD cannot run without WordPress, so its sizes are those of its 1.1.4 release.
  return [
    {
      what: 'JS and CSS of a first visit',
      value: desktop,
      unit: 'KB gzip',
      baseline: { what: 'ODD 1.1.4 without its host, as recorded', value: 224 },
      budget: { most: 45 },
    },
    { what: 'Fetched ahead, a few seconds later', value: settled - desktop, unit: 'KB gzip' },
    {
      what: 'Opening the Shop',
      value: shop,
      unit: 'KB gzip',
      baseline: { what: 'ODD 1.1.4, as recorded', value: 100 },
      budget: { most: 35 },
    },
    {
      what: 'Guest runtime of an ODD widget',
      value: kilobytes(guest.join('')),
      unit: 'KB gzip',
      budget: { most: 6 },
    },
  ];
};
