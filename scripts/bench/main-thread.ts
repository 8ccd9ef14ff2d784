import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { type Bench, inTurns, median } from './figures.ts';
import { fillDesktop } from './lab.ts';

const IDLE_SECONDS = 5;

/** Gives the milliseconds that the page's thread spends on tasks while `during` runs. */
async function busyTime(page: Page, during: () => Promise<unknown>): Promise<number> {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const total = async (): Promise<number> =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')
      ?.value ?? Number.NaN;
  const before = await total();
  await during();
  const spent = (await total()) - before;
  await session.detach();
  return spent * 1000;
}

export const idle: Bench = async (lab) => {
  const desktop = await lab.open();
  await fillDesktop(desktop, 12);
  const blank = await lab.open();
  await blank.goto('about:blank');
  const perSecond = async (page: Page): Promise<number> =>
    (await busyTime(page, () => sleep(IDLE_SECONDS * 1000))) / IDLE_SECONDS;
  const [ours, nothing] = await inTurns(
    lab.runs,
    () => perSecond(desktop),
    () => perSecond(blank),
  );
  return [
    {
      what: 'Main-thread work of an idle desktop with 12 widgets',
      value: median(ours),
      unit: 'ms/s',
      baseline: { what: 'a blank page', value: median(nothing) },
      budget: { most: 5 },
    },
  ];
};

export const drag: Bench = async (lab) => {
  const steps = 60;
  const perStep = async (page: Page): Promise<number> => {
    const handle = page.getByRole('button', { name: 'Move', exact: true }).first();
    await handle.hover();
    const { x = 0, y = 0 } = (await handle.boundingBox()) ?? {};
    await page.mouse.down();
    // Playwright's own `mouse.move` runs a script in every frame while a button is down.
    const input = await page.context().newCDPSession(page);
    const busy = await busyTime(page, async () => {
      for (let step = 1; step <= steps; step++) {
        const to = { x: x - step * 12, y: y + step * 8 };
        await input.send('Input.dispatchMouseEvent', {
          type: 'mouseMoved',
          button: 'left',
          buttons: 1,
          ...to,
        });
      }
    });
    await page.locator('[data-held]').waitFor();
    await page.keyboard.press('Escape');
    await page.mouse.up();
    return busy / steps;
  };
  const [crowded, usual] = [await lab.open(), await lab.open()];
  await fillDesktop(crowded, 100);
  await fillDesktop(usual, 10);
  const [many, few] = await inTurns(
    lab.runs,
    () => perStep(crowded),
    () => perStep(usual),
  );
  return [
    {
      what: 'Main-thread work for one step of a drag among 100 cards',
      value: median(many),
      unit: 'ms',
      baseline: { what: 'among 10', value: median(few) },
      budget: { most: 16 },
    },
  ];
};
