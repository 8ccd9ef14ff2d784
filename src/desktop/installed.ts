import type { BundleType, Manifest } from '../bundle/bundle.ts';
import type { Registry } from '../registry/types.ts';
import type { Entry } from '../store/records.ts';

export type EntryOf<Type extends BundleType> = Entry & { manifest: Extract<Manifest, { type: Type }> };

/** The bundles of one type that this user may use. Reactive. */
export function installed<Type extends BundleType>(registry: Registry, type: Type): EntryOf<Type>[] {
  return registry.host.entries.value.filter((entry): entry is EntryOf<Type> => entry.manifest.type === type);
}

/** `slug` may be anything that a pref held. */
export function findInstalled<Type extends BundleType>(
  registry: Registry,
  type: Type,
  slug: unknown,
): EntryOf<Type> | undefined {
  return installed(registry, type).find(({ manifest }) => manifest.slug === slug);
}
