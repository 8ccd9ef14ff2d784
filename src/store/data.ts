import { LIMITS } from '../bundle/limits.ts';
import { errorMessage, tryOrUndefined } from '../common/errors.ts';
import { recordSize } from '../common/record-size.ts';
import { bundlePrefix, spacePrefix, splitKey } from '../protocol/data-keys.ts';
import type { Database } from './database.ts';
import {
  type Envelope,
  getTimestamp,
  getTombstoneSize,
  MAX_TOMBSTONE_BYTES,
  type RecordWrite,
  type Writer,
} from './envelope.ts';
import type { Journal } from './journal.ts';
import { RECORD_TYPES } from './record-types.ts';
import type { RemoteWrite, TabChannel } from './tabs.ts';
import type { BundleData, Space, SpaceListener } from './types.ts';
import { DAMAGED_NOTICES, isNewer, NEWER_FORMAT_NOTICE, parseOrQuarantine, type Warn } from './versions.ts';

/** The limit on the total `recordSize` of one bundle's data. */
export const QUOTA_BYTES = LIMITS.dataLength;

/** This is longer than a teardown may take. */
const TEARDOWN_GRACE_MS = 5000;

interface Handle {
  name: string;
  listeners: Set<SpaceListener>;
  /** The time at which a restore in another tab changed each key, while this handle was open. */
  restoredAt: Map<string, number>;
}

/** A bundle's data, which stays in memory while any handle on it is open. */
interface BundleCache {
  spaces: Map<string, Map<string, string>>;
  /** The `at` of the latest write to each database key. It is infinite if a newer version wrote the key. */
  timestamps: Map<string, number>;
  usedBytes: number;
  handles: Set<Handle>;
  loaded?: Promise<void>;
  /** True once `detach` has cut its handles off. */
  isDetached?: boolean;
}

export interface StoredData extends BundleData {
  /** Returns the latest text of each path under a prefix, the journal included. A deleted one is `undefined`. */
  readLatest(prefix: string): Promise<Map<string, string | undefined>>;
  /** Updates the open handles in every tab, after a bundle's data was changed directly in the database. */
  notifyReplaced(slug: string, erased: boolean): Promise<void>;
  /**
   * Cuts off a bundle's open handles in every tab, after its data was erased for different code. Their writes
   * are ignored, so that the old code's teardown cannot leave anything for the new code.
   */
  detach(slug: string): void;
  /** Shows changes from the server in every tab. The caller writes them to the database. */
  publishRemote(writes: RemoteWrite[]): void;
  /** Returns the names of a bundle's spaces that hold a value. */
  listSpaces(slug: string): Promise<string[]>;
  /**
   * The slugs whose data was erased. Their writes are ignored until they are installed again, so that a
   * teardown cannot bring data back.
   */
  erased: Set<string>;
}

interface DataOptions {
  database: Database;
  journal: Journal;
  writer: Writer;
  tabs: TabChannel;
  warn: Warn;
  /** Reports why a bundle's write was not stored. */
  onWriteFailed(slug: string, reason: string): void;
}

export function openData({ database, journal, writer, tabs, warn, onWriteFailed }: DataOptions): StoredData {
  const caches = new Map<string, BundleCache>();
  const erased = new Set<string>();
  const type = RECORD_TYPES.data;
  const { nextTimestamp } = writer;
  let newTombstoneBytes = 0;

  /** A bundle that keeps deleting new keys must not fill the disk with their tombstones. */
  function countTombstone(path: string): void {
    newTombstoneBytes += getTombstoneSize(path);
    if (newTombstoneBytes < MAX_TOMBSTONE_BYTES) return;
    newTombstoneBytes = 0;
    Promise.all([import('./prune.ts'), journal.flush()])
      .then(([{ pruneTombstones }]) => pruneTombstones(database))
      // The next round, or the next visit, tries again.
      .catch(() => {});
  }

  async function readLatest(prefix: string): Promise<Map<string, string | undefined>> {
    return new Map((await read(prefix)).map(([path, , text]) => [path, text]));
  }

  /** Returns every stored write under a prefix, including those in the journal, oldest first. */
  async function read(prefix: string, cache?: BundleCache): Promise<RecordWrite[]> {
    // The journal is read first, because an entry that has left it by then is already in the database.
    const journaled = journal.read(prefix);
    const records = await database.list(prefix);
    for (const [key, record] of records) if (isNewer(type, record)) cache?.timestamps.set(key, Infinity);
    const parse = (record: Envelope, key: string): RecordWrite | false =>
      record.v === type.version &&
      getTimestamp(record) !== undefined &&
      typeof record.text === 'string' &&
      splitKey(key) && [key, record.at, record.text];
    const stored = parseOrQuarantine(records, {
      type,
      parse,
      database,
      warn,
      damagedNotice: DAMAGED_NOTICES.data,
    });
    const writes = [...stored, ...journaled.filter(([key]) => tryOrUndefined(() => splitKey(key)))];
    for (const [, at] of writes) writer.observe(at);
    return writes.sort((a, b) => a[1] - b[1]);
  }

  function getValues(cache: BundleCache, name: string): Map<string, string> {
    const values = cache.spaces.get(name) ?? new Map();
    cache.spaces.set(name, values);
    return values;
  }

  /** Applies a write to the cache, unless the key has a later one. Returns whether the value changed. */
  function apply(
    cache: BundleCache,
    [path, at, text]: RecordWrite,
    source?: Handle,
    isEdit?: boolean,
  ): boolean {
    if (at < (cache.timestamps.get(path) ?? 0)) return false;
    cache.timestamps.set(path, at);
    const [, name, key] = splitKey(path);
    const values = getValues(cache, name);
    const old = values.get(key);
    if (old === text) return false;
    cache.usedBytes += recordSize(key, text) - recordSize(key, old);
    if (text === undefined) values.delete(key);
    else values.set(key, text);
    const change: Parameters<SpaceListener> =
      isEdit === undefined ? [key, text] : [key, text, { previousText: old, isEdit }];
    for (const handle of cache.handles) {
      if (handle === source || handle.name !== name) continue;
      for (const listener of handle.listeners) tryOrUndefined(() => listener(...change));
    }
    return true;
  }

  /** Restores the stored value after a failed write, unless the key has been written again. */
  async function undo(cache: BundleCache, [path, at]: RecordWrite): Promise<void> {
    const stored = (await read(path)).findLast(([key]) => key === path);
    if (cache.timestamps.get(path) !== at) return;
    const write: RecordWrite = [path, at, stored?.[2]];
    apply(cache, write);
    tabs.broadcast('write', write);
  }

  async function refreshCache(slug: string, wasErased: boolean, fromOtherTab = false): Promise<void> {
    if (wasErased) erased.add(slug);
    else erased.delete(slug);
    const cache = caches.get(slug);
    if (!cache) return;
    const handles = fromOtherTab && !wasErased ? [...cache.handles] : [];
    const writes = wasErased
      ? [...cache.timestamps.keys()].map((path): RecordWrite => [path, nextTimestamp(), undefined])
      : await read(bundlePrefix(slug));
    for (const write of writes) {
      if (apply(cache, write)) for (const handle of handles) handle.restoredAt.set(write[0], Date.now());
    }
  }

  function detachCache(slug: string): void {
    const cache = caches.get(slug);
    if (cache) cache.isDetached = true;
    caches.delete(slug);
  }

  function receive(write: RecordWrite, isEdit?: boolean): void {
    writer.observe(write[1]);
    const cache = caches.get(splitKey(write[0])[0]);
    if (cache) apply(cache, write, undefined, isEdit);
  }

  function receiveRemote(writes: RemoteWrite[]): void {
    for (const write of writes) receive(...write);
  }

  tabs.on('detach', detachCache);
  tabs.on('write', receive);
  tabs.on('remote', receiveRemote);
  tabs.on('data', (message) =>
    refreshCache(...message, true).catch((error) => onWriteFailed(message[0], errorMessage(error))),
  );

  async function open(slug: string, name: string): Promise<Space> {
    const cache: BundleCache = caches.get(slug) ?? {
      spaces: new Map(),
      timestamps: new Map(),
      usedBytes: 0,
      handles: new Set(),
    };
    const handle: Handle = { name, listeners: new Set(), restoredAt: new Map() };
    const prefix = spacePrefix(slug, name);
    const values = getValues(cache, name);
    caches.set(slug, cache);
    cache.handles.add(handle);

    function close(): void {
      if (cache.handles.delete(handle) && cache.handles.size === 0 && !cache.isDetached) caches.delete(slug);
    }

    function write(key: string, text: string | undefined): boolean {
      const path = prefix + key;
      const old = values.get(key);
      // A widget restarts after a restore in another tab, and its teardown must not overwrite the restored
      // data.
      const isStale = Date.now() - (handle.restoredAt.get(path) ?? 0) < TEARDOWN_GRACE_MS;
      if (isStale || cache.isDetached || erased.has(slug)) return true;
      if (text === old && cache.handles.has(handle)) return true;
      const growth = recordSize(key, text) - recordSize(key, old);
      const isFromNewerVersion = cache.timestamps.get(path) === Infinity;
      if (isFromNewerVersion || (growth > 0 && cache.usedBytes + growth > QUOTA_BYTES)) {
        onWriteFailed(
          slug,
          isFromNewerVersion ? NEWER_FORMAT_NOTICE.message : 'Its 10 MiB of storage is full.',
        );
        return false;
      }
      const change: RecordWrite = [path, nextTimestamp(), text];
      journal.write(change, cache.timestamps.get(path))?.catch((error) => {
        onWriteFailed(slug, errorMessage(error));
        // If the database cannot be read either, the new value stays in memory until the page closes.
        return undo(cache, change).catch(() => {});
      });
      if (text === undefined) countTombstone(path);
      tabs.broadcast('write', change);
      apply(cache, change, handle);
      return true;
    }

    cache.loaded ??= read(bundlePrefix(slug), cache).then((writes) => {
      for (const stored of writes) apply(cache, stored);
    });
    await cache.loaded.catch((error) => {
      close();
      throw error;
    });
    return {
      values,
      write,
      getFreeSpace: () => Math.max(0, QUOTA_BYTES - cache.usedBytes),
      onChange(listener) {
        handle.listeners.add(listener);
        return () => handle.listeners.delete(listener);
      },
      close,
    };
  }

  return {
    open,
    async readUsage(slug) {
      const space = await open(slug, '');
      const used = caches.get(slug)?.usedBytes ?? 0;
      space.close();
      return { used, quota: QUOTA_BYTES };
    },
    readLatest,
    notifyReplaced(slug, wasErased) {
      tabs.broadcast('data', [slug, wasErased]);
      return refreshCache(slug, wasErased);
    },
    detach(slug) {
      tabs.broadcast('detach', slug);
      detachCache(slug);
    },
    publishRemote(writes) {
      tabs.broadcast('remote', writes);
      receiveRemote(writes);
    },
    async listSpaces(slug) {
      const latest = await readLatest(bundlePrefix(slug));
      return [
        ...new Set([...latest].flatMap(([path, text]) => (text === undefined ? [] : splitKey(path)[1]))),
      ];
    },
    erased,
  };
}
