import { type Signal, signal } from '@preact/signals';
import type { Database, DatabaseWrite } from './database.ts';
import { safeLocalStorage } from './local-storage.ts';
import { getScope } from './record-types.ts';

/** A row under this prefix says that the record of that key may have changed since it was last sent. */
export const OUTBOX_PREFIX = 'outbox/';
export const OUTBOX_ROW = { v: 1 };

/** Returns the key in `localStorage` that exists while the browser is signed in to a server. */
export function getAccountKey(name: string): string {
  return `${name}/account`;
}

/**
 * Wraps a database so that, while signed in, each write to an `account` record adds its outbox row in the same
 * transaction. The signal counts those transactions.
 */
export function addOutbox(name: string, database: Database): [Database, Signal<number>] {
  const commits = signal(0);
  const update: Database['update'] = async (keys, getWrites) => {
    let rows: DatabaseWrite[] = [];
    await database.update(keys, (values) => {
      const writes = getWrites(values);
      if (!safeLocalStorage.get(getAccountKey(name))) return writes;
      rows = writes.flatMap(([key]) =>
        getScope(key) === 'account' ? [[OUTBOX_PREFIX + key, OUTBOX_ROW]] : [],
      );
      // The rows come first, so that the sync client can take one back in its own writes.
      return [...rows, ...writes];
    });
    if (rows.length > 0) commits.value++;
  };
  return [{ ...database, update, write: (writes) => update([], () => writes) }, commits];
}
