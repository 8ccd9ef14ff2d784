import type { AppManifest } from '../bundle/bundle.ts';
import type { Prefs } from './types.ts';

/** Returns whether an app is pinned to the dock. The user's choice overrides the manifest's. Reactive. */
export function isPinned(prefs: Prefs, { slug, surfaces }: AppManifest): boolean {
  const choice = prefs.get(`pinned:${slug}`);
  return typeof choice === 'boolean' ? choice : surfaces.taskbar;
}

export function setPinned(prefs: Prefs, slug: string, pinned: boolean): void {
  prefs.set(`pinned:${slug}`, pinned);
}
