import { openPacked, type PackedFiles } from '../bundle/packed-files.ts';
import { DeskshopError } from '../common/errors.ts';
import type { Database, DatabaseWrite } from './database.ts';
import type { InstalledRecord } from './types.ts';
import {
  isNewer,
  isValidRecord,
  keepValidAndQuarantine,
  NEWER_FORMAT_NOTICE,
  VERSION,
  type Warn,
} from './versions.ts';

/** The stored record of a bundle's files. */
export interface FilesRecord extends PackedFiles {
  v: number;
}

export interface BundleStoreChange {
  slugs: string[];
  /** Gives the new entries from the ones stored at that moment, in the order of `slugs`. It may throw. */
  update(stored: (InstalledRecord | undefined)[]): (InstalledRecord | undefined)[];
  /** The files of new revisions. Those of revisions that no entry names any more are deleted. */
  files?: Map<string, FilesRecord>;
  /** Changes to the database that stand or fall with it. */
  extraWrites?: DatabaseWrite[];
}

/** Where installed bundles are kept. */
export interface BundleStore {
  /** The entries of `slugs` that are installed, or of everything. */
  list(slugs?: string[]): Promise<InstalledRecord[]>;
  readFiles(record: InstalledRecord): Promise<FilesRecord>;
  /** All or nothing. */
  change(change: BundleStoreChange): Promise<void>;
}

interface StoredEntry {
  v: number;
  entry: InstalledRecord;
}

const entryKey = (slug: string): string => `entry/${slug}`;

/** Keeps bundles in this browser. */
export function createBrowserBundleStore(database: Database, warn: Warn): BundleStore {
  const check = ({ entry: record }: StoredEntry, key: string): boolean =>
    isInstalledRecord(record) && key === entryKey(record.manifest.slug);
  return {
    async list(slugs) {
      const records = await (slugs
        ? Promise.all(
            slugs.map(entryKey).map(async (key): Promise<DatabaseWrite> => [key, await database.get(key)]),
          )
        : database.list('entry/'));
      return keepValidAndQuarantine(records, check, database, warn).map(([, { entry: record }]) => record);
    },
    async readFiles({ revision, manifest }) {
      const record = await database.get(`files/${revision}`);
      if (isFilesRecord(record)) return record;
      throw isNewer(record)
        ? new DeskshopError('newer_format', NEWER_FORMAT_NOTICE.message)
        : new DeskshopError(
            'storage_failed',
            `The files of ${manifest.name} are missing or damaged. Install it again: its data stays.`,
          );
    },
    change: ({ slugs, update, files = new Map(), extraWrites = [] }) =>
      database.update(slugs.map(entryKey), (records) => {
        if (records.some(isNewer)) throw new DeskshopError('newer_format', NEWER_FORMAT_NOTICE.message);
        const before = records.map((record) =>
          isValidRecord<StoredEntry>(record, ({ entry: record }) => isInstalledRecord(record))
            ? record.entry
            : undefined,
        );
        const after = update(before);
        const kept = referencedRevisions(after);
        return [
          ...slugs.map(
            (slug, n): DatabaseWrite => [entryKey(slug), after[n] && { v: VERSION, entry: after[n] }],
          ),
          ...[
            ...files.keys(),
            ...referencedRevisions(before).filter((revision) => !kept.includes(revision)),
          ].map((revision): DatabaseWrite => [`files/${revision}`, files.get(revision)]),
          ...extraWrites,
        ];
      }),
  };
}

export function referencedRevisions(records: (InstalledRecord | undefined)[]): string[] {
  return records.flatMap((record) => [record?.revision ?? [], record?.previous?.revision ?? []].flat());
}

/** Checks what the desktop and the Shop read of every entry. May throw on a value that is not one. */
export function isInstalledRecord({ manifest, revision, grants, warnings }: InstalledRecord): boolean {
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

export function isFilesRecord(record: unknown): record is FilesRecord {
  return isValidRecord<FilesRecord>(
    record,
    ({ index, content }) => index.reduce((sum, [, size]) => sum + size, 0) === content.size,
  );
}

export function unpackFiles(packed: PackedFiles): Map<string, Blob> {
  return new Map([...openPacked(packed)].map(([path, file]) => [path, file.blob()]));
}
