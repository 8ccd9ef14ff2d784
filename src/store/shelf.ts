import { DeskshopError } from '../bundle/errors.ts';
import { openPacked, type Packed } from '../bundle/packed-files.ts';
import type { Change, Database } from './database.ts';
import type { Entry } from './records.ts';
import { isNewer, isSound, NEWER, sift, VERSION, type Warn } from './versions.ts';

/** The stored record of a bundle's files. */
export interface PackedFiles extends Packed {
  v: number;
}

export interface ShelfChange {
  slugs: string[];
  /** Gives the new entries from the ones stored at that moment, in the order of `slugs`. It may throw. */
  decide(stored: (Entry | undefined)[]): (Entry | undefined)[];
  /** The files of new revisions. Those of revisions that no entry names any more are deleted. */
  files?: Map<string, PackedFiles>;
  /** Changes to the database that stand or fall with it. */
  alongside?: Change[];
}

/** Where installed bundles are kept. */
export interface Shelf {
  /** The entries of `slugs` that are installed, or of everything. */
  entries(slugs?: string[]): Promise<Entry[]>;
  files(entry: Entry): Promise<PackedFiles>;
  /** All or nothing. */
  change(change: ShelfChange): Promise<void>;
}

interface EntryRecord {
  v: number;
  entry: Entry;
}

const entryKey = (slug: string): string => `entry/${slug}`;

/** Keeps bundles in this browser. */
export function browserShelf(database: Database, warn: Warn): Shelf {
  const check = ({ entry }: EntryRecord, key: string): boolean =>
    isEntry(entry) && key === entryKey(entry.manifest.slug);
  return {
    async entries(slugs) {
      const records = await (slugs
        ? Promise.all(slugs.map(entryKey).map(async (key): Promise<Change> => [key, await database.get(key)]))
        : database.list('entry/'));
      return sift(records, check, database, warn).map(([, { entry }]) => entry);
    },
    async files({ revision, manifest }) {
      const record = await database.get(`files/${revision}`);
      if (isPacked(record)) return record;
      throw isNewer(record)
        ? new DeskshopError('newer_format', NEWER.message)
        : new DeskshopError(
            'storage_failed',
            `The files of ${manifest.name} are missing or damaged. Install it again: its data stays.`,
          );
    },
    change: ({ slugs, decide, files = new Map(), alongside = [] }) =>
      database.update(slugs.map(entryKey), (records) => {
        if (records.some(isNewer)) throw new DeskshopError('newer_format', NEWER.message);
        const before = records.map((record) =>
          isSound<EntryRecord>(record, ({ entry }) => isEntry(entry)) ? record.entry : undefined,
        );
        const after = decide(before);
        const kept = revisionsOf(after);
        return [
          ...slugs.map((slug, n): Change => [entryKey(slug), after[n] && { v: VERSION, entry: after[n] }]),
          ...[...files.keys(), ...revisionsOf(before).filter((revision) => !kept.includes(revision))].map(
            (revision): Change => [`files/${revision}`, files.get(revision)],
          ),
          ...alongside,
        ];
      }),
  };
}

export function revisionsOf(entries: (Entry | undefined)[]): string[] {
  return entries.flatMap((entry) => [entry?.revision ?? [], entry?.previous?.revision ?? []].flat());
}

/** Checks what the desktop and the Shop read of every entry. May throw on a value that is not one. */
export function isEntry({ manifest, revision, grants, warnings }: Entry): boolean {
  const { slug, id, type, format, name, label, version, capabilities, network, permissions, routes } =
    manifest;
  const lists = [grants, warnings, capabilities, network, permissions, routes, manifest.tags];
  return (
    [revision, slug, id, type, format, name, label, version, ...grants].every(
      (text) => typeof text === 'string',
    ) &&
    [...lists, 'entry' in manifest ? manifest.views : []].every(Array.isArray) &&
    (manifest.type !== 'widget' || manifest.size.defaultWidth > 0)
  );
}

export function isPacked(record: unknown): record is PackedFiles {
  return isSound<PackedFiles>(
    record,
    ({ index, content }) => index.reduce((sum, [, size]) => sum + size, 0) === content.size,
  );
}

export function unpackFiles(packed: Packed): Map<string, Blob> {
  return new Map([...openPacked(packed)].map(([path, file]) => [path, file.blob()]));
}
