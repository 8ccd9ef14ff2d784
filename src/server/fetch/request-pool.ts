import { addCount } from '../counts.ts';
import { rateLimitError } from '../http/errors.ts';

interface SharedRequest {
  userId: string;
  url: string;
  /** Whatever else tells it from other requests for the URL. */
  variant: string;
}

/** Tracks each account's requests to other sites on this node. */
export interface RequestPool {
  /** Runs `work`, unless the account already has too many under way. */
  run<T>(userId: string, work: () => Promise<T>): Promise<T>;
  /** Like `run`, but gets the result of an equal request if one is under way. */
  share<T>(request: SharedRequest, work: (isOutdated: () => boolean) => Promise<T>): Promise<T>;
  /** Marks the shared requests for a URL as outdated, after a write to it. No later request joins them. */
  invalidate(userId: string, url: string): void;
}

export function createRequestPool(maxPerAccount: number): RequestPool {
  const counts = new Map<string, number>();
  const shared = new Map<string, SharedRequest & { result?: Promise<unknown> }>();

  async function run<T>(userId: string, work: () => Promise<T>): Promise<T> {
    const count = counts.get(userId) ?? 0;
    if (count >= maxPerAccount) throw rateLimitError('This account is waiting for too many other sites.', 5);
    counts.set(userId, count + 1);
    try {
      return await work();
    } finally {
      addCount(counts, userId, -1);
    }
  }

  return {
    run,
    share<T>(request: SharedRequest, work: (isOutdated: () => boolean) => Promise<T>) {
      const key = `${request.userId} ${request.url} ${request.variant}`;
      const entry = shared.get(key) ?? { ...request, result: undefined };
      shared.set(key, entry);
      const isOutdated = (): boolean => shared.get(key) !== entry;
      entry.result ??= run(request.userId, () => work(isOutdated)).finally(() => {
        if (!isOutdated()) shared.delete(key);
      });
      return entry.result as Promise<T>;
    },
    invalidate(userId, url) {
      for (const [key, entry] of shared) if (entry.userId === userId && entry.url === url) shared.delete(key);
    },
  };
}
