import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DIST } from '../build/paths.ts';
import type { Bench } from './figures.ts';
import { fillDesktop } from './harness.ts';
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
