import type { Manifest } from '../bundle/bundle.ts';
import { APPLIED_PREFS } from '../services/desktop/applied-prefs.ts';
import { readSlugs } from '../store/slug-lists.ts';
import type { Registry } from './types.ts';

/** Returns whether a bundle is on the desktop, open or applied. Reactive. */
export function isInUse(
  { layout, prefs }: Pick<Registry, 'layout' | 'prefs'>,
  { type, id, slug }: Manifest,
): boolean {
  if (type === 'widget') return layout.enabled.value.includes(id);
  return type === 'app'
    ? readSlugs(prefs, 'windows').includes(slug)
    : prefs.get(APPLIED_PREFS[type]) === slug;
}
