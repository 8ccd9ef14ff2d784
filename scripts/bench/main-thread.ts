import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { type Bench, median, sampleAlternately } from './figures.ts';
import { fillDesktop } from './harness.ts';

const IDLE_SECONDS = 5;

/** Returns the milliseconds that the page's thread spends on tasks while `during` runs. */
async function measureBusyMs(page: Page, during: () => Promise<unknown>): Promise<number> {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const readTaskSeconds = async (): Promise<number> =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')
      ?.value ?? Number.NaN;
  const before = await readTaskSeconds();
  await during();
  const spent = (await readTaskSeconds()) - before;
  await session.detach();
  return spent * 1000;
}

export const measureIdle: Bench = async (harness) => {
  const desktop = await harness.open();
  await fillDesktop(desktop, 12);
  const blank = await harness.open();
  await blank.goto('about:blank');
  const measurePerSecond = async (page: Page): Promise<number> =>
    (await measureBusyMs(page, () => sleep(IDLE_SECONDS * 1000))) / IDLE_SECONDS;
  const [desktopMs, blankMs] = await sampleAlternately(
    harness.runs,
    () => measurePerSecond(desktop),
    () => measurePerSecond(blank),
  );
  return [
    {
      what: 'Main-thread work of an idle desktop with 12 widgets',
      value: median(desktopMs),
      unit: 'ms/s',
      baseline: { what: 'a blank page', value: median(blankMs) },
      budget: { max: 5 },
    },
  ];
};

export const measureDrag: Bench = async (harness) => {
  const steps = 60;
  const measurePerStep = async (page: Page): Promise<number> => {
    const handle = page.getByRole('button', { name: 'Move', exact: true }).first();
    await handle.hover();
    const { x = 0, y = 0 } = (await handle.boundingBox()) ?? {};
    await page.mouse.down();
    // Playwright's own `mouse.move` runs a script in every frame while a button is down.
    const input = await page.context().newCDPSession(page);
    const busy = await measureBusyMs(page, async () => {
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
  const [crowded, typical] = [await harness.open(), await harness.open()];
  await fillDesktop(crowded, 100);
  await fillDesktop(typical, 10);
  const [many, few] = await sampleAlternately(
    harness.runs,
    () => measurePerStep(crowded),
    () => measurePerStep(typical),
  );
  return [
    {
      what: 'Main-thread work for one step of a drag among 100 cards',
      value: median(many),
      unit: 'ms',
      baseline: { what: 'among 10', value: median(few) },
      budget: { max: 16 },
    },
  ];
};
