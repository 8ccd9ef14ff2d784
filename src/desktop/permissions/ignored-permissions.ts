import type { Json } from '../../common/json.ts';
import type { Prefs } from '../../store/types.ts';

/**
 * Returns the denied permissions that the user does not want to be asked about again for a bundle. Reactive.
 */
export function getIgnoredPermissions(prefs: Prefs, slug: string): Json[] {
  const list = prefs.get(`ignored:${slug}`);
  return Array.isArray(list) ? list : [];
}

export function setIgnoredPermissions(prefs: Prefs, slug: string, permissions: Json[] | undefined): void {
  prefs.set(`ignored:${slug}`, permissions);
}
