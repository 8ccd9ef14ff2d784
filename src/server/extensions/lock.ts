import { type Database, takeLock, writeTransaction } from '../database/database.ts';

/** Runs a change to an account's extensions, with no other under way on any node. */
export function editExtensions<T>(
  db: Database,
  userId: string,
  run: (trx: Database) => Promise<T>,
): Promise<T> {
  return writeTransaction(db, async (trx) => {
    await takeLock(trx, `extensions ${userId}`);
    return run(trx);
  });
}
