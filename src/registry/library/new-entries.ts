import type { Bundle, Manifest } from '../../bundle/bundle.ts';
import { DeskshopError } from '../../bundle/errors.ts';
import { packFiles } from '../../store/pack-files.ts';
import type { Entry } from '../../store/records.ts';
import type { PackedFiles } from '../../store/shelf.ts';

/** An entry with no grants and no past, and its files. */
export async function newEntry(bundle: Bundle, catalog: string | undefined): Promise<[Entry, PackedFiles]> {
  const packed = await packFiles(bundle.files);
  const random = crypto.getRandomValues(new Uint8Array(16));
  const entry: Entry = {
    manifest: bundle.manifest,
    ...(catalog ? { source: 'catalog', catalog } : { source: 'upload' }),
    size: packed.content.size,
    installedAt: Date.now(),
    grants: [],
    warnings: bundle.warnings,
    revision: Array.from(random, (byte) => byte.toString(16).padStart(2, '0')).join(''),
  };
  return [entry, packed];
}

/** Throws `slug_exists` if a bundle would take the place of one that it cannot replace. */
export function refuseClashes(incoming: Manifest[], installed: readonly (Entry | undefined)[]): void {
  const known = installed.flatMap((entry) => entry?.manifest ?? []);
  incoming.forEach(({ slug, id, type, name }, index) => {
    if (incoming.findIndex((other) => other.slug === slug) < index) {
      throw new DeskshopError(
        'slug_exists',
        `Two of these bundles have the slug "${slug}". Install one of them.`,
      );
    }
    const other = [...known, ...incoming].find((old) =>
      old.slug === slug ? old.type !== type : old.id === id,
    );
    if (!other) return;
    throw new DeskshopError(
      'slug_exists',
      `The ${other.type} ${other.name} already has the ${other.slug === slug ? `slug "${slug}"` : `id "${id}"`}. ` +
        `Uninstall it first, or give ${name} another in its manifest.`,
    );
  });
}

/** Asks the browser not to clear this site's storage when its disk runs low. Some browsers ask the user. */
export function askToPersist(): void {
  globalThis.navigator?.storage?.persist?.().catch(() => {});
}
