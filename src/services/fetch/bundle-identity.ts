import type { BundleIdentity } from '../../protocol/fetch.ts';
import type { InstalledRecord } from '../../store/types.ts';

/**
 * Returns what a credential is bound to. It stays the same over a catalog's updates and on every device, and differs
 * for other code that takes the slug.
 */
export function getBundleIdentity({ manifest, catalog, publisher, hash }: InstalledRecord): BundleIdentity {
  const { slug } = manifest;
  if (!catalog || publisher === 'backup') return { slug, publisher: `hash:${hash}` };
  if (publisher?.startsWith('key:')) return { slug, publisher };
  // Devices reach the server's own catalog by different addresses.
  const base = new URL('.', location.href).href;
  return { slug, publisher: `catalog:${catalog.startsWith(base) ? catalog.slice(base.length) : catalog}` };
}
