import type { ListPref } from './pref-names.ts';
import type { Prefs } from './types.ts';

/**
 * Returns the distinct strings in a list, ignoring anything else that a backup may have put there. Reactive.
 */
export function readSlugs(prefs: Prefs, name: ListPref): string[] {
  const value = prefs.get(name);
  return Array.isArray(value) ? [...new Set(value.filter((slug) => typeof slug === 'string'))] : [];
}

export function appendSlug(prefs: Prefs, name: ListPref, slug: string): void {
  const slugs = readSlugs(prefs, name);
  if (slugs.at(-1) !== slug) prefs.set(name, [...slugs.filter((other) => other !== slug), slug]);
}

export function removeSlug(prefs: Prefs, name: ListPref, slug: string): void {
  const slugs = readSlugs(prefs, name);
  const others = slugs.filter((other) => other !== slug);
  if (others.length < slugs.length) prefs.set(name, others);
}
