import { type ReadonlySignal, signal } from '@preact/signals';
import type { Notice } from '../common/errors.ts';
import { type BundleStore, type BundleStoreChange, createBrowserBundleStore } from './bundle-store.ts';
import { openCells } from './cells.ts';
import { openData, type StoredData } from './data.ts';
import type { Database } from './database.ts';
import { type Journal, openJournal } from './journal.ts';
import { openLayout, type StoredLayout } from './layout.ts';
import { openDatabase } from './open-database.ts';
import { openPrefs, type StoredPrefs } from './prefs.ts';
import { openTabChannel } from './tabs.ts';
import type { InstalledRecord } from './types.ts';

/** One desktop's storage, kept in step with its other tabs. */
export interface Store {
  /** In the order of their slugs. An entry stays the same object until it changes. */
  installed: ReadonlySignal<readonly InstalledRecord[]>;
  notices: ReadonlySignal<readonly Notice[]>;
  database: Database;
  journal: Journal;
  bundleStore: BundleStore;
  layout: StoredLayout;
  prefs: StoredPrefs;
  data: StoredData;
  /** Aborts when the store is closed. */
  signal: AbortSignal;
  find(slug: string): InstalledRecord | undefined;
  /** Changes the shelf, then `entries` in every tab. `stored` runs between the two. */
  commit(change: BundleStoreChange, stored?: () => Promise<void>): Promise<void>;
  close(): Promise<void>;
}

interface StoreOptions {
  namespace?: string;
  createBundleStore?(database: Database): BundleStore;
  /** Tells the user why a write was not kept. */
  onWriteFailed(name: string, why: string): void;
}

export async function openStore({ namespace, ...options }: StoreOptions): Promise<Store> {
  const name = namespace ? `deskshop:${encodeURIComponent(namespace)}` : 'deskshop';
  const database = await openDatabase(name);
  const lifetime = new AbortController();
  const tabs = openTabChannel(name, lifetime.signal);
  const records = signal<readonly InstalledRecord[]>([]);
  const notices = signal<readonly Notice[]>([]);
  const find = (slug: string): InstalledRecord | undefined =>
    records.peek().find(({ manifest }) => manifest.slug === slug);

  function setNotice(code: string, message?: string): void {
    if (notices.peek().find((notice) => notice.code === code)?.message === message) return;
    const others = notices.peek().filter((notice) => notice.code !== code);
    notices.value = message ? [...others, { code, message }] : others;
  }
  const warn = ({ code, message }: Notice): void => setNotice(code, message);
  if (!database.durable) {
    setNotice('storage_unavailable', 'Storage is unavailable in this browser, so nothing will be kept.');
  }

  const journal = openJournal(name, database, (failure) =>
    setNotice('not_saved', failure && `Your latest changes are waiting to be saved. ${failure}`),
  );
  // Without a database each tab has bundles and data of its own.
  const peers = database.durable ? tabs : { broadcast() {}, on() {} };
  const data = openData({
    database,
    journal,
    tabs: peers,
    warn,
    refuse: (slug, why) => options.onWriteFailed(find(slug)?.manifest.name ?? slug, why),
  });
  const bundleStore = options.createBundleStore?.(database) ?? createBrowserBundleStore(database, warn);
  const openCell = openCells(name, tabs, database.durable ? warn : () => {});

  function show(found: InstalledRecord[], slugs: string[]): void {
    const same = (record: InstalledRecord): InstalledRecord => {
      const old = slugs.length > 0 && find(record.manifest.slug);
      return old && JSON.stringify(old) === JSON.stringify(record) ? old : record;
    };
    for (const { manifest } of found) data.erased.delete(manifest.slug);
    const others = records.peek().filter(({ manifest }) => !slugs.includes(manifest.slug));
    records.value = [...others, ...found.map(same)].sort((a, b) =>
      a.manifest.slug < b.manifest.slug ? -1 : 1,
    );
  }

  const first = bundleStore.list().then((found) => show(found, []), warn);
  peers.on('entries', (slugs) =>
    first.then(() => bundleStore.list(slugs)).then((found) => show(found, slugs), warn),
  );
  await first;
  void journal.flush();

  return {
    installed: records,
    notices,
    database,
    journal,
    bundleStore,
    layout: openLayout(name, !!namespace, openCell),
    prefs: openPrefs(name, openCell),
    data,
    signal: lifetime.signal,
    find,
    async commit(change, stored) {
      let after: (InstalledRecord | undefined)[] = [];
      await bundleStore.change({ ...change, update: (before) => (after = change.update(before)) });
      try {
        await stored?.();
      } finally {
        peers.broadcast('entries', change.slugs);
        show(
          after.flatMap((record) => record ?? []),
          change.slugs,
        );
      }
    },
    async close() {
      await journal.flush();
      lifetime.abort();
      database.close();
    },
  };
}
