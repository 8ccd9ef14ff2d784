import { batch } from '@preact/signals';
import type { AppManifest } from '../bundle/bundle.ts';
import type { Prefs } from '../store/records.ts';
import { putLast, slugsIn, unlist } from '../store/slug-lists.ts';

/** Whether an app stays in the dock: the user's choice, or else the manifest's. Reactive. */
export function isPinned(prefs: Prefs, { slug, surfaces }: AppManifest): boolean {
  if (slugsIn(prefs, 'pinned').includes(slug)) return true;
  return surfaces.taskbar && !slugsIn(prefs, 'unpinned').includes(slug);
}

export function setPinned(prefs: Prefs, slug: string, pinned: boolean): void {
  const [joins, leaves] = pinned ? (['pinned', 'unpinned'] as const) : (['unpinned', 'pinned'] as const);
  batch(() => {
    putLast(prefs, joins, slug);
    unlist(prefs, leaves, slug);
  });
}
