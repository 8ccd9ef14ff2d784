import { randomId } from '../common/random-id.ts';
import { safeLocalStorage } from './local-storage.ts';
import { RECORD_TYPES } from './record-types.ts';
import { isValidRecord } from './versions.ts';

export const STORE_KEY = 'store';

/** Describes the store as a whole. It is written in the same transaction as the migration from version 1. */
export interface StoreRecord {
  v: number;
  deviceId: string;
  /** The text of each version 1 item in `localStorage`, as it was last imported. */
  imported: Record<string, string>;
  importedAt: number;
}

export function isStoreRecord(record: unknown): record is StoreRecord {
  return isValidRecord<StoreRecord>(
    RECORD_TYPES.store,
    record,
    ({ deviceId, imported }) => typeof deviceId === 'string' && Object.keys(imported),
  );
}

export function createStoreRecord(): StoreRecord {
  return { v: RECORD_TYPES.store.version, deviceId: randomId(), imported: {}, importedAt: Date.now() };
}

/** Returns whether version 1 keeps its layout, or a preference, under this key in `localStorage`. */
export function isVersion1Key(name: string, key: string): boolean {
  return key === `${name}/layout` || key.startsWith(`${name}/pref/`);
}

/** Returns those items, by their keys without the name. */
export function readVersion1Items(name: string): Record<string, string> {
  const keys = safeLocalStorage.keys(name).filter((key) => isVersion1Key(name, key));
  return Object.fromEntries(keys.map((key) => [key.slice(name.length + 1), safeLocalStorage.get(key) ?? '']));
}
