import { errorMessage, tryOrUndefined } from '../common/errors.ts';
import { recordSize } from '../common/record-size.ts';
import { bundlePrefix, spacePrefix, splitKey } from './data-keys.ts';
import type { Database } from './database.ts';
import type { DataRecord, DataWrite, Journal } from './journal.ts';
import type { TabChannel } from './tabs.ts';
import type { BundleData, Space } from './types.ts';
import { isNewer, keepValidAndQuarantine, NEWER_FORMAT_NOTICE, type Warn } from './versions.ts';

/** The limit on the total `recordSize` of one bundle's data. */
export const QUOTA_BYTES = 10 * 2 ** 20;

/** Longer than a teardown may take. */
const TEARDOWN_TIME = 5000;

interface Handle {
  name: string;
  listeners: Set<(key: string, text: string | undefined) => void>;
  /** Keys that a restore in another tab changed under it, and when. */
  restored: Map<string, number>;
}

/** A bundle's data, in memory for as long as it has a handle. */
interface Held {
  spaces: Map<string, Map<string, string>>;
  /** The `at` of the latest write to each database key. Infinite where a newer version owns the key. */
  stamps: Map<string, number>;
  used: number;
  handles: Set<Handle>;
  loaded?: Promise<void>;
}

export interface StoredData extends BundleData {
  /** An `at` that is later than any seen here, and unlike other tabs'. */
  stamp(): number;
  /** Every stored write under a prefix, the journal's included, oldest first for any one key. */
  read(prefix: string): Promise<DataWrite[]>;
  /** Brings handles in every tab up to date, after a bundle's data was changed in the database. */
  replaced(slug: string, erased: boolean): Promise<void>;
  /** Bundles whose data was erased. What their teardowns save is dropped, until they are installed again. */
  erased: Set<string>;
}

interface DataOptions {
  database: Database;
  journal: Journal;
  tabs: TabChannel;
  warn: Warn;
  /** Tells the user why a bundle's write was not kept. */
  refuse(slug: string, why: string): void;
}

export function openData({ database, journal, tabs, warn, refuse }: DataOptions): StoredData {
  const bundles = new Map<string, Held>();
  const erased = new Set<string>();
  const tabNumber = Math.floor(Math.random() * 1000);
  let clock = 0;

  // Counting on from the latest write seen keeps the order when the system's clock is set back.
  function stamp(): number {
    clock = Math.max(Date.now(), Math.floor(clock / 1000) + 1) * 1000 + tabNumber;
    return clock;
  }

  async function read(prefix: string, held?: Held): Promise<DataWrite[]> {
    // The journal comes first: a note that is gone by then is already in the database.
    const noted = journal.read(prefix);
    const records = await database.list(prefix);
    for (const [key, record] of records) if (isNewer(record)) held?.stamps.set(key, Infinity);
    const check = ({ at, text }: DataRecord, key: string): unknown =>
      Number.isSafeInteger(at) && typeof text === 'string' && splitKey(key);
    const stored = keepValidAndQuarantine(records, check, database, warn).map(
      ([key, { at, text }]): DataWrite => [key, at, text],
    );
    const writes = [...stored, ...noted.filter(([key]) => tryOrUndefined(() => splitKey(key)))];
    for (const [, at] of writes) clock = Math.max(clock, at);
    return writes.sort((a, b) => a[1] - b[1]);
  }

  function valuesOf(held: Held, name: string): Map<string, string> {
    const values = held.spaces.get(name) ?? new Map();
    held.spaces.set(name, values);
    return values;
  }

  /** Gives whether the value changed. */
  function apply(held: Held, [path, at, text]: DataWrite, writer?: Handle): boolean {
    if (at < (held.stamps.get(path) ?? 0)) return false;
    held.stamps.set(path, at);
    const [, name, key] = splitKey(path);
    const values = valuesOf(held, name);
    const old = values.get(key);
    if (old === text) return false;
    held.used += recordSize(key, text) - recordSize(key, old);
    if (text === undefined) values.delete(key);
    else values.set(key, text);
    for (const handle of held.handles) {
      if (handle === writer || handle.name !== name) continue;
      for (const listener of handle.listeners) tryOrUndefined(() => listener(key, text));
    }
    return true;
  }

  /** Puts back the stored value, unless the key has been written again. */
  async function undo(held: Held, [path, at]: DataWrite): Promise<void> {
    const stored = (await read(path)).findLast(([key]) => key === path);
    if (held.stamps.get(path) !== at) return;
    const write: DataWrite = [path, at, stored?.[2]];
    apply(held, write);
    tabs.broadcast('write', write);
  }

  async function catchUp(slug: string, wasErased: boolean, elsewhere = false): Promise<void> {
    if (wasErased) erased.add(slug);
    else erased.delete(slug);
    const held = bundles.get(slug);
    if (!held) return;
    const handles = elsewhere && !wasErased ? [...held.handles] : [];
    const writes = wasErased
      ? [...held.stamps.keys()].map((path): DataWrite => [path, stamp(), undefined])
      : await read(bundlePrefix(slug));
    for (const write of writes) {
      if (apply(held, write)) for (const { restored } of handles) restored.set(write[0], Date.now());
    }
  }

  tabs.on('write', (write) => {
    clock = Math.max(clock, write[1]);
    const held = bundles.get(splitKey(write[0])[0]);
    if (held) apply(held, write);
  });
  tabs.on('data', (news) => catchUp(...news, true).catch((error) => refuse(news[0], errorMessage(error))));

  async function open(slug: string, name: string): Promise<Space> {
    const held: Held = bundles.get(slug) ?? {
      spaces: new Map(),
      stamps: new Map(),
      used: 0,
      handles: new Set(),
    };
    const handle: Handle = { name, listeners: new Set(), restored: new Map() };
    const prefix = spacePrefix(slug, name);
    const values = valuesOf(held, name);
    bundles.set(slug, held);
    held.handles.add(handle);

    function close(): void {
      if (held.handles.delete(handle) && held.handles.size === 0) bundles.delete(slug);
    }

    function write(key: string, text: string | undefined): boolean {
      const path = prefix + key;
      const old = values.get(key);
      // A widget restarts after such a restore, and its teardown would save its old state over the new.
      const outdated = Date.now() - (handle.restored.get(path) ?? 0) < TEARDOWN_TIME;
      if (outdated || erased.has(slug)) return true;
      if (text === old && held.handles.has(handle)) return true;
      const growth = recordSize(key, text) - recordSize(key, old);
      const newer = held.stamps.get(path) === Infinity;
      if (newer || (growth > 0 && held.used + growth > QUOTA_BYTES)) {
        refuse(slug, newer ? NEWER_FORMAT_NOTICE.message : 'Its 10 MiB of storage is full.');
        return false;
      }
      const change: DataWrite = [path, stamp(), text];
      journal.write(change)?.catch((error) => {
        refuse(slug, errorMessage(error));
        // If the database cannot be read either, the new value lasts as long as the page.
        return undo(held, change).catch(() => {});
      });
      tabs.broadcast('write', change);
      apply(held, change, handle);
      return true;
    }

    held.loaded ??= read(bundlePrefix(slug), held).then((writes) => {
      for (const stored of writes) apply(held, stored);
    });
    await held.loaded.catch((error) => {
      close();
      throw error;
    });
    return {
      values,
      write,
      freeSpace: () => Math.max(0, QUOTA_BYTES - held.used),
      onChange(listener) {
        handle.listeners.add(listener);
        return () => handle.listeners.delete(listener);
      },
      close,
    };
  }

  return {
    open,
    async usage(slug) {
      const space = await open(slug, '');
      const used = bundles.get(slug)?.used ?? 0;
      space.close();
      return { used, quota: QUOTA_BYTES };
    },
    stamp,
    read,
    replaced(slug, wasErased) {
      tabs.broadcast('data', [slug, wasErased]);
      return catchUp(slug, wasErased);
    },
    erased,
  };
}
