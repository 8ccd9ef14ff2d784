import { setImmediate } from 'node:timers/promises';
import { toChunks } from '../sync/rows.ts';
import { retryWhileUnavailable } from './retry.ts';

/**
 * Returns a function that reads the row with one id. The ids that are asked for together share a few queries, which
 * run in turn and wait while the database is away. A row is never older than the call that asked for it.
 */
export function createBatchReader<Row extends { id: string }>(
  signal: AbortSignal,
  readRows: (ids: string[]) => Promise<Row[]>,
): (id: string) => Promise<Row | undefined> {
  const waiting = new Set<string>();
  let nextBatch: Promise<Map<string, Row>> | undefined;
  let lastBatch: Promise<unknown> = Promise.resolve();

  async function readWaiting(): Promise<Map<string, Row>> {
    await setImmediate();
    const chunks = toChunks([...waiting]);
    waiting.clear();
    nextBatch = undefined;
    const rows = new Map<string, Row>();
    for (const ids of chunks)
      for (const row of await retryWhileUnavailable(signal, () => readRows(ids))) rows.set(row.id, row);
    return rows;
  }

  return async (id) => {
    waiting.add(id);
    if (!nextBatch) lastBatch = nextBatch = lastBatch.then(readWaiting, readWaiting);
    return (await nextBatch).get(id);
  };
}
