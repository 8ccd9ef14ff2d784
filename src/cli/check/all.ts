import { availableParallelism } from 'node:os';
import { assertNoFileAt } from '../paths.ts';
import { mapConcurrently } from '../pool.ts';
import { inspect, type Report } from './inspect.ts';
import type { Runner } from './runner.ts';

export interface CheckOptions {
  run?: boolean;
  screenshots?: string;
}

/** Checks every path, and reports each as soon as it is done. The returned reports are in the order given. */
export async function checkAll(
  paths: string[],
  { run, screenshots }: CheckOptions,
  onReport: (report: Report, progress: string) => void,
): Promise<Report[]> {
  if (screenshots) assertNoFileAt(screenshots);
  const inBrowser = (run || screenshots) && paths.length > 0;
  let runner: Runner | undefined;
  if (inBrowser) {
    const { startRunner } = await import('./runner.ts');
    runner = await startRunner(screenshots);
  }
  let done = 0;
  try {
    return await mapConcurrently(paths, Math.min(availableParallelism(), 4), async (path) => {
      const report = await inspect(path, runner?.run);
      onReport(report, `[${++done}/${paths.length}]`);
      return report;
    });
  } finally {
    await runner?.close();
  }
}
