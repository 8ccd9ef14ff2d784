import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { reply } from '../../src/cli/server.ts';
import { type Bench, inTurns, median } from './figures.ts';
import { fillDesktop, installAll, NOTE, widget } from './lab.ts';

/** Lets the frames of the page before go, so that their end is not billed to the next. */
const SETTLE_MS = 1000;
const IDLE_SECONDS = 5;

/** Opens `url` and gives the milliseconds from the start of navigation until so many boxes are running. */
async function timeToRun(page: Page, url: string, count: number): Promise<number> {
  await page.goto('about:blank');
  await sleep(SETTLE_MS);
  await page.goto(url, { waitUntil: 'commit' });
  return page.evaluate(
    (wanted) =>
      new Promise<number>((resolve, reject) => {
        const check = (): void => {
          if (document.querySelector('[data-state="failed"]')) reject(new Error('A widget failed.'));
          if (document.querySelectorAll('[data-state="running"]').length === wanted)
            resolve(performance.now());
        };
        new MutationObserver(check).observe(document, { subtree: true, attributeFilter: ['data-state'] });
        check();
      }),
    count,
  );
}

function emptyFrames(count: number): string {
  const frame = `<iframe sandbox="allow-scripts" srcdoc="<script>parent.postMessage(0, '*')</script>"></iframe>`;
  return `<!doctype html><script>onmessage = ({ source }) => {
    const frame = [...document.querySelectorAll('iframe')].find(({ contentWindow }) => contentWindow === source);
    frame.dataset.state = 'running';
  }</script>${frame.repeat(count)}`;
}

export function restore(count: number): Bench {
  return async (lab) => {
    const page = await lab.open({
      '/empty': async (_, response) => reply(response, 200, emptyFrames(count), '_.html'),
    });
    const url = page.url();
    await fillDesktop(page, count);
    const [widgets, frames] = await inTurns(
      lab.runs,
      () => timeToRun(page, url, count),
      () => timeToRun(page, `${url}empty`, count),
    );
    return [
      {
        what: `Restoring ${count} small widgets`,
        value: median(widgets),
        unit: 'ms',
        baseline: { what: `${count} empty sandboxed frames`, value: median(frames) },
        budget: { times: 1.5 },
      },
    ];
  };
}

export const boot: Bench = async (lab) => {
  const [crowded, bare] = [await lab.open(), await lab.open()];
  const spare = Array.from({ length: 499 }, (_, index) => widget(`spare-${index}`, NOTE));
  await fillDesktop(bare, 1);
  await installAll(crowded, await Promise.all([widget('note', NOTE), ...spare]));
  await crowded.evaluate(() => window.deskshop.use('note'));
  const [crowdedUrl, bareUrl] = [crowded.url(), bare.url()];
  const [many, one] = await inTurns(
    lab.runs,
    () => timeToRun(crowded, crowdedUrl, 1),
    () => timeToRun(bare, bareUrl, 1),
  );
  return [
    {
      what: 'Boot to one running widget, 500 bundles installed',
      value: median(many),
      unit: 'ms',
      baseline: { what: 'one installed', value: median(one) },
      budget: { times: 1.25 },
    },
  ];
};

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
    await page.getByRole('button', { name: 'Move', exact: true }).first().hover();
    await page.mouse.down();
    const busy = await busyTime(page, () => page.mouse.move(400, 600, { steps }));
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
