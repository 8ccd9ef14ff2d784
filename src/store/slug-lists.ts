import type { ListPref } from './pref-names.ts';
import type { Prefs } from './records.ts';

/** Reactive. Whatever else a backup may have put in the list is left out. */
export function slugsIn(prefs: Prefs, name: ListPref): string[] {
  const value = prefs.get(name);
  return Array.isArray(value) ? [...new Set(value.filter((slug) => typeof slug === 'string'))] : [];
}

export function putLast(prefs: Prefs, name: ListPref, slug: string): void {
  const slugs = slugsIn(prefs, name);
  if (slugs.at(-1) !== slug) prefs.set(name, [...slugs.filter((other) => other !== slug), slug]);
}

export function unlist(prefs: Prefs, name: ListPref, slug: string): void {
  const slugs = slugsIn(prefs, name);
  const others = slugs.filter((other) => other !== slug);
  if (others.length < slugs.length) prefs.set(name, others);
}
