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
    const ids = [...waiting];
    waiting.clear();
    nextBatch = undefined;
    return readById(ids, (chunk) => retryWhileUnavailable(signal, () => readRows(chunk)));
  }

  return async (id) => {
    waiting.add(id);
    if (!nextBatch) lastBatch = nextBatch = lastBatch.then(readWaiting, readWaiting);
    return (await nextBatch).get(id);
  };
}

/** Like `createBatchReader`, for a request that is waiting: it neither queues behind an earlier batch nor retries. */
export function createRequestBatchReader<Row extends { id: string }>(
  readRows: (ids: string[]) => Promise<Row[]>,
): (id: string) => Promise<Row | undefined> {
  const waiting: string[] = [];
  let nextBatch: Promise<Map<string, Row>> | undefined;
  return async (id) => {
    waiting.push(id);
    nextBatch ??= setImmediate().then(() => {
      nextBatch = undefined;
      return readById(waiting.splice(0), readRows);
    });
    return (await nextBatch).get(id);
  };
}

async function readById<Row extends { id: string }>(
  ids: string[],
  readRows: (ids: string[]) => Promise<Row[]>,
): Promise<Map<string, Row>> {
  const rows = new Map<string, Row>();
  for (const chunk of toChunks(ids)) for (const row of await readRows(chunk)) rows.set(row.id, row);
  return rows;
}
