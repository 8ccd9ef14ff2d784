import * as z from 'zod/mini';
import type { Database, DatabaseWrite } from '../store/database.ts';
import type { CachedCatalog } from './fetch-catalog.ts';
import { parseCatalogAsync } from './format.ts';

const PREFIX = 'catalog/';
const VERSION = 1;

const recordSchema = z.object({
  version: z.literal(VERSION),
  /** True if the user added it. The page's own catalogs are listed only while the page names them. */
  added: z.boolean(),
  publicKey: z.optional(z.string()),
  fetchedAt: z.number(),
  text: z.string(),
});

interface StoredCatalog {
  added: boolean;
  /** Stays pinned even if the cached catalog can no longer be read. */
  publicKey?: string;
  cached?: CachedCatalog;
}

/** Reads every cached catalog, by URL. `findInMemory` avoids parsing one that is already in memory. */
export async function readCachedCatalogs(
  database: Database,
  findInMemory: (url: string) => CachedCatalog | undefined,
): Promise<Map<string, StoredCatalog>> {
  const catalogs = new Map<string, StoredCatalog>();
  for (const [key, value] of await database.list(PREFIX)) {
    const record = recordSchema.safeParse(value).data;
    if (!record) continue;
    const url = key.slice(PREFIX.length);
    const inMemory = findInMemory(url);
    const cached = inMemory && inMemory.fetchedAt >= record.fetchedAt ? inMemory : await parseRecord(record);
    catalogs.set(url, { added: record.added, publicKey: record.publicKey, cached });
  }
  return catalogs;
}

/** Lists every catalog that has a record, without parsing the cached text. */
export async function listStoredCatalogs(
  database: Database,
): Promise<{ url: string; added: boolean; publicKey?: string }[]> {
  return (await database.list(PREFIX)).map(([key, value]) => {
    const { added = false, publicKey } = recordSchema.safeParse(value).data ?? {};
    return { url: key.slice(PREFIX.length), added, publicKey };
  });
}

/** Returns the write that adds a catalog which has not been fetched yet. */
export function createEmptyCatalogRecord({
  url,
  publicKey,
}: {
  url: string;
  publicKey?: string;
}): DatabaseWrite {
  const record: z.input<typeof recordSchema> = {
    version: VERSION,
    added: true,
    publicKey,
    fetchedAt: 0,
    text: '',
  };
  return [PREFIX + url, record];
}

/**
 * Stores a cached catalog, or deletes the record if none is given. A record from a newer Deskshop is left as
 * it is.
 */
export function writeCachedCatalog(
  database: Database,
  url: string,
  cached?: CachedCatalog,
  added = false,
): Promise<void> {
  const key = PREFIX + url;
  const record: z.input<typeof recordSchema> | undefined = cached && {
    version: VERSION,
    added,
    publicKey: cached.publicKey,
    fetchedAt: cached.fetchedAt,
    text: new TextDecoder().decode(cached.bytes),
  };
  const newerSchema = z.object({ version: z.number().check(z.gt(VERSION)) });
  return database.update([key], ([old]) => (newerSchema.safeParse(old).success ? [] : [[key, record]]));
}

async function parseRecord({
  text,
  publicKey,
  fetchedAt,
}: z.output<typeof recordSchema>): Promise<CachedCatalog | undefined> {
  const bytes = new TextEncoder().encode(text);
  try {
    return { bytes, catalog: await parseCatalogAsync(bytes), publicKey, fetchedAt };
  } catch {
    return undefined;
  }
}
