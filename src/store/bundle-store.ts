import { openPacked, type PackedFiles } from '../bundle/packed-files.ts';
import { DeskshopError } from '../common/errors.ts';
import type { Database, DatabaseWrite } from './database.ts';
import type { InstalledRecord } from './types.ts';
import {
  DAMAGED_NOTICES,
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
  /** Returns the new records, given the ones stored at that moment, in the order of `slugs`. It may throw. */
  update(stored: (InstalledRecord | undefined)[]): (InstalledRecord | undefined)[];
  /** The files of new revisions. The files of a revision that no record refers to any more are deleted. */
  files?: Map<string, FilesRecord>;
  /** Other database writes that are committed together with this change. */
  extraWrites?: DatabaseWrite[];
}

/** Stores installed records and their files. */
export interface BundleStore {
  /** Returns the records of those `slugs` that are installed, or all records. */
  list(slugs?: string[]): Promise<InstalledRecord[]>;
  readFiles(record: InstalledRecord): Promise<FilesRecord>;
  /** Applies the whole change, or none of it. */
  change(change: BundleStoreChange): Promise<void>;
}

/** An installed record as the database holds it. */
interface InstalledRow {
  v: number;
  entry: InstalledRecord;
}

const toRecordKey = (slug: string): string => `entry/${slug}`;

/** Creates the default bundle store, which uses this browser's database. */
export function createBrowserBundleStore(database: Database, warn: Warn): BundleStore {
  const check = (row: InstalledRow, key: string): boolean =>
    isInstalledRecord(row.entry) && key === toRecordKey(row.entry.manifest.slug);
  return {
    async list(slugs) {
      const rows = await (slugs
        ? Promise.all(
            slugs.map(toRecordKey).map(async (key): Promise<DatabaseWrite> => [key, await database.get(key)]),
          )
        : database.list('entry/'));
      return keepValidAndQuarantine(rows, check, database, warn, DAMAGED_NOTICES.bundle).map(
        ([, row]) => row.entry,
      );
    },
    async readFiles({ revision, manifest }) {
      const record = await database.get(`files/${revision}`);
      if (isFilesRecord(record)) return record;
      throw isNewer(record)
        ? new DeskshopError('newer_format', NEWER_FORMAT_NOTICE.message)
        : new DeskshopError(
            'storage_failed',
            `The files of ${manifest.name} are missing or damaged. Install it again: its data is kept.`,
          );
    },
    change: ({ slugs, update, files = new Map(), extraWrites = [] }) =>
      database.update(slugs.map(toRecordKey), (rows) => {
        if (rows.some(isNewer)) throw new DeskshopError('newer_format', NEWER_FORMAT_NOTICE.message);
        const before = rows.map((row) =>
          isValidRecord<InstalledRow>(row, ({ entry }) => isInstalledRecord(entry)) ? row.entry : undefined,
        );
        const after = update(before);
        const stillUsed = listReferencedRevisions(after);
        return [
          ...slugs.map(
            (slug, index): DatabaseWrite => [
              toRecordKey(slug),
              after[index] && { v: VERSION, entry: after[index] },
            ],
          ),
          ...[
            ...files.keys(),
            ...listReferencedRevisions(before).filter((revision) => !stillUsed.includes(revision)),
          ].map((revision): DatabaseWrite => [`files/${revision}`, files.get(revision)]),
          ...extraWrites,
        ];
      }),
  };
}

export function listReferencedRevisions(records: (InstalledRecord | undefined)[]): string[] {
  return records.flatMap((record) => [record?.revision ?? [], record?.previous?.revision ?? []].flat());
}

/** Checks the fields that the desktop and the Shop read from every record. It may throw on other values. */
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
