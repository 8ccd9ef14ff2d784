import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { type Bench, median, sampleAlternately } from './figures.ts';
import { createWidget, type Harness, installAll } from './harness.ts';

const WRITES = 500;
/** This is just under the quota of 10 MiB. */
const FULL_KB = 10_000;

/** The widget's `write()` returns the time from the first write until the page has received the last. */
const createWriterCode = (kilobytes: number): string => `
  for (let part = 0; part < ${kilobytes} / 100; part++) ctx.storage.set('part' + part, 'x'.repeat(100 * 1024));
  window.countKeys = () => ctx.storage.keys().length;
  window.write = async () => {
    const start = performance.now();
    for (let count = 0; count < ${WRITES}; count++) {
      // Without the await, a burst of writes would be sent as one message.
      await ctx.storage.set('count', start + count);
    }
    // Messages keep their order, so any answer from the page comes after the writes.
    await ctx.settings.set({}).catch(() => {});
    return performance.now() - start;
  };`;

async function openWriter(harness: Harness, kilobytes: number): Promise<Page> {
  const page = await harness.open();
  await installAll(page, [await createWidget('writer', createWriterCode(kilobytes))]);
  await page.evaluate(() => window.deskshop.use('writer'));
  await page.locator('[data-state="running"]').waitFor();
  if ((await evaluateInWidget(page, 'countKeys()')) !== kilobytes / 100)
    throw new Error('The widget could not store its data.');
  return page;
}

async function evaluateInWidget(page: Page, code: string): Promise<number> {
  return Number(await page.frames().at(-1)?.evaluate(code));
}

export const measureWrite: Bench = async (harness) => {
  const [full, empty] = [await openWriter(harness, FULL_KB), await openWriter(harness, 0)];
  const measureMicrosecondsPerWrite = async (page: Page): Promise<number> => {
    await sleep(1000);
    return ((await evaluateInWidget(page, 'write()')) * 1000) / WRITES;
  };
  const [whenFull, whenEmpty] = await sampleAlternately(
    harness.runs,
    () => measureMicrosecondsPerWrite(full),
    () => measureMicrosecondsPerWrite(empty),
  );
  return [
    {
      what: 'A storage write beside 10 MiB of data',
      value: median(whenFull),
      unit: 'µs',
      baseline: { what: 'beside none', value: median(whenEmpty) },
      budget: { times: 1.25 },
    },
  ];
};
