import { DAY_MS } from '../../common/time.ts';
import type { ServerContext } from '../context.ts';
import { logFailure } from '../log/log.ts';
import type { OutboundReply } from '../outbound/client.ts';
import { hashText } from '../sync/keys.ts';
import { toChunks } from '../sync/rows.ts';

const MAX_AGE_MS = 30 * DAY_MS;

export interface CacheEntry {
  reply: OutboundReply;
  /** When the source last sent or confirmed it. */
  fetchedAt: number;
  freshUntil: number;
  /** The source has asked not to be called before this time. */
  retryAt: number;
}

/** The place of one request in an account's cache. A write that fails is logged, and fails no request. */
export interface CacheSlot {
  read(): Promise<CacheEntry | undefined>;
  write(entry: CacheEntry): Promise<void>;
  /** Like `write`, for an entry whose body is the stored one. */
  update(entry: CacheEntry): Promise<void>;
  remove(): Promise<void>;
}

/** `variant` is whatever else tells this request from others for the same URL. */
export function openCacheSlot(
  context: ServerContext,
  userId: string,
  url: string,
  variant: string,
): CacheSlot {
  const { db, now } = context;
  const id = { user_id: userId, key_hash: hashText(`${url} ${variant}`) };
  const toColumns = ({ reply: { body, ...reply }, fetchedAt, freshUntil, retryAt }: CacheEntry) => {
    const json = JSON.stringify(reply);
    const size = body.length + json.length;
    return { size, fetched_at: fetchedAt, fresh_until: freshUntil, retry_at: retryAt, reply_json: json };
  };

  return {
    async read() {
      const row = await db
        .selectFrom('cached_replies')
        .selectAll()
        .where((where) => where.and(id))
        .where('fetched_at', '>', now() - MAX_AGE_MS)
        .executeTakeFirst();
      if (!row) return undefined;
      const reply = { ...JSON.parse(row.reply_json), body: Buffer.from(row.body) };
      return { reply, fetchedAt: row.fetched_at, freshUntil: row.fresh_until, retryAt: row.retry_at };
    },
    write: (entry) =>
      tryWrite(async () => {
        // SQLite's driver would store an empty buffer as NULL.
        const body = entry.reply.body.length > 0 ? entry.reply.body : new Uint8Array(1).subarray(1);
        const columns = { ...toColumns(entry), body };
        await db
          .insertInto('cached_replies')
          .values({ ...id, url_hash: hashText(url), ...columns })
          .onConflict((conflict) => conflict.columns(['user_id', 'key_hash']).doUpdateSet(columns))
          .execute();
        await evict(context, userId);
      }),
    update: (entry) =>
      tryWrite(() =>
        db
          .updateTable('cached_replies')
          .set(toColumns(entry))
          // Another request may have stored a newer body meanwhile, which these validators do not describe.
          .where((where) => where.and({ ...id, body: entry.reply.body }))
          .execute(),
      ),
    remove: () =>
      tryWrite(() =>
        db
          .deleteFrom('cached_replies')
          .where((where) => where.and(id))
          .execute(),
      ),
  };
}

/** Makes the next read of a URL ask its source, after a request that may have changed it. */
export function expireCachedUrl({ db }: ServerContext, userId: string, url: string): Promise<void> {
  return tryWrite(() =>
    db
      .updateTable('cached_replies')
      .set({ fresh_until: 0 })
      .where((where) => where.and({ user_id: userId, url_hash: hashText(url) }))
      .execute(),
  );
}

/** Deletes the entries that are too old, and the oldest of those that pass the account's limits. */
async function evict({ db, config: { limits }, now }: ServerContext, userId: string): Promise<void> {
  const rows = await db
    .selectFrom('cached_replies')
    .select(['key_hash', 'size', 'fetched_at'])
    .where('user_id', '=', userId)
    .orderBy('fetched_at', 'desc')
    .execute();
  let total = 0;
  const evicted = rows.filter(({ size, fetched_at }, index) => {
    total += size;
    return total > limits.cacheBytes || index >= limits.cacheEntries || fetched_at <= now() - MAX_AGE_MS;
  });
  for (const keys of toChunks(evicted.map((row) => row.key_hash)))
    await db
      .deleteFrom('cached_replies')
      .where('user_id', '=', userId)
      .where('key_hash', 'in', keys)
      .execute();
}

async function tryWrite(write: () => Promise<unknown>): Promise<void> {
  await write().catch((error: unknown) => logFailure('The cache was not written', error));
}
