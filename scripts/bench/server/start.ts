// What the server costs before anyone uses it, beside `serve --static`.
import { setTimeout as sleep } from 'node:timers/promises';
import { withCleanups } from '../cleanups.ts';
import { type Bench, median, sampleAlternately } from '../figures.ts';
import { createDatabase, spawnServer } from './deskshop.ts';
import { readCpuMs, readMemoryKb } from './processes.ts';

const STARTS_PER_RUN = 3;
/** The engine collects the garbage of the start within this time. */
const SETTLE_MS = 30_000;
const IDLE_SECONDS = 60;
const STATIC = ['--static'];

function timeStart(args: string[]): Promise<number> {
  return withCleanups(async (cleanups) => {
    const start = performance.now();
    const page = await fetch((await spawnServer(args, cleanups)).origin);
    if (!page.ok) throw new Error(`The first page gave ${page.status}.`);
    await page.text();
    return performance.now() - start;
  });
}

export const measureStart: Bench = (settings) =>
  withCleanups(async (cleanups) => {
    const { args } = await createDatabase(settings, 100 * settings.scale, cleanups);
    const [fullMs, staticMs] = await sampleAlternately(
      settings.runs * STARTS_PER_RUN,
      () => timeStart(args),
      () => timeStart(STATIC),
    );

    const [full, files] = [await spawnServer(args, cleanups), await spawnServer(STATIC, cleanups)];
    for (const { origin } of [full, files]) await (await fetch(origin)).text();
    await sleep(SETTLE_MS);
    const [fullBefore, filesBefore] = [readCpuMs(full.pid), readCpuMs(files.pid)];
    await sleep(IDLE_SECONDS * 1000);
    const what = '`serve --static`';
    return [
      {
        what: 'From starting the server to its first page',
        value: median(fullMs),
        unit: 'ms',
        baseline: { what, value: median(staticMs) },
        budget: { times: 3 },
      },
      {
        what: 'Memory of the idle server',
        value: readMemoryKb(full.pid) / 1024,
        unit: 'MB',
        baseline: { what, value: readMemoryKb(files.pid) / 1024 },
        budget: { times: 2 },
      },
      {
        what: 'Processor time of the idle server in a minute',
        value: readCpuMs(full.pid) - fullBefore,
        unit: 'ms',
        baseline: { what, value: readCpuMs(files.pid) - filesBefore },
        budget: { max: 5 },
      },
    ];
  });
