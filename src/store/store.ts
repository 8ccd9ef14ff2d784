import { type ReadonlySignal, signal } from '@preact/signals';
import type { Notice } from '../common/errors.ts';
import { type BundleStore, type BundleStoreChange, createBrowserBundleStore } from './bundle-store.ts';
import { openData, type StoredData } from './data.ts';
import type { Database } from './database.ts';
import { getEnabledListKey, openEnabledList } from './enabled-list.ts';
import { CLOCK_KEY, createWriter, type Writer } from './envelope.ts';
import { type Journal, openJournal } from './journal.ts';
import { openLayout, type StoredLayout } from './layout.ts';
import type { Migration } from './migration/migrate.ts';
import { createNotices } from './notices.ts';
import { openDatabase } from './open-database.ts';
import { addOutbox } from './outbox.ts';
import { openPrefs } from './prefs.ts';
import { prepareStore } from './prepare.ts';
import { openRecords, type Records } from './records.ts';
import { isVersion1Key, STORE_KEY } from './store-record.ts';
import { openTabChannel } from './tabs.ts';
import type { InstalledRecord, Layout, Prefs } from './types.ts';

/** A script or an old tab may write several keys in a row, and they make sense only together. */
const IMPORT_DELAY_MS = 100;

/** One desktop's storage, synchronized with its other tabs. */
export interface Store {
  /** The database's name, which also starts its keys in `localStorage`. */
  name: string;
  /** The installed records, sorted by slug. A record keeps its object identity until it changes. */
  installed: ReadonlySignal<readonly InstalledRecord[]>;
  notices: ReadonlySignal<readonly Notice[]>;
  database: Database;
  /** Changes whenever this tab has added to the outbox. */
  outboxCommits: ReadonlySignal<number>;
  journal: Journal;
  writer: Writer;
  records: Records;
  bundleStore: BundleStore;
  /** True if bundles are kept outside this browser, for several users. */
  sharesBundles: boolean;
  layout: StoredLayout;
  prefs: Prefs;
  data: StoredData;
  /** Aborts when the store is closed. */
  signal: AbortSignal;
  find(slug: string): InstalledRecord | undefined;
  /** Changes the bundle store, runs `afterStored`, and then updates `installed` in every tab. */
  commit(change: BundleStoreChange, afterStored?: () => Promise<void>): Promise<void>;
  close(): Promise<void>;
}

/** What a bundle store that is kept elsewhere may use of this browser's storage. */
export interface LocalStore extends Pick<Store, 'database' | 'data' | 'writer'> {
  /** Resolves once the cards have been read. */
  layout: Promise<Layout>;
}

export type CreateBundleStore = (local: LocalStore) => BundleStore;

interface StoreOptions {
  namespace?: string;
  createBundleStore?: CreateBundleStore;
  /** Reports why a write by the bundle of this name was not stored. */
  onWriteFailed(name: string, reason: string): void;
}

export async function openStore({ namespace, ...options }: StoreOptions): Promise<Store> {
  const name = namespace ? `deskshop:${encodeURIComponent(namespace)}` : 'deskshop';
  const [opened, [storeRecord, clock]] = await openDatabase(name, [STORE_KEY, CLOCK_KEY]);
  const [database, outboxCommits] = addOutbox(name, opened);
  const controller = new AbortController();
  const tabs = openTabChannel(name, controller.signal);
  const { list: notices, set: setNotice, warn } = createNotices();
  if (!database.durable) {
    setNotice('storage_unavailable', 'Storage is unavailable in this browser, so nothing will be kept.');
  }
  const migration = await prepareStore(name, database, storeRecord, warn);
  const { deviceId } = migration.record;
  const writer = createWriter(deviceId, clock);
  const installed = signal<readonly InstalledRecord[]>([]);
  const find = (slug: string): InstalledRecord | undefined =>
    installed.peek().find(({ manifest }) => manifest.slug === slug);

  const journal = openJournal(name, database, deviceId, (failure) =>
    setNotice('not_saved', failure && `Your latest changes are waiting to be saved. ${failure}`),
  );
  // Without a durable database, each tab has its own desktop, so changes are not broadcast.
  const peers = database.durable ? tabs : { broadcast() {}, on() {} };
  const data = openData({
    database,
    journal,
    writer,
    tabs: peers,
    warn,
    onWriteFailed: (slug, reason) => options.onWriteFailed(find(slug)?.manifest.name ?? slug, reason),
  });
  const records = openRecords({ database, journal, writer, tabs: peers, warn });
  const prefs = openPrefs(records);
  const layout = openLayout({ records, prefs, deviceId, enabledList: openEnabledList(name, deviceId) });
  function applyImport({ writes, removedWidgetIds }: Migration): void {
    records.publish(writes);
    layout.syncEnabledList(removedWidgetIds);
  }
  const loadedLayout = records
    .load()
    .then(() => applyImport(migration), warn)
    .then(() => layout);
  const bundleStore =
    options.createBundleStore?.({ database, data, writer, layout: loadedLayout }) ??
    createBrowserBundleStore(database, writer, warn);

  async function importOutsideChanges(): Promise<void> {
    await loadedLayout;
    if (controller.signal.aborted) return;
    applyImport(await prepareStore(name, database, await database.get(STORE_KEY), warn));
  }
  let importTimer: ReturnType<typeof setTimeout> | undefined;
  peers.on('local', (key) => {
    if (key !== getEnabledListKey(name) && !isVersion1Key(name, key ?? '')) return;
    clearTimeout(importTimer);
    importTimer = setTimeout(() => importOutsideChanges().catch(warn), IMPORT_DELAY_MS);
  });

  function updateInstalled(found: InstalledRecord[], slugs: string[]): void {
    const reuseIfUnchanged = (record: InstalledRecord): InstalledRecord => {
      const old = slugs.length > 0 && find(record.manifest.slug);
      return old && JSON.stringify(old) === JSON.stringify(record) ? old : record;
    };
    for (const { manifest } of found) data.erased.delete(manifest.slug);
    const others = installed.peek().filter(({ manifest }) => !slugs.includes(manifest.slug));
    installed.value = [...others, ...found.map(reuseIfUnchanged)].sort((a, b) =>
      a.manifest.slug < b.manifest.slug ? -1 : 1,
    );
  }

  const initialLoad = bundleStore.list().then((found) => updateInstalled(found, []), warn);
  peers.on('entries', (slugs) =>
    initialLoad.then(() => bundleStore.list(slugs)).then((found) => updateInstalled(found, slugs), warn),
  );
  await Promise.all([initialLoad, loadedLayout]);
  void journal.flush();

  return {
    name,
    installed,
    notices,
    database,
    outboxCommits,
    journal,
    writer,
    records,
    bundleStore,
    sharesBundles: !!options.createBundleStore,
    layout,
    prefs,
    data,
    signal: controller.signal,
    find,
    async commit(change, afterStored) {
      let after: (InstalledRecord | undefined)[] = [];
      await bundleStore.change({
        ...change,
        update(before) {
          after = change.update(before);
          return after;
        },
      });
      try {
        await afterStored?.();
      } finally {
        peers.broadcast('entries', change.slugs);
        updateInstalled(
          after.flatMap((record) => record ?? []),
          change.slugs,
        );
      }
    },
    async close() {
      await journal.flush();
      controller.abort();
      database.close();
    },
  };
}
