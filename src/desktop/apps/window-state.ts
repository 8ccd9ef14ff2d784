import { batch } from '@preact/signals';
import type { AppManifest } from '../../bundle/bundle.ts';
import type { Registry } from '../../registry/types.ts';
import type { Prefs } from '../../store/records.ts';
import type { Box } from './geometry.ts';
import { findInstalled } from './installed.ts';

/** Where the user left a window. `box` is what a maximised window returns to. */
interface Place {
  box: Box;
  maximized: boolean;
  /** The size of the desktop at the time, such as `1280x700`. */
  area: string;
}

type ListPref = 'windows' | 'minimized' | 'pinned' | 'unpinned';

function slugsIn(prefs: Prefs, name: ListPref): string[] {
  const value = prefs.get(name);
  return Array.isArray(value) ? [...new Set(value.filter((slug) => typeof slug === 'string'))] : [];
}

/** Puts `slug` last in a list, or takes it out. */
function setListed(prefs: Prefs, name: ListPref, slug: string, listed: boolean): void {
  const slugs = slugsIn(prefs, name);
  if (listed ? slugs.at(-1) === slug : !slugs.includes(slug)) return;
  prefs.set(name, [...slugs.filter((other) => other !== slug), ...(listed ? [slug] : [])]);
}

/** The open apps, frontmost last. */
export function openWindows(registry: Registry): string[] {
  return slugsIn(registry.prefs, 'windows').filter((slug) => findInstalled(registry, 'app', slug));
}

/** The open apps that are not minimised, frontmost last. */
export function shownWindows(registry: Registry): string[] {
  const minimized = slugsIn(registry.prefs, 'minimized');
  return openWindows(registry).filter((slug) => !minimized.includes(slug));
}

export function raise(registry: Registry, slug: string): void {
  if (shownWindows(registry).includes(slug)) setListed(registry.prefs, 'windows', slug, true);
}

export function minimize(prefs: Prefs, slug: string): void {
  setListed(prefs, 'minimized', slug, true);
}

/** The user's choice, or else the manifest's. */
export function isPinned(prefs: Prefs, { slug, surfaces }: AppManifest): boolean {
  return (
    slugsIn(prefs, 'pinned').includes(slug) ||
    (surfaces.taskbar && !slugsIn(prefs, 'unpinned').includes(slug))
  );
}

export function setPinned(prefs: Prefs, slug: string, pinned: boolean): void {
  batch(() => {
    setListed(prefs, 'pinned', slug, pinned);
    setListed(prefs, 'unpinned', slug, !pinned);
  });
}

export function storedPlace(prefs: Prefs, slug: string): Place | undefined {
  const { x, y, width, height, maximized, area } = Object(prefs.get(`window:${slug}`));
  if (![x, y, width, height].every(Number.isFinite)) return undefined;
  return { box: { x, y, width, height }, maximized: maximized === true, area: String(area) };
}

export function storePlace(prefs: Prefs, slug: string, { box, ...rest }: Place): void {
  prefs.set(`window:${slug}`, { ...box, ...rest });
}
