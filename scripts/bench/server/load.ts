// The ways in which the server's rows put work on a server.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Device } from './peer.ts';
import { createEdits } from './records.ts';

const MIN_LOAD_MS = 5000;
/** With more tasks it runs for longer, or it would measure little but their connecting. */
const LOAD_MS_PER_TASK = 20;
/** The other server may still be compacting its files or collecting garbage. */
const PAUSE_MS = 500;

export function createList<T>(length: number, create: (index: number) => T): T[] {
  return Array.from({ length }, (_, index) => create(index));
}

export async function repeat<T>(count: number, measure: (index: number) => Promise<T>): Promise<T[]> {
  const samples: T[] = [];
  while (samples.length < count) samples.push(await measure(samples.length));
  return samples;
}

export interface LoadResult {
  /** How many tasks ended. */
  count: number;
  /** How many ended a second in the first half of the time, in which the clients connect and the server warms up. */
  startRate: number;
  /** The same in the second half. */
  sustainedRate: number;
  /** A rate alone would not show that some clients are never served. */
  slowestMs: number;
}

/** Runs all tasks side by side, each again and again for a few seconds. */
export async function runLoad(tasks: (() => Promise<unknown>)[]): Promise<LoadResult> {
  await sleep(PAUSE_MS);
  const halfMs = Math.max(MIN_LOAD_MS, LOAD_MS_PER_TASK * tasks.length) / 2;
  const start = performance.now();
  const readMs = (): number => performance.now() - start;
  const endTimes: number[] = [];
  let slowestMs = 0;
  await Promise.all(
    tasks.map(async (task) => {
      while (readMs() < 2 * halfMs) {
        const before = readMs();
        await task();
        endTimes.push(readMs());
        slowestMs = Math.max(slowestMs, readMs() - before);
      }
    }),
  );
  const getRate = (half: number): number =>
    (endTimes.filter((ms) => Math.floor(ms / halfMs) === half).length * 1000) / halfMs;
  return { count: endTimes.length, startRate: getRate(0), sustainedRate: getRate(1), slowestMs };
}

/** Connects `reader`. Returns a function that times one write of `writer` until `reader` has its text. */
export async function createDeliveryTimer(writer: Device, reader: Device): Promise<() => Promise<number>> {
  const nextEdit = createEdits();
  let onText: ((text: string) => void) | undefined;
  await reader.listen((text) => onText?.(text));
  return async () => {
    const edit = nextEdit();
    const start = performance.now();
    const delivery = new Promise<number>((resolve) => {
      onText = (text) => text === edit[1] && resolve(performance.now() - start);
    });
    return (await Promise.all([delivery, writer.write([edit])]))[0];
  };
}
