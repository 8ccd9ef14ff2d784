import type { Database, DatabaseWrite } from './database.ts';
import { RECORD_TYPES } from './record-types.ts';
import type { InstalledRecord } from './types.ts';
import { isValidRecord } from './versions.ts';

/** The bundle that saved the data under a slug. */
export interface DataOwner extends Pick<InstalledRecord, 'catalog' | 'publisher' | 'hash' | 'revision'> {
  name: string;
  version: string;
}

export const OWNER_PREFIX = 'owner/';

export function toOwner({ manifest, catalog, publisher, hash, revision }: InstalledRecord): DataOwner {
  return { name: manifest.name, version: manifest.version, catalog, publisher, hash, revision };
}

/**
 * Returns whether `next` may have what belongs to `owner` without a question. A catalog's bundle must have
 * the same publisher even if its files are identical, because that catalog's updates ask nothing.
 */
export function isSameOwner(owner: DataOwner, next: InstalledRecord): boolean {
  if (next.revision === owner.revision) return true;
  if (!next.catalog || next.publisher === 'backup') return !!next.hash && next.hash === owner.hash;
  if (next.publisher && owner.publisher?.startsWith('key:')) return next.publisher === owner.publisher;
  return next.catalog === owner.catalog;
}

/** Returns the recorded owner of a slug's data. A record that cannot be read counts as an unknown owner. */
export async function readOwner(database: Database, slug: string): Promise<DataOwner | undefined> {
  const record = await database.get(OWNER_PREFIX + slug);
  const isValid = isValidRecord<{ owner: DataOwner }>(RECORD_TYPES.owner, record, ({ owner }) =>
    [owner.name, owner.version, owner.revision, owner.catalog ?? '', owner.publisher ?? ''].every(
      (text) => typeof text === 'string',
    ),
  );
  return isValid ? record.owner : undefined;
}

export function createOwnerWrite(slug: string, owner: DataOwner): DatabaseWrite {
  return [OWNER_PREFIX + slug, { v: RECORD_TYPES.owner.version, owner }];
}

/** Returns the write that deletes a slug's recorded owner, if it has one. */
export async function listOwnerDeletions(database: Database, slug: string): Promise<DatabaseWrite[]> {
  return (await readOwner(database, slug)) ? [[OWNER_PREFIX + slug, undefined]] : [];
}
