import { availableParallelism } from 'node:os';
import { assertNoFileAt } from '../paths.ts';
import { mapConcurrently } from '../pool.ts';
import { inspectImperal } from './imperal.ts';
import { inspect, type Report } from './inspect.ts';
import type { Runner } from './runner.ts';

export interface CheckOptions {
  run?: boolean;
  screenshots?: string;
}

/**
 * Checks every path, and reports each as soon as it is done. The returned reports are in the order given.
 * `extensions` are the paths whose Python code may be run.
 */
export async function checkAll(
  paths: string[],
  { run, screenshots, extensions }: CheckOptions & { extensions?: ReadonlySet<string> },
  onReport: (report: Report, progress: string) => void,
): Promise<Report[]> {
  if (screenshots) assertNoFileAt(screenshots);
  const inBrowser = (run || screenshots) && paths.some((path) => !extensions?.has(path));
  let runner: Runner | undefined;
  if (inBrowser) {
    const { startRunner } = await import('./runner.ts');
    runner = await startRunner(screenshots);
  }
  let done = 0;
  try {
    return await mapConcurrently(paths, Math.min(availableParallelism(), 4), async (path) => {
      const report = await (extensions?.has(path) ? inspectImperal(path) : inspect(path, runner?.run));
      onReport(report, `[${++done}/${paths.length}]`);
      return report;
    });
  } finally {
    await runner?.close();
  }
}
