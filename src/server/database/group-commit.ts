import { CompiledQuery, type Kysely, type Transaction } from 'kysely';
import { execute } from './execute.ts';

/** A larger group writes fewer pages for each member, but SQLite blocks the process while it works. */
const MAX_GROUP_SIZE = 1000;

const SAVEPOINT = CompiledQuery.raw('savepoint member');
const RELEASE = CompiledQuery.raw('release member');
const ROLLBACK = CompiledQuery.raw('rollback to member');

type Work<Tables, Result> = (trx: Transaction<Tables>) => Promise<Result>;

interface Member<Tables> {
  work: Work<Tables, unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

export type GroupCommitter<Tables> = <Result>(work: Work<Tables, Result>) => Promise<Result>;

/**
 * Returns a function that runs write transactions on SQLite. Those that arrive in one turn of the event loop share a
 * commit, and so one wait for the disk. Each is still all or nothing, and none resolves before the commit.
 */
export function createGroupCommitter<Tables>(db: Kysely<Tables>): GroupCommitter<Tables> {
  const waiting: Member<Tables>[] = [];
  let isScheduled = false;

  function schedule(): void {
    if (isScheduled || waiting.length === 0) return;
    isScheduled = true;
    setImmediate(async () => {
      await commitGroup(db, waiting.splice(0, MAX_GROUP_SIZE));
      isScheduled = false;
      schedule();
    });
  }

  return <Result>(work: Work<Tables, Result>) =>
    new Promise<Result>((resolve, reject) => {
      waiting.push({ work, resolve, reject });
      schedule();
    });
}

async function commitGroup<Tables>(db: Kysely<Tables>, members: Member<Tables>[]): Promise<void> {
  try {
    const settlers = await db.transaction().execute(async (trx) => {
      const done: (() => void)[] = [];
      for (const member of members) done.push(await runMember(trx, member));
      return done;
    });
    for (const settle of settlers) settle();
  } catch (error) {
    for (const { reject } of members) reject(error);
  }
}

/** Returns what to call after the commit. */
async function runMember<Tables>(
  trx: Transaction<Tables>,
  { work, resolve, reject }: Member<Tables>,
): Promise<() => void> {
  await execute(trx, SAVEPOINT);
  try {
    const result = await work(trx);
    await execute(trx, RELEASE);
    return () => resolve(result);
  } catch (error) {
    // After some errors, such as a full disk, SQLite has rolled back the whole group, and this fails.
    await trx.executeQuery(ROLLBACK).catch(() => Promise.reject(error));
    await execute(trx, RELEASE);
    return () => reject(error);
  }
}
