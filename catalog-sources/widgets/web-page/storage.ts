/**
 * Stores values so that two tabs or devices can merge them. A widget's folder is self-contained, so each
 * widget that needs this file has an identical copy.
 */
import type { PortableMount } from 'deskshop';

/** A value with a higher version was saved by a newer widget. It is neither read nor changed. */
const VERSION = 1;
/** ODD's storage cannot list its keys, so under ODD they are stored in an index. */
const INDEX_KEY = 'keys';

export const NEWER_MESSAGE = 'This was saved by a newer version of the widget. Update it to make changes.';

export interface Store {
  get<T>(key: string): T | undefined;
  /** Returns the items whose keys start with `prefix`, by the rest of their key. */
  list<T>(prefix: string): Map<string, T>;
  isNewer(key: string): boolean;
  /** Returns `false` if storage is full, or if the key holds a newer version's value. */
  set(key: string, value: object): boolean;
  remove(key: string): void;
}

export function openStore({ storage, toast }: Parameters<PortableMount>[1]): Store {
  let hasWarned = false;
  const listKeys = () => storage.keys?.() ?? storage.get<string[]>(INDEX_KEY) ?? [];
  const isNewerValue = (value: { version?: number } | null) => (value?.version ?? 0) > VERSION;
  const isNewer = (key: string) => isNewerValue(storage.get(key));

  function get<T>(key: string): T | undefined {
    const value = storage.get<T & { version?: number }>(key);
    return value === null || isNewerValue(value) ? undefined : value;
  }

  function updateIndex(key: string, isPresent: boolean): void {
    if (storage.keys || !key.includes(':') || listKeys().includes(key) === isPresent) return;
    storage.set(INDEX_KEY, isPresent ? [...listKeys(), key] : listKeys().filter((other) => other !== key));
  }

  return {
    get,
    isNewer,
    list<T>(prefix: string) {
      const items = new Map<string, T>();
      for (const key of listKeys()) {
        const value = key.startsWith(prefix) ? get<T>(key) : undefined;
        if (value) items.set(key.slice(prefix.length), value);
      }
      return items;
    },
    set(key, value) {
      if (isNewer(key)) {
        if (!hasWarned) toast?.(NEWER_MESSAGE);
        hasWarned = true;
        return false;
      }
      if ((storage.set(key, { version: VERSION, ...value }) as unknown) === false) return false;
      updateIndex(key, true);
      return true;
    },
    remove(key) {
      if (isNewer(key)) return;
      storage.remove(key);
      updateIndex(key, false);
    },
  };
}

/** Returns 52 random bits, which no other device will pick. */
export const createId = (): number => Math.floor(Math.random() * 2 ** 52);

/** Returns an id that is the same on every device, for an item that each may create from the same source. */
export function deriveId(text: string): string {
  // This is the 64-bit FNV-1a hash.
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(text))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(36);
}
