import { createStore, promisifyRequest } from 'idb-keyval';
import { DeskshopError, errorMessage } from '../common/errors.ts';
import type { Database } from './database.ts';

type Work<T> = (store: IDBObjectStore) => Promise<T>;

interface Reads {
  works: Work<unknown>[];
  results: Promise<unknown[]>;
}

export function createIndexedDatabase(name: string): Database {
  let withStore = createStore(name, 'records');
  let connection: IDBDatabase | undefined;
  let gathered: Reads | undefined;

  // The next request opens a new connection.
  function close(): void {
    connection?.close();
    withStore = createStore(name, 'records');
  }

  async function transact<T>(mode: IDBTransactionMode, work: Work<T>): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await withStore(mode, (store) => {
          connection = store.transaction.db;
          connection.onversionchange = close;
          return work(store);
        });
      } catch (error) {
        const closed = /^(InvalidState|Unknown)Error$/.test((error as Error | null)?.name ?? '');
        if (!closed || attempt > 1) throw explain(error);
        close();
      }
    }
  }

  /** Reads that are asked for together, as when the widgets start, share a transaction. If it fails, each tries alone. */
  function read<T>(work: Work<T>): Promise<T> {
    gathered ??= gather();
    const { works, results } = gathered;
    const index = works.push(work) - 1;
    return results.then(
      (all) => all[index] as T,
      () => transact('readonly', work),
    );
  }

  function gather(): Reads {
    const works: Work<unknown>[] = [];
    const results = Promise.resolve().then(() => {
      gathered = undefined;
      return transact('readonly', (store) => Promise.all(works.map((work) => work(store))));
    });
    return { works, results };
  }

  const update: Database['update'] = (keys, change) =>
    transact('readwrite', (store) => {
      const { transaction } = store;
      return new Promise((resolve, reject) => {
        const requests = keys.map((key) => store.get(key));
        const apply = (): void => {
          try {
            for (const [key, value] of change(requests.map(({ result }) => result))) {
              if (value === undefined) store.delete(key);
              else store.put(value, key);
            }
            // Committed by hand, a transaction needs nothing more of the page, and so outlives it.
            transaction.commit();
          } catch (error) {
            reject(error);
            transaction.abort();
          }
        };
        transaction.oncomplete = () => resolve();
        transaction.onabort = () => reject(transaction.error ?? 'the write was cut short');
        const last = requests.at(-1);
        if (last) last.onsuccess = apply;
        else apply();
      });
    });

  return {
    durable: true,
    get: (key) => read((store) => promisifyRequest(store.get(key))),
    list: (prefix) =>
      read(async (store) => {
        const range = IDBKeyRange.bound(prefix, prefix + '\uffff'.repeat(64));
        const [keys, values] = await Promise.all([
          promisifyRequest(store.getAllKeys(range)),
          promisifyRequest(store.getAll(range)),
        ]);
        return keys.map((key, index) => [key as string, values[index]]);
      }),
    write: (changes) => update([], () => changes),
    update,
    close,
  };
}

function explain(cause: unknown): DeskshopError {
  if (cause instanceof DeskshopError) return cause;
  return (cause as Error | null)?.name === 'QuotaExceededError'
    ? new DeskshopError('quota_exceeded', 'The browser’s storage is full. Free some disk space.', { cause })
    : new DeskshopError('storage_failed', `The browser’s storage failed: ${errorMessage(cause)}`, { cause });
}
