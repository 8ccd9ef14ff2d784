import type { Registry } from '../../registry/types.ts';
import { appendSlug, readSlugs } from '../../store/slug-lists.ts';
import type { Prefs } from '../../store/types.ts';
import type { Box } from '../geometry.ts';
import { findInstalled } from '../installed.ts';

/** Where the user left a window. `box` is what a maximised window returns to. */
interface WindowState {
  box: Box;
  maximized: boolean;
  /** The size of the desktop at the time, such as `1280x700`. */
  area: string;
}

/** Returns the slugs of the open apps, frontmost last. */
export function getOpenWindows(registry: Registry): string[] {
  return readSlugs(registry.prefs, 'windows').filter((slug) => findInstalled(registry, 'app', slug));
}

/** Returns the slugs of the open apps that are not minimised, frontmost last. */
export function getVisibleWindows(registry: Registry): string[] {
  const minimized = readSlugs(registry.prefs, 'minimized');
  return getOpenWindows(registry).filter((slug) => !minimized.includes(slug));
}

export function raiseWindow(registry: Registry, slug: string): void {
  if (getVisibleWindows(registry).includes(slug)) appendSlug(registry.prefs, 'windows', slug);
}

export function minimizeWindow(prefs: Prefs, slug: string): void {
  appendSlug(prefs, 'minimized', slug);
}

export function readWindowState(prefs: Prefs, slug: string): WindowState | undefined {
  const { x, y, width, height, maximized, area } = Object(prefs.get(`window:${slug}`));
  if (![x, y, width, height].every(Number.isFinite)) return undefined;
  return { box: { x, y, width, height }, maximized: maximized === true, area: String(area) };
}

export function writeWindowState(prefs: Prefs, slug: string, { box, ...rest }: WindowState): void {
  prefs.set(`window:${slug}`, { ...box, ...rest });
}
