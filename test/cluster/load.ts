import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished, vi } from 'vitest';
import type { Cluster } from './cluster.ts';

const RETRY_MS = 200;

/** Only a hang takes this long. */
export const eventually = (check) => vi.waitFor(check, { timeout: 120_000, interval: 100 });

/** Returns a signal that aborts when the test ends. */
export function createLifetime(): AbortSignal {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  onTestFinished(() => controller.abort());
  return controller.signal;
}

/** One kind of work that goes on during the faults. */
export interface Workload {
  /** Starts what a fault should interrupt. */
  prepare?(fault: string): Promise<void>;
  /** Resolves once it has got work done since this call. */
  recover(): Promise<void>;
  /** Called after the load has stopped. It waits for all that is under way, and checks the outcome. */
  verify(): Promise<void>;
}

/** Runs `step` again and again until `signal` aborts. `count` is how many have ended, and `done` follows the last. */
export function repeat(signal: AbortSignal, pauseMs: number, step: (index: number) => Promise<unknown>) {
  const loop = { count: 0, done: undefined };
  loop.done = (async () => {
    await sleep(Math.random() * pauseMs);
    for (; !signal.aborted; loop.count++) {
      await step(loop.count);
      await sleep(pauseMs);
    }
  })();
  return loop;
}

/** Sends a request until it is acknowledged, as a careful script would. It throws if it is refused for good. */
export async function sendUntilAnswered({ request }: Cluster, method, path, options) {
  for (;;) {
    const reply = await request(method, path, options).catch(() => undefined);
    if (reply?.status < 300) return reply.body;
    if (reply && ![429, 502, 503, 504].includes(reply.status))
      throw new Error(`${method} ${path} got ${reply.status}: ${reply.text}`);
    await sleep(RETRY_MS);
  }
}

/** Resolves once each loop has begun and ended another step. */
export async function waitForProgress(loops: ReturnType<typeof repeat>[]): Promise<void> {
  const counts = loops.map(({ count }) => count);
  const progress = vi.waitUntil(() => loops.every(({ count }, index) => count > counts[index] + 1), {
    timeout: 120_000,
  });
  await Promise.race([progress, ...loops.map(({ done }) => done)]);
}
