// What a node counts as it works. These are plain numbers, so that prom-client loads only when they are first read.
import { addCount } from '../counts.ts';
import { log } from '../log/log.ts';
import { oncePerServer } from '../once-per-server.ts';

/** The upper bounds of the buckets that requests' durations fall in. */
export const BUCKET_SECONDS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, Infinity];

export interface RouteCounter {
  method: string;
  /** A route's pattern or a fixed word, and never a requested path, which may hold a secret. */
  route: string;
  statuses: Map<number, number>;
  /** The requests in each bucket, without those in the buckets below. */
  buckets: number[];
  seconds: number;
}

interface Counters {
  routes: RouteCounter[];
  writtenRecords: number;
  /** By status. */
  finishedRuns: Map<string, number>;
  countSockets(): number;
}

export const getCounters = oncePerServer(
  (): Counters => ({ routes: [], writtenRecords: 0, finishedRuns: new Map(), countSockets: () => 0 }),
);

/** `startedAt` is from `performance.now()`. */
type RequestRecorder = (status: number, startedAt: number, userId?: string) => void;

/** Returns the function that counts a route's requests, and logs them at the level `debug`. */
export function createRequestRecorder({ routes }: Counters, method: string, route: string): RequestRecorder {
  let counter: RouteCounter | undefined;
  return (status, startedAt, userId) => {
    if (!counter) {
      counter = { method, route, statuses: new Map(), buckets: BUCKET_SECONDS.map(() => 0), seconds: 0 };
      routes.push(counter);
    }
    const ms = performance.now() - startedAt;
    const bucket = BUCKET_SECONDS.findIndex((bound) => ms <= bound * 1000);
    addCount(counter.statuses, status, 1);
    counter.buckets[bucket] = (counter.buckets[bucket] ?? 0) + 1;
    counter.seconds += ms / 1000;
    if (log.isLevelEnabled('debug'))
      log.debug({ method, route, status, ms: Math.round(ms * 10) / 10, userId }, 'Request');
  };
}
