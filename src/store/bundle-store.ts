import { openPacked, type PackedFiles } from '../bundle/packed-files.ts';
import { DeskshopError, tryOrUndefined } from '../common/errors.ts';
import type { Database, DatabaseWrite } from './database.ts';
import {
  type Envelope,
  getTimestamp,
  listKeysToRead,
  readValue,
  resolveWrites,
  type Writer,
} from './envelope.ts';
import { type Install, joinInstall, type LocalInstall, splitInstall } from './install-record.ts';
import { migrateValue, RECORD_TYPES } from './record-types.ts';
import type { InstalledRecord } from './types.ts';
import {
  DAMAGED_NOTICES,
  isNewer,
  isValidRecord,
  NEWER_FORMAT_NOTICE,
  parseOrQuarantine,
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

/** This browser's part of an installed record. */
interface EntryRow {
  v: number;
  entry: LocalInstall;
  /** True for a row of version 1, which is the whole record. */
  includesInstall?: boolean;
}

const toEntryKey = (slug: string): string => `entry/${slug}`;
const toInstallKey = (slug: string): string => `install/${slug}`;

/** Joins the two rows of an installed record. Returns `undefined` if either is damaged. */
function readRecord(slug: string, entryRow: unknown, installRow: unknown): InstalledRecord | undefined {
  return tryOrUndefined(() => {
    const row = migrateValue(RECORD_TYPES.entry, (entryRow as EntryRow).v, entryRow) as EntryRow;
    const record = row.includesInstall
      ? (row.entry as InstalledRecord)
      : joinInstall(readValue(RECORD_TYPES.install, installRow as Envelope) as Install, row.entry);
    return isInstalledRecord(record) && record.manifest.slug === slug ? record : undefined;
  });
}

/** Creates the default bundle store, which uses this browser's database. */
export function createBrowserBundleStore(database: Database, writer: Writer, warn: Warn): BundleStore {
  /** `installRows` are what is stored under the install's key, and under that of its tombstone. */
  function listRecordWrites(
    slug: string,
    record: InstalledRecord | undefined,
    installRows: unknown[],
  ): DatabaseWrite[] {
    const [install, entry] = record ? splitInstall(record) : [];
    const text = JSON.stringify(install);
    for (const row of installRows) writer.observe(getTimestamp(row) ?? 0);
    return [
      [toEntryKey(slug), entry && { v: RECORD_TYPES.entry.version, entry }],
      ...(text === Object(installRows[0]).text
        ? []
        : resolveWrites(writer.deviceId, [[toInstallKey(slug), writer.nextTimestamp(), text]], installRows)),
    ];
  }

  return {
    async list(slugs) {
      const [entries, installRows] = await Promise.all([database.list('entry/'), database.list('install/')]);
      const installs = new Map(installRows);
      const getSlug = (key: string): string => key.slice('entry/'.length);
      const wanted = entries.filter(([key]) => {
        const hasNewerInstall = isNewer(RECORD_TYPES.install, installs.get(toInstallKey(getSlug(key))));
        if (hasNewerInstall) warn(NEWER_FORMAT_NOTICE);
        return !hasNewerInstall && (slugs?.includes(getSlug(key)) ?? true);
      });
      return parseOrQuarantine(wanted, {
        type: RECORD_TYPES.entry,
        parse: (row, key) => readRecord(getSlug(key), row, installs.get(toInstallKey(getSlug(key)))),
        database,
        warn,
        damagedNotice: DAMAGED_NOTICES.bundle,
      });
    },
    async readFiles({ revision, manifest }) {
      const record = await database.get(`files/${revision}`);
      if (isFilesRecord(record)) return record;
      throw isNewer(RECORD_TYPES.files, record)
        ? new DeskshopError('newer_format', NEWER_FORMAT_NOTICE.message)
        : new DeskshopError(
            'storage_failed',
            `The files of ${manifest.name} are missing or damaged. Install it again: its data is kept.`,
          );
    },
    change: ({ slugs, update, files = new Map(), extraWrites = [] }) =>
      database.update(
        slugs.flatMap((slug) => [toEntryKey(slug), ...listKeysToRead([toInstallKey(slug)])]),
        (rows) => {
          const rowsBySlug = slugs.map((_, index) => rows.slice(3 * index, 3 * index + 3));
          const before = rowsBySlug.map(([entry, install], index) => {
            if (isNewer(RECORD_TYPES.entry, entry) || isNewer(RECORD_TYPES.install, install))
              throw new DeskshopError('newer_format', NEWER_FORMAT_NOTICE.message);
            return readRecord(slugs[index] as string, entry, install);
          });
          const after = update(before);
          const stillUsed = listReferencedRevisions(after);
          return [
            ...slugs.flatMap((slug, index) =>
              listRecordWrites(slug, after[index], rowsBySlug[index]?.slice(1) ?? []),
            ),
            ...[
              ...files.keys(),
              ...listReferencedRevisions(before).filter((revision) => !stillUsed.includes(revision)),
            ].map((revision): DatabaseWrite => [`files/${revision}`, files.get(revision)]),
            ...extraWrites,
          ];
        },
      ),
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
    RECORD_TYPES.files,
    record,
    ({ index, content }) => index.reduce((sum, [, size]) => sum + size, 0) === content.size,
  );
}

export function unpackFiles(packed: PackedFiles): Map<string, Blob> {
  return new Map([...openPacked(packed)].map(([path, file]) => [path, file.blob()]));
}
