import { batch } from '@preact/signals';
import type { AppManifest } from '../bundle/bundle.ts';
import { appendSlug, readSlugs, removeSlug } from './slug-lists.ts';
import type { Prefs } from './types.ts';

/** Returns whether an app is pinned to the dock. The user's choice overrides the manifest's. Reactive. */
export function isPinned(prefs: Prefs, { slug, surfaces }: AppManifest): boolean {
  if (readSlugs(prefs, 'pinned').includes(slug)) return true;
  return surfaces.taskbar && !readSlugs(prefs, 'unpinned').includes(slug);
}

export function setPinned(prefs: Prefs, slug: string, pinned: boolean): void {
  const [addTo, removeFrom] = pinned ? (['pinned', 'unpinned'] as const) : (['unpinned', 'pinned'] as const);
  batch(() => {
    appendSlug(prefs, addTo, slug);
    removeSlug(prefs, removeFrom, slug);
  });
}
