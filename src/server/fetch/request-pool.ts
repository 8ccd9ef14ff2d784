import { rateLimitError } from '../http/errors.ts';

/** Counts each account's requests to other sites on this node. */
export interface RequestPool {
  /** Runs `work`, unless the account already has too many under way. */
  run<T>(userId: string, work: () => Promise<T>): Promise<T>;
  /** Like `run`, but a call with the key of one that is under way gets that one's result. */
  share<T>(userId: string, key: string, work: () => Promise<T>): Promise<T>;
}

export function createRequestPool(maxPerAccount: number): RequestPool {
  const counts = new Map<string, number>();
  const shared = new Map<string, Promise<unknown>>();

  async function run<T>(userId: string, work: () => Promise<T>): Promise<T> {
    const count = counts.get(userId) ?? 0;
    if (count >= maxPerAccount) throw rateLimitError('This account is waiting for too many other sites.', 5);
    counts.set(userId, count + 1);
    try {
      return await work();
    } finally {
      const left = (counts.get(userId) ?? 1) - 1;
      if (left > 0) counts.set(userId, left);
      else counts.delete(userId);
    }
  }

  return {
    run,
    share<T>(userId: string, key: string, work: () => Promise<T>) {
      const id = `${userId} ${key}`;
      if (!shared.has(id))
        shared.set(
          id,
          run(userId, work).finally(() => shared.delete(id)),
        );
      return shared.get(id) as Promise<T>;
    },
  };
}
