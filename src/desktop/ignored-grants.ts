import type { Json } from '../common/json.ts';
import type { Prefs } from '../store/types.ts';

/** The denied grants that the user does not want to be offered again for a bundle. Reactive. */
export function ignoredGrants(prefs: Prefs, slug: string): Json[] {
  const list = prefs.get(`ignored:${slug}`);
  return Array.isArray(list) ? list : [];
}

export function setIgnoredGrants(prefs: Prefs, slug: string, grants: Json[] | undefined): void {
  prefs.set(`ignored:${slug}`, grants);
}
