import { DeskshopError } from '../../../common/errors.ts';
import { isRecord, type Json } from '../../../common/json.ts';
import type { User } from '../../../protocol/accounts.ts';
import type { StoredRecord, UserHost } from '../connector.ts';
import type { Extension, HandlerCall, Outcome } from './protocol.ts';

const RECORD_FORMAT = 1;

/** Whom a run is for. The server decides that when it starts the run, and nothing in a request can change it. */
export interface Scope extends UserHost {
  user: User;
  extension: Extension;
  /** How many event handlers have led to this run. */
  depth: number;
  progress: { isShown: boolean };
}

/** A scope, with the means to run the extension's handlers in it. */
export interface Session extends Scope {
  run(call: HandlerCall): Promise<Outcome>;
}

export function toRecordValue(fields: Record<string, Json>): Json {
  return { format: RECORD_FORMAT, ...fields };
}

export function readRecordValue<T>({ value }: StoredRecord): T {
  if (isRecord(value) && value.format === RECORD_FORMAT) return value as T;
  throw new DeskshopError('newer_format', 'A newer Deskshop saved this record. Update the server.');
}

/** A health check runs for nobody. It finds no records or secrets, and what it writes is gone afterwards. */
export function createScratchHost(now: () => number): UserHost {
  const collections = new Map<string, Map<string, StoredRecord>>();
  const secrets = new Map<string, string>();
  function open(name: string): Map<string, StoredRecord> {
    const collection = collections.get(name) ?? new Map<string, StoredRecord>();
    collections.set(name, collection);
    return collection;
  }
  return {
    records: {
      get: async (collection, id) => open(collection).get(id),
      list: async (collection) => [...open(collection).values()],
      delete: async (collection, id) => open(collection).delete(id),
      async update(collection, id, change) {
        const current = open(collection).get(id);
        const record = {
          id,
          value: change(current),
          createdAt: current?.createdAt ?? now(),
          updatedAt: now(),
        };
        open(collection).set(id, record);
        return record;
      },
    },
    secrets: {
      get: async (name) => secrets.get(name),
      set: async (name, value) => void secrets.set(name, value),
      delete: async (name) => secrets.delete(name),
      listNames: async () => [...secrets.keys()],
    },
    emit: () => {},
    notify: async () => {},
    addTask: async () => {},
  };
}
