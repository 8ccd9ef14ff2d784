import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { DIST } from '../build/paths.ts';
import { type Bench, formatCount } from './figures.ts';
import { fillDesktop, useAll } from './harness.ts';
import { type Load, timeLoads } from './page-loads.ts';

function createDesktopLoad(running: number, installed: number): Load {
  return {
    html: readFileSync(join(DIST, 'site/index.html'), 'utf8'),
    running,
    prepare: (page) => fillDesktop(page, running, installed),
  };
}

function createEmptyFramesLoad(count: number): Load {
  const frame = `<iframe sandbox="allow-scripts" srcdoc="<script>parent.postMessage(0, '*')</script>"></iframe>`;
  const html = `<!doctype html><script>onmessage = ({ source }) => {
    const frame = [...document.querySelectorAll('iframe')].find(({ contentWindow }) => contentWindow === source);
    frame.dataset.state = 'running';
  }</script>${frame.repeat(count)}`;
  return { html, running: count };
}

export function createRestoreBench(count: number): Bench {
  return async ({ runs }) => {
    const [widgets, frames] = await timeLoads(
      runs,
      createDesktopLoad(count, count),
      createEmptyFramesLoad(count),
    );
    return [
      {
        what: `Restoring ${count} small widgets`,
        value: widgets,
        unit: 'ms',
        baseline: { what: `${count} empty sandboxed frames`, value: frames },
        budget: { times: 1.5 },
      },
    ];
  };
}

const CARDS_PER_OTHER_PAGE = 25;

/** Adds pages that hold more cards of the widgets that `fillDesktop` installed, and returns to the first page. */
async function fillOtherPages(page: Page, installed: number, pages: number): Promise<void> {
  const slugs = Array.from({ length: CARDS_PER_OTHER_PAGE }, (_, index) => `note-${index % installed}`);
  for (let count = 2; count <= pages + 1; count++) {
    await page.getByRole('button', { name: 'New page' }).click();
    await page.getByRole('button', { name: 'Add page' }).click();
    await page.getByRole('tab', { name: `Page ${count}`, selected: true }).waitFor();
    await useAll(page, slugs);
    // The cards of a page that was left keep their frames, and Chromium allows 1,000 in a tab.
    if (count % 10 === 0) await page.reload();
  }
  await page.getByRole('tab').first().click();
}

export const measureOtherPages: Bench = async ({ runs, scale }) => {
  const pages = 4 * scale;
  const alone = createDesktopLoad(12, 12);
  async function prepare(page: Page): Promise<void> {
    await alone.prepare?.(page);
    await fillOtherPages(page, 12, pages);
  }
  const [crowdedMs, aloneMs] = await timeLoads(runs, { ...alone, prepare }, alone);
  return [
    {
      what: `Restoring a page of 12 cards, with ${formatCount(pages * CARDS_PER_OTHER_PAGE)} more on other pages`,
      value: crowdedMs,
      unit: 'ms',
      baseline: { what: 'the 12 alone', value: aloneMs },
      budget: { times: 1.1 },
    },
  ];
};

export const measureBoot: Bench = async ({ runs }) => {
  const [many, one] = await timeLoads(runs, createDesktopLoad(1, 500), createDesktopLoad(1, 1));
  return [
    {
      what: 'Boot to one running widget, 500 bundles installed',
      value: many,
      unit: 'ms',
      baseline: { what: 'one installed', value: one },
      budget: { times: 1.25 },
    },
  ];
};
