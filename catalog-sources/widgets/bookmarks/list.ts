import { type Bookmark, createBookmark } from './bookmark.ts';
import type { ImportedLink } from './import.ts';
import { deriveId, type Store } from './storage.ts';

export function readBookmarks(store: Store): Bookmark[] {
  return [...store.list<Bookmark>('link:').values()].sort(
    (a, b) => a.rank - b.rank || (a.key < b.key ? -1 : 1),
  );
}

/** A group exists while a bookmark names it. The bookmarks that are in none come first, as the group `''`. */
export function listGroups(bookmarks: Bookmark[]): string[] {
  const groups = [...new Set(bookmarks.map(({ group = '' }) => group))];
  return groups.sort((a, b) => a.localeCompare(b, undefined, { numeric: true }));
}

/**
 * Adds the links that are not there yet. A link's key comes from its address, so importing a file again, here
 * or on another device, adds nothing, even if the link has been edited since.
 */
export function addImported(store: Store, links: ImportedLink[]): { added: Bookmark[]; isFull: boolean } {
  const existing = readBookmarks(store);
  const known = new Set(existing.map(({ url }) => url));
  const added: Bookmark[] = [];
  let recent = existing;
  for (const { url, name, group } of links) {
    const key = `link:${deriveId(url)}`;
    if (known.has(url) || store.get(key) || store.isNewer(key)) continue;
    const bookmark = { ...createBookmark(url, name, group, recent), key };
    if (!store.set(key, bookmark)) return { added, isFull: true };
    added.push(bookmark);
    // The last few are enough to pick the next rank and colour.
    recent = added.slice(-7);
  }
  return { added, isFull: false };
}
