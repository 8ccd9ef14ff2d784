import { BUDGETS_KB, measureGuestRuntimeKb, measureGzipKb } from '../build/budgets.ts';
import type { Bench } from './figures.ts';

/** By this time the page has finished prefetching, which it starts from timers of two seconds or more. */
const SETTLED_MS = 4000;
const DISABLE_PREFETCH = `{
  const originalSetTimeout = setTimeout;
  window.setTimeout = (run, delay, ...rest) => delay >= 2000 ? 0 : originalSetTimeout(run, delay, ...rest);
}`;

/** Measures the scripts that a first visit actually fetches. They contain the CSS too. */
export const measureSizes: Bench = async (harness) => {
  const page = await harness.open();
  const measureFetchedKb = async (): Promise<number> => {
    // Whatever loads lazily right away counts too.
    await page.waitForTimeout(1000);
    const urls = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
    const code = [...new Set(urls)].filter((url) => /\.(js|css)$/.test(url));
    const bodies = await Promise.all(code.map(async (url) => (await fetch(url)).text()));
    return bodies.reduce((sum, body) => sum + measureGzipKb(body), 0);
  };

  await page.waitForTimeout(SETTLED_MS);
  const settled = await measureFetchedKb();
  // The Shop is measured as for a user who opens it at once.
  await page.addInitScript(DISABLE_PREFETCH);
  await page.reload();
  await page.getByRole('button', { name: 'Shop', exact: true }).waitFor();
  const desktop = await measureFetchedKb();
  await page.getByRole('button', { name: 'Shop', exact: true }).click();
  await page.getByRole('searchbox').waitFor();
  const shop = (await measureFetchedKb()) - desktop;

  // ODD cannot run without WordPress, so its sizes are those of its 1.1.4 release.
  return [
    {
      what: 'JS and CSS of a first visit',
      value: desktop,
      unit: 'KB gzip',
      baseline: { what: 'ODD 1.1.4 without its host, as recorded', value: 224 },
      budget: { max: BUDGETS_KB.boot },
    },
    { what: 'Prefetched, a few seconds later', value: settled - desktop, unit: 'KB gzip' },
    {
      what: 'Opening the Shop',
      value: shop,
      unit: 'KB gzip',
      baseline: { what: 'ODD 1.1.4, as recorded', value: 100 },
      budget: { max: BUDGETS_KB.shop },
    },
    {
      what: 'Guest runtime, with all of ctx',
      value: await measureGuestRuntimeKb(),
      unit: 'KB gzip',
      budget: { max: BUDGETS_KB.guestRuntime },
    },
  ];
};
