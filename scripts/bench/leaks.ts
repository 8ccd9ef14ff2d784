import type { CDPSession, Page } from 'playwright-core';
import type { Bench, Figure } from './figures.ts';
import { createWidget, installAll, NOTE_WIDGET } from './harness.ts';

const CYCLES = 200;
/** The first cycles load and compile code that then stays in memory. */
const WARM_UP_CYCLES = 30;
/** This is some 90 bytes a cycle. The engine's own caches change the size a little. */
const MAX_DATA_GROWTH = 1.01;
/** The engine goes on optimizing code for hundreds of cycles, and the browser's own objects are counted apart. */
const NOT_DATA = ['code', 'native'];

interface HeapSnapshot {
  snapshot: { meta: { node_fields: string[]; node_types: [string[]] } };
  /** Each node's fields, end to end. The first is the index of its type. */
  nodes: number[];
}

async function addAndRemove(page: Page, times: number): Promise<void> {
  await page.evaluate(async (count) => {
    const waitUntil = async (done: () => unknown): Promise<void> => {
      while (!done()) await new Promise((resolve) => setTimeout(resolve, 5));
    };
    for (let cycle = 0; cycle < count; cycle++) {
      await window.deskshop.use('note');
      await waitUntil(() => document.querySelector('[data-state="running"], [data-state="failed"]'));
      if (document.querySelector('[data-state="failed"]')) throw new Error('The widget failed.');
      await window.deskshop.remove('odd/note');
      await waitUntil(() => !document.querySelector('iframe'));
    }
  }, times);
}

/** Returns the bytes that scripts' objects, arrays, closures and strings take. */
async function measureData(session: CDPSession): Promise<number> {
  const chunks: string[] = [];
  const collect = ({ chunk }: { chunk: string }): void => void chunks.push(chunk);
  session.on('HeapProfiler.addHeapSnapshotChunk', collect);
  await session.send('HeapProfiler.takeHeapSnapshot');
  session.off('HeapProfiler.addHeapSnapshotChunk', collect);
  const { snapshot, nodes }: HeapSnapshot = JSON.parse(chunks.join(''));
  const { node_fields: fields, node_types: types } = snapshot.meta;
  const ignoredTypes = NOT_DATA.map((type) => types[0].indexOf(type));
  const sizeOffset = fields.indexOf('self_size');
  let bytes = 0;
  for (let start = 0; start < nodes.length; start += fields.length) {
    if (!ignoredTypes.includes(Number(nodes[start]))) bytes += Number(nodes[start + sizeOffset]);
  }
  return bytes;
}

async function readMetrics(page: Page, session: CDPSession): Promise<Record<string, number>> {
  // A session's timers keep it in memory for a few seconds after it ends.
  await page.waitForTimeout(6000);
  await session.send('HeapProfiler.collectGarbage');
  await session.send('HeapProfiler.collectGarbage');
  const { metrics } = await session.send('Performance.getMetrics');
  return {
    ...Object.fromEntries(metrics.map(({ name, value }) => [name, value])),
    DataSize: await measureData(session),
  };
}

export const measureLeaks: Bench = async (harness) => {
  const page = await harness.open();
  await installAll(page, [await createWidget('note', NOTE_WIDGET)]);
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  await addAndRemove(page, WARM_UP_CYCLES);
  const before = await readMetrics(page, session);
  await addAndRemove(page, CYCLES);
  const after = await readMetrics(page, session);

  const toFigure = (
    what: string,
    metric: string,
    times: number | undefined,
    unit = '',
    divisor = 1,
  ): Figure => ({
    what: `${what} after ${CYCLES} add and remove cycles`,
    value: Number(after[metric]) / divisor,
    unit,
    baseline: { what: 'before', value: Number(before[metric]) / divisor },
    budget: times === undefined ? undefined : { times },
  });
  return [
    toFigure('Data on the heap', 'DataSize', MAX_DATA_GROWTH, 'KB', 1024),
    toFigure('Heap with compiled code', 'JSHeapUsedSize', undefined, 'KB', 1024),
    toFigure('Listeners', 'JSEventListeners', 1),
    toFigure('Frames', 'Frames', 1),
    toFigure('DOM nodes', 'Nodes', 1),
  ];
};
