import type { Prefs } from '../../store/types.ts';

/** Jobs and controls notify under this slug, and are muted as a bundle is. */
export const EXTENSIONS_SLUG = 'extensions';

/** While it is on, notifications are held back. Reactive. */
export function isDoNotDisturbOn(prefs: Prefs): boolean {
  return prefs.get('doNotDisturb') === true;
}

/** A muted bundle keeps its permission, so it runs undisturbed, but its notifications are dropped. Reactive. */
export function isMuted(prefs: Prefs, slug: string): boolean {
  return prefs.get(`muted:${slug}`) === true;
}
