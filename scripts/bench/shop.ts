import { randomBytes } from 'node:crypto';
import type { Page } from 'playwright-core';
import { reply } from '../../src/cli/server.ts';
import { type Bench, median, sampleAlternately } from './figures.ts';
import { createWidget, type Harness, NOTE_WIDGET } from './harness.ts';

const WORDS = 'clock timer note weather habit chart radio garden pixel orbit quiet daily paper river'.split(
  ' ',
);
const QUERY = 'clock ga';
/** The results count as complete once they have not changed for this long. */
const QUIET_MS = 400;

function createCatalogIndex(rows: number): string {
  const pickWord = (seed: number): string | undefined => WORDS[Math.floor(seed) % WORDS.length];
  const bundles = Array.from({ length: rows }, (_, index) => ({
    type: 'widget',
    slug: `row-${index}`,
    name: `${pickWord(index)} ${pickWord(index / 14)} ${index}`,
    description: `A ${pickWord(index / 3)} for every ${pickWord(index / 5)}, with a ${pickWord(index / 7)} of its own.`,
    category: pickWord(index / 2),
    version: '1.0.0',
    download_url: `bundles/row-${index}.wp`,
    sha256: '0'.repeat(64),
    size: 1000,
  }));
  return JSON.stringify({ version: 1, bundles });
}

async function openShop(harness: Harness, rows: number): Promise<Page> {
  const page = await harness.open({
    '/catalog/v1/': async (path, response) =>
      path === 'registry.json'
        ? reply(response, 200, createCatalogIndex(rows), path)
        : reply(response, 404, 'Not found'),
  });
  await page.getByRole('button', { name: 'Shop', exact: true }).click();
  await page.getByRole('searchbox').fill('clock clock 0');
  await page.getByText('clock clock 0', { exact: true }).first().waitFor();
  return page;
}

/** Presses a key, and returns the time until the last resulting change was painted, or no time if nothing changed. */
async function measureKeyToPaint(page: Page, key: string): Promise<number[]> {
  const watching = await page.evaluateHandle((quietMs) => {
    const result = new Promise<number[]>((resolve) => {
      const onKeyDown = ({ timeStamp }: Event): void => {
        let painted: number[] = [];
        const finish = (): void => {
          observer.disconnect();
          resolve(painted);
        };
        let timer = setTimeout(finish, quietMs * 5);
        const observer = new MutationObserver(() => {
          clearTimeout(timer);
          timer = setTimeout(finish, quietMs);
          requestAnimationFrame(() =>
            setTimeout(() => {
              painted = [performance.now() - timeStamp];
            }),
          );
        });
        observer.observe(document.body, { subtree: true, childList: true, characterData: true });
      };
      addEventListener('keydown', onKeyDown, { once: true, capture: true });
    });
    return { result };
  }, QUIET_MS);
  await page.keyboard.press(key);
  return watching.evaluate(({ result }) => result);
}

async function typeQuery(page: Page): Promise<number> {
  await page.getByRole('searchbox').fill('');
  await page.waitForTimeout(QUIET_MS);
  const times: number[] = [];
  for (const key of QUERY) times.push(...(await measureKeyToPaint(page, key)));
  return times.reduce((sum, time) => sum + time) / times.length;
}

export const measureSearch: Bench = async (harness) => {
  const [large, small] = [await openShop(harness, 10_000), await openShop(harness, 100)];
  const [many, few] = await sampleAlternately(
    harness.runs,
    () => typeQuery(large),
    () => typeQuery(small),
  );
  return [
    {
      what: 'Search keystroke to paint, 10,000 rows',
      value: median(many),
      unit: 'ms',
      baseline: { what: '100 rows', value: median(few) },
      budget: { times: 2 },
    },
  ];
};

/** Returns the longest time for which the page's thread could not run a timer. */
async function measureLongestTask(harness: Harness, bundle: Uint8Array): Promise<number> {
  const page = await harness.open({
    '/bundle.wp': async (_, response) => reply(response, 200, bundle, '_.wp'),
  });
  const installing = page.evaluate(async () => {
    const file = new File([await (await fetch('bundle.wp')).blob()], 'bundle.wp');
    let [longest, last] = [0, performance.now()];
    const tick = (): void => {
      longest = Math.max(longest, performance.now() - last);
      last = performance.now();
    };
    const ticker = setInterval(tick, 4);
    // The page clicks the consent button itself, because the driver's own search for the button would be a long task.
    new MutationObserver(() => {
      [...document.querySelectorAll('button')]
        .find(({ textContent }) => textContent === 'Allow and install')
        ?.click();
    }).observe(document.body, { subtree: true, childList: true });
    await window.deskshop.install(file);
    clearInterval(ticker);
    tick();
    return longest;
  });
  return installing.finally(harness.closePages);
}

export const measureInstall: Bench = async (harness) => {
  // Random bytes do not compress, and a little room is left for the manifest and the script.
  const assets = Array.from({ length: 25 }, (_, index) => [
    `assets/${index}.bin`,
    randomBytes(2 ** 20 - 100),
  ]);
  const [large, small] = [
    await createWidget('large', NOTE_WIDGET, Object.fromEntries(assets)),
    await createWidget('small', NOTE_WIDGET),
  ];
  const [heavy, light] = await sampleAlternately(
    harness.runs,
    () => measureLongestTask(harness, large),
    () => measureLongestTask(harness, small),
  );
  return [
    {
      what: 'Longest main-thread task while installing 25 MiB',
      value: median(heavy),
      unit: 'ms',
      baseline: { what: 'a 1 KB bundle', value: median(light) },
      budget: { max: 100 },
    },
  ];
};
