import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { type Bench, inTurns, median } from './figures.ts';
import { installAll, type Lab, widget } from './lab.ts';

const WRITES = 500;
/** Just under the quota of 10 MiB. */
const FULL_KB = 10_000;

/** `write()` gives the time from the first write until the page has taken the last. */
const writer = (kilobytes: number): string => `
  for (let part = 0; part < ${kilobytes} / 100; part++) ctx.storage.set('part' + part, 'x'.repeat(100 * 1024));
  window.held = () => ctx.storage.keys().length;
  window.write = async () => {
    const start = performance.now();
    for (let count = 0; count < ${WRITES}; count++) {
      // Without the pause, a burst of writes would travel as one.
      await ctx.storage.set('count', start + count);
    }
    // Messages keep their order, so any answer from the page comes after the writes.
    await ctx.settings.set({}).catch(() => {});
    return performance.now() - start;
  };`;

async function openWriter(lab: Lab, kilobytes: number): Promise<Page> {
  const page = await lab.open();
  await installAll(page, [await widget('writer', writer(kilobytes))]);
  await page.evaluate(() => window.deskshop.use('writer'));
  await page.locator('[data-state="running"]').waitFor();
  if ((await inWidget(page, 'held()')) !== kilobytes / 100)
    throw new Error('The widget could not store its data.');
  return page;
}

async function inWidget(page: Page, code: string): Promise<number> {
  return Number(await page.frames().at(-1)?.evaluate(code));
}

export const write: Bench = async (lab) => {
  const [full, empty] = [await openWriter(lab, FULL_KB), await openWriter(lab, 0)];
  const microsecondsEach = async (page: Page): Promise<number> => {
    await sleep(1000);
    return ((await inWidget(page, 'write()')) * 1000) / WRITES;
  };
  const [much, none] = await inTurns(
    lab.runs,
    () => microsecondsEach(full),
    () => microsecondsEach(empty),
  );
  return [
    {
      what: 'A storage write beside 10 MiB of data',
      value: median(much),
      unit: 'µs',
      baseline: { what: 'beside none', value: median(none) },
      budget: { times: 1.25 },
    },
  ];
};
