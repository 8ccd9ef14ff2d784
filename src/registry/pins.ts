import { batch } from '@preact/signals';
import type { AppManifest } from '../bundle/bundle.ts';
import type { Prefs } from '../store/records.ts';

function slugsIn(prefs: Prefs, name: 'pinned' | 'unpinned'): string[] {
  const value = prefs.get(name);
  return Array.isArray(value) ? value.filter((slug) => typeof slug === 'string') : [];
}

/** Whether an app stays in the dock: the user's choice, or else the manifest's. Reactive. */
export function isPinned(prefs: Prefs, { slug, surfaces }: AppManifest): boolean {
  if (slugsIn(prefs, 'pinned').includes(slug)) return true;
  return surfaces.taskbar && !slugsIn(prefs, 'unpinned').includes(slug);
}

export function setPinned(prefs: Prefs, slug: string, pinned: boolean): void {
  const [joins, leaves] = pinned ? (['pinned', 'unpinned'] as const) : (['unpinned', 'pinned'] as const);
  const others = (name: typeof joins): string[] => slugsIn(prefs, name).filter((other) => other !== slug);
  batch(() => {
    prefs.set(joins, [...others(joins), slug]);
    prefs.set(leaves, others(leaves));
  });
}
