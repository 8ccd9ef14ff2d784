import * as z from 'zod/mini';
import type { Database, DatabaseWrite } from '../store/database.ts';
import type { CachedCatalog } from './fetch-catalog.ts';
import { parseCatalogAsync } from './format.ts';

const PREFIX = 'catalog/';
const VERSION = 1;

const stored = z.object({
  version: z.literal(VERSION),
  /** True if the user added it. The page's own catalogs are listed only while the page names them. */
  added: z.boolean(),
  publicKey: z.optional(z.string()),
  fetchedAt: z.number(),
  text: z.string(),
});

interface Kept {
  added: boolean;
  /** Stays pinned even if the copy can no longer be read. */
  publicKey?: string;
  copy?: CachedCatalog;
}

/** The last good copy of every catalog, by address. `known` spares parsing a copy that is in memory already. */
export async function readCachedCatalogs(
  database: Database,
  known: (url: string) => CachedCatalog | undefined,
): Promise<Map<string, Kept>> {
  const kept = new Map<string, Kept>();
  for (const [key, value] of await database.list(PREFIX)) {
    const record = stored.safeParse(value).data;
    if (!record) continue;
    const url = key.slice(PREFIX.length);
    const inMemory = known(url);
    const copy = inMemory && inMemory.fetchedAt >= record.fetchedAt ? inMemory : await copyIn(record);
    kept.set(url, { added: record.added, publicKey: record.publicKey, copy });
  }
  return kept;
}

/** Every catalog that has a record, without parsing its copy. */
export async function listStoredCatalogs(
  database: Database,
): Promise<{ url: string; added: boolean; publicKey?: string }[]> {
  return (await database.list(PREFIX)).map(([key, value]) => {
    const { added = false, publicKey } = stored.safeParse(value).data ?? {};
    return { url: key.slice(PREFIX.length), added, publicKey };
  });
}

/** The record that follows a catalog which has not been fetched yet. */
export function emptyCatalogRecord({ url, publicKey }: { url: string; publicKey?: string }): DatabaseWrite {
  const record: z.input<typeof stored> = { version: VERSION, added: true, publicKey, fetchedAt: 0, text: '' };
  return [PREFIX + url, record];
}

/** Stores a copy, or forgets one. A record from a newer Deskshop is left as it is. */
export function writeCachedCatalog(
  database: Database,
  url: string,
  copy?: CachedCatalog,
  added = false,
): Promise<void> {
  const key = PREFIX + url;
  const record: z.input<typeof stored> | undefined = copy && {
    version: VERSION,
    added,
    publicKey: copy.publicKey,
    fetchedAt: copy.fetchedAt,
    text: new TextDecoder().decode(copy.bytes),
  };
  const newer = z.object({ version: z.number().check(z.gt(VERSION)) });
  return database.update([key], ([old]) => (newer.safeParse(old).success ? [] : [[key, record]]));
}

async function copyIn({
  text,
  publicKey,
  fetchedAt,
}: z.output<typeof stored>): Promise<CachedCatalog | undefined> {
  const bytes = new TextEncoder().encode(text);
  try {
    return { bytes, catalog: await parseCatalogAsync(bytes), publicKey, fetchedAt };
  } catch {
    return undefined;
  }
}
