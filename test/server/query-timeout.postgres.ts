import { sql } from 'kysely';
import { expect, it, onTestFinished, vi } from 'vitest';
import { getPool, openPostgres } from '../../src/server/database/postgres.ts';
import { POSTGRES_URL } from './harness.ts';

it('does not reuse a connection whose query has timed out', async () => {
  const db = openPostgres(POSTGRES_URL as string);
  onTestFinished(async () => {
    vi.useRealTimers();
    await db.destroy();
  });
  await sql`select 1`.execute(db);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const failure = db
    .connection()
    .execute(async (connection) => {
      const slow = sql`select pg_sleep(20)`.execute(connection);
      void vi.advanceTimersByTimeAsync(61_000);
      await slow;
    })
    .catch((error: Error) => error.message);
  expect(await failure).toBe('Query read timeout');
  expect(getPool(db)?.totalCount).toBe(0);
  vi.useRealTimers();
  expect((await sql`select 1 as one`.execute(db)).rows).toEqual([{ one: 1 }]);
});
