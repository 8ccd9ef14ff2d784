import { type ReadonlySignal, signal } from '@preact/signals';
import type { Notice } from '../bundle/errors.ts';
import { openCells } from './cells.ts';
import { openData, type StoredData } from './data.ts';
import { type Database, openDatabase } from './database.ts';
import { type Journal, openJournal } from './journal.ts';
import { openLayout, type StoredLayout } from './layout.ts';
import { openPrefs, type StoredPrefs } from './prefs.ts';
import type { Entry } from './records.ts';
import { browserShelf, type Shelf, type ShelfChange } from './shelf.ts';
import { joinTabs } from './tabs.ts';

/** One desktop's storage, kept in step with its other tabs. */
export interface Store {
  /** In the order of their slugs. An entry stays the same object until it changes. */
  entries: ReadonlySignal<readonly Entry[]>;
  notices: ReadonlySignal<readonly Notice[]>;
  database: Database;
  journal: Journal;
  shelf: Shelf;
  layout: StoredLayout;
  prefs: StoredPrefs;
  data: StoredData;
  /** Aborts when the store is closed. */
  signal: AbortSignal;
  find(slug: string): Entry | undefined;
  /** Changes the shelf, then `entries` in every tab. `stored` runs between the two. */
  commit(change: ShelfChange, stored?: () => Promise<void>): Promise<void>;
  close(): Promise<void>;
}

interface StoreOptions {
  namespace?: string;
  shelf?(database: Database): Shelf;
  /** Tells the user why a write was not kept. */
  tellNotSaved(name: string, why: string): void;
}

export async function openStore({ namespace, ...options }: StoreOptions): Promise<Store> {
  const name = namespace ? `deskshop:${encodeURIComponent(namespace)}` : 'deskshop';
  const database = await openDatabase(name);
  const lifetime = new AbortController();
  const tabs = joinTabs(name, lifetime.signal);
  const entries = signal<readonly Entry[]>([]);
  const notices = signal<readonly Notice[]>([]);
  const find = (slug: string): Entry | undefined =>
    entries.peek().find(({ manifest }) => manifest.slug === slug);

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
  const peers = database.durable ? tabs : { tell() {}, on() {} };
  const data = openData({
    database,
    journal,
    tabs: peers,
    warn,
    refuse: (slug, why) => options.tellNotSaved(find(slug)?.manifest.name ?? slug, why),
  });
  const shelf = options.shelf?.(database) ?? browserShelf(database, warn);
  const openCell = openCells(name, tabs, database.durable ? warn : () => {});

  function show(found: Entry[], slugs: string[]): void {
    const same = (entry: Entry): Entry => {
      const old = slugs.length > 0 && find(entry.manifest.slug);
      return old && JSON.stringify(old) === JSON.stringify(entry) ? old : entry;
    };
    for (const { manifest } of found) data.erased.delete(manifest.slug);
    const others = entries.peek().filter(({ manifest }) => !slugs.includes(manifest.slug));
    entries.value = [...others, ...found.map(same)].sort((a, b) =>
      a.manifest.slug < b.manifest.slug ? -1 : 1,
    );
  }

  const first = shelf.entries().then((found) => show(found, []), warn);
  peers.on('entries', (slugs) =>
    first.then(() => shelf.entries(slugs)).then((found) => show(found, slugs), warn),
  );
  await first;
  void journal.fold();

  return {
    entries,
    notices,
    database,
    journal,
    shelf,
    layout: openLayout(name, !!namespace, openCell),
    prefs: openPrefs(name, openCell),
    data,
    signal: lifetime.signal,
    find,
    async commit(change, stored) {
      let after: (Entry | undefined)[] = [];
      await shelf.change({ ...change, decide: (before) => (after = change.decide(before)) });
      try {
        await stored?.();
      } finally {
        peers.tell('entries', change.slugs);
        show(
          after.flatMap((entry) => entry ?? []),
          change.slugs,
        );
      }
    },
    async close() {
      await journal.fold();
      lifetime.abort();
      database.close();
    },
  };
}
