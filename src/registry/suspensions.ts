import { type Signal, signal } from '@preact/signals';

/** Keeps bundles from running while their data is replaced or deleted. */
export interface Suspensions {
  /** The slugs that must not run now, or `*` for all. */
  slugs: Signal<readonly string[]>;
  /** Teardowns in progress, by card id. A new session waits for them, so that it reads what the old one saves. */
  teardowns: Map<string, Promise<unknown>>;
  /** Stops the bundle before `work`, so that its teardown cannot overwrite what `work` stores. */
  whileStopped<T>(slug: string, work: () => Promise<T>): Promise<T>;
  /** Stops every bundle permanently. */
  stopAll(): Promise<void>;
}

export function createSuspensions(): Suspensions {
  const slugs = signal<readonly string[]>([]);
  const teardowns = new Map<string, Promise<unknown>>();

  async function suspend(slug: string): Promise<void> {
    slugs.value = [...slugs.peek(), slug];
    await Promise.all(teardowns.values());
  }

  return {
    slugs,
    teardowns,
    stopAll: () => suspend('*'),
    async whileStopped(slug, work) {
      try {
        await suspend(slug);
        return await work();
      } finally {
        slugs.value = slugs.peek().toSpliced(slugs.peek().indexOf(slug), 1);
      }
    },
  };
}
