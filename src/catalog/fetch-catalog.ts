import { bytesEqual } from '../common/bytes.ts';
import { DeskshopError } from '../common/errors.ts';
import { type FetchOptions, fetchBytes, fetchError } from './fetch-bytes.ts';
import { type Catalog, isOlder, MAX_CATALOG_BYTES, parseCatalogAsync } from './format.ts';
import { getSignatureUrl } from './urls.ts';

const MAX_SIGNATURE_BYTES = 1024;

/** A `registry.json` that passed every check. */
export interface CachedCatalog {
  bytes: Uint8Array;
  catalog: Catalog;
  /** The key that its signature was checked with. Absent if it is unsigned. */
  publicKey?: string;
  fetchedAt: number;
}

interface FetchCatalogOptions extends FetchOptions {
  /** Without one, the key that the catalog states is used, if it states one. */
  publicKey?: string;
  /** The cached catalog. A signed catalog may not be older than one signed with the same key. */
  last?: CachedCatalog;
}

export async function fetchCatalog(
  url: string,
  { publicKey, last, signal }: FetchCatalogOptions = {},
): Promise<CachedCatalog> {
  const bytes = await fetchBytes(url, MAX_CATALOG_BYTES, { signal });
  if ('reason' in bytes) throw fetchError('catalog_unreachable', `The catalog at ${url}`, bytes);
  const catalog = last && bytesEqual(bytes, last.bytes) ? last.catalog : await parseCatalogAsync(bytes);
  const key = publicKey ?? catalog.public_key;
  if (key) {
    await assertSigned(url, bytes, key, signal);
    if (last?.publicKey === key && isOlder(catalog, last.catalog)) {
      throw new DeskshopError(
        'catalog_outdated',
        'The server sent an older catalog than the last one seen, so it was rejected. An old catalog could hide updates and revocations.',
      );
    }
  }
  return { bytes, catalog, publicKey: key || undefined, fetchedAt: Date.now() };
}

async function assertSigned(
  url: string,
  bytes: Uint8Array,
  key: string,
  signal?: AbortSignal,
): Promise<void> {
  const [signature, { verifyAsync }] = await Promise.all([
    fetchBytes(getSignatureUrl(url), MAX_SIGNATURE_BYTES, { signal }),
    import('./signature.ts'),
  ]);
  if ('reason' in signature) {
    if (signature.status && signature.status >= 500) {
      throw fetchError('catalog_unreachable', "The catalog's signature", signature);
    }
    throw new DeskshopError(
      'catalog_signature_missing',
      `The catalog should be signed, but its signature is missing (${signature.reason}), so it was rejected.`,
    );
  }
  if (!(await verifyAsync(bytes, new TextDecoder().decode(signature), key))) {
    throw new DeskshopError(
      'catalog_signature_mismatch',
      "The catalog's signature does not match its public key, so it was rejected. It was changed after signing, or signed with another key.",
    );
  }
}
