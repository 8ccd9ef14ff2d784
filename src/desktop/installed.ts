import type { BundleType, Manifest } from '../bundle/bundle.ts';
import type { Registry } from '../registry/types.ts';
import type { InstalledRecord } from '../store/types.ts';

export type RecordOfType<Type extends BundleType> = InstalledRecord & {
  manifest: Extract<Manifest, { type: Type }>;
};

/** Returns the installed bundles of one type that this user may use. Reactive. */
export function listInstalled<Type extends BundleType>(registry: Registry, type: Type): RecordOfType<Type>[] {
  return registry.runnable.value.filter(
    (record): record is RecordOfType<Type> => record.manifest.type === type,
  );
}

/** `slug` is `unknown` because it usually comes from a preference, which can hold any value. */
export function findInstalled<Type extends BundleType>(
  registry: Registry,
  type: Type,
  slug: unknown,
): RecordOfType<Type> | undefined {
  return listInstalled(registry, type).find(({ manifest }) => manifest.slug === slug);
}
