import type { CDPSession, Page } from 'playwright-core';
import type { Bench, Figure } from './figures.ts';
import { installAll, NOTE, widget } from './lab.ts';

const CYCLES = 200;
/** The first cycles load and compile code that then stays. */
const WARM_UP = 30;
/** The engine's own caches move the heap a little. */
const HEAP_SLACK = 1.1;

async function addAndRemove(page: Page, times: number): Promise<void> {
  await page.evaluate(async (count) => {
    const until = async (done: () => unknown): Promise<void> => {
      while (!done()) await new Promise((resolve) => setTimeout(resolve, 5));
    };
    for (let cycle = 0; cycle < count; cycle++) {
      await window.deskshop.use('note');
      await until(() => document.querySelector('[data-state="running"], [data-state="failed"]'));
      if (document.querySelector('[data-state="failed"]')) throw new Error('The widget failed.');
      await window.deskshop.remove('odd/note');
      await until(() => !document.querySelector('iframe'));
    }
  }, times);
}

async function count(page: Page, session: CDPSession): Promise<Record<string, number>> {
  // Timers that end with a run hold on to it for a few seconds.
  await page.waitForTimeout(6000);
  await session.send('HeapProfiler.collectGarbage');
  await session.send('HeapProfiler.collectGarbage');
  const { metrics } = await session.send('Performance.getMetrics');
  return Object.fromEntries(metrics.map(({ name, value }) => [name, value]));
}

export const cycles: Bench = async (lab) => {
  const page = await lab.open();
  await installAll(page, [await widget('note', NOTE)]);
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  await addAndRemove(page, WARM_UP);
  const before = await count(page, session);
  await addAndRemove(page, CYCLES);
  const after = await count(page, session);

  const figure = (what: string, metric: string, times: number, unit = '', per = 1): Figure => ({
    what: `${what} after ${CYCLES} add and remove cycles`,
    value: Number(after[metric]) / per,
    unit,
    baseline: { what: 'before', value: Number(before[metric]) / per },
    budget: { times },
  });
  return [
    figure('Heap', 'JSHeapUsedSize', HEAP_SLACK, 'KB', 1024),
    figure('Listeners', 'JSEventListeners', 1),
    figure('Frames', 'Frames', 1),
    figure('DOM nodes', 'Nodes', 1),
  ];
};
